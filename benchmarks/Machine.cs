using System.Runtime.InteropServices;

namespace ParFsi.Benchmarks;

/// <summary>The hardware that the figures belong to.</summary>
internal static class Machine
{
    public static string Description =>
        $"{Processor}, {Environment.ProcessorCount} cores, {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 1e9:F0} GB, "
        + RuntimeInformation.FrameworkDescription;

    /// <summary>1, 2, 4 and so on, as far as there are cores.</summary>
    public static IEnumerable<int> RankCounts =>
        Enumerable.Range(0, int.Log2(Environment.ProcessorCount) + 1).Select(power => 1 << power);

    /// <summary>For the largest cases. Half of a large machine's processors may be threads of the others.</summary>
    public static int ManyRanks => Math.Max(Math.Min(2, Environment.ProcessorCount), Environment.ProcessorCount / 2);

    private static string Processor =>
        File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
            ?.Split(':', 2)[1].Trim() ?? RuntimeInformation.ProcessArchitecture.ToString();
}
