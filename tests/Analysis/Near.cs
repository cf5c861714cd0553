namespace ParFsi.Tests.Analysis;

internal static class Near
{
    public static void Relative(double expected, double actual, double tolerance, string what = "") =>
        Assert.True(Math.Abs(actual - expected) <= tolerance * Math.Abs(expected), $"{what}: {actual:R}, not {expected:R}");
}
