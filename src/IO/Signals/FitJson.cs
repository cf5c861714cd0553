using ParFsi.IO.Results;

namespace ParFsi.IO.Signals;

/// <summary>A fit's result as JSON: what <c>fit --json</c> prints, and <c>fit.json</c> holds.</summary>
public static class FitJson
{
    public const string FileName = "fit.json";

    public static object Of(FitResult result)
    {
        var coefficient = result.Coefficient;
        var leading = new
        {
            result.Source,
            result.Columns,
            AirColumns = result.AirColumns.Count > 0 ? result.AirColumns : null,
            Coefficients = new[] { coefficient },
            MassInterval = Interval(coefficient.Mass, coefficient.MassError ?? 0),
            DampingInterval = Interval(coefficient.Damping, coefficient.DampingError ?? 0),
            DisplacementAmplitude = result.Amplitude,
        };
        return JsonOutput.Merge(StoredFormat.Fit.Header, leading, result).Without("coefficient", "amplitude");
    }

    private static double[] Interval(double value, double error) => [value - error, value + error];
}
