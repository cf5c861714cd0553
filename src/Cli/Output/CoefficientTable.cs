using ParFsi.Analysis;
using static ParFsi.Cli.Output.Format;

namespace ParFsi.Cli.Output;

/// <summary>Added mass and damping beside theory. Of large matrices it shows the diagonal, or only its range.</summary>
internal static class CoefficientTable
{
    private const int MaxRows = 40;
    public const string Title = "Added mass and damping: F = -rho V (mass X'' + damping Omega X')";

    /// <param name="stored">How many the result has, if these are not all.</param>
    /// <param name="brief">Whether even a small matrix is shown by its diagonal.</param>
    /// <param name="flow">The scales that give reduced velocities, if they are wanted.</param>
    public static void Print(
        IReadOnlyList<Coefficient> coefficients, IReadOnlyList<Coefficient> theory, int? stored = null, bool brief = false,
        Scales? flow = null)
    {
        // The total of bodies that move as one comes before their shares.
        static IEnumerable<Coefficient> Ordered(IEnumerable<Coefficient> entries) => entries
            .GroupBy(entry => (entry.Frequency, entry.Moving, entry.Motion))
            .SelectMany(column => column.OrderBy(entry => !IsTotal(entry)));
        var own = Ordered(coefficients.Where(Coefficients.IsOwn)).ToList();
        var rest = $"coefficients.csv has all {Count(stored ?? coefficients.Count)}.";
        var title = flow is null ? Title
            : $"{Title}\nV/(fD) is the reduced velocity of {Number(flow.PassingSpeed(), 4)} m/s"
                + $"{(flow.GapVelocity is null ? "" : " between the tubes")}. A flow makes the matrices unsymmetric.";
        if (coefficients.Count <= (brief ? own.Count : MaxRows))
            Entries(Ordered(coefficients), theory, flow).Print(title);
        else if (own.Count is > 0 and <= MaxRows)
            Entries(own, theory, flow).Print($"{title}\nEach body on itself; {rest}");
        else
            Ranges(coefficients, own, flow).Print($"{title}\nThe extremes; {rest}");
    }

    private static bool IsTotal(Coefficient entry) => entry.On == entry.Moving && entry.On.Contains('+');

    private static Table Entries(IEnumerable<Coefficient> entries, IReadOnlyList<Coefficient> theory, Scales? flow)
    {
        var pairs = entries.Select(entry => (Entry: entry, Theory: entry.ClosedForms(theory).FirstOrDefault())).ToList();
        var models = pairs.Select(pair => pair.Theory?.Model).OfType<string>().Distinct().ToList();
        var model = models is [var only] ? only : "theory";

        // The other closed forms are estimates, so a departure from them is no error.
        var gap = model == "exact" ? "off by" : "differs";
        var table = new Table(
            "Hz", "V/(fD)", "moving", "force on", "mass", "+/-", model, gap, "damping", "+/-", model, gap, "model", "doubtful");
        var size = pairs.Select(pair => Math.Abs(pair.Entry.Mass)).Append(0).Max();
        string Show(double? value, int digits) => Number(value is { } number ? Tidy(number, size) : null, digits);
        foreach (var (entry, closed) in pairs)
        {
            var (shown, compared) = (entry.Rounded(), entry.IsUncertain ? null : closed);
            table.Add(
                Frequency(entry), Reduced(entry, flow), Moving(entry), On(entry),
                Show(shown.Mass, 6), Show(shown.MassError, 2), Show(closed?.Mass, 6), Deviation(entry.Mass, compared?.Mass),
                Show(shown.Damping, 5), Show(shown.DampingError, 2), Show(closed?.Damping, 5),
                Deviation(entry.Damping, compared?.Damping),
                models.Count > 1 ? closed?.Model : null, entry.Doubt?.Label());
        }
        return table;
    }

    private static Table Ranges(IReadOnlyList<Coefficient> coefficients, List<Coefficient> diagonal, Scales? flow)
    {
        var table = new Table("Hz", "V/(fD)", "entry", "moving", "force on", "mass", "+/-", "damping", "+/-", "doubtful")
        {
            MaxRows = MaxRows,
        };

        // In one pass, and keeping none of what may be millions.
        var strongest = coefficients.AggregateBy<Coefficient, double, Coefficient?>(
            entry => entry.Frequency ?? 0, seed: null, (most, entry) =>
                (most is null || Math.Abs(entry.Mass) > Math.Abs(most.Mass)) && !entry.IsOwn() && !IsTotal(entry) ? entry : most);
        var matrices = diagonal.ToLookup(entry => entry.Frequency ?? 0);
        foreach (var (frequency, coupling) in strongest)
        {
            var own = matrices[frequency].ToLookup(IsTotal);
            Add("total", own[true].FirstOrDefault());
            Add("least own mass", own[false].MinBy(entry => entry.Mass));
            Add("most own mass", own[false].MaxBy(entry => entry.Mass));
            Add("least own damping", flow is null ? null : own[false].MinBy(entry => entry.Damping));
            Add("most own damping", own[false].MaxBy(entry => entry.Damping));
            Add("strongest coupling", coupling);
        }
        return table;

        void Add(string what, Coefficient? found)
        {
            if (found?.Rounded() is { } entry)
            {
                table.Add(
                    Frequency(entry), Reduced(entry, flow), what, Moving(entry), On(entry), Number(entry.Mass, 6),
                    Number(entry.MassError, 2), Number(entry.Damping), Number(entry.DampingError, 2), entry.Doubt?.Label());
            }
        }
    }

    private static string Reduced(Coefficient entry, Scales? flow) => Number(flow?.ReducedVelocity(entry.Frequency), 3);

    public static string Frequency(Coefficient entry) => entry.Frequency is null ? "inviscid" : Number(entry.Frequency);

    /// <summary>Such as "at 5, 10 Hz".</summary>
    public static string Where(IEnumerable<Coefficient> entries) =>
        entries.Select(entry => entry.Frequency).OfType<double>().Distinct().ToList() is { Count: > 0 } frequencies
            ? $"at {Spelling.List(frequencies.Select(frequency => Number(frequency)))} Hz"
            : "in the inviscid limit";

    public static string Moving(Coefficient entry) => $"{Body(entry.Moving)} {entry.Motion}";

    public static string On(Coefficient entry) => $"{Body(entry.On)} {entry.Force}";

    // The name of a joint motion lists all its bodies.
    private static string Body(string name) =>
        name.Length > 32 && name.Split('+') is { Length: > 2 } bodies ? $"{bodies[0]}+{bodies.Length - 1} more" : name;
}
