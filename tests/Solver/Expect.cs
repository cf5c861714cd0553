using ParFsi.Cases;

namespace ParFsi.Tests.Solver;

/// <summary>Comparisons of computed values, which say by how much they miss.</summary>
internal static class Expect
{
    public static void Close(double expected, double actual, double relative, string what = "") => Assert.True(
        Math.Abs(actual - expected) <= relative * Math.Abs(expected),
        $"{what}: {actual:G9} is not {expected:G9} to {relative:G2}, but to {Math.Abs(actual / expected - 1):G2}");

    /// <summary>Each to a share of its own size.</summary>
    public static void Close(Coefficient expected, Coefficient actual, double mass, double damping)
    {
        Close(expected.Mass, actual.Mass, mass, $"mass of {actual.Moving} on {actual.On}");
        Close(expected.Damping, actual.Damping, damping, $"damping of {actual.Moving} on {actual.On}");
    }

    /// <summary>The same entries, each to a share of the largest.</summary>
    public static void Same(IReadOnlyList<Coefficient> expected, IReadOnlyList<Coefficient> actual, double mass, double damping)
    {
        Assert.NotEmpty(expected);
        Assert.Equal(expected.Select(Label), actual.Select(Label));
        foreach (var (one, other) in expected.Zip(actual))
        {
            Assert.Equal(one.Mass, other.Mass, mass * expected.Max(entry => Math.Abs(entry.Mass)));
            Assert.Equal(one.Damping, other.Damping, damping * expected.Max(entry => Math.Abs(entry.Damping)));
        }
    }

    /// <summary>The force on a wall along the one motion.</summary>
    public static Coefficient On(this IEnumerable<Coefficient> coefficients, string wall) =>
        coefficients.Single(entry => entry.On == wall && entry.Force == entry.Motion && entry.Model is null or "exact");

    /// <summary>The entry of a matrix along x.</summary>
    public static Coefficient Between(this IEnumerable<Coefficient> coefficients, string moving, string wall) =>
        coefficients.Where(entry => entry.Moving == moving && entry.Motion == "x").On(wall);

    private static (string, string, string, string) Label(Coefficient entry) =>
        (entry.Moving, entry.Motion, entry.On, entry.Force);
}
