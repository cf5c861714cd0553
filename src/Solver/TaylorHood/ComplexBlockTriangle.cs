namespace ParFsi.Solver.TaylorHood;

/// <summary>
/// <see cref="BlockTriangle"/> for A + iB, with A viscous and B inertial. The velocity takes the real solver of A + B, which
/// leaves eigenvalues on the line from 1 to i. Every method is collective.
/// </summary>
/// <param name="step">A + B.</param>
/// <param name="schur">Of A + B, whose multigrid serves here too.</param>
/// <param name="viscous">The two parts of the diagonal in the inverse of the Schur complement.</param>
internal sealed class ComplexBlockTriangle(
    RealSystem step, IMomentumSolver momentum, PressureSchur schur, (double[] Real, double[] Imaginary) viscous) : IPreconditioner
{
    private readonly double[] realPotential = new double[viscous.Real.Length];
    private readonly double[] imaginaryPotential = new double[viscous.Real.Length];

    public void Apply(ReadOnlySpan<double> x, Span<double> y)
    {
        var (space, scales, omega) = (step.Space, step.Scales, step.Operator.Shift);
        using VectorPool.Lease realPart = space.Scratch.Take(), imaginaryPart = space.Scratch.Take();
        Span<double> real = realPart.Values.AsSpan(0, space.Owned), imaginary = imaginaryPart.Values.AsSpan(0, space.Owned);

        // A complex system has its imaginary equations negated.
        for (var i = 0; i < real.Length; i++)
            (real[i], imaginary[i]) = (x[2 * i] / scales[i], -x[2 * i + 1] / scales[i]);
        Span<double> p = real[space.FirstPressure..], q = imaginary[space.FirstPressure..];
        schur.SolvePoisson(p, realPotential);
        schur.SolvePoisson(q, imaginaryPotential);
        for (var i = 0; i < p.Length; i++)
        {
            (p[i], q[i]) = (
                omega * imaginaryPotential[i] - viscous.Real[i] * p[i] + viscous.Imaginary[i] * q[i],
                -omega * realPotential[i] - viscous.Real[i] * q[i] - viscous.Imaginary[i] * p[i]);
        }
        SolveVelocity(real);
        SolveVelocity(imaginary);

        // Over (1 + i)/2, the middle of that line.
        for (var i = 0; i < space.FirstPressure; i++)
            (real[i], imaginary[i]) = (real[i] + imaginary[i], imaginary[i] - real[i]);
        for (var i = 0; i < real.Length; i++)
            (y[2 * i], y[2 * i + 1]) = (real[i] / scales[i], imaginary[i] / scales[i]);
    }

    public void Dispose()
    {
        momentum.Dispose();
        schur.Dispose();
    }

    private void SolveVelocity(Span<double> values)
    {
        using var gradient = step.Space.Scratch.Take();
        step.Equations.FreeGradient(values[step.Space.FirstPressure..], gradient);
        Vectors.AddScaled(values[..step.Space.FirstPressure], -1, gradient);
        momentum.Solve(values);
    }
}
