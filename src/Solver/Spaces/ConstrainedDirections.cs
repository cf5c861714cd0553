namespace ParFsi.Solver.Spaces;

/// <summary>The directions in which a node on a slip wall may not move: one on a smooth wall, more in a corner.</summary>
internal readonly record struct ConstrainedDirections(Vec3 First, Vec3 Second, Vec3 Third)
{
    /// <summary>Normals further apart than about 35° make a corner.</summary>
    public const double Corner = 0.1;

    /// <summary>Planes meet in an edge from about 4° on, and the faces of one plane differ by round-off alone.</summary>
    public const double Edge = 1e-3, RoundOff = 1e-10;

    public bool IsPlane => Second == default;

    /// <summary>What is left of a vector that may move.</summary>
    public Vec3 Free(Vec3 v) => v - v.Dot(First) * First - v.Dot(Second) * Second - v.Dot(Third) * Third;

    /// <summary>Adds n nᵀ of a unit normal to a node's nine sums.</summary>
    public static void Add(Span<double> sums, int node, Vec3 normal)
    {
        for (var i = 0; i < 9; i++)
            sums[9 * node + i] += normal[i / 3] * normal[i % 3];
    }

    /// <summary>The eigenvectors of a node's sums whose values are above a fraction of their total.</summary>
    public static ConstrainedDirections Of(ReadOnlySpan<double> sums, int node, double fraction = Corner)
    {
        var (x, y, z) = (Vec3.At(sums, 3 * node, 3), Vec3.At(sums, 3 * node + 1, 3), Vec3.At(sums, 3 * node + 2, 3));
        Vec3 Times(Vec3 v) => v.X * x + v.Y * y + v.Z * z;
        Span<Vec3> found = [default, default, default];
        for (var k = 0; k < 3; k++)
        {
            var constrained = new ConstrainedDirections(found[0], found[1], default);
            Vec3 direction = default;
            foreach (var column in (ReadOnlySpan<Vec3>)[x, y, z])
                direction = constrained.Free(column).Length > direction.Length ? constrained.Free(column) : direction;
            for (var i = 0; i < 16 && direction.Length > 1e-12 * (x.X + y.Y + z.Z); i++)
                direction = constrained.Free(Times(direction.Unit()));
            if (!(direction.Length > fraction * (x.X + y.Y + z.Z)))
                break;
            found[k] = direction.Unit();
        }
        return new(found[0], found[1], found[2]);
    }

    /// <summary>The normal of each boundary that is one plane. Collective.</summary>
    public static Vec3?[] Planes(Subdomain domain)
    {
        var sums = new double[9 * domain.Boundaries.Count];
        Span<double> middle = stackalloc double[domain.Dimension + 1];
        foreach (var face in domain.BoundaryFaces)
        {
            // On the face itself, since a curved cell may have a flat one.
            middle.Fill(1.0 / domain.Dimension);
            middle[face.Side] = 0;
            Add(sums, face.Boundary, new CellFrame(domain, domain.Points, face.Cell, middle).Area(face.Side).Unit());
        }
        domain.Ranks.Sum(sums);
        return [.. domain.Boundaries.Select(
            (_, boundary) => Of(sums, boundary, RoundOff) is { IsPlane: true } constrained ? constrained.First : (Vec3?)null)];
    }
}
