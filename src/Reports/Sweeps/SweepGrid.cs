namespace ParFsi.Reports.Sweeps;

/// <summary>Arranges the points of a sweep in curves.</summary>
internal sealed class SweepGrid
{
    private readonly List<int[]> axes;

    public SweepGrid(SweepSummary sweep)
    {
        Keys = [.. sweep.Keys];
        var groups = sweep.Axes.Count > 0 ? sweep.Axes : [.. sweep.Keys.Select(key => new[] { key })];
        axes = [.. groups.Select(axis => axis.OrderBy(IsSupports).Select(key => Keys.IndexOf(key)).ToArray())];
        var points = sweep.Points.Where(point => point is { Status: not RunStatus.Interrupted, Summary: not null }).ToList();
        var several = points.Exists(point => point.Summary!.HoldsMatrices && Frequencies(point).Count > 1);

        // In a flow each point may have frequencies of its own, which make no axis.
        ByReducedVelocity = several && points.Exists(point => point.Summary!.HoldsFlowMatrices);
        var byFrequency = several && !ByReducedVelocity;
        if (byFrequency)
        {
            axes.Add([Keys.Count]);
            Keys.Add("frequency");
        }
        foreach (var point in points)
        {
            var summary = point.Summary!;
            if (!byFrequency)
            {
                var isSingle = point.Status == RunStatus.Finished && !ByReducedVelocity;
                Samples.Add(new(point, summary, point.Values, isSingle ? summary.Coefficients : []));
                continue;
            }
            foreach (var entries in Frequencies(point))
                Samples.Add(new(point, summary, [.. point.Values, Number.Text(entries[0].Frequency, 9)], entries));
        }
    }

    public List<string> Keys { get; }

    public List<Sample> Samples { get; } = [];

    /// <summary>Whether each point's coefficients make a curve of their own. The samples then have none.</summary>
    public bool ByReducedVelocity { get; }

    /// <summary>One for each axis that has several values, those with numbers and the most values first.</summary>
    public List<Abscissa> AgainstKeys() =>
    [
        .. from axis in axes
           let values = Samples.Select(sample => sample.Values[axis[0]]).Distinct().ToList()
           where values.Count > 1 || axes.Count == 1 && values.Count == 1
           let abscissa = Against(axis, values)
           orderby abscissa.Axis.Categories is null descending, values.Count descending
           select abscissa,
    ];

    /// <summary>The same curves against the Stokes number; null unless it varies along each of them.</summary>
    public Abscissa? AgainstStokes(Abscissa key)
    {
        var traces = key.AllTraces.ConvertAll(
            trace => Sorted(trace.Label, trace.Samples.Where(sample => sample.Stokes > 0), sample => sample.Stokes));
        static bool Rises(Trace trace) => trace.X.Skip(1).Select((x, i) => x > 1.001 * trace.X[i]).All(rises => rises);
        if (!traces.Exists(trace => trace.X.Length > 1) || !traces.TrueForAll(Rises))
            return null;
        // A frequency has one Stokes number only if the points share their diameter and viscosity.
        var ratios = (from sample in Samples where sample.Stokes > 0 select sample.Stokes / sample.Self!.Frequency).ToList();
        return new("Sk", ChartAxis.Fitting("Stokes number Sk = D²f/ν", traces.SelectMany(trace => trace.X)), key.Key, traces)
        {
            PerHertz = ratios.Max() < 1.001 * ratios.Min() ? ratios[0] : null,
        };
    }

    /// <summary>The last part of a key, where that tells it from the others.</summary>
    public string ShortName(int key) =>
        Keys.Count(other => LastPart(other) == LastPart(Keys[key])) == 1 ? LastPart(Keys[key]) : Keys[key];

    /// <summary>The values of the keys that vary.</summary>
    public string Label(Sample sample) => Label(sample, axes.FindAll(Varies));

    public static string WithUnit(string name, string key) => UnitOf(key) is { Length: > 0 } unit ? $"{name} ({unit})" : name;

