using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Parallel;

namespace ParFsi.Studies.Sweeps;

/// <summary>
/// Hands the points of one job to its groups of ranks as each falls idle, since nobody knows what a point will cost. A group
/// takes a point by creating a file, which only one can do, so no rank is spent on handing out work.
/// </summary>
internal sealed class PointQueue : IDisposable
{
    private readonly string path;
    private readonly ResultFolder? held;
    private int next;

    /// <summary>Collective. It also keeps a second job from doing the same part.</summary>
    public PointQueue(Ranks ranks, string sweepFolder, SweepPart part)
    {
        path = Path.Combine(sweepFolder, FormattableString.Invariant($".part-{part.Number}-of-{part.Count}"));
        held = ranks.OnRoot(() =>
        {
            try
            {
                var folder = ResultFolder.Open(path, overwrite: true, resume: false, "taken-*");
                folder.Clear();
                return folder;
            }
            catch (InputException error)
            {
                throw new InputException(error.Message.Replace(path, sweepFolder));
            }
        });
    }

    /// <summary>The first of so many points that nobody has taken, or -1. Not collective.</summary>
    public int Take(int count)
    {
        for (; next < count; next++)
        {
            var mark = Path.Combine(path, FormattableString.Invariant($"taken-{next}"));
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
        if (held is null)
            return;
        held.Clear();
        held.Dispose();

        // It outlasts its lock if a killed job had made it.
        if (Directory.Exists(path) && Directory.GetFileSystemEntries(path) is [])
            Directory.Delete(path);
    }
}
