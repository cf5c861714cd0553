using System.Globalization;

namespace ParFsi.IO.Results;

/// <summary>The coefficients of one frequency as matrices. A row is a force on a body, and a column a body's motion.</summary>
/// <param name="Frequency">Null in the inviscid limit.</param>
/// <param name="Labels">Of rows and columns alike, such as <c>tube_1_1.x</c>.</param>
public sealed record LabelledMatrices(double? Frequency, string[] Labels, IReadOnlyList<NamedMatrix> Matrices)
{
    /// <summary>Row by row.</summary>
    public Coefficient?[] Entries { get; private init; } = [];

    /// <summary>Such as <c>10Hz</c>: the frequency in names of files and groups.</summary>
    public string Name => NameOf(Frequency);

    public static string NameOf(double? frequency) =>
        frequency is { } hertz ? string.Create(CultureInfo.InvariantCulture, $"{hertz}Hz") : "inviscid";

    public static string Label(string body, string direction) => $"{body}.{direction}";

    /// <summary>
    /// Rows stand in the order of the columns, so that the matrices are square and symmetric as a structural model needs
    /// them. Forces on walls that have no column are left out.
    /// </summary>
    public static IEnumerable<LabelledMatrices> Of(Summary summary) =>
        summary.Coefficients.GroupBy(coefficient => coefficient.Frequency).Select(group => Of([.. group], summary));

    private static LabelledMatrices Of(List<Coefficient> coefficients, Summary summary)
    {
        var places = new OrderedDictionary<(string Body, string Direction), int>();
        foreach (var c in coefficients)
            places.TryAdd((c.Moving, c.Motion), places.Count);
        var entries = new Coefficient?[places.Count * places.Count];
        foreach (var c in coefficients)
        {
            if (places.TryGetValue((c.On, c.Force), out var row))
                entries[row * places.Count + places[(c.Moving, c.Motion)]] = c;
        }

        var frequency = coefficients[0].Frequency;
        var (mass, perLength) = (summary.Scales!.Density * summary.Scales.Volume, summary.Dimension == 2 ? "/m" : "");
        var damping = mass * Math.Tau * (frequency ?? 0);
        List<NamedMatrix> matrices = [];
        Add("mass", mass, "kg", c => c.Mass);
        Add("damping", damping, "kg/s", c => c.Damping);
        if (coefficients.Any(c => c.MassError is not null))
        {
            Add("mass_error", mass, "kg", c => c.MassError ?? double.NaN);
            Add("damping_error", damping, "kg/s", c => c.DampingError ?? double.NaN);
        }
        return new(frequency, [.. places.Keys.Select(key => Label(key.Body, key.Direction))], matrices) { Entries = entries };

        void Add(string name, double scale, string unit, Func<Coefficient, double> value)
        {
            var (plain, si) = (new double[entries.Length], new double[entries.Length]);
            for (var i = 0; i < entries.Length; i++)
                si[i] = scale * (plain[i] = entries[i] is { } entry ? value(entry) : double.NaN);
            matrices.Add(new(name, "1", plain));
            matrices.Add(new($"{name}_si", unit + perLength, si));
        }
    }
}

/// <param name="Values">Row by row.</param>
public sealed record NamedMatrix(string Name, string Unit, double[] Values);
