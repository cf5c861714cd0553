using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ParFsi.Structures;

/// <summary>A root s of the bodies' equations in a flow.</summary>
/// <param name="Shape">On the coordinates of its set.</param>
/// <param name="Share">How far it is a mode of the reported coordinates (1), and not of the wake (0).</param>
internal sealed record FlowMode(Complex Root, Complex[] Shape, double Share)
{
    /// <summary>The size of the root's error through the interpolation, as estimated.</summary>
    public double Error { get; init; }
}

/// <summary>
/// The modes of some coordinates that the fluid couples, from the whole dynamic stiffness T(s) at a few s. They are the roots of
/// Y = s (T − T₀)⁻¹ T, in which the static T₀ is exact, so that a mode diverges just where T₀ is singular. As Y⁻¹ tends to 1/s,
/// the traces of its residues add up to the number of coordinates. A conjugate pair has about 1 of that if it is a mode of the
/// bodies, and about 0 if it is one of the wake, or an artefact of the interpolation.
/// </summary>
/// <param name="isReported">For each coordinate.</param>
/// <param name="fluidShare">Of the forces of inertia.</param>
/// <param name="followsWake">Whether every oscillating mode of the wake counts, whatever its share.</param>
internal sealed class CoupledModes(Matrix<Complex> atRest, bool[] isReported, double fluidShare, bool followsWake)
{
    // A root with the first share is mainly the bodies'. With the second, it moves them enough to count as theirs too.
    private const double Mainly = 0.5, Mixed = 0.1;

    // A root with none before it within this share of its size is new. It is more likely an artefact than a mode, whatever its
    // share, and ranks as if it had only this one. It is left out if it is also far from the imaginary axis, by this cosine.
    private const double Near = 0.2, Untried = 0.4, Remote = 0.3;

    // A root this near the real axis, for its size, is on it.
    private const double RoundOff = 1e-4;

    private readonly List<(Complex S, Matrix<Complex> Y)> samples = [];
    private Complex[] seen = [];

    /// <summary>One for each reported coordinate, and then any mixed ones. None until it has a sample.</summary>
    public List<FlowMode> Modes { get; private set; } = [];

    public int Count => isReported.Count(reported => reported);

    public IEnumerable<Complex> Places => samples.Select(sample => sample.S);

    /// <summary>Finds the modes anew, with one more sample. What that changes tells their errors.</summary>
    public void Add(Complex s, Matrix<Complex> stiffness)
    {
        var (impedance, before) = ((stiffness - atRest) / s, Modes);
        var earlier = Places.ToList();
        samples.Add((s, Reduce(s, impedance)));

        // One sample gives a mass and a damping, and those a second.
        var found = Choose(LoewnerPencil.Poles(earlier.Count > 0 ? samples :
            [samples[0], (2 * s, Reduce(2 * s, impedance.Map(z => z + s * z.Imaginary / s.Imaginary, Zeros.Include)))]));

        // The first leaves the slope of the fluid's force unknown. Another lessens an error as it lessens the distance to a
        // sample.
        double Error(Complex root) => earlier.Count == 0 ? Math.Min(1, 2 * fluidShare) * (root - s).Magnitude
            : before.Min(mode => (mode.Root - root).Magnitude)
            * Math.Min(1, (root - s).Magnitude / earlier.Min(place => (root - place).Magnitude));
        Modes = found.ConvertAll(mode => mode with { Error = Error(mode.Root) });
    }

    private Matrix<Complex> Reduce(Complex s, Matrix<Complex> impedance) =>
        Dense.Solve(impedance.Clone(), atRest.Clone()) + s * CreateMatrix.DenseIdentity<Complex>(atRest.RowCount);

    /// <summary>
    /// Wakes that drive each other give damped roots whose shares are large, and cancel. So of those that are mainly the bodies',
    /// the least damped come first. Of the two real roots of one mode, the right one has the share above 1.
    /// </summary>
    private List<FlowMode> Choose(List<Pole> poles)
    {
        bool IsNew(Complex root) =>
            seen.Length > 0 && Array.TrueForAll(seen, before => (before - root).Magnitude > Near * root.Magnitude);
        bool IsMixed(FlowMode mode) => mode.Share >= Mixed || (followsWake && mode.Root.Imaginary > 0);
        List<FlowMode> candidates =
        [
            .. (from pole in poles
                where Complex.IsFinite(pole.Root)
                let isReal = Math.Abs(pole.Root.Imaginary) <= RoundOff * pole.Root.Magnitude
                let share = 2 * pole.Residue.Where((_, k) => isReported[k]).Sum(part => part.Real)
                where isReal ? pole.Root.Real > 0 || share > 1 : pole.Root.Imaginary > 0
                orderby Math.Min(share, IsNew(pole.Root) ? Untried : Mainly) descending, Math.Abs(pole.Root.Phase)
                select new FlowMode(isReal ? pole.Root.Real : pole.Root, pole.Shape, share))
            .Where((mode, rank) => rank < Count || IsMixed(mode)),
        ];
        List<FlowMode> chosen = [.. candidates.Where((mode, rank) =>
            rank < Count || !IsNew(mode.Root) || Math.Abs(mode.Root.Real) <= Remote * mode.Root.Magnitude)];
        seen = [.. candidates.Select(mode => mode.Root)];
        return chosen;
    }
}
