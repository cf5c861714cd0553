namespace ParFsi.IO.Results;

/// <summary>
/// What a sweep gathers: its <c>summary.json</c>, and tables whose first columns are the swept keys. Not collective.
/// </summary>
public static class SweepFiles
{
    private const string PointsFile = "sweep-points.csv", ForcesFile = "sweep-forces.csv";
    private const string MotionFile = "sweep-motion.csv", ModesFile = "sweep-modes.csv", BandsFile = "sweep-bands.csv";
    private const string SupportsFile = "sweep-supports.csv", GapsFile = "sweep-gaps.csv";
    private const string StiffnessFile = "sweep-stiffness.csv", OnsetsFile = "sweep-onsets.csv", FlowFile = "sweep-flow.csv";

    internal static string[] Tables =>
        [PointsFile, ForcesFile, MotionFile, ModesFile, BandsFile, SupportsFile, GapsFile, StiffnessFile, OnsetsFile, FlowFile];

    public static void Write(string folder, SweepSummary sweep)
    {
        CsvWriter.Write(
            Path.Combine(folder, PointsFile), [.. sweep.Keys, "folder", "status", "cells", "steps", "seconds", "error"],
            sweep.Points.Select(Cells));
        Table(ResultFolder.CoefficientsFile, SummaryFiles.CoefficientColumns, SummaryFiles.Rows);
        Table(ForcesFile,
            ["on", "force", "last", "mean", "min", "max", "rms", "frequency", "drag", "lift_rms", "strouhal"], Forces);
        Table(MotionFile, ["body", "direction", "amplitude", "frequency", "damping_ratio", "peak", "coordinate"], Motions);
        Table(ModesFile, ["mode", "frequency", "damping_ratio", "added_mass", "added_damping", "dry_mode", "growth_rate"], Modes);
        Table(BandsFile, ["dry_mode", "dry", "count", "lowest", "highest", "least_damping_ratio", "most_damping_ratio"], Bands);
        Table(SupportsFile, ["body", "z", "force", "peak"], Supports);
        Table(GapsFile, ["body", "other", "width", "at_rest", "time", "z"], Gaps);
        Table(StiffnessFile, ["moving", "motion", "on", "force", "stiffness", "stiffness_error"], Stiffness);
        Table(OnsetsFile, OnsetTables.OnsetColumns, OnsetTables.Onsets);
        Table(FlowFile, ["pressure_loss", "loss_per_row", "y_plus", "y_plus_max"], Flow);
        var leading = new { sweep.Command, sweep.Status, sweep.Keys, sweep.Axes };
        SummaryFiles.WriteJson(folder, JsonOutput.Merge(StoredFormat.Sweep.Header, leading, sweep));

        // A point that stopped short has numbers too, which must not pass for its result.
        void Table(string name, string[] columns, Func<Summary, IEnumerable<object?[]>> rowsOf)
        {
            var rows = from point in sweep.Points
                       where point is { Status: RunStatus.Finished, Summary: not null }
                       from row in rowsOf(point.Summary!)
                       select (object?[])[.. point.Values, .. row];
            var path = Path.Combine(folder, name);
            if (rows.Any() || name == ResultFolder.CoefficientsFile || File.Exists(path))
                CsvWriter.Write(path, [.. sweep.Keys, .. columns], rows);
        }
    }

    /// <summary>Whether the folder's summary is that of a sweep.</summary>
    public static bool IsSweep(string folder) => SummaryFiles.Holds(folder, StoredFormat.Sweep);

    public static SweepSummary Read(string folder) =>
        JsonInput.Read<SweepSummary>(SummaryFiles.PathIn(folder), StoredFormat.Sweep);

    private static object?[] Cells(SweepPoint point) =>
    [
        .. point.Values, point.Folder, point.Status.Key(),
        point.Summary?.Cells, point.Summary?.Steps, point.Summary?.Seconds, point.Summary?.Error,
    ];

    private static IEnumerable<object?[]> Forces(Summary summary) =>
        from wall in summary.Forces
        let f = wall.Value
        from i in Enumerable.Range(0, f.Last.Count)
        select (object?[])
        [
            wall.Key, Vec3.AxisName(i), f.Last[i], f.Mean[i], f.Min[i], f.Max[i], f.Rms[i], f.Frequency[i],
            f.Drag?.Mean, f.Lift?.Rms, f.Strouhal,
        ];

    private static IEnumerable<object?[]> Motions(Summary summary) =>
        from body in summary.Motion
        let m = body.Value
        from i in Enumerable.Range(0, m.Amplitude.Count)
        select (object?[])
        [
            body.Key, Vec3.AxisName(i), m.Amplitude[i], m.Frequency[i], m.DampingRatio[i],
            i < m.Peak.Count ? m.Peak[i] : null, m.Coordinate.ElementAtOrDefault(i),
        ];

    private static IEnumerable<object?[]> Modes(Summary summary) =>
        summary.Modes.Select((mode, i) => (object?[])
            [i + 1, mode.Frequency, mode.DampingRatio, mode.AddedMass, mode.AddedDamping, mode.DryMode, mode.GrowthRate]);

    private static IEnumerable<object?[]> Stiffness(Summary summary) =>
        summary.Stiffness.Select(k => (object?[])[k.Moving, k.Motion, k.On, k.Force, k.Stiffness, k.StiffnessError]);

    // Beams of several kinds have no one dry frequency.
    private static IEnumerable<object?[]> Bands(Summary summary) =>
        from band in summary.Bands
        let dry = summary.Beams is [var beam] ? beam.Modes.ElementAtOrDefault(band.DryMode - 1)?.Frequency : null
        select (object?[])
            [band.DryMode, dry, band.Count, band.Lowest, band.Highest, band.LeastDampingRatio, band.MostDampingRatio];

    private static IEnumerable<object?[]> Supports(Summary summary) =>
        summary.Supports.SelectMany(
            support => support.Peak.Select((peak, i) => (object?[])[support.Body, support.Z, Vec3.AxisName(i), peak]));

    private static IEnumerable<object?[]> Flow(Summary summary) => summary is { PressureLoss: null, YPlus: null } ? []
        : [[summary.PressureLoss?.Pressure, summary.PressureLoss?.PerRow, summary.YPlus?.Mean, summary.YPlus?.Max]];

    private static IEnumerable<object?[]> Gaps(Summary summary) =>
        summary.Gap is { } gap ? [[gap.Body, gap.Other, gap.Width, gap.AtRest, gap.Time, gap.Z]] : [];
}
