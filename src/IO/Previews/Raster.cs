using ParFsi.Meshing;

namespace ParFsi.IO.Previews;

/// <summary>
/// A distributed snapshot, sampled at the pixels of one region at a time. Each rank draws its own cells, and only pixels
/// are exchanged. Pixels outside the fluid hold −∞.
/// </summary>
internal sealed class Raster(Snapshot snapshot)
{
    private const int Longest = 400, Channels = 5, TrianglesPerView = 20_000, MaxSplits = 16;

    // A pixel on an edge must belong to one side at least.
    private const double Slack = 1e-7;

    // A corner of a flat triangle: its place in pixels, the four fields, and its barycentric coordinates in the cell.
    private const int Fields = 2, Lambda = 6, CornerSize = 10;

    private readonly double[] pixels = new double[Channels * Longest * Longest];
    private readonly double[] lattice = new double[(MaxSplits + 1) * (MaxSplits + 1) * CornerSize];
    private readonly int nodesPerCell = Simplex.Nodes(snapshot.Dimension, snapshot.Order);
    private readonly NodalField? pressure = Find(snapshot, "pressure");
    private readonly NodalField? vorticity = Find(snapshot, "vorticity");
    private readonly NodalField? velocity = Find(snapshot, "velocity");
    private readonly NodalField? eddies = Find(snapshot, "eddy_viscosity");
    private readonly NodalField position = new("position", snapshot.Dimension, snapshot.Points);
    private readonly double[] heights = new double[snapshot.Dimension + 1];
    private Region region = new(2, default, 1, 1);
    private double left, top, level;

    public int Width { get; private set; }

    public int Height { get; private set; }

    /// <summary>Empty where the snapshot has no such field.</summary>
    public Span<double> Pressure => pressure is null ? [] : Channel(0);

    /// <summary>About the region's normal.</summary>
    public Span<double> Vorticity => vorticity is null ? [] : Channel(1);

    public Span<double> Speed => velocity is null ? [] : Channel(2);

    public Span<double> EddyViscosity => eddies is null ? [] : Channel(3);

    /// <summary>The owning rank, plus the fraction of the pixel that the edges of cells darken.</summary>
    public Span<double> Mesh => Channel(4);

    /// <summary>Collective.</summary>
    public void Sample(Region shown)
    {
        (region, left, top, level) = (shown, shown.Left, shown.Top, shown.Centre[shown.Normal]);
        (Width, Height) = ((int)(Longest / Math.Max(1, region.Aspect)), (int)(Longest * Math.Min(1, region.Aspect)));
        var all = pixels.AsSpan(0, Channels * Width * Height);
        all.Fill(double.NegativeInfinity);
        var cells = Enumerable.Range(0, snapshot.Cells.Length / nodesPerCell).Where(IsInView).ToList();
        // Curved cells are split into flat triangles, all alike so that no crack opens between them.
        var count = snapshot.Nodes.Ranks.Sum((long)cells.Count);
        var splits = snapshot.Order == 1 ? 1 : Math.Clamp((int)Math.Sqrt(TrianglesPerView / (count + 1.0)), 2, MaxSplits);
        Span<double> outline = stackalloc double[16];
        foreach (var cell in cells)
        {
            var corners = Outline(cell, outline);
            for (var corner = 2; corner < corners; corner++)
                DrawPatch(cell, splits, outline[..4], outline.Slice(4 * corner - 4, 4), outline.Slice(4 * corner, 4));
        }
        snapshot.Nodes.Ranks.Max(all);
    }

    /// <summary>Where the centre of a pixel is.</summary>
    public Vec3 PointAt(int pixel)
    {
        var across = left + (pixel % Width + 0.5) * region.Width / Width;
        var up = top - (pixel / Width + 0.5) * region.Height / Height;
        return region.Normal switch { 0 => new(level, across, up), 1 => new(across, level, up), _ => new(across, up, level) };
    }

    private static NodalField? Find(Snapshot snapshot, string name) =>
        snapshot.Fields.FirstOrDefault(field => field.Name == name);

    private Span<double> Channel(int channel) => pixels.AsSpan(channel * Width * Height, Width * Height);

    private double Coordinate(int cell, int node, int axis) =>
        snapshot.Points[snapshot.Cells[cell * nodesPerCell + node] * snapshot.Dimension + axis];

    private bool IsInView(int cell) =>
        (snapshot.Dimension == 2 || Overlaps(cell, region.Normal, 0))
        && Overlaps(cell, region.Across, region.Width) && Overlaps(cell, region.Up, region.Height);

    private bool Overlaps(int cell, int axis, double length)
    {
        double low = double.MaxValue, high = double.MinValue;
        for (var node = 0; node < nodesPerCell; node++)
            (low, high) = (Math.Min(low, Coordinate(cell, node, axis)), Math.Max(high, Coordinate(cell, node, axis)));
        // A curved edge may bulge past its nodes.
        var reach = length == 0 ? 0 : length / 2 + (high - low) / 4;
        return low - reach <= region.Centre[axis] && region.Centre[axis] <= high + reach;
    }

    /// <summary>The polygon in which a cell meets the plane, as four barycentric coordinates for each corner.</summary>
    private int Outline(int cell, Span<double> corners)
    {
        corners.Clear();
        if (snapshot.Dimension == 2)
        {
            corners[0] = corners[5] = corners[10] = 1;
            return 3;
        }
        var count = 0;
        for (var above = 0; above < 4; above++)
        {
            var rise = Coordinate(cell, above, region.Normal) - level;
            // Taking the second vertex's edges backwards keeps a quadrilateral's corners in order.
            var backwards = count == 2;
            for (var k = 0; k < 4 && rise > 0; k++)
            {
                var below = backwards ? 3 - k : k;
                var fall = level - Coordinate(cell, below, region.Normal);
                if (fall < 0)
                    continue;
                corners[4 * count + above] = fall / (rise + fall);
                corners[4 * count++ + below] = rise / (rise + fall);
            }
        }
        return count;
    }

