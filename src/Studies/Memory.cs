using System.Diagnostics;
using ParFsi.Parallel;

namespace ParFsi.Studies;

/// <summary>How much memory there is, and how much was used, in bytes.</summary>
internal static class Memory
{
    /// <summary>Of this process.</summary>
    public static long Peak
    {
        get
        {
            using var process = Process.GetCurrentProcess();
            return process.PeakWorkingSet64;
        }
    }

    /// <summary>Over the nodes that these ranks are on, within the limits of their control groups. Collective.</summary>
    public static double Available(Ranks ranks)
    {
        var node = Environment.MachineName.Aggregate(0L, (hash, letter) => hash * 1099511628211 + letter);
        var isFirst = Array.IndexOf(ranks.AllGather(node), node) == ranks.Rank;
        return ranks.Sum(isFirst ? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes : 0);
    }
}
