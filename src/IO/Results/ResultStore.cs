using System.Globalization;
using ParFsi.IO.Hdf5;
using ParFsi.Parallel;

namespace ParFsi.IO.Results;

/// <summary>
/// A study's series, fields and matrices on disk. HDF5 has no journal, so no file that holds results is ever changed: each
/// stretch of output is a new file, and <c>results.h5</c> and <c>results.xdmf</c>, which refer to those, are replaced whole.
/// Every method is collective. The root must hold the <see cref="ResultFolder"/>.
/// </summary>
public sealed class ResultStore(Ranks ranks, string folder) : IDisposable
{
    // A reader holds every file of a series open, and gives NaN once it may open no more. So each time this many have
    // been written, the next holds the series from its start.
    private const int MostSeriesFiles = 64;

    // A smaller results.h5 is built in memory, where no disk can fail HDF5.
    private const long MostInMemory = 1 << 22;

    // The root's alone is complete after a restart.
    private readonly List<Stretch> stretches = [];
    private readonly OrderedDictionary<string, Frame> columns = [];
    private StretchWriter? open;
    private int storedRows;

    /// <summary>That of the library in use. Not collective.</summary>
    public static string Hdf5Version => Hdf5File.Version.ToString();

    /// <summary>The number of the last stretch on disk.</summary>
    public int Stretches { get; private set; }

    /// <summary>Streams a step's fields to disk. They show with the next <c>Publish</c>.</summary>
    public void Add(int step, double time, Snapshot snapshot) =>
        Add(new Frame(string.Create(CultureInfo.InvariantCulture, $"step-{step:D9}"), time), snapshot);

    /// <summary>
    /// Streams the fields of a matrix's column to disk. Given again, as on a finer mesh, they replace the earlier.
    /// </summary>
    public void Add(double? frequency, string moving, string motion, Snapshot snapshot)
    {
        var name = $"{LabelledMatrices.NameOf(frequency)}/{Hdf5File.Escape(LabelledMatrices.Label(moving, motion))}";
        columns.TryAdd(name, new(name, columns.Count + 1));
        Add(columns[name], snapshot);
    }

    /// <summary>Makes a run's results so far last, <c>forces.csv</c> too.</summary>
    public void Publish(Provenance provenance, TimeSeries series)
    {
        if (open is not null || series.Rows > storedRows)
            Commit(series);
        ranks.OnRoot(() =>
        {
            WriteIndex(provenance, file => ResultsIndex.AddSeries(file, series.Columns, SeriesStretches()));
            SeriesCsv.Write(Path.Combine(folder, ResultFolder.ForcesFile), series);
        });
    }

    /// <summary>Writes a summary's coefficients as matrices in text, as soon as a frequency is finished.</summary>
    public void WriteMatrices(Summary summary) => ranks.OnRoot(() =>
    {
        var sets = LabelledMatrices.Of(summary);
        foreach (var set in sets)
            MatrixFiles.Write(folder, set);
        MatrixFiles.WriteUnits(folder, sets);
    });

    /// <summary>Writes the rest of a matrix's results: <c>results.h5</c>, the static stiffness, and the wet modes.</summary>
    public void Publish(Provenance provenance, Summary summary)
    {
        CommitFields();
        ranks.OnRoot(() =>
        {
            var sets = LabelledMatrices.Of(summary).ToList();
            if (LabelledMatrices.StiffnessOf(summary) is { } stiffness)
            {
                sets.Add(stiffness);
                MatrixFiles.Write(folder, stiffness);
                MatrixFiles.WriteUnits(folder, sets);
            }
            var bytes = sets.Sum(ResultsIndex.Bytes);
            WriteIndex(provenance, file => sets.ForEach(set => ResultsIndex.AddMatrices(file, set)), bytes);
            if (summary.Modes.Count > 0)
                MatrixFiles.Write(folder, summary.Modes);
        });
    }

    /// <summary>Makes the fields so far last.</summary>
    public void CommitFields()
    {
        if (open is not null)
            Commit(null);
    }

    /// <summary>Gives up fields that were not committed.</summary>
    public void DropFields()
    {
        open?.Dispose();
        open = null;
    }

    /// <summary>
    /// Takes up the stretches up to a checkpoint's, and changes no file. Gives a warning for each that is lost: its fields
    /// are then gone, and its rows are written again.
    /// </summary>
    public IReadOnlyList<string> Resume(int last)
    {
        List<string> warnings = [];
        ranks.OnRoot(() =>
        {
            for (var number = 1; number <= last; number++)
            {
                try
                {
                    stretches.Add(Stretch.Read(folder, number));
                }
                catch (InputException)
                {
                    warnings.Add($"{Stretch.FileOf(number)} is missing or damaged, so the results lack any fields that it held.");
                }
            }
        });
        (Stretches, storedRows) = (last, (int)ranks.Max(SeriesStretches().Sum(stretch => stretch.Rows)));
        foreach (var name in ranks.BroadcastAll(stretches.SelectMany(stretch => stretch.Frames).Select(frame => frame.Name)))
            columns.TryAdd(name, new(name, columns.Count + 1));
        return ranks.BroadcastAll(warnings);
    }

    public void Dispose() => DropFields();

    private void Add(Frame frame, Snapshot snapshot)
    {
        if (open?.Fits(snapshot) == false)
            Commit(null);
        var writer = Take();
        writer.Add(frame, snapshot);
        open = writer;
    }

    private void Commit(TimeSeries? series)
    {
        stretches.Add(Take().Commit(series, Stretches % MostSeriesFiles == 0 ? 0 : storedRows));
        (Stretches, storedRows) = (Stretches + 1, series?.Rows ?? storedRows);
    }

    // A writer that fails has given up its file, so it is put back only after success.
    private StretchWriter Take()
    {
        var writer = open ?? new(ranks, folder, Stretches + 1);
        open = null;
        return writer;
    }

    private List<Stretch> SeriesStretches()
    {
        List<Stretch> chain = [];
        foreach (var stretch in stretches)
        {
            if (stretch is { Rows: > 0, FirstRow: 0 })
                chain = [stretch];
            else if (stretch.Rows > 0 && chain is [.., var last] && stretch.FirstRow == last.FirstRow + last.Rows)
                chain.Add(stretch);
        }
        return chain;
    }

    /// <param name="bytes">An upper bound of the content, if it may be large.</param>
    private void WriteIndex(Provenance provenance, Action<Hdf5File> content, long bytes = 0)
    {
        var frames = new OrderedDictionary<string, StoredFrame>();
        foreach (var frame in stretches.SelectMany(stretch => stretch.Frames.Select((_, i) => new StoredFrame(stretch, i))))
            frames[frame.Frame.Name] = frame;
        void Fill(Hdf5File file)
        {
            StoredFormat.Results.Stamp(file);
            provenance.Stamp(file);
            content(file);
            foreach (var frame in frames.Values)
                ResultsIndex.AddFrame(file, frame);
        }

        var path = Path.Combine(folder, ResultFolder.ResultsFile);
        if (bytes <= MostInMemory)
        {
            AtomicFile.Write(path, stream => stream.Write(Hdf5File.Build(Fill)));
        }
        else
        {
            var room = bytes + 4L * provenance.Case.Length + ResultsIndex.Overhead * (frames.Count + 1L);
            AtomicFile.Attempt(path, () => Hdf5File.Write(AtomicFile.Prepare(path), room, Fill));
            AtomicFile.Commit(path);
        }
        AtomicFile.Write(Path.Combine(folder, ResultFolder.XdmfFile), stream => Xdmf.Write(stream, frames.Values));
    }
}
