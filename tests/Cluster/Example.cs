using ParFsi.Cases;
using ParFsi.IO.Results;

namespace ParFsi.Tests.Cluster;

/// <summary>The coaxial example, which the tests of jobs and packages run.</summary>
internal static class Example
{
    public static string Case { get; } = Path.Combine(Command.Repository, "examples", "coaxial", "case.toml");

    /// <summary>The inner cylinder's own coefficients, of a run that must have finished.</summary>
    public static Coefficient OwnCoefficients(string folder)
    {
        var summary = SummaryFiles.Read(folder);
        Assert.Equal(RunStatus.Finished, summary.Status);
        return Assert.Single(summary.Coefficients, entry => entry is { On: "inner", Force: "x" });
    }

    public static void AssertAgreesWithTheory(string folder)
    {
        var own = OwnCoefficients(folder);
        var exact = SummaryFiles.Read(folder).Theory.Single(entry => entry is { Model: "exact", On: "inner", Force: "x" });
        Assert.Equal(1, own.Mass / exact.Mass, 0.001);
        Assert.Equal(1, own.Damping / exact.Damping, 0.005);
    }
}
