using System.Text;
using ParFsi.IO.Hdf5;

namespace ParFsi.IO.Results;

/// <summary>A frame, and where it lies.</summary>
internal sealed record StoredFrame(Stretch Stretch, int Index)
{
    public Frame Frame => Stretch.Frames[Index];

    public string DatasetOf(string field) => Stretch.DatasetOf(Index, field);
}

/// <summary>
/// The parts of <c>results.h5</c>. Its series and fields are virtual datasets, which show the stretches as if they were
/// one file; unlike external links, every tool that walks a file meets them.
/// </summary>
internal static class ResultsIndex
{
    /// <summary>An upper bound of HDF5's own bytes for a frame, or for the matrices of a frequency.</summary>
    public const long Overhead = 1 << 15;

    private const string Table = "/table/values";

    /// <param name="stretches">Those whose rows follow one another.</param>
    public static void AddSeries(Hdf5File file, IReadOnlyList<string> columns, IReadOnlyList<Stretch> stretches)
    {
        long[] rows = [.. stretches.Select(part => part.Rows)];
        var total = rows.Sum();
        file.Write("/table/columns", columns);
        file.CreateView(Table, Element.Real, Table, columns.Count, [.. stretches.Select(part => part.File)], rows);
        string[] itself = total == 0 ? [] : ["."];
        for (var i = 0; i < columns.Count; i++)
            file.CreateView($"/series/{Hdf5File.Escape(columns[i])}", Element.Real, Table, columns.Count, itself, [total], i);
    }

    public static void AddFrame(Hdf5File file, StoredFrame frame)
    {
        var (group, layout) = ($"/fields/{frame.Frame.Name}", frame.Stretch.Layout!);
        Show("cells", Element.LongInteger, "/mesh/cells", layout.Cells);
        Show("partition", Element.Integer, "/mesh/partition", new(layout.Cells.Rows));
        Show("points", Element.Real, frame.DatasetOf("points"), layout.Points);
        foreach (var field in layout.Fields)
            Show(field.Name, Element.Real, frame.DatasetOf(field.Name), field.Shape);
        file.Set(group, "time", frame.Frame.Time);

        void Show(string name, Element type, string source, Shape shape) =>
            file.CreateView($"{group}/{name}", type, source, shape.Width, [frame.Stretch.File], [shape.Rows]);
    }

    /// <summary>An upper bound of what <see cref="AddMatrices"/> writes.</summary>
    public static long Bytes(LabelledMatrices set) => Overhead + set.Labels.LongLength
        * (set.Labels.Max(Encoding.UTF8.GetByteCount) + set.Labels.LongLength * set.Count * sizeof(double));

    public static void AddMatrices(Hdf5File file, LabelledMatrices set)
    {
        var group = $"/matrices/{set.Name}";
        file.Write($"{group}/labels", set.Labels);
        if (set.Frequency is { } frequency)
            file.Set(group, "frequency", frequency);
        foreach (var matrix in set.Matrices())
        {
            file.Write($"{group}/{matrix.Name}", new(set.Labels.Length, set.Labels.Length), matrix.Values);
            file.Set($"{group}/{matrix.Name}", "unit", matrix.Unit);
        }
    }
}