    private void DrawPatch(int cell, int splits, ReadOnlySpan<double> a, ReadOnlySpan<double> b, ReadOnlySpan<double> c)
    {
        Span<double> shapes = stackalloc double[nodesPerCell];
        for (var i = 0; i <= splits; i++)
        {
            for (var j = 0; i + j <= splits; j++)
            {
                var corner = Corner(i, j);
                for (var k = 0; k < 4; k++)
                    corner[Lambda + k] = ((splits - i - j) * a[k] + i * b[k] + j * c[k]) / splits;
                Simplex.Shapes(corner.Slice(Lambda, snapshot.Dimension + 1), snapshot.Order, shapes);
                Evaluate(snapshot.Cells.AsSpan(cell * nodesPerCell, nodesPerCell), shapes, corner);
            }
        }
        for (var i = 0; i < splits; i++)
        {
            for (var j = 0; i + j < splits; j++)
            {
                DrawTriangle(Corner(i, j), Corner(i + 1, j), Corner(i, j + 1));
                if (i + j + 1 < splits)
                    DrawTriangle(Corner(i + 1, j + 1), Corner(i + 1, j), Corner(i, j + 1));
            }
        }
    }

    private Span<double> Corner(int i, int j) => lattice.AsSpan((i * (MaxSplits + 1) + j) * CornerSize, CornerSize);

    private void Evaluate(ReadOnlySpan<int> nodes, ReadOnlySpan<double> shapes, Span<double> corner)
    {
        corner[0] = (Interpolate(position, region.Across, nodes, shapes) - left) * Width / region.Width - 0.5;
        corner[1] = (top - Interpolate(position, region.Up, nodes, shapes)) * Height / region.Height - 0.5;
        if (pressure is not null)
            corner[Fields] = Interpolate(pressure, 0, nodes, shapes);
        if (vorticity is not null)
            corner[Fields + 1] = Interpolate(vorticity, vorticity.Components == 1 ? 0 : region.Normal, nodes, shapes);
        if (eddies is not null)
            corner[Fields + 3] = Math.Max(0, Interpolate(eddies, 0, nodes, shapes));
        var squares = 0.0;
        for (var axis = 0; axis < velocity?.Components; axis++)
        {
            var component = Interpolate(velocity, axis, nodes, shapes);
            squares += component * component;
        }
        corner[Fields + 2] = Math.Sqrt(squares);
    }

    private static double Interpolate(NodalField field, int component, ReadOnlySpan<int> nodes, ReadOnlySpan<double> shapes)
    {
        var sum = 0.0;
        for (var node = 0; node < nodes.Length; node++)
            sum += shapes[node] * field.Values[nodes[node] * field.Components + component];
        return sum;
    }

    private void DrawTriangle(ReadOnlySpan<double> a, ReadOnlySpan<double> b, ReadOnlySpan<double> c)
    {
        var (firstColumn, lastColumn) = Covered(a[0], b[0], c[0], Width);
        var (firstRow, lastRow) = Covered(a[1], b[1], c[1], Height);
        var area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
        if (firstColumn > lastColumn || firstRow > lastRow || !(Math.Abs(area) > 1e-12))
            return;

        // The gradients of the weights of b and c, and from them the cell's height in pixels over each of its faces.
        var (bx, by, cx, cy) = ((c[1] - a[1]) / area, (a[0] - c[0]) / area, (a[1] - b[1]) / area, (b[0] - a[0]) / area);
        for (var k = 0; k < heights.Length; k++)
        {
            var (db, dc) = (b[Lambda + k] - a[Lambda + k], c[Lambda + k] - a[Lambda + k]);
            var (gx, gy) = (db * bx + dc * cx, db * by + dc * cy);
            heights[k] = 1 / Math.Sqrt(gx * gx + gy * gy);
        }

        var (size, rank) = (Width * Height, snapshot.Nodes.Ranks.Rank);
        for (var row = firstRow; row <= lastRow; row++)
        {
            for (var column = firstColumn; column <= lastColumn; column++)
            {
                var (wb, wc) = ((column - a[0]) * bx + (row - a[1]) * by, (column - a[0]) * cx + (row - a[1]) * cy);
                var wa = 1 - wb - wc;
                if (wa < -Slack || wb < -Slack || wc < -Slack)
                    continue;
                var pixel = row * Width + column;
                for (var k = 0; k < Channels - 1; k++)
                    pixels[k * size + pixel] = wa * a[Fields + k] + wb * b[Fields + k] + wc * c[Fields + k];
                var darkness = 0.0;
                for (var k = 0; k < heights.Length; k++)
                {
                    var distance = (wa * a[Lambda + k] + wb * b[Lambda + k] + wc * c[Lambda + k]) * heights[k];
                    // Edges closer than a few pixels fade, or a fine mesh would hide its partition.
                    if (distance < 1)
                        darkness = Math.Max(darkness, (1 - Math.Abs(distance)) * Math.Clamp(heights[k] / 5, 0.45, 0.95));
                }
                pixels[(Channels - 1) * size + pixel] = rank + darkness;
            }
        }
    }

    /// <summary>The pixels whose centres lie between three coordinates.</summary>
    private static (int First, int Last) Covered(double a, double b, double c, int count)
    {
        var (low, high) = (Math.Min(a, Math.Min(b, c)) - Slack, Math.Max(a, Math.Max(b, c)) + Slack);
        return ((int)Math.Max(0, Math.Ceiling(low)), (int)Math.Min(count - 1, Math.Floor(high)));
    }
}
