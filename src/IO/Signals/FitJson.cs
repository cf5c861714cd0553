using System.Text.Json;
using ParFsi.Cases;
using ParFsi.IO.Results;

namespace ParFsi.IO.Signals;

/// <summary>A fit's result as JSON: what <c>fit --json</c> prints, and <c>fit.json</c> holds.</summary>
public static class FitJson
{
    public const string FileName = "fit.json";

    public static void Write(Stream stream, FitResult result) => JsonOutput.Write(stream, json => Fields(json, result));

    public static void Fields(Utf8JsonWriter json, FitResult result)
    {
        var coefficient = result.Coefficient;
        json.Format(StoredFormat.Fit);
        json.Text("source", result.Source);
        json.Rows("columns", result.Columns, Fields);
        if (result.AirColumns.Count > 0)
            json.Rows("air_columns", result.AirColumns, Fields);
        json.Number("given_phase", result.GivenPhase);
        json.Coefficients("coefficients", [coefficient]);
        json.Number("confidence", result.Confidence);
        json.Vector("mass_interval", Interval(coefficient.Mass, coefficient.MassError ?? 0));
        json.Vector("damping_interval", Interval(coefficient.Damping, coefficient.DampingError ?? 0));
        json.Number("phase_error", result.PhaseError);
        json.Number("displacement_amplitude", result.Amplitude);
        json.Number("force_amplitude", result.ForceAmplitude);
        json.Number("keulegan_carpenter", result.KeuleganCarpenter);
        json.Number("stokes", result.Stokes);
        json.Number("from", result.From);
        json.Number("to", result.To);
        json.Number("periods", result.Periods);
        json.Number("samples", result.Samples);
        json.Number("motion_noise", result.MotionNoise);
        json.Number("force_noise", result.ForceNoise);
        json.Rows("harmonics", result.Harmonics, Fields);
        json.Rows("tones", result.Tones, Fields);
        json.Texts("warnings", result.Warnings);
    }

    private static double[] Interval(double value, double error) => [value - error, value + error];

    private static void Fields(Utf8JsonWriter json, SignalColumn column)
    {
        json.Text("quantity", column.Quantity);
        json.Text("sheet", column.Sheet);
        json.Number("number", column.Number);
        json.Text("name", column.Name);
        json.Text("unit", column.Unit);
        json.Number("factor", column.Factor);
        json.Text("unit_source", column.UnitSource.ToString().ToLowerInvariant());
    }

    private static void Fields(Utf8JsonWriter json, SpectralLine line)
    {
        json.Number("order", line.Order);
        json.Number("frequency", line.Frequency);
        json.Number("motion", line.Motion);
        json.Number("force", line.Force);
    }
}
