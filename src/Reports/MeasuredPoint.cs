using System.Text.Json;
using ParFsi.IO;

namespace ParFsi.Reports;

/// <summary>Coefficients found in an experiment, to be set beside the computed ones.</summary>
/// <param name="Source">Their file, as the user named it.</param>
internal sealed record MeasuredPoint(
    string Source, double Frequency, double Mass, double Damping, double? MassError, double? DampingError)
{
    /// <summary>What moved and what the force was on, as far as the file says.</summary>
    public (string Moving, string Motion, string On, string Force) Labels { get; init; } = ("", "", "", "");

    private bool IsValid => Frequency > 0 && !(MassError < 0 || DampingError < 0)
        && double.IsFinite(Frequency + Mass + Damping + (MassError ?? 0) + (DampingError ?? 0));

    /// <summary>The <c>coefficients</c> that <c>parfsi fit</c> printed as JSON, or wrote to a folder.</summary>
    public static IReadOnlyList<MeasuredPoint> Read(string path)
    {
        const string Advice =
            """Give what 'parfsi fit --json' prints, or {"coefficients": [{"frequency": 20, "mass": 1.3, "damping": 0.05}]}.""";
        var file = Directory.Exists(path) ? Path.Combine(path, "fit.json") : path;
        try
        {
            using var json = JsonDocument.Parse(TextFile.Read(file));
            var found = new List<MeasuredPoint>();
            foreach (var entry in json.RootElement.GetProperty("coefficients").EnumerateArray())
            {
                double? Optional(string name) =>
                    entry.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? value.GetDouble() : null;
                double Needed(string name) =>
                    Optional(name) ?? throw new InputException($"{path}: a coefficient has no \"{name}\". {Advice}");
                string Label(string name) => entry.TryGetProperty(name, out var value) ? value.ToString() : "";
                found.Add(new(
                    Path.TrimEndingDirectorySeparator(path), Needed("frequency"), Needed("mass"),
                    Needed("damping"), Optional("mass_error"), Optional("damping_error"))
                {
                    Labels = (Label("moving"), Label("motion"), Label("on"), Label("force")),
                });
            }
            if (found.Exists(point => !point.IsValid))
                throw new InputException(
                    $"{path}: numbers must be finite, frequencies positive and errors not negative. {Advice}");
            return found.Count > 0 ? found : throw new InputException($"{path} holds no coefficients. {Advice}");
        }
        catch (Exception e) when (e is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException($"{path} is not JSON with a list of coefficients. {Advice}");
        }
    }

    internal Coefficient ToCoefficient() =>
        new(Frequency, Labels.Moving, Labels.Motion, Labels.On, Labels.Force, Mass, Damping)
        {
            MassError = MassError,
            DampingError = DampingError,
        };
}
