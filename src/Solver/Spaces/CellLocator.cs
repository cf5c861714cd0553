namespace ParFsi.Solver.Spaces;

/// <summary>Finds many points in a rank's cells at rest, each by a walk from the cell whose centre is nearest.</summary>
internal sealed class CellLocator
{
    // In barycentric coordinates: what counts as inside, and beyond what a cell's curvature is not worth following.
    private const double Inside = -1e-6, Far = -0.5;

    // A walk may circle round a point on a curved side.
    private const int MostSteps = 100;

    // A walk that ends between these shares of the distance to its first centre is tried again, from so many cells.
    private const double Missed = 1e-3, Beside = 0.6;
    private const int Starts = 8;

    private readonly Subdomain domain;
    private readonly NearestBalls centres;
    private readonly ILookup<int, int> cellsOf;

    public CellLocator(Subdomain domain)
    {
        var (cells, corners) = (Enumerable.Range(0, domain.CellCount), domain.Dimension + 1);
        Vec3 Centre(int cell) => CellFrame.Position(domain, domain.Points, cell, CellFrame.Centre(domain.Dimension));
        (this.domain, centres) = (domain, new([.. cells.Select(Centre)], new double[domain.CellCount]));
        cellsOf = domain.Vertices.OfCells.Index().ToLookup(vertex => vertex.Item, vertex => vertex.Index / corners);
    }

    /// <summary>Gives a cell and writes a place in it: the point itself, or else one near it at the distance given.</summary>
    public (int Cell, double Distance) Find(Vec3 point, Span<double> lambda)
    {
        var (start, reach) = centres.Find(point);
        var best = Walk(point, start, lambda);
        if (best.Distance < Missed * reach || best.Distance > Beside * reach)
            return best;

        // The walk may have met a bay in the subdomain's edge.
        Span<int> others = stackalloc int[Starts];
        centres.Find(point, others, stackalloc double[Starts]);
        foreach (var other in others)
            best = other >= 0 && Walk(point, other, lambda) is var found && found.Distance < best.Distance ? found : best;
        return Walk(point, best.Cell, lambda);
    }

    private (int Cell, double Distance) Walk(Vec3 point, int cell, Span<double> lambda)
    {
        var last = -1;
        for (var step = 0; Place(point, cell, lambda) is var side && lambda[side] < Inside && step < MostSteps; step++)
        {
            if (Across(cell, side) is not { } next || next == last)
                break;
            (last, cell) = (cell, next);
        }
        var total = 0.0;
        foreach (ref var coordinate in lambda)
            total += coordinate = Math.Max(0, coordinate);
        Vectors.Scale(lambda, 1 / total);
        return (cell, (point - CellFrame.Position(domain, domain.Points, cell, lambda)).Length);
    }

    /// <summary>Newton's method for the point's coordinates. Gives the least.</summary>
    private int Place(Vec3 point, int cell, Span<double> lambda)
    {
        var least = 0;
        CellFrame.Centre(domain.Dimension).CopyTo(lambda);
        for (var iteration = 0; iteration < 2 && lambda[least] > Far; iteration++)
        {
            var frame = new CellFrame(domain, domain.Points, cell, lambda);
            var miss = point - CellFrame.Position(domain, domain.Points, cell, lambda);
            for (var k = 0; k < lambda.Length; k++)
                lambda[k] += frame.Gradient(k).Dot(miss);
            for (var k = 0; k < lambda.Length; k++)
                least = lambda[k] < lambda[least] ? k : least;
        }
        return least;
    }

    private int? Across(int cell, int side)
    {
        var vertices = domain.Vertices.Of(cell);
        foreach (var other in cellsOf[vertices[side == 0 ? 1 : 0]])
        {
            var shared = 0;
            for (var k = 0; k < vertices.Length; k++)
                shared += k != side && domain.Vertices.Of(other).Contains(vertices[k]) ? 1 : 0;
            if (other != cell && shared == domain.Dimension)
                return other;
        }
        return null;
    }
}
