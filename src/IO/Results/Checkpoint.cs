using System.Text;
using ParFsi.IO.Hdf5;
using ParFsi.Parallel;
using ParFsi.Partition;

namespace ParFsi.IO.Results;

/// <summary>Where a run stood, apart from its state.</summary>
/// <param name="FirstCase">The case as it was before any extension, in TOML: the one that the mesh was made for.</param>
/// <param name="Stretches">The number of the last stretch of output that belongs to it.</param>
/// <param name="Seconds">The wall time of its time loop so far.</param>
public sealed record Milestone(
    Provenance Provenance, string FirstCase, int Steps, double Time, int Stretches, double Seconds,
    IReadOnlyList<PhaseTime> Timing)
{
    /// <summary>
    /// Of a mesh file, its size and the names of its boundaries, which the mesh's identity leaves out. It may be absent.
    /// </summary>
    public string? MeshOutline { get; init; }
}

/// <summary>
/// <c>checkpoint.h5</c>: all that a run needs to go on. A field's rows are stored in the order of their ids, so any number
/// of ranks can read them. Every method is collective.
/// </summary>
public sealed class Checkpoint : IDisposable
{
    private readonly Ranks ranks;
    private readonly string path;
    private readonly ParallelReader file;

    /// <summary>A file that is damaged, or of a later version, is an input error.</summary>
    public Checkpoint(Ranks ranks, string path)
    {
        this.ranks = ranks;
        this.path = path;
        file = new(ranks, path, StoredFormat.Checkpoint);
        try
        {
            Milestone = ReadMilestone();
        }
        catch (InputException)
        {
            file.Dispose();
            throw;
        }
    }

    public Milestone Milestone { get; }

    /// <summary>Replaces the checkpoint, once the new one is on disk and has been read back.</summary>
    /// <param name="mesh">Only the root gives it.</param>
    public static void Write(Ranks ranks, string path, Milestone milestone, StoredMesh? mesh, TimeSeries series, SavedState state)
    {
        // Clocks differ between ranks, and attributes must not.
        var seconds = ranks.Broadcast<double>([milestone.Seconds, .. milestone.Timing.Select(phase => phase.Seconds)]);
        var provenance = milestone.Provenance with { Case = ranks.Broadcast(milestone.Provenance.Case) };

        var file = new ParallelWriter(ranks, path, StoredFormat.Checkpoint);
        file.Describe(provenance.Stamp, Encoding.UTF8.GetByteCount(provenance.Case));
        file.Set("/", "first_case", milestone.FirstCase);
        if (milestone.MeshOutline is { } outline)
            file.Set("/", "mesh_outline", outline);
        file.Describe(file =>
        {
            file.Set("/", "steps", milestone.Steps);
            file.Set("/", "time", milestone.Time);
            file.Set("/", "stretches", milestone.Stretches);
            file.Set("/", "seconds", seconds[0]);
        });
        file.WriteGuarded("/timing", seconds[1..]);
        file.Set("/timing", "phases", string.Join('\n', milestone.Timing.Select(phase => phase.Phase)));
        StoredMesh.Write(file, ranks, mesh);
        file.WriteGuarded("/table", series, 0);
        foreach (var name in state.Shared.Keys)
            file.WriteGuarded(SharedPath(name), state.Shared[name]);
        foreach (var field in state.Fields)
        {
            var blocks = new FieldBlocks(ranks, field);
            file.WriteGuarded(FieldPath(field), new(field.Total, field.Width), blocks.First, blocks.Collect());
            Garbage.Collect(field.Values.Length);
        }
        file.Commit();
    }

    /// <summary>On the root, the mesh, which version 1 does not hold.</summary>
    public StoredMesh? ReadMesh() =>
        file.Read(file => file.Integer("/", "format_version")) > 1 ? StoredMesh.Read(file, ranks) : null;

    /// <summary>Adds the stored rows to an empty series.</summary>
    public void Restore(TimeSeries series)
    {
        if (ranks.Any(!file.Read(file => file.ReadTexts("/table/columns")).SequenceEqual(series.Columns)))
            throw Misfit("its series has other columns");
        var values = file.ReadAll("/table/values");
        for (var start = 0; start < values.Length; start += series.Columns.Count)
            series.Add(values.AsSpan(start, series.Columns.Count));
    }

    /// <summary>Fills the shared arrays, and this rank's rows of the fields.</summary>
    public void Restore(SavedState state)
    {
        foreach (var (name, values) in state.Shared)
        {
            Require(SharedPath(name), new(values.Length));
            file.ReadAll(SharedPath(name)).CopyTo(values, 0);
        }
        foreach (var field in state.Fields)
        {
            Require(FieldPath(field), new(field.Total, field.Width));
            new FieldBlocks(ranks, field).Distribute(file.ReadShare(FieldPath(field)));
            Garbage.Collect(field.Values.Length);
        }
    }

    public void Dispose() => file.Dispose();

    private static string SharedPath(string name) => $"/shared/{Hdf5File.Escape(name)}";

    private static string FieldPath(SavedField field) => $"/state/{Hdf5File.Escape(field.Name)}";

    private Milestone ReadMilestone()
    {
        var seconds = file.ReadAll("/timing");
        return file.Read(file => new Milestone(
            Provenance.Of(file), file.Text("/", "first_case"), (int)file.Integer("/", "steps"), file.Real("/", "time"),
            (int)file.Integer("/", "stretches"), file.Real("/", "seconds"),
            [.. file.Text("/timing", "phases").Split('\n').Zip(seconds, (phase, time) => new PhaseTime(phase, time))])
        {
            MeshOutline = file.Has("/", "mesh_outline") ? file.Text("/", "mesh_outline") : null,
        });
    }

    private void Require(string name, Shape shape) => file.Read(file => file.Describe(name).Shape is var stored && stored == shape
        ? name
        : throw Misfit($"{name} has {stored.Values} values there, and {shape.Values} here"));

    private InputException Misfit(string how) =>
        new($"{path} does not fit this case: {how}. Resume with the case that wrote it, or start again with --overwrite.");
}
