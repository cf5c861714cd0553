using ParFsi.IO.Results;
using ParFsi.Parallel;

namespace ParFsi.Studies.Sweeps;

/// <summary>
/// Hands the points of one job to its groups of ranks as each falls idle, since nobody knows what a point will cost. A group
/// takes a point by creating a file, which only one can do, so no rank is spent on handing out work.
/// </summary>
internal sealed class PointQueue : IDisposable
{
    public const string MarkPrefix = "taken-";

    private readonly string path;
    private readonly ResultFolder? held;
    private int next;

    /// <summary>Collective.</summary>
    /// <param name="admit">Gives the root the job's own folder, new and locked.</param>
    public PointQueue(Ranks ranks, Func<ResultFolder> admit)
    {
        held = ranks.OnRoot(admit);
        path = ranks.Broadcast(held?.FullPath);
    }

    /// <summary>The first of so many points that nobody has taken, or -1. Not collective.</summary>
    public int Take(int count)
    {
        for (; next < count; next++)
        {
            var mark = Path.Combine(path, FormattableString.Invariant($"{MarkPrefix}{next}"));
            try
            {
                File.Open(mark, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite).Dispose();
                return next++;
            }
            catch (IOException error) when (!File.Exists(mark))
            {
                throw new SimulationException($"{mark} cannot be written: {error.Message} All ranks must see the result folder.");
            }
            catch (IOException)
            {
                // Another group has it.
            }
        }
        return -1;
    }

    /// <summary>Only once every group has finished.</summary>
    public void Dispose()
    {
        held?.Clear();
        held?.Dispose();
    }
}
