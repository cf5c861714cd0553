using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Shape = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace ParFsi.Structures;

/// <summary>
/// The free vibrations of bodies on springs in a fluid: the roots s of (M + H(s) + C/s + K/s²) x = 0, with H the fluid's
/// complex mass. A problem linear in 1/s² gives all the modes nearly, and each is then corrected at its own s.
/// </summary>
public sealed class WetModes
{
    private const int MostSolves = 8;

    private readonly FluidInertia fluid;
    private readonly Coordinate[] coordinates;
    private readonly Matrix<Complex> mass, damping, stiffness;

    private WetModes(Structure structure, FluidInertia fluid)
    {
        Matrix<Complex> Of(Func<StructureEntry, Complex> part) => CreateMatrix.SparseOfIndexed(
            structure.Count, structure.Count, structure.Entries.Select(entry => (entry.Row, entry.Column, part(entry))));
        (this.fluid, coordinates) = (fluid, structure.Coordinates);
        (mass, damping, stiffness) = (Of(entry => entry.Mass), Of(entry => entry.Damping), Of(entry => entry.Stiffness));
    }

    /// <summary>
    /// One mode for each coordinate, by rising frequency Im s/2π. The damping ratio is −Re s/|s|. A mode that creeps back without
    /// vibrating has the frequency 0 and the ratio 1.
    /// </summary>
    /// <param name="fluidMass">ρV, in the unit of the bodies' masses.</param>
    /// <param name="coefficients">
    /// The dimensionless matrices at a frequency in Hz, indexed [force, motion] as the coordinates are. It is called two or three
    /// times for like tubes, and never more than eight. Equal results give equal calls, so it may be collective.
    /// </param>
    public static IReadOnlyList<WetMode> Find(
        Structure structure, double fluidMass, Func<double, (double[,] Mass, double[,] Damping)> coefficients)
    {
        if (structure.Count == 0)
            return [];
        var fluid = new FluidInertia(fluidMass, coefficients);
        var problem = new WetModes(structure, fluid);
        // The first guess is that of bodies alone in the fluid.
        double[] frequencies =
            [.. structure.Diagonal.Select(body => Math.Sqrt(body.Stiffness / (body.Mass + fluidMass)) / Math.Tau).Order()];
        fluid.Sample(frequencies[frequencies.Length / 2]);
        var modes = Enumerable.Range(0, structure.Count).ToList();
        while (true)
        {
            var pencil = problem.Linearise(frequencies[0], frequencies[^1]);
            var roots = modes.Select(mode => problem.Correct(pencil, mode, 0).Root).ToList();
            frequencies = [.. roots.Select(root => root.Magnitude / Math.Tau).Order()];
            var known = fluid.Frequencies.Count;
            var most = Math.Min(MostSolves, known + 2);
            while (fluid.Frequencies.Count < most && Uncovered(roots, fluid.Frequencies) is { } frequency)
                fluid.Sample(frequency);
            if (fluid.Frequencies.Count == known)
                return [.. modes.Select(mode => problem.Mode(pencil, mode)).OrderBy(mode => mode.Frequency)];
        }
    }

    /// <summary>The frequency at which the fluid is most needed, or null if interpolation serves every mode.</summary>
    private static double? Uncovered(List<Complex> roots, List<double> known)
    {
        // A strongly damped root lies far from every real frequency, and needs the fluid on both sides of it.
        var modes = from root in roots
                    let ratio = -root.Real / root.Magnitude
                    from side in ratio is > 0.1 and < 1 ? [-1, 0, 1] : new[] { 0 }
                    select root.Magnitude / Math.Tau * Math.Exp(side * ratio);
        double Need(double frequency) => known.Min(other => Math.Abs(Math.Log(frequency / other)))
            / (frequency > known.Min() && frequency < known.Max() ? 0.35 : known.Count == 1 ? 0.01 : 0.05);
        var worst = modes.MaxBy(Need);
        return Need(worst) > 1 ? worst : null;
    }

