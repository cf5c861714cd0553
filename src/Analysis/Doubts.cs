namespace ParFsi.Analysis;

/// <summary>Decides which coefficients are doubtful, and says why. Mass and damping are judged apart.</summary>
public sealed class Doubts(Case problem, Scales scales)
{
    // A part is doubtful if it may be off by more than this share of itself,
    private const double Allowed = 0.05;

    // unless it is under this share of the largest in its column.
    private const double Negligible = 0.01;

    private readonly Dictionary<(Doubt Kind, double? Frequency), (int Count, double Size, string Text)> found = [];

    /// <summary>One for each kind of doubt at each frequency, about one of the coefficients that it affects most.</summary>
    public IEnumerable<string> Warnings =>
        found.Values.Select(doubt => doubt.Text + (doubt.Count > 1 ? $" The same holds for {doubt.Count - 1} more." : ""));

    /// <summary>Marks the entries of one motion whose uncertainty matters.</summary>
    /// <param name="column">Each with the main cause of its uncertainty and, if that is another frequency, what makes it.</param>
    public IEnumerable<Coefficient> Mark(IReadOnlyList<(Coefficient Entry, Doubt Cause, string? Source)> column)
    {
        var parts = Parts([.. column.Select(item => item.Entry)]);
        foreach (var (entry, cause, source) in column)
        {
            var uncertainty = entry.Uncertainty!.Value;
            var part = Array.Find(parts, part => part.IsDoubtful(entry, uncertainty));
            yield return part is null ? entry : Note(entry, cause, part, uncertainty,
                $"is {part.Of(entry.Rounded()) + 0:g6} ± {TwoDigits(uncertainty):g6}. {Reason(cause, source)}");
        }
    }

    /// <summary>Marks the entries that are far from an exact solution. An earlier mark stays.</summary>
    public IReadOnlyList<Coefficient> Compare(IReadOnlyList<Coefficient> coefficients, IReadOnlyList<Coefficient> theory)
    {
        // The other closed forms are estimates.
        var columns = theory.Where(model => model.Model == (model.Frequency is null ? "potential" : "exact"))
            .GroupBy(model => (model.Frequency, model.Moving, model.Motion)).ToList();
        var exact = columns.SelectMany(column => column.Select(model => (Model: model, Parts: Parts([.. column]))))
            .ToDictionary(item => item.Model.Key());
        if (exact.Count == 0)
            return coefficients;

        // They are for a vanishing amplitude, and a finite one changes a coefficient by the order of its strain squared.
        var strain = Strain();
        var allowed = Allowed + 2 * strain * strain;
        return [.. coefficients.Select(entry =>
        {
            if (!exact.TryGetValue(entry.Key(), out var closed))
                return entry;
            var part = Array.Find(closed.Parts, part => part.Differ(entry, closed.Model, allowed));
            return part is null ? entry : Note(entry, Doubt.FarFromTheory, part, part.Of(entry) - part.Of(closed.Model),
                $"is {part.Of(entry):G4}, but the closed form gives {part.Of(closed.Model):G4}. "
                + (strain > 0.1 ? "That holds for a small amplitude, which may explain it. If not, raise" : "Raise")
                + " refinement in [mesh], and leave out any sizes and steps of your own.");
        })];
    }

    private static double TwoDigits(double value) => double.Parse($"{value:G2}", null);

    private static string Reason(Doubt cause, string? source) => cause switch
    {
        Doubt.Small => "It is so small a part of the force on that wall that the solver's noise, or what is left of the start, "
            + "shows in it. Use 'parfsi matrix', or run for more periods.",
        Doubt.SharedFrequency => $"Its frequency is also that of {source}. Choose another, or move one body at a time.",
        Doubt.CoarseWall => "The cells on that body are coarse for its wall layer. Raise refinement in [mesh] or, if the body "
            + "does not move, name it among the bodies of 'parfsi matrix'.",
        _ => "It changes that much from period to period: run for more of them, and average with time.average_from.",
    };

    /// <summary>The amplitude over the inner radius or the gap, whichever is less.</summary>
    private double Strain()
    {
        var (inner, outer) = problem.Geometry.Annulus ?? (scales.Diameter, double.PositiveInfinity);
        return 2 * (scales.KeuleganCarpenter ?? 0) * scales.Diameter / Math.Min(inner, outer - inner);
    }

    /// <summary>A column of zeros has no size of its own, so it is at least that of a lone cylinder.</summary>
    private Part[] Parts(IReadOnlyList<Coefficient> column)
    {
        var stokes = scales.Diameter * scales.Diameter * column[0].Frequency / problem.Fluid.KinematicViscosity;
        Part Of(string name, Func<Coefficient, double> of, double lone) =>
            new(name, of, Negligible * Math.Max(lone, column.Max(entry => Math.Abs(of(entry)))));
        var mass = Of("mass", entry => entry.Mass, 1);
        return stokes is null ? [mass] : [mass, Of("damping", entry => entry.Damping, 4 / Math.Sqrt(Math.PI * stokes.Value))];
    }

    private Coefficient Note(Coefficient entry, Doubt doubt, Part part, double error, string predicate)
    {
        var (earlier, size) = (found.GetValueOrDefault((doubt, entry.Frequency)), Math.Abs(error) / part.Least);
        var at = entry.Frequency is { } frequency ? $" at {frequency:G6} Hz" : "";
        found[(doubt, entry.Frequency)] = earlier.Count > 0 && !(size > 2 * earlier.Size)
            ? earlier with { Count = earlier.Count + 1 }
            : (earlier.Count + 1, size,
                $"Doubtful: the {part.Name} on {entry.On} {entry.Force}, for {entry.Moving} {entry.Motion}{at}, {predicate}");
        return entry with { Doubt = entry.Doubt ?? doubt };
    }

    /// <param name="Least">Below this it is negligible.</param>
    private sealed record Part(string Name, Func<Coefficient, double> Of, double Least)
    {
        /// <summary>A part that seems negligible still counts if its uncertainty is not, beside the whole column.</summary>
        public bool IsDoubtful(Coefficient entry, double uncertainty) => Math.Abs(Of(entry)) is var size
            && uncertainty > Allowed * size && (size * (1 + 2 * Allowed) > Least || uncertainty > Allowed / Negligible * Least);

        public bool Differ(Coefficient entry, Coefficient exact, double share) =>
            !(Math.Abs(Of(entry) - Of(exact)) <= (Math.Abs(Of(exact)) < Least ? Least : share * Math.Abs(Of(exact))));
    }
}
