using ParFsi.Cases;
using ParFsi.Studies;

namespace ParFsi.Tests.CaseFiles;

internal static class Samples
{
    public const string Coaxial = """
        [fluid]
        density = 1000.0
        kinematic_viscosity = 1e-6

        [geometry]
        shape = "coaxial"
        inner_diameter = 0.03
        outer_diameter = 0.06

        [boundary.inner]
        type = "oscillating"
        direction = [1, 0]
        amplitude = 3e-4
        frequency = 10.0

        """;

    /// <summary>A template, or else the plain coaxial case, with settings parted by semicolons.</summary>
    public static Case Load(string template, string settings = "") =>
        CaseFile.Parse(
            template == "" ? Coaxial : Templates.Text(template), settings.Split(';', StringSplitOptions.RemoveEmptyEntries));

    public static void Refuses(Func<object> work, params string[] words)
    {
        var message = Assert.Throws<InputException>(work).Message;
        Assert.True(words.All(message.Contains), $"wanted [{string.Join("] [", words)}] in:\n{message}");
    }
}