    private static string LastPart(string key) => key[(key.LastIndexOf('.') + 1)..];

    // They are swept along with a length, which makes the better abscissa.
    private static bool IsSupports(string key) => LastPart(key) == "supports";

    private static string UnitOf(string key) => LastPart(key) switch
    {
        "frequency" or "frequencies" or "natural_frequency" => "Hz",
        "density" or "contents_density" => "kg/m³",
        "kinematic_viscosity" => "m²/s",
        "velocity" => "m/s",
        "step" or "max_step" or "end" or "average_from" => "s",
        "mass" => "kg, or kg/m in 2D and of a beam",
        "youngs_modulus" => "Pa",
        "bending_stiffness" => "N m²",
        "axial_force" => "N",
        "acceleration" => "m/s²",
        "wall_thickness" or "side_margin" or "clearance" or "centre" => "m",
        "amplitude" or "pitch" or "margin" or "length" or "size" or "wall_size" or "initial_displacement" => "m",
        var name => name.EndsWith("diameter", StringComparison.Ordinal)
            || key.Contains(".initial_displacement.", StringComparison.Ordinal) ? "m" : "",
    };

    private static List<List<Coefficient>> Frequencies(SweepPoint point) =>
        point.Status != RunStatus.Finished
            ? []
            : [.. point.Summary!.Coefficients.GroupBy(entry => entry.Frequency).Select(group => group.ToList())];

    private Abscissa Against(int[] axis, List<string> values)
    {
        var others = axes.FindAll(other => other != axis && Varies(other));
        Abscissa Arrange(string name, string title, Func<Sample, double> place)
        {
            List<Trace> traces =
                [.. Samples.GroupBy(sample => Label(sample, others)).Select(group => Sorted(group.Key, group, place))];
            return new(name, ChartAxis.Fitting(title, Samples.Select(place)), axis.Length == 1 ? axis[0] : null, traces);
        }

        var (key, name) = (Keys[axis[0]], ShortName(axis[0]));
        if (Numbers(values) is { } numbers)
        {
            return Arrange(name, WithUnit(key, key), sample => numbers[sample.Values[axis[0]]]) with
            {
                PerHertz = LastPart(key) is "frequency" or "frequencies" ? 1 : null,
            };
        }
        if (LastPart(key) == "velocity" && Samples.TrueForAll(sample => sample.Summary.Scales?.Velocity is not null))
            return Arrange("speed", "flow speed U (m/s)", sample => sample.Summary.Scales!.Velocity!.Value);
        var unordered = Arrange(name, key, sample => values.IndexOf(sample.Values[axis[0]]));
        return unordered with { Axis = new(key) { Categories = values } };
    }

    /// <summary>The number in each value: itself, or the one component of a list that varies. Null if there is none.</summary>
    private static Dictionary<string, double>? Numbers(List<string> values)
    {
        var lists = values.ConvertAll(value => value.Trim('[', ']').Split(',', StringSplitOptions.TrimEntries));
        if (lists.Exists(list => list.Length != lists[0].Length))
            return null;
        var varying = Enumerable.Range(0, lists[0].Length)
            .Where(i => lists[0].Length == 1 || lists.Exists(list => list[i] != lists[0][i])).ToList();
        return varying is [var component] && lists.TrueForAll(list => Number.Parse(list[component]) is not null)
            ? values.Zip(lists).ToDictionary(pair => pair.First, pair => Number.Parse(pair.Second[component])!.Value)
            : null;
    }

    private bool Varies(int[] axis) => Samples.DistinctBy(sample => Label(sample, [axis])).Count() > 1;

    private string Label(Sample sample, List<int[]> groups) =>
        string.Join(", ", groups.SelectMany(group => group).Select(key => $"{ShortName(key)} = {sample.Values[key]}"));

    private static Trace Sorted(string label, IEnumerable<Sample> samples, Func<Sample, double> place)
    {
        var sorted = samples.OrderBy(place).ToArray();
        return new(label, sorted, Array.ConvertAll(sorted, sample => place(sample)));
    }
}
