using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ParFsi.Structures;

/// <summary>
/// Finds the free motions of a structure in a flow: the roots s of (s² M + s C + K + G(s)) x = 0, with G the fluid's dynamic
/// stiffness. It asks for G at the root that is least sure, until all are sure enough: a few times for each band of modes.
/// </summary>
public sealed class FlowModes
{
    // For each band.
    private const int MostSamples = 15;

    // As logarithms of a ratio of frequencies: the width of a band, and how far from its modes a sample still serves a set.
    private const double Band = 0.35, Reach = 0.7;

    // Of a root's size: the least rate of decay that sets a tolerance, times the fluid's share of the inertia; the most, beyond
    // which the frequency sets the tolerance; and the least distance between two samples.
    private const double LeastDecay = 0.05, MostDecay = 0.1, Apart = 1e-4;

    // Samples lie between these angles from the real axis. Far to the left, the flow's own modes crowd.
    private const double LeastAngle = 0.05, MostAngle = 2 * Math.PI / 3, MostAngleIfFast = 0.55 * Math.PI;

    // A mode of the wake with a higher damping ratio is not looked into.
    private const double Faint = 0.1;

    // Bodies yield to the wake where the fluid's inertia is this share of their dynamic stiffness. Samples then flank its
    // frequency.
    private const double Yielding = 0.1, Flank = 1.3;

    // Coordinates whose forces on each other are below this share of their own are solved apart.
    private const double Uncoupled = 1e-5;

    // A mode gets a warning at so many times its tolerance, or if it holds less than this share.
    private const double MostExcess = 5, LeastShare = 0.25;

    private readonly Structure structure;
    private readonly Matrix<Complex> atRest;
    private readonly double precision;
    private readonly bool isWakeUnstable;
    private readonly double[] lone;
    private readonly Complex[] guesses, flanks;
    private readonly List<(Complex S, Matrix<Complex> T)> fresh = [];
    private List<(int[] Coordinates, CoupledModes Modes)> sets = [];
    private double fluidShare;

    /// <param name="fluidMass">ρV, in the unit of the bodies' masses.</param>
    /// <param name="atRest">G(0), indexed [force, motion].</param>
    /// <param name="precision">The share of its rate of decay to which each mode is found.</param>
    /// <param name="guesses">The roots at a speed nearby, or none.</param>
    /// <param name="wake">About s of the least stable mode of the flow past the fixed bodies, or 0.</param>
    public FlowModes(Structure structure, double fluidMass, Complex[,] atRest, double precision, Complex[] guesses,
        Complex wake = default)
    {
        (this.structure, this.precision, this.guesses) = (structure, precision, guesses);
        this.atRest = Whole(0, atRest);

        // The angular frequencies of bodies alone in the fluid.
        lone = [.. structure.Diagonal.OrderBy(q => q.Row).Select(q => Math.Sqrt(q.Stiffness / (q.Mass + fluidMass)))];

        // Bodies that yield may make a mode of the wake grow, however far that is from their own.
        var (omega, square) = (wake.Imaginary, wake.Imaginary * wake.Imaginary);
        var yields = structure.Diagonal.Any(q =>
            fluidMass * square > Yielding * Math.Abs(q.Stiffness - (q.Mass + fluidMass) * square));
        isWakeUnstable = wake.Real > 0;
        flanks = yields && !isWakeUnstable ? [new(0, omega / Flank), new(0, omega), new(0, omega * Flank)] : [];
    }

    /// <summary>
    /// Whether viscosity is so weak that the wake of a decaying motion grows downstream beyond what a solve can resolve.
    /// </summary>
    public bool IsFast { get; init; }

