using System.Runtime.CompilerServices;

namespace ParFsi.Solver.TaylorHood.Prisms;

/// <summary>
/// The matrices of the plane problems that the <see cref="AxialModes"/> leave. A rank's rows are u on its lines, then v, then w,
/// and then any pressures.
/// </summary>
[SkipLocalsInit]
internal sealed class PlaneProblems
{
    // The rows of a triangle's matrix: its velocities, component by component, and then its pressures.
    private const int Velocities = 18, Slots = 21;

    // A trace of compressibility, for a pressure in a corner that meets no free velocity.
    private const double Compressibility = 1e-14;

    private readonly FlowEquations equations;
    private readonly Columns columns;
    private readonly ShapeTable plane = new(2);
    private readonly Rows coupled, decoupled;

    /// <summary>Collective.</summary>
    public PlaneProblems(FlowEquations equations, Columns columns)
    {
        (this.equations, this.columns) = (equations, columns);
        Vertices = [.. Enumerable.Range(0, columns.OwnedLines).Where(line => columns.Pressure(line, 0) >= 0)];
        (coupled, decoupled) = (Number(Vertices), Number([]));
    }

    /// <summary>The owned lines that have a pressure.</summary>
    public int[] Vertices { get; }

    public int FirstPressure => 3 * columns.OwnedLines;

    /// <summary>Collective.</summary>
    public EliminationPlan Plan(bool hasPressure)
    {
        var size = FirstPressure + (hasPressure ? Vertices.Length : 0);
        return new(equations.Space.Ranks, size, hasPressure ? FirstPressure : 0,
            matrix => Add(matrix, new(Pressure: 1), new(0, 0, 0, 0), hasPressure));
    }

    /// <summary>Adds a mode's part of an operator. Without a pressure, its three components do not meet.</summary>
    public void Add(BlockMatrix matrix, Weights weights, AxialMode mode, bool hasPressure)
    {
        var rows = hasPressure ? coupled : decoupled;
        Span<int> indices = stackalloc int[Slots];
        Span<double> values = stackalloc double[Slots * Slots], scalar = stackalloc double[3 * 36];
        for (var triangle = 0; triangle < columns.Count; triangle++)
        {
            for (var slot = 0; slot < Slots; slot++)
                indices[slot] = rows.Indices[4 * columns.Triangles[6 * triangle + slot % 6] + slot / 6];
            if (!matrix.IsPattern)
                Integrate(triangle, weights, mode, scalar, hasPressure ? values : []);
            if (hasPressure)
                matrix.Add(indices, indices, values);
            for (var axis = 0; axis < 3 && !hasPressure; axis++)
                matrix.Add(indices.Slice(6 * axis, 6), indices.Slice(6 * axis, 6), scalar[(36 * axis)..]);
        }
        matrix.Isolate(rows.Dirichlet);
        foreach (var row in weights.Pressure == 0 ? [] : rows.Dirichlet)
            matrix.Add(row, row, 1);
    }

    /// <summary>Makes a mode's pressure regular.</summary>
    /// <param name="size">About that of its Schur complement.</param>
    /// <param name="isUniform">Whether its level is free in a closed domain.</param>
    public void Regularise(BlockMatrix matrix, double size, bool isUniform)
    {
        foreach (var line in Vertices)
        {
            var isPinned = isUniform && Enumerable.Range(0, columns.Layers + 1)
                .Any(level => equations.Level.Pinned.Contains(columns.Pressure(line, level)));
            matrix.Add(coupled.Indices[4 * line + 3], coupled.Indices[4 * line + 3], -size * (isPinned ? 1 : Compressibility));
        }
    }

    private Rows Number(int[] vertices)
    {
        var (space, lines, dirichlet) = (equations.Space, columns.OwnedLines, new List<int>());
        var first = (int)space.Ranks.SumBefore(FirstPressure + vertices.Length);
        using var lease = space.Scratch.Take();
        var globals = lease.Values;
        Array.Fill(globals, -1);
        for (var row = 0; row < FirstPressure; row++)
        {
            var (node, axis) = (columns.Velocity(row % lines, 1), row / lines);
            if (equations.Constraints.IsFree(node, axis))
                globals[node + axis] = first + row;
            else
                dirichlet.Add(first + row);
        }
        foreach (var (i, line) in vertices.Index())
            globals[columns.Pressure(line, 0)] = first + FirstPressure + i;
        space.Exchange.Update(globals);
        int Index(int line, int slot) => slot < 3 ? (int)globals[columns.Velocity(line, 1) + slot]
            : columns.Pressure(line, 0) is var pressure and >= 0 ? (int)globals[pressure] : -1;
        return new([.. Enumerable.Range(0, 4 * columns.Lines).Select(i => Index(i / 4, i % 4))], [.. dirichlet]);
    }

    /// <summary>Writes each component's matrix on itself without the penalty, and the whole matrix if it is wanted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Integrate(int triangle, in Weights weights, AxialMode mode, Span<double> scalar, Span<double> whole)
    {
        var (inMass, inViscosity) =
            PointTerms<Lanes, Two>.Penalties(columns.PenaltyLength(triangle, plane), equations.Problem.Speed);
        var penalty = weights.DivergencePenalty * inMass + weights.Viscosity * inViscosity;
        var nu = weights.Viscosity * equations.Problem.Fluid.KinematicViscosity;
        Span<Vec3> gradients = stackalloc Vec3[6];
        Span<double> divergence = stackalloc double[Velocities];
        scalar.Clear();
        whole.Clear();
        for (var q = 0; q < plane.Weights.Length; q++)
        {
            var shapes = plane.Shapes.AsSpan(18 * q, 18);
            var (first, second, jacobian) = columns.Frame(triangle, shapes);
            var weight = plane.Weights[q] * jacobian;
            for (var k = 0; k < 6; k++)
            {
                gradients[k] = shapes[3 * k + 1] * first + shapes[3 * k + 2] * second;
                (divergence[k], divergence[6 + k]) = (mode.Divergence * gradients[k].X, mode.Divergence * gradients[k].Y);
                divergence[12 + k] = mode.Wavenumber * shapes[3 * k];
            }
            for (var i = 0; i < 36; i++)
            {
                var mass = weight * shapes[i / 6 * 3] * shapes[i % 6 * 3];
                var plain = weights.Mass * mass + nu * weight * gradients[i / 6].Dot(gradients[i % 6]);
                scalar[36 + i] = scalar[i] += plain + nu * mode.Across * mass;
                scalar[72 + i] += plain + nu * mode.Along * mass;
            }
            for (var i = 0; i < Velocities && !whole.IsEmpty; i++)
            {
                for (var j = 0; j < Velocities; j++)
                    whole[i * Slots + j] += weight * penalty * divergence[i] * divergence[j];
                for (var k = 0; k < 3; k++)
                {
                    whole[(Velocities + k) * Slots + i] = whole[i * Slots + Velocities + k] -=
                        weight * weights.Pressure * plane.Lambdas[3 * q + k] * divergence[i];
                }
            }
        }
        for (var i = 0; i < scalar.Length && !whole.IsEmpty; i++)
            whole[i / 6 * Slots + i / 36 * 6 + i % 6] += scalar[i];
    }

    /// <param name="Indices">For each line, the global rows of u, v, w and p; -1 where it has none, or a Dirichlet one.</param>
    private sealed record Rows(int[] Indices, int[] Dirichlet);
}
