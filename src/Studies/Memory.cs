using System.Diagnostics;
using ParFsi.Parallel;

namespace ParFsi.Studies;

/// <summary>How much memory there is, and how much was used, in bytes.</summary>
internal static class Memory
{
    /// <summary>Of this process.</summary>
    public static long Peak => Process.GetCurrentProcess().PeakWorkingSet64;

    /// <summary>Over the nodes that these ranks are on, within the limits of their control groups. Collective.</summary>
    public static double Available(Ranks ranks) =>
        ranks.Sum(IsFirstOnNode(ranks) ? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes : 0);

    /// <summary>Collective.</summary>
    public static bool IsFirstOnNode(Ranks ranks)
    {
        var node = Environment.MachineName.Aggregate(0L, (hash, letter) => hash * 1099511628211 + letter);
        return Array.IndexOf(ranks.AllGather(node), node) == ranks.Rank;
    }
}
