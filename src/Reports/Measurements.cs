using System.Text.Json;
using ParFsi.IO;

namespace ParFsi.Reports;

/// <summary>Coefficients found in an experiment, to be set beside the computed ones.</summary>
internal static class Measurements
{
    /// <summary>Those that <c>parfsi fit</c> printed as JSON, or wrote to a folder. Their model is that path.</summary>
    public static IReadOnlyList<Coefficient> Read(string path)
    {
        const string Advice =
            """Give what 'parfsi fit --json' prints, or {"coefficients": [{"frequency": 20, "mass": 1.3, "damping": 0.05}]}.""";
        var file = Directory.Exists(path) ? Path.Combine(path, "fit.json") : path;
        try
        {
            using var json = JsonDocument.Parse(TextFile.Read(file));
            var found = new List<Coefficient>();
            foreach (var entry in json.RootElement.GetProperty("coefficients").EnumerateArray())
            {
                double? Optional(string name) =>
                    entry.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? value.GetDouble() : null;
                double Needed(string name) =>
                    Optional(name) ?? throw new InputException($"{path}: a coefficient has no \"{name}\". {Advice}");
                string Label(string name) => entry.TryGetProperty(name, out var value) ? value.ToString() : "";
                found.Add(new(
                    Needed("frequency"), Label("moving"), Label("motion"), Label("on"), Label("force"),
                    Needed("mass"), Needed("damping"))
                {
                    MassError = Optional("mass_error"),
                    DampingError = Optional("damping_error"),
                    Model = Path.TrimEndingDirectorySeparator(path),
                });
            }
            if (!found.TrueForAll(IsValid))
                throw new InputException(
                    $"{path}: numbers must be finite, frequencies positive and errors not negative. {Advice}");
            return found.Count > 0 ? found : throw new InputException($"{path} holds no coefficients. {Advice}");
        }
        catch (Exception e) when (e is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException($"{path} is not JSON with a list of coefficients. {Advice}");
        }
    }

    private static bool IsValid(Coefficient c) => c.Frequency > 0 && !(c.MassError < 0 || c.DampingError < 0)
        && double.IsFinite(c.Frequency.Value + c.Mass + c.Damping + (c.MassError ?? 0) + (c.DampingError ?? 0));
}
