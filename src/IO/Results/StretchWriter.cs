using ParFsi.IO.Hdf5;
using ParFsi.Meshing;
using ParFsi.Parallel;

namespace ParFsi.IO.Results;

/// <summary>Writes one <see cref="Stretch"/>. Each rank writes its own cells and nodes. Every method is collective.</summary>
internal sealed class StretchWriter(Ranks ranks, string folder, int number) : IDisposable
{
    private readonly ParallelWriter file = new(ranks, Path.Combine(folder, Stretch.FileOf(number)), StoredFormat.Stretch);
    private readonly List<Frame> frames = [];
    private FrameLayout? layout;

    /// <summary>Whether a snapshot is of the mesh that the frames so far are on.</summary>
    public bool Fits(Snapshot snapshot) => layout is null || layout.Points.Rows == snapshot.Nodes.Total;

    public void Add(Frame frame, Snapshot snapshot)
    {
        var cells = layout?.Cells ?? WriteCells(snapshot);
        var points = WriteNodal(snapshot, new("points", snapshot.Dimension, snapshot.Points));
        var fields = snapshot.Fields.Select(field => WriteNodal(snapshot, field)).ToList();
        layout ??= new(cells, points.Shape, fields);
        frames.Add(frame);
    }

    /// <summary>Adds the rows of a series from <paramref name="firstRow"/> on, and gives the file its name.</summary>
    public Stretch Commit(TimeSeries? series, int firstRow)
    {
        var stretch = new Stretch(number, firstRow, series is null ? 0 : series.Rows - firstRow, frames, layout);
        file.Describe(file =>
        {
            file.Set("/", "first_row", stretch.FirstRow);
            file.Set("/", "rows", stretch.Rows);
        });
        file.Write("/field_names", [.. layout?.Fields.Select(field => field.Name) ?? []]);
        file.Write("/frame_names", [.. frames.Select(frame => frame.Name)]);
        file.WriteGuarded("/frame_times", [.. frames.Select(frame => frame.Time)]);
        if (series is not null)
            file.WriteGuarded("/table", series, firstRow);
        file.Commit();
        return stretch;
    }

    public void Dispose() => file.Dispose();

    private Shape WriteCells(Snapshot snapshot)
    {
        var width = Simplex.Nodes(snapshot.Dimension, snapshot.Order);
        var map = new IndexMap(ranks, snapshot.Cells.Length / width, []);
        var nodes = Array.ConvertAll(snapshot.Cells, snapshot.Nodes.Global);
        var owners = Enumerable.Repeat(ranks.Rank, map.Owned).ToArray();
        file.Write("/mesh/cells", new(map.Total, width), map.Offset, map.Owned, nodes);
        file.Write("/mesh/partition", new(map.Total), map.Offset, map.Owned, owners);
        return new(map.Total, width);
    }

    // Plane vectors get a z of 0: not every reader of XDMF takes two components for a vector.
    private FieldLayout WriteNodal(Snapshot snapshot, NodalField field)
    {
        var nodes = snapshot.Nodes;
        var shape = new Shape(nodes.Total, field.Components switch { 1 => 0, 2 => 3, var components => components });
        var values = field.Values;
        if (field.Components == 2)
        {
            values = new double[3 * nodes.Owned];
            for (var i = 0; i < nodes.Owned; i++)
                (values[3 * i], values[3 * i + 1]) = (field.Values[2 * i], field.Values[2 * i + 1]);
        }
        file.Write(Stretch.DatasetOf(frames.Count, field.Name), shape, nodes.Offset, nodes.Owned, values);
        return new(field.Name, shape);
    }
}