    /// <summary>Replaces M + H + C/s by its chord in 1/s² between two frequencies, and solves that eigenproblem.</summary>
    private Pencil Linearise(double lowest, double highest)
    {
        Matrix<Complex> Inertia(Complex s) => fluid.At(s) + (mass + damping / s);
        var (low, high) = (new Complex(0, Math.Tau * lowest * 0.99), new Complex(0, Math.Tau * highest * 1.01));
        var (atLow, atHigh) = (Inertia(low), Inertia(high));
        var slope = (atHigh - atLow) / (1 / (high * high) - 1 / (low * low));
        var compliance = (slope + stiffness).Inverse();
        var solution = (compliance * (slope / (low * low) - atLow)).Evd(Symmetricity.Asymmetric);
        return new(solution.EigenValues, solution.EigenVectors, solution.EigenVectors.Inverse() * compliance);
    }

    private WetMode Mode(Pencil pencil, int mode)
    {
        var (root, shape) = Correct(pencil, mode, corrections: 12);
        shape /= shape[shape.AbsoluteMaximumIndex()];
        var added = fluid.Of(shape, root.Imaginary / Math.Tau);
        return new(root.Imaginary / Math.Tau, 0.0 - root.Real / root.Magnitude,
            [.. coordinates.Select((q, i) => new ModeComponent(q.Body, q.Label, shape[i].Real, shape[i].Imaginary))])
        {
            AddedMass = added?.Real,
            AddedDamping = -added?.Imaginary,
        };
    }

    /// <summary>Residual inverse iteration, with the linear problem's modes standing for the inverse.</summary>
    private (Complex Root, Shape Shape) Correct(Pencil pencil, int mode, int corrections)
    {
        var (shape, left) = (pencil.Right.Column(mode), pencil.Left.Row(mode));
        var root = Complex.ImaginaryOne / Math.Sqrt(pencil.Values[mode].Magnitude);
        for (var iteration = 0; ; iteration++)
        {
            var (inertia, drag, spring) = (mass * shape, damping * shape, stiffness * shape);
            var added = fluid.Values.ConvertAll(value => value * shape);
            root = Root(root, left * inertia, left * drag, left * spring, added.ConvertAll(force => left * force));
            if (iteration == corrections || root.Imaginary == 0)
                return (root, shape);
            var value = 1 / (root * root);
            var residual = fluid.Weights(root).Zip(added)
                .Aggregate(inertia + drag / root + spring * value, (sum, term) => sum + term.First * term.Second);
            // Modes closer to each other than the linearisation's error cannot be told apart by it, and need not be.
            var change = (pencil.Left * residual).MapIndexed((other, part) =>
                other != mode && part.Magnitude < 0.3 * (pencil.Values[other] - value).Magnitude
                    ? part / (pencil.Values[other] - value)
                    : 0);
            shape += pencil.Right * change;
            if (change.InfinityNorm() < 1e-3)
                corrections = iteration + 1;
        }
    }

    /// <summary>Solves one mode's equation, taking the fluid near each iterate as a mass and a dashpot.</summary>
    private Complex Root(Complex s, Complex inertia, Complex drag, Complex spring, List<Complex> added)
    {
        Complex Added(Complex at) =>
            fluid.Weights(at).Zip(added).Aggregate(Complex.Zero, (sum, term) => sum + term.First * term.Second);
        for (var iteration = 0; iteration < 50; iteration++)
        {
            var value = Added(s);
            var dashpot = (Added(s / 1.00001) - value) * s / 0.00001;
            var (m, c) = (inertia + value - dashpot / s, drag + dashpot);
            var (natural, decay, last) = (Complex.Sqrt(spring / m), c / (2 * m), s);
            // Beyond critical damping the roots lie on the cut of √s, where the fluid cannot be continued.
            if (decay.Real >= natural.Real)
                return -natural.Magnitude;
            s = Complex.ImaginaryOne * Complex.Sqrt(natural * natural - decay * decay) - decay;
            if ((s - last).Magnitude < 1e-11 * s.Magnitude)
                break;
        }
        return s;
    }

    /// <summary>Eigenvalues 1/s², and their vectors: Left · (the linear problem at μ) · Right = μ − Values.</summary>
    private sealed record Pencil(Shape Values, Matrix<Complex> Right, Matrix<Complex> Left);
}
