using System.Globalization;
using ParFsi.Cases;
using ParFsi.Tests.Results;
using Xunit.Abstractions;

namespace ParFsi.Tests.Validation;

/// <summary>The cylinder in still fluid of Dütsch, Durst, Becker and Lienhart (1998).</summary>
[Trait("Category", "Validation")]
public sealed class OscillatingCylinderTests(ITestOutputHelper output)
{
    private const string Name = "oscillating-cylinder";

    private static readonly Lazy<Summary> Run = new(() => Example.Run($"{Name}/case.toml", Name));

    [Fact]
    public void MorisonCoefficients()
    {
        var card = new Scorecard(output, "Oscillating cylinder");
        Judge(card, Run.Value);
        card.Finish(Run.Value);
    }

    [SkippableFact]
    public void VelocityProfiles()
    {
        var measured = Environment.GetEnvironmentVariable("PARFSI_DUTSCH");
        Skip.If(string.IsNullOrEmpty(measured), "PARFSI_DUTSCH names no folder of measured profiles");
        Assert.Equal(RunStatus.Finished, Run.Value.Status);
        var picture = Example.Results($"{Name}.png");
        var printed = Command.Run(
            1, ".", Readers.Python, Example.Source($"{Name}/profiles.py"), Example.Results(Name), measured, picture)
                .Expect(0).Output;

        var card = new Scorecard(output, $"Velocity profiles, drawn in {picture}");
        var difference = double.Parse(printed.Split(':')[^1], CultureInfo.InvariantCulture);
        card.Require("RMS difference over the peak speed", difference, most: 0.1);
        card.Finish();
    }

    internal static void Judge(Scorecard card, Summary run)
    {
        var own = run.Coefficients.Single(entry => entry is { On: "inner", Force: "x" });

        // The first harmonic of cos θ |cos θ| is 8/3π of cos θ.
        card.Compare("c_d", 3 * Math.PI * Math.PI / 16 * own.Damping / run.Scales!.KeuleganCarpenter!.Value, 2.09, 0.03);
        card.Compare("c_i", own.Mass, 1.45, 0.03);
    }
}
