using System.Text.Json;
using ParFsi.Cases;

namespace ParFsi.IO.Results;

/// <summary>
/// <c>summary.json</c>. A field is named as its property is, in snake case; a test finds any that is missing here.
/// </summary>
public static class SummaryJson
{
    public static void Write(Stream stream, Summary summary) => JsonOutput.Write(stream, json =>
    {
        json.Format(StoredFormat.Summary);
        Fields(json, summary);
    });

    /// <summary>A file that is missing, damaged or of a later version is an input error.</summary>
    public static Summary Read(string path) => JsonInput.Read<Summary>(path, StoredFormat.Summary);

    internal static void Format(this Utf8JsonWriter json, StoredFormat format)
    {
        json.Text("format", format.Name);
        json.Number("format_version", format.Version);
        json.Text("parfsi_version", StoredFormat.Writer);
    }

    internal static string Name(this RunStatus status) =>
        status switch { RunStatus.Finished => "finished", RunStatus.Interrupted => "interrupted", _ => "failed" };

    internal static void Fields(Utf8JsonWriter json, Summary summary)
    {
        json.Text("command", summary.Command);
        json.Text("status", summary.Status.Name());
        json.Text("error", summary.Error);
        json.Number("ranks", summary.Ranks);
        json.Number("dimension", summary.Dimension);
        json.WriteNumber("cells", summary.Cells);
        json.WriteNumber("unknowns", summary.Unknowns);
        json.Number("steps", summary.Steps);
        json.Number("time", summary.Time);
        json.Number("seconds", summary.Seconds);
        json.Number("iterations_per_step", summary.IterationsPerStep);
        json.Texts("warnings", summary.Warnings);
        json.Record("scales", summary.Scales, Fields);
        json.Coefficients("coefficients", summary.Coefficients);
        json.Coefficients("theory", summary.Theory);
        ByName(json, "forces", summary.Forces, Fields);
        ByName(json, "motion", summary.Motion, Fields);
        json.Rows("probes", summary.Probes, Fields);
        json.Records("modes", summary.Modes, Fields);
        json.Rows("checks", summary.Checks, Fields);
        json.Records("periods", summary.Periods, Fields);
        json.Rows("bodies", summary.Bodies, Fields);
        json.Rows("timing", summary.Timing, Fields);
        json.Record("partition", summary.Partition, Fields);
    }

    private static void ByName<T>(
        Utf8JsonWriter json, string name, IReadOnlyDictionary<string, T> items, Action<Utf8JsonWriter, T> fields) where T : class
    {
        json.WriteStartObject(name);
        foreach (var (key, item) in items)
            json.Record(key, item, fields);
        json.WriteEndObject();
    }

    private static void Fields(Utf8JsonWriter json, Scales scales)
    {
        json.Number("density", scales.Density);
        json.Number("diameter", scales.Diameter);
        json.Number("volume", scales.Volume);
        json.Number("velocity", scales.Velocity);
        json.Number("stokes", scales.Stokes);
        json.Number("keulegan_carpenter", scales.KeuleganCarpenter);
        json.Number("reynolds", scales.Reynolds);
        json.Number("gap_reynolds", scales.GapReynolds);
        json.Number("hydraulic_reynolds", scales.HydraulicReynolds);
        json.Number("frontal_area", scales.FrontalArea);
    }

    private static void Fields(Utf8JsonWriter json, ForceStatistics force)
    {
        json.Vector("last", force.Last);
        json.Vector("mean", force.Mean);
        json.Vector("min", force.Min);
        json.Vector("max", force.Max);
        json.Vector("rms", force.Rms);
        json.Vector("frequency", force.Frequency);
        json.Record("drag", force.Drag, Fields);
        json.Record("lift", force.Lift, Fields);
        json.Number("strouhal", force.Strouhal);
    }

    private static void Fields(Utf8JsonWriter json, ForceNumber number)
    {
        json.Number("mean", number.Mean);
        json.Number("min", number.Min);
        json.Number("max", number.Max);
        json.Number("rms", number.Rms);
    }

    private static void Fields(Utf8JsonWriter json, MotionStatistics motion)
    {
        json.Vector("amplitude", motion.Amplitude);
        json.Vector("frequency", motion.Frequency);
        json.Vector("damping_ratio", motion.DampingRatio);
        json.Texts("kind", motion.Kind.Select(kind => kind.Key()));
    }

    private static void Fields(Utf8JsonWriter json, ProbeValue probe)
    {
        json.Vector("point", probe.Point);
        json.Number("pressure", probe.Pressure);
        json.Vector("velocity", probe.Velocity);
    }

    private static void Fields(Utf8JsonWriter json, WetMode mode)
    {
        json.Number("frequency", mode.Frequency);
        json.Number("damping_ratio", mode.DampingRatio);
        json.Number("added_mass", mode.AddedMass);
        json.Number("added_damping", mode.AddedDamping);
        json.Rows("shape", mode.Shape, Fields);
    }

    private static void Fields(Utf8JsonWriter json, ModeComponent component)
    {
        json.Text("body", component.Body);
        json.Text("direction", component.Direction);
        json.Number("real", component.Real);
        json.Number("imaginary", component.Imaginary);
    }

    private static void Fields(Utf8JsonWriter json, MatrixCheck check)
    {
        json.Number("frequency", check.Frequency ?? double.NaN);
        json.Number("mass_asymmetry", check.MassAsymmetry);
        json.Number("damping_asymmetry", check.DampingAsymmetry);
        json.Number("mass_least_eigenvalue", check.MassLeastEigenvalue);
        json.Number("damping_least_eigenvalue", check.DampingLeastEigenvalue);
    }

    private static void Fields(Utf8JsonWriter json, PeriodCoefficients period)
    {
        json.Number("end", period.End);
        json.Coefficients("coefficients", period.Coefficients);
    }

    private static void Fields(Utf8JsonWriter json, Tube body)
    {
        json.Text("name", body.Name);
        var (x, y, z) = body.Centre;
        json.Vector("centre", z == 0 ? new[] { x, y } : [x, y, z]);
        json.Number("diameter", body.Diameter);
    }

    internal static void Fields(Utf8JsonWriter json, PhaseTime phase)
    {
        json.Text("phase", phase.Phase);
        json.Number("seconds", phase.Seconds);
    }

    private static void Fields(Utf8JsonWriter json, PartitionStatistics partition)
    {
        json.Number("imbalance", partition.Imbalance);
        json.Number("max_halo", partition.MaxHalo);
        json.Number("max_neighbours", partition.MaxNeighbours);
        json.WriteNumber("max_memory_bytes", partition.MaxMemoryBytes);
        json.WriteNumber("total_memory_bytes", partition.TotalMemoryBytes);
    }
}
