using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace ParFsi.Solver.TaylorHood.Prisms;

/// <summary>
/// Solves the Stokes equations on prisms mode by mode along z, each by the factors of a plane problem. It leaves out only the
/// weak coupling of the modes, so the iterations depend neither on the cells' shape nor on the ranks. Every method is collective.
/// </summary>
internal sealed unsafe class SeparatedPreconditioner : IPreconditioner
{
    // The slowest viscous mode of a gap g decays at ν π²/g², and a gap's walls have 2/g of area for each unit of volume.
    private const double GapMode = Math.PI * Math.PI / 4;

    private readonly FrontalFactors[] factors;
    private readonly double[] scales, modal, nodal;
    private readonly Field[] fields;
    private readonly int parts, rows, withPressure, firstPressure;

    /// <param name="system">Gives the scales of the unknowns.</param>
    /// <param name="operators">The real part of the equations, and any imaginary one.</param>
    public SeparatedPreconditioner(RealSystem system, Columns columns, params FlowOperator[] operators)
    {
        var (equations, problems) = (system.Equations, new PlaneProblems(system.Equations, columns));
        var viscosity = equations.Problem.Fluid.KinematicViscosity;
        var rate = system.Operator.Shift + viscosity * GapMode * Math.Pow(WallsOverVolume(equations, columns), 2);
        var axial = new AxialModes(columns.Sheets, Free(equations, columns, 0), Free(equations, columns, 2), viscosity / rate);
        (scales, parts, withPressure, firstPressure) =
            (system.Scales, operators.Length, columns.Layers + 1, problems.FirstPressure);

        EliminationPlan coupled = problems.Plan(hasPressure: true), decoupled = problems.Plan(hasPressure: false);
        factors = [.. axial.Modes.Select((mode, index) =>
        {
            var hasPressure = index < withPressure;
            Action<BlockMatrix>[] fills = [.. operators.Select(part => new Action<BlockMatrix>(matrix =>
            {
                problems.Add(matrix, part.Weights, mode, hasPressure);
                if (hasPressure && part.Weights.Pressure != 0)
                    problems.Regularise(matrix, Math.Pow(mode.Divergence, 2) / rate, index == 0 && axial.HasUniformPressure);
            }))];
            return new FrontalFactors(hasPressure ? coupled : decoupled, parts, isSymmetric: true).Factorise(fills);
        })];

        int[] lines = [.. Enumerable.Range(0, columns.OwnedLines)];
        Field Velocity(int axis, Matrix<double> basis) =>
            new(axis * lines.Length, lines, (line, sheet) => columns.Velocity(line, sheet) + axis, basis);
        fields =
        [
            Velocity(0, axial.Across), Velocity(1, axial.Across), Velocity(2, axial.Along),
            new(firstPressure, problems.Vertices, columns.Pressure, axial.Pressures),
        ];
        rows = firstPressure + problems.Vertices.Length;
        (modal, nodal) = (new double[parts * rows * factors.Length], new double[parts * lines.Length * columns.Sheets.Length]);
    }

    public void Apply(ReadOnlySpan<double> x, Span<double> y)
    {
        foreach (var field in fields)
            ToModes(field, x);
        for (var mode = 0; mode < factors.Length; mode++)
        {
            var values = modal.AsSpan(parts * rows * mode, parts * (mode < withPressure ? rows : firstPressure));
            factors[mode].Solve(values, values);
        }
        foreach (var field in fields)
            FromModes(field, y);
    }

    public void Dispose() => Array.ForEach(factors, mode => mode.Dispose());

    /// <summary>The sheets on which the ends leave a component of the velocity free.</summary>
    private static Range Free(FlowEquations equations, Columns columns, int axis)
    {
        int Fixed(int sheet) => equations.Space.Ranks.Any(Enumerable.Range(0, columns.Lines)
            .Any(line => equations.Constraints.IsFree(columns.Velocity(line, sheet), axis))) ? 0 : 1;
        return Fixed(0)..^Fixed(columns.Sheets.Length - 1);
    }

    /// <summary>The area of the walls that run along z, over the volume.</summary>
    private static double WallsOverVolume(FlowEquations equations, Columns columns)
    {
        var domain = equations.Space.Domain;
        var areas = domain.BoundaryFaces.Where(face => equations.Problem.Patches[face.Boundary].Kind >= PatchKind.Wall)
            .Sum(face => (CellFrame.AtRest(domain, face.Cell).Area(face.Side) with { Z = 0 }).Length);
        var plane = new ShapeTable(2);
        var section = Enumerable.Range(0, columns.Count).Sum(triangle => columns.Frame(triangle, plane.Shapes).Jacobian / 2);
        return domain.Ranks.Sum(areas) / domain.Ranks.Sum(section) / (columns.Sheets[^1] - columns.Sheets[0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ToModes(Field field, ReadOnlySpan<double> x)
    {
        for (var i = 0; i < field.Unknowns.Length; i++)
        {
            // A complex system has its imaginary equations negated.
            var unknown = field.Unknowns[i];
            nodal[parts * i] = x[parts * unknown] / scales[unknown];
            if (parts == 2)
                nodal[2 * i + 1] = -x[2 * unknown + 1] / scales[unknown];
        }
        var height = parts * field.Lines;
        fixed (double* from = nodal, basis = field.Transposed, to = modal)
        {
            Blas.Gemm(height, field.Modes, field.Levels, 1, from, Math.Max(1, height), basis, field.Modes,
                0, to + parts * field.First, Math.Max(1, parts * rows));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FromModes(Field field, Span<double> y)
    {
        var height = parts * field.Lines;
        fixed (double* from = modal, basis = field.Basis, to = nodal)
        {
            Blas.Gemm(height, field.Levels, field.Modes, 1, from + parts * field.First, Math.Max(1, parts * rows),
                basis, field.Levels, 0, to, Math.Max(1, height));
        }
        for (var i = 0; i < field.Unknowns.Length; i++)
        {
            var unknown = field.Unknowns[i];
            y[parts * unknown] = nodal[parts * i] / scales[unknown];
            if (parts == 2)
                y[2 * unknown + 1] = nodal[2 * i + 1] / scales[unknown];
        }
    }

    /// <summary>A component of the velocity, or the pressure.</summary>
    /// <param name="first">Its first row in a plane problem.</param>
    /// <param name="unknown">Where its value is, for a line and a level of the basis.</param>
    private sealed class Field(int first, int[] lines, Func<int, int, int> unknown, Matrix<double> basis)
    {
        public int First { get; } = first;

        public int Lines { get; } = lines.Length;

        public int Levels { get; } = basis.RowCount;

        public int Modes { get; } = basis.ColumnCount;

        /// <summary>Level by level.</summary>
        public int[] Unknowns { get; } =
            [.. from level in Enumerable.Range(0, basis.RowCount) from line in lines select unknown(line, level)];

        public double[] Basis { get; } = basis.ToColumnMajorArray();

        public double[] Transposed { get; } = basis.ToRowMajorArray();
    }
}
