using System.Globalization;

namespace ParFsi.IO.Results;

/// <summary>
/// The coefficients of one frequency as matrices. A row is a force on a body, and a column a body's motion. It keeps only the
/// place of each entry among the coefficients, which may be millions.
/// </summary>
public sealed class LabelledMatrices
{
    private static readonly Part[] OfVibration =
    [
        new("mass", false, c => c.Mass), new("damping", true, c => c.Damping),
        new("mass_error", false, c => c.MassError), new("damping_error", true, c => c.DampingError),
    ];

    private static readonly Part[] OfStiffness =
        [new("stiffness", false, c => c.Mass), new("stiffness_error", false, c => c.MassError)];

    private readonly Summary summary;
    private readonly OrderedDictionary<(string Body, string Direction), int> columns = [];
    private int[] places = [];
    private bool hasErrors;

    private LabelledMatrices(Summary summary, double? frequency) => (this.summary, Frequency) = (summary, frequency);

    /// <summary>Null in the inviscid limit.</summary>
    public double? Frequency { get; }

    /// <summary>Whether it is the static stiffness, which its entries hold in the place of a mass.</summary>
    public bool IsStatic { get; private set; }

    /// <summary>Of rows and columns alike, such as <c>tube_1_1.x</c>.</summary>
    public string[] Labels { get; private set; } = [];

    /// <summary>What each label stands for.</summary>
    public IReadOnlyList<MatrixCoordinate> Coordinates => field ??= Describe();

    /// <summary>Row by row.</summary>
    public IReadOnlyList<Coefficient?> Entries =>
        new ComputedList<Coefficient?>(places.Length, i => places[i] < 0 ? null : summary.Coefficients[places[i]]);

    /// <summary>Such as <c>10Hz</c>: the frequency in names of files and groups.</summary>
    public string Name => IsStatic ? "static" : NameOf(Frequency);

    /// <summary>How many <see cref="Matrices"/> there are.</summary>
    public int Count => 2 * Parts.Count();

    /// <summary>The name and the unit of each of the <see cref="Matrices"/>.</summary>
    public IEnumerable<(string Name, string Unit)> Contents =>
        Parts.SelectMany(part => new[] { (part.Name, "1"), ($"{part.Name}_si", UnitOf(part)) });

    private IEnumerable<Part> Parts => IsStatic ? OfStiffness.Take(hasErrors ? 2 : 1) : OfVibration.Take(hasErrors ? 4 : 2);

    public static string NameOf(double? frequency) =>
        frequency is { } hertz ? string.Create(CultureInfo.InvariantCulture, $"{hertz}Hz") : "inviscid";

    public static string Label(string body, string direction) => $"{body}.{direction}";

    /// <summary>
    /// Rows stand in the order of the columns, so that the matrices are square and symmetric as a structural model needs
    /// them. Forces on walls that have no column are left out.
    /// </summary>
    public static IReadOnlyList<LabelledMatrices> Of(Summary summary)
    {
        List<LabelledMatrices> sets = [];
        LabelledMatrices? last = null;
        LabelledMatrices SetOf(double? frequency)
        {
            if (last is null || last.Frequency != frequency)
                last = Find(sets, frequency);
            if (last is null)
                sets.Add(last = new(summary, frequency));
            return last;
        }

        foreach (var c in summary.Coefficients)
        {
            var set = SetOf(c.Frequency);
            set.columns.TryAdd((c.Moving, c.Motion), set.columns.Count);
            set.hasErrors |= c.MassError is not null;
        }
        foreach (var set in sets)
        {
            set.Labels = [.. set.columns.Keys.Select(key => Label(key.Body, key.Direction))];
            Array.Fill(set.places = new int[set.Labels.Length * set.Labels.Length], -1);
        }
        foreach (var (place, c) in summary.Coefficients.Index())
        {
            if (SetOf(c.Frequency) is var set && set.columns.TryGetValue((c.On, c.Force), out var row))
                set.places[row * set.Labels.Length + set.columns[(c.Moving, c.Motion)]] = place;
        }
        return sets;
    }

