using ParFsi.Analysis;

namespace ParFsi.Studies.Runs;

/// <summary>The table of <c>spectra.csv</c>: the power spectral densities of what a run's summary has statistics of.</summary>
internal static class RunSpectra
{
    /// <summary>Null for a steady run, or for too few rows.</summary>
    public static TimeSeries? Of(Summary summary, TimeSeries series)
    {
        var times = series.Column(0);
        if (summary.AverageFrom is not { } from || PowerDensity.Of(times, times, from)?.Frequencies is not { } frequencies)
            return null;
        var names = series.Columns.Where(column => IsWanted(summary, column)).ToList();
        var densities = names.ConvertAll(name => PowerDensity.Of(times, series.Column(name), from)?.Values);
        var table = new TimeSeries(["frequency", .. names]);
        for (var row = 0; row < frequencies.Length; row++)
            table.Add([frequencies[row], .. densities.Select(values => values?[row] ?? double.NaN)]);
        return table;
    }

    /// <summary>A total force, or a free body's displacement: along an axis, or in a beam's mode.</summary>
    private static bool IsWanted(Summary summary, string column) =>
        column.LastIndexOf('.') is >= 0 and var dot && column.AsSpan(dot + 1) switch
        {
            ['f', 'x' or 'y' or 'z'] => summary.Forces.ContainsKey(column[..dot]),
            ['x' or 'y' or 'z', ..] => summary.Motion.ContainsKey(column[..dot]),
            _ => false,
        };
}
