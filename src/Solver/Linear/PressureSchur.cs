namespace ParFsi.Solver.Linear;

/// <summary>
/// An approximate inverse of the pressure's Schur complement, after Cahouet and Chabard: s (D M⁻¹ G)⁻¹ for inertia, by multigrid
/// on a Laplacian, plus a diagonal for viscosity. Vectors have the owned pressures only. Every method is collective.
/// </summary>
internal class PressureSchur : IDisposable
{
    private readonly RealSystem system;
    private readonly double[] viscous;
    private readonly Krylov? laplacian;

    /// <param name="viscous">What <see cref="Viscous"/> gave.</param>
    /// <param name="mass">The mass matrix's diagonal.</param>
    public PressureSchur(RealSystem system, double[] viscous, double[] mass, PetscOptions options)
    {
        (this.system, this.viscous) = (system, viscous);
        var (equations, space) = (system.Equations, system.Space);
        if (system.Operator.Shift > 0)
        {
            laplacian = Laplacian(equations, space.FirstPressure..space.Owned, options, "pressure_", (matrix, rows) =>
                space.AddPressureLaplacian(matrix, rows, mass, equations.Constraints.NaturalFaces, equations.Level.Pinned));
        }
    }

    /// <summary>The diagonal for viscosity. It is made first, while there is memory to spare.</summary>
    public static double[] Viscous(RealSystem system) => system.Equations.Problem.Fluid.KinematicViscosity == 0
        ? new double[system.Space.Owned - system.Space.FirstPressure]
        : Viscous(system.Operator);

    /// <summary>That of all but the inertia of an operator.</summary>
    public static double[] Viscous(FlowOperator whole)
    {
        var (space, withoutInertia) = (whole.Equations.Space, whole + -whole.Shift * whole.Equations.GalerkinMass);
        return Array.ConvertAll(withoutInertia.Diagonal()[space.FirstPressure..space.Owned], schur => 1 / schur);
    }

    /// <summary>One cycle of multigrid for (D M⁻¹ G)⁻¹. It gives zero in a steady flow.</summary>
    public void SolvePoisson(ReadOnlySpan<double> source, Span<double> potential)
    {
        potential.Clear();
        laplacian?.Solve(source, potential);
    }

    /// <summary>Turns the potential of a source into its pressure.</summary>
    public virtual void Complete(ReadOnlySpan<double> source, Span<double> pressure)
    {
        var shift = system.Operator.Shift;
        for (var i = 0; i < pressure.Length; i++)
            pressure[i] = shift * pressure[i] + viscous[i] * source[i];
    }

    public virtual void Dispose() => laplacian?.Dispose();

    /// <summary>One cycle of multigrid on a matrix that <paramref name="fill"/> adds, given each unknown's row.</summary>
    protected static Krylov Laplacian(
        FlowEquations equations, Range unknowns, PetscOptions options, string prefix, Action<SparseMatrix, int[]> fill)
    {
        var rows = Numbering.Of(equations, unknowns);
        var matrix = SparseMatrix.Assemble(options.Ranks, rows.Count, matrix =>
        {
            fill(matrix, rows.Indices);
            rows.AddDirichlet(matrix);
        });
        matrix.DeclareSymmetric(definite: true);
        var cycle = "-ksp_type preonly " + Preconditioners.Multigrid(equations.Space.Dimension);
        return new Krylov(options, prefix, cycle, matrix).ReleaseMatrix();
    }
}