    /// <summary>The s at which G is to be given next. Once there are none, <see cref="Table"/> has the modes.</summary>
    public Complex[] Wanted()
    {
        if (sets.Count == 0 && fresh.Count == 0)
        {
            var firsts = Bands(Enumerable.Range(0, lone.Length)).ConvertAll(First);
            return [.. firsts,
                .. flanks.Where(s => firsts.TrueForAll(first => (first - s).Magnitude > (Flank - 1) / 2 * s.Magnitude))];
        }
        if (sets.Count == 0)
            sets = Sets();
        foreach (var ((s, whole), (coordinates, modes)) in fresh.SelectMany(sample => sets, (sample, set) => (sample, set)))
        {
            var near = modes.Modes.Select(mode => mode.Root).Concat(Bands(coordinates).Select(First)).Concat(flanks)
                .Select(Complex.Abs);
            if (near.Any(size => Math.Abs(Math.Log(s.Magnitude / size)) <= Reach))
                modes.Add(s, Part(whole, coordinates));
        }
        fresh.Clear();
        var unsure =
            from set in sets
            where set.Modes.Places.Count() < MostSamples * (Bands(set.Coordinates).Count + flanks.Length / 2)
            from mode in set.Modes.Modes.Where((mode, rank) => rank < set.Modes.Count || Matters(mode.Root, Faint))
            let s = Place(mode.Root)
            where Excess(mode) > 1 && set.Modes.Places.All(place => (place - s).Magnitude > Apart * s.Magnitude)
            orderby Excess(mode) descending
            select s;
        return [.. unsure.Take(1)];
    }

    /// <param name="stiffness">G(s), indexed [force, motion].</param>
    public void Add(Complex s, Complex[,] stiffness) => fresh.Add((s, Whole(s, stiffness)));

    /// <summary>
    /// One mode for each reported coordinate, and any of the wake that moves the bodies too, and grows or may be made to.
    /// </summary>
    public ModeTable Table()
    {
        var modes = (
            from set in sets
            from mode in set.Modes.Modes.Index()
            let isMixed = mode.Index >= set.Modes.Count
            where !isMixed || Matters(mode.Item.Root, flanks.Length > 0 ? Faint : 0)
            orderby mode.Item.Root.Imaginary
            select (Mode: mode.Item, set.Coordinates, IsMixed: isMixed)).ToArray();

        // A root that no sample has borne out may be the interpolant's own.
        var proved = Array.FindAll(modes, own => !IsUnproved(own.Mode, own.IsMixed));
        string[] unproved = proved.Length < modes.Length
            ? ["Doubtful: a root that might grow could not be confirmed, so a mode may have been missed."]
            : [];
        modes = proved.Length > 0 ? proved : modes;
        var shapes = new Complex[modes.Length * structure.Count];
        foreach (var (k, (mode, coordinates, _)) in modes.Index())
        {
            var largest = mode.Shape.MaxBy(part => part.Magnitude);
            for (var i = 0; i < coordinates.Length; i++)
                shapes[k * structure.Count + coordinates[i]] = mode.Shape[i] / largest;
        }
        var doubts = Doubts([.. modes.Select(own => (own.Mode, own.IsMixed))]);
        return new([.. modes.Select(own => own.Mode.Root)], [], shapes, [.. doubts, .. unproved])
        {
            IsMixed = [.. modes.Select(own => own.IsMixed)],
        };
    }

    private static Matrix<Complex> Part(Matrix<Complex> whole, int[] coordinates) =>
        CreateMatrix.Dense(coordinates.Length, coordinates.Length, (i, j) => whole.At(coordinates[i], coordinates[j]));

    private Complex Place(Complex root) =>
        Complex.FromPolarCoordinates(root.Magnitude, Math.Clamp(root.Phase, LeastAngle, IsFast ? MostAngleIfFast : MostAngle));

    private Matrix<Complex> Whole(Complex s, Complex[,] fluid)
    {
        var whole = CreateMatrix.DenseOfArray(fluid);
        foreach (var entry in structure.Entries)
            whole[entry.Row, entry.Column] += (s * entry.Mass + entry.Damping) * s + entry.Stiffness;
        return whole;
    }

    /// <summary>The lowest angular frequency of each band of some coordinates' reported modes.</summary>
    private List<double> Bands(IEnumerable<int> coordinates)
    {
        List<double> bands = [];
        foreach (var omega in coordinates.Where(k => !structure.IsAuxiliary[k]).Select(k => lone[k]).Order())
        {
            if (bands.Count == 0 || Math.Log(omega / bands[^1]) > Band)
                bands.Add(omega);
        }
        return bands;
    }

