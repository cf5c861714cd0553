using ParFsi.Cases;
using ParFsi.IO.Reports.Plots;

namespace ParFsi.IO.Reports.Sweeps;

/// <summary>Arranges the points of a sweep in curves.</summary>
internal sealed class SweepGrid
{
    private readonly List<int[]> axes;

    public SweepGrid(SweepSummary sweep)
    {
        Keys = [.. sweep.Keys];
        var groups = sweep.Axes.Count > 0 ? sweep.Axes : [.. sweep.Keys.Select(key => new[] { key })];
        axes = [.. groups.Select(axis => axis.Select(key => Keys.IndexOf(key)).ToArray())];
        var points = sweep.Points.Where(point => point is { Status: not RunStatus.Interrupted, Summary: not null }).ToList();
        var byFrequency = sweep.Command == "matrix" && points.Exists(point => Frequencies(point).Count > 1);
        if (byFrequency)
        {
            axes.Add([Keys.Count]);
            Keys.Add("frequency");
        }
        foreach (var point in points)
        {
            foreach (var entries in byFrequency ? Frequencies(point) : [point.Status == RunStatus.Finished ? [.. point.Summary!.Coefficients] : []])
            {
                IReadOnlyList<string> values = byFrequency ? [.. point.Values, Number.Text(entries[0].Frequency, 9)] : point.Values;
                Samples.Add(new(point, point.Summary!, values, entries) { Stokes = StokesOf(point.Summary!, entries, byFrequency) });
            }
        }
    }

    public List<string> Keys { get; }

    public List<Sample> Samples { get; } = [];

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
        var traces = key.AllTraces.ConvertAll(trace => Sorted(trace.Label, trace.Samples.Where(sample => sample.Self is not null), sample => sample.Stokes));
        if (!traces.Exists(trace => trace.X.Length > 1) || traces.Exists(trace => trace.X.Zip(trace.X.Skip(1)).Any(pair => !(pair.Second > 1.001 * pair.First))))
            return null;
        // A frequency has one Stokes number only if the points share their diameter and viscosity.
        var ratios = Samples.Where(sample => sample.Self?.Frequency is not null).Select(sample => sample.Stokes / sample.Self!.Frequency!.Value).ToList();
        return new("Sk", ChartAxis.Fitting("Stokes number Sk = D²f/ν", traces.SelectMany(trace => trace.X)), key.Key, Spread(traces), traces)
        {
            OfFrequency = ratios.Count > 0 && ratios.Max() < 1.001 * ratios.Min() ? frequency => frequency * ratios[0] : null,
        };
    }

    /// <summary>The last part of a key, where that tells it from the others.</summary>
    public string ShortName(int key)
    {
        static string Last(string name) => name[(name.LastIndexOf('.') + 1)..];
        return Keys.Count(other => Last(other) == Last(Keys[key])) == 1 ? Last(Keys[key]) : Keys[key];
    }

    public static string UnitOf(string key) => key[(key.LastIndexOf('.') + 1)..] switch
    {
        "frequency" or "frequencies" or "natural_frequency" => "Hz",
        "density" => "kg/m³",
        "kinematic_viscosity" => "m²/s",
        "velocity" => "m/s",
        "step" or "max_step" or "end" or "average_from" => "s",
        "mass" => "kg, or kg/m in 2D",
        "amplitude" or "pitch" or "margin" or "length" or "size" or "wall_size" or "initial_displacement" => "m",
        var name => name.EndsWith("diameter", StringComparison.Ordinal) ? "m" : "",
    };

    public static string WithUnit(string name, string key) => UnitOf(key) is { Length: > 0 } unit ? $"{name} ({unit})" : name;

    private static List<List<Coefficient>> Frequencies(SweepPoint point) =>
        point.Status != RunStatus.Finished ? [] : [.. point.Summary!.Coefficients.GroupBy(entry => entry.Frequency).Select(group => group.ToList())];

    /// <summary>A summary's Stokes number is that of its highest frequency.</summary>
    private static double StokesOf(Summary summary, List<Coefficient> entries, bool byFrequency) =>
        (byFrequency || entries.Count > 0
            ? summary.Scales?.Stokes * Comparison.Principal(entries)?.Frequency / summary.Coefficients.Max(entry => entry.Frequency)
            : null) ?? double.NaN;

    private Abscissa Against(int[] axis, List<string> values)
    {
        var key = axis[0];
        var numbers = Numbers(values);
        var (name, title) = (ShortName(key), WithUnit(Keys[key], Keys[key]));
        Func<Sample, double> place = sample => numbers![sample.Values[key]];
        if (numbers is null && UnitOf(Keys[key]) == "m/s" && Samples.TrueForAll(sample => sample.Summary.Scales?.Velocity is not null))
            (name, title, place) = ("speed", "flow speed U (m/s)", sample => sample.Summary.Scales!.Velocity!.Value);
        else if (numbers is null)
            (title, place) = (Keys[key], sample => values.IndexOf(sample.Values[key]));

        var others = axes.Where(other => other != axis && Samples.Select(sample => Label(sample, [other])).Distinct().Skip(1).Any()).ToList();
        var traces = Samples.GroupBy(sample => Label(sample, others)).Select(group => Sorted(group.Key, group, place)).ToList();
        var chartAxis = numbers is null && name != "speed" ? new(title) { Categories = values } : ChartAxis.Fitting(title, Samples.Select(place));
        return new(name, chartAxis, axis.Length == 1 ? key : null, Spread(traces), traces)
        {
            OfFrequency = numbers is not null && Keys[key].Split('.')[^1] is "frequency" or "frequencies" ? frequency => frequency : null,
        };
    }

    /// <summary>The number in each value: itself, or the one component of a list that varies. Null if there is none.</summary>
    private static Dictionary<string, double>? Numbers(List<string> values)
    {
        var lists = values.ConvertAll(value => value.Trim('[', ']').Split(',', StringSplitOptions.TrimEntries));
        if (lists.Exists(list => list.Length != lists[0].Length))
            return null;
        var varying = Enumerable.Range(0, lists[0].Length).Where(i => lists[0].Length == 1 || lists.Exists(list => list[i] != lists[0][i])).ToList();
        return varying is [var component] && lists.TrueForAll(list => Number.Parse(list[component]) is not null)
            ? values.Zip(lists).ToDictionary(pair => pair.First, pair => Number.Parse(pair.Second[component])!.Value)
            : null;
    }

    private string Label(Sample sample, List<int[]> groups) =>
        string.Join(", ", groups.SelectMany(group => group).Select(key => $"{ShortName(key)} = {sample.Values[key]}"));

    private static Trace Sorted(string label, IEnumerable<Sample> samples, Func<Sample, double> place)
    {
        var sorted = samples.OrderBy(place).ToArray();
        return new(label, sorted, Array.ConvertAll(sorted, sample => place(sample)));
    }

    private static List<Trace> Spread(List<Trace> traces) => traces.Count <= LineChart.MaxCurves
        ? traces
        : [.. Enumerable.Range(0, LineChart.MaxCurves).Select(i => traces[(int)((long)i * (traces.Count - 1) / (LineChart.MaxCurves - 1))])];
}