    /// <summary>The static stiffness, likewise. Null if the summary has none.</summary>
    public static LabelledMatrices? StiffnessOf(Summary summary)
    {
        static Coefficient Entry(StaticStiffness k) =>
            new(0, k.Moving, k.Motion, k.On, k.Force, k.Stiffness, 0) { MassError = k.StiffnessError };
        var entries = new ComputedList<Coefficient>(summary.Stiffness.Count, i => Entry(summary.Stiffness[i]));
        var set = Of(summary with { Coefficients = entries }).SingleOrDefault();
        set?.IsStatic = true;
        return set;
    }

    /// <summary>One at a time, all in one array.</summary>
    public IEnumerable<NamedMatrix> Matrices()
    {
        var values = new double[places.Length];
        foreach (var part in Parts)
        {
            Fill(values, part.Of);
            yield return new(part.Name, "1", values);
            for (var i = 0; i < values.Length; i++)
                values[i] *= Scale(i / Labels.Length, i % Labels.Length, part.IsDamping);
            yield return new($"{part.Name}_si", UnitOf(part), values);
        }
    }

    /// <summary>What takes an entry to SI units: ρ √(Vᵢ Vⱼ) leverᵢ leverⱼ, times Ω for damping and U²/D² for stiffness.</summary>
    public double Scale(int row, int column, bool isDamping)
    {
        var (a, b) = (Coordinates[row], Coordinates[column]);
        var mass = summary.Scales!.Density * Math.Sqrt(a.Volume * b.Volume) * ((a.Lever ?? 1) * (b.Lever ?? 1));
        return IsStatic ? mass * Math.Pow(summary.Scales.Velocity!.Value / summary.Scales.Diameter, 2)
            : isDamping ? mass * Math.Tau * (Frequency ?? 0)
            : mass;
    }

    /// <summary>The SI unit of all entries, or else that of each kind of entry, in words. It is ASCII.</summary>
    public string Units(bool isDamping, bool perMetre)
    {
        string Unit(string mass) => mass + (IsStatic ? "/s^2" : isDamping ? "/s" : "") + (perMetre ? "/m" : "");
        var rotations = Coordinates.Count(coordinate => coordinate.Lever is not null);
        return rotations == 0 ? Unit("kg")
            : rotations == Labels.Length ? Unit("kg m^2")
            : $"{Unit("kg")} between translations, {Unit("kg m")} between a rotation and a translation, "
                + $"{Unit("kg m^2")} between rotations";
    }

    /// <summary>Row by row; NaN where there is no value.</summary>
    public double[] Fill(double[] values, Func<Coefficient, double?> of)
    {
        // Column by column, as the coefficients lie.
        for (var column = 0; column < Labels.Length; column++)
        {
            for (var i = column; i < places.Length; i += Labels.Length)
                values[i] = (places[i] < 0 ? null : of(summary.Coefficients[places[i]])) ?? double.NaN;
        }
        return values;
    }

    private static LabelledMatrices? Find(List<LabelledMatrices> sets, double? frequency) =>
        sets.Find(set => set.Frequency == frequency);

    private string UnitOf(Part part) => Units(part.IsDamping, summary.Dimension == 2);

    private MatrixCoordinate[] Describe()
    {
        var given = summary.Coordinates.ToLookup(coordinate => (coordinate.Body, coordinate.Direction));
        return [.. columns.Keys.Select(key => (given[key].ToList(), given.Count, key.Direction) switch
        {
            ([var coordinate], _, _) => coordinate,
            (_, 0, "x" or "y" or "z") => new(
                key.Body, key.Direction, summary.Scales!.Volume, [.. "xyz".Select(axis => axis == key.Direction[0] ? 1.0 : 0)]),
            _ => throw new InputException(
                $"The summary is damaged: its coordinates must list {Label(key.Body, key.Direction)} once."),
        })];
    }

    private sealed record Part(string Name, bool IsDamping, Func<Coefficient, double?> Of);
}

/// <param name="Values">Row by row.</param>
public sealed record NamedMatrix(string Name, string Unit, double[] Values);
