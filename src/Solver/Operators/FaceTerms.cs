namespace ParFsi.Solver.Operators;

/// <summary>
/// Terms on boundary faces. The cells carry ν∇v, whose natural condition is <c>outflow</c>'s. Where the true stress matters,
/// ν((∇v)ᵀn − n div v) is added here: it has only derivatives along the face, so it needs no Korn inequality in the cells.
/// Where fluid comes back in through an open face, −½(a·n)v takes out the energy that it brings.
/// </summary>
internal sealed class FaceTerms
{
    private readonly Discretisation method;
    private readonly double viscosity;
    private readonly bool[] hasStress, isOpen;
    private readonly int size;

    // For each face, a matrix on its cell's velocities, and one on the cell's nodes.
    private readonly double[] stress, backflow;

    /// <summary>Collective.</summary>
    public FaceTerms(Discretisation method, IReadOnlyList<Condition> conditions, double viscosity)
    {
        this.method = method;
        this.viscosity = viscosity;
        size = method.NodesPerCell * method.Dimension;

        // The added stress vanishes on a wall that only translates, and does no work on a flat slip wall. On a wall that
        // bends it adds nothing to the force on a whole body, nor to the modal force along the motion; fve, whose slopes along
        // a face are not the wall's own, is more accurate there without it.
        var planes = HeldDirections.Planes(method.Domain);
        hasStress = [.. conditions.Select((condition, boundary) => condition switch
        {
            StressFree => true,
            Slip => planes[boundary] is null,
            Oscillating { Shape: not null } => !method.IsSeparable,
            Moving wall => !method.IsSeparable && wall.Displacement.Any(formula => formula.UsesSpace),
            _ => false,
        })];
        isOpen = [.. conditions.Select(condition => condition is Outflow or StressFree)];
        Faces = Array.FindAll(method.Domain.BoundaryFaces, face => hasStress[face.Boundary] || isOpen[face.Boundary]);
        stress = new double[Faces.Length * size * size];
        backflow = new double[Faces.Length * method.NodesPerCell * method.NodesPerCell];
    }

    public BoundaryFace[] Faces { get; }

    /// <param name="relative">The velocity that convects, if any.</param>
    public void Update(ReadOnlySpan<double> points, ReadOnlySpan<double> relative)
    {
        var nodes = method.NodesPerCell;
        Span<double> shapes = stackalloc double[nodes];
        Span<Vec3> gradients = stackalloc Vec3[nodes];
        Array.Clear(stress);
        Array.Clear(backflow);
        for (var f = 0; f < Faces.Length; f++)
        {
            var (face, rule) = (Faces[f], method.FaceRules[Faces[f].Side]);
            for (var q = 0; q < rule.Count; q++)
            {
                var frame = new CellFrame(method.Domain, points, face.Cell, rule.Point(q));
                var area = rule.Weight(q) * frame.Area(face.Side);
                method.VelocityShapes(rule.Point(q), shapes);
                if (hasStress[face.Boundary])
                {
                    method.VelocityGradients(frame, rule.Point(q), gradients);
                    AddStress(stress.AsSpan(f * size * size), shapes, gradients, viscosity * area);
                }
                var inflow = isOpen[face.Boundary] && !relative.IsEmpty
                    ? -method.Velocity(relative, face.Cell, rule.Point(q)).Dot(area)
                    : 0;
                for (var i = 0; i < nodes * nodes && inflow > 0; i++)
                    backflow[f * nodes * nodes + i] += inflow / 2 * shapes[i / nodes] * shapes[i % nodes];
            }
        }
    }

    /// <summary>Adds the product.</summary>
    public void Apply(in Terms terms, ReadOnlySpan<double> input, Span<double> output)
    {
        if (terms.Viscosity == 0 && terms.Convection == 0)
            return;
        var (dimension, count) = (method.Dimension, method.NodesPerCell);
        Span<int> slots = stackalloc int[method.SlotsPerCell];
        Span<double> values = stackalloc double[size];
        for (var f = 0; f < Faces.Length; f++)
        {
            method.Slots(Faces[f].Cell, slots);
            for (var i = 0; i < size; i++)
                values[i] = input[slots[i]];
            for (var i = 0; i < size && hasStress[Faces[f].Boundary]; i++)
                output[slots[i]] += terms.Viscosity * Vectors.Dot(values, stress.AsSpan((f * size + i) * size));
            for (var i = 0; i < count * count; i++)
            {
                var weight = terms.Convection * backflow[f * count * count + i];
                for (var axis = 0; axis < dimension && weight != 0; axis++)
                    output[slots[i / count * dimension + axis]] += weight * values[i % count * dimension + axis];
            }
        }
    }

    /// <summary>A face's terms as a matrix of its cell.</summary>
    public void Matrix(in Terms terms, int face, Span<double> matrix)
    {
        var (dimension, count) = (method.Dimension, method.NodesPerCell);
        matrix.Clear();
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
            {
                var entering = i % dimension == j % dimension
                    ? backflow[(face * count + i / dimension) * count + j / dimension]
                    : 0;
                matrix[i * method.SlotsPerCell + j] =
                    terms.Viscosity * stress[(face * size + i) * size + j] + terms.Convection * entering;
            }
        }
    }

    private void AddStress(Span<double> matrix, ReadOnlySpan<double> shapes, ReadOnlySpan<Vec3> gradients, Vec3 area)
    {
        var dimension = method.Dimension;
        for (var row = 0; row < size; row++)
        {
            var (test, a) = Math.DivRem(row, dimension);
            for (var column = 0; column < size && shapes[test] != 0; column++)
            {
                var (trial, b) = Math.DivRem(column, dimension);
                matrix[row * size + column] += shapes[test] * (gradients[trial][a] * area[b] - area[a] * gradients[trial][b]);
            }
        }
    }
}
