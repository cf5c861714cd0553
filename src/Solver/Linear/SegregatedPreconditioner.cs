namespace ParFsi.Solver.Linear;

/// <summary>Solves for the velocity and for the pressure in turn, on the fluid's part of reduced vectors.</summary>
internal abstract class SegregatedPreconditioner(RealSystem system, IMomentumSolver momentum, PressureSchur schur)
    : IPreconditioner
{
    private readonly double[] source = new double[system.Space.Owned - system.Space.FirstPressure];

    protected FlowEquations Equations { get; } = system.Equations;

    protected FlowSpace Space { get; } = system.Space;

    protected IMomentumSolver Momentum => momentum;

    protected PressureSchur Schur => schur;

    public void Apply(ReadOnlySpan<double> x, Span<double> y)
    {
        y = y[..Space.Owned];
        Vectors.Divide(y, x, system.Scales);
        Array.Clear(source);
        Vectors.AddScaled(source, -1, y[Space.FirstPressure..]);
        Sweep(y, source);
        Vectors.Divide(y, y, system.Scales);
    }

    public void Follow() => momentum.Follow();

    public void Dispose()
    {
        momentum.Dispose();
        schur.Dispose();
    }

    /// <summary>Turns the forces in the owned values into a velocity and a pressure.</summary>
    /// <param name="source">Of the continuity equations. It may be spoilt.</param>
    protected abstract void Sweep(Span<double> values, Span<double> source);

    /// <summary>Adds D v, of the owned velocities.</summary>
    protected void AddDivergence(ReadOnlySpan<double> velocity, Span<double> source)
    {
        using VectorPool.Lease x = Space.Scratch.Take(), divergence = Space.Scratch.Take();
        velocity.CopyTo(x);
        Equations.Divergence.Apply(x, divergence);
        Equations.Constraints.KeepFree(divergence);
        Vectors.AddScaled(source, 1, divergence.Values.AsSpan(Space.FirstPressure));
    }
}

/// <summary>The upper block triangle: the pressure, and then the velocity that it leaves.</summary>
internal sealed class BlockTriangle(RealSystem system, IMomentumSolver momentum, PressureSchur schur)
    : SegregatedPreconditioner(system, momentum, schur)
{
    protected override void Sweep(Span<double> values, Span<double> source)
    {
        var pressure = values[Space.FirstPressure..];
        Schur.SolvePoisson(source, pressure);
        Schur.Complete(source, pressure);
        using var gradient = Space.Scratch.Take();
        Equations.FreeGradient(pressure, gradient);
        Vectors.AddScaled(values[..Space.FirstPressure], -1, gradient);
        Momentum.Solve(values);
    }
}