    /// <summary>The least stable of the guesses in a band, since that is the mode to know best.</summary>
    private Complex First(double band) => Place(guesses.Where(guess => Math.Abs(Math.Log(guess.Imaginary / band)) <= Band)
        .DefaultIfEmpty(new(0, band)).MaxBy(guess => guess.Real));

    /// <summary>The sets of coordinates that the first samples couple, but for those with none that is reported.</summary>
    private List<(int[], CoupledModes)> Sets()
    {
        var (left, found) = (Enumerable.Range(0, structure.Count).ToHashSet(), new List<(int[], CoupledModes)>());
        var fluid = fresh.ConvertAll(sample => sample.T - Whole(sample.S, new Complex[structure.Count, structure.Count]));
        fluidShare = fresh.Zip(fluid).Max(own => structure.Diagonal.Where(q => !structure.IsAuxiliary[q.Row]).Max(q =>
            1 / (1 + q.Mass * Math.Pow(own.First.S.Magnitude, 2) / own.Second.At(q.Row, q.Row).Magnitude)));
        var tied = structure.Entries.Select(entry => (entry.Row, entry.Column)).ToHashSet();
        bool AreCoupled(int i, int j) => tied.Contains((i, j)) || fluid.Exists(own =>
            own.At(i, j).Magnitude + own.At(j, i).Magnitude
            > Uncoupled * Math.Sqrt(own.At(i, i).Magnitude * own.At(j, j).Magnitude));
        while (left.Count > 0)
        {
            List<int> set = [left.Min()];
            left.Remove(set[0]);
            for (var next = 0; next < set.Count; next++)
            {
                set.AddRange([.. left.Where(other => AreCoupled(set[next], other))]);
                left.ExceptWith(set);
            }
            int[] coordinates = [.. set.Order()];
            found.Add((coordinates, new(Part(atRest, coordinates), Array.ConvertAll(coordinates, k => !structure.IsAuxiliary[k]),
                fluidShare, followsWake: flanks.Length > 0)));
        }
        return found.FindAll(set => set.Item2.Count > 0);
    }

    /// <summary>
    /// A root of the wake, up to a damping ratio. Where the wake grows anyway, only one that may lock the bodies in does.
    /// </summary>
    private bool Matters(Complex root, double dampingRatio) => root.Real > -dampingRatio * root.Magnitude
        && (!isWakeUnstable || Array.Exists(lone, omega => Math.Abs(Math.Log(root.Imaginary / omega)) <= Reach));

    /// <summary>Its estimated error over the tolerance. A mode that hardly vibrates has no frequency to find.</summary>
    private double Excess(FlowMode mode) => mode.Error / mode.Root.Magnitude / precision
        / Math.Clamp(Math.Abs(Math.Cos(mode.Root.Phase)), LeastDecay * fluidShare, mode.Root.Phase > MostAngle ? 1 : MostDecay);

    private bool IsUnproved(FlowMode mode, bool isMixed) =>
        (isMixed || mode.Root.Real > 0) && !(Excess(mode) <= MostExcess || mode.Error < Faint * mode.Root.Real);

    private IEnumerable<string> Doubts((FlowMode Mode, bool IsMixed)[] modes)
    {
        var unsure = modes.Index().Where(own => !(Excess(own.Item.Mode) <= MostExcess) && own.Item.Mode.Root.Phase < Math.PI)
            .ToList();
        if (unsure.Count > 0
            && unsure.MaxBy(own => own.Item.Mode.Error / own.Item.Mode.Root.Magnitude) is var (index, (worst, _)))
        {
            var among = unsure.Count > 1 ? $", the worst of {unsure.Count}," : "";
            yield return $"Doubtful: mode {index + 1}{among} has not converged. "
                + $"Its damping ratio may be off by {worst.Error / worst.Root.Magnitude:G2}, and its frequency by that share.";
        }
        if (modes.Count(own => !own.IsMixed && own.Mode.Share >= LeastShare) < sets.Sum(set => set.Modes.Count))
            yield return "Doubtful: a mode of the bodies has dissolved among those of the wake, so one may have been missed.";
    }
}
