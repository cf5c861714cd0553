using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using ParFsi.IO.Previews;

namespace ParFsi.Reports.Plots;

/// <summary>A plot of a region of space: a field, or bodies with arrows.</summary>
internal sealed class Map
{
    private const int LeftMargin = 72, BottomMargin = 44;

    private readonly PlotModel model = Style.Model();
    private readonly int height;
    private readonly double metres, pixelsPerMetre;

    public Map(Region region, ColourScale? scale = null, string quantity = "")
    {
        // A flat map is too low for a colour bar at its side.
        var isFlat = region.Aspect < 0.6;
        var (top, right) = isFlat ? (scale is null ? 10 : 68, 24) : (10, Style.BarMargin);
        var room = Style.Width - LeftMargin - right;
        var inner = Math.Min(region.Aspect, 1.25) * room;
        var spare = room - inner / region.Aspect;
        (height, pixelsPerMetre) = (top + (int)inner + BottomMargin, inner / region.Height);
        model.Padding = new(0);
        model.PlotMargins = new(LeftMargin + spare / 2, top, right + spare / 2, BottomMargin);
        (var unit, metres) =
            Math.Max(region.Width, region.Height) switch { < 1e-4 => ("µm", 1e-6), < 1 => ("mm", 1e-3), _ => ("m", 1) };
        AddAxis(AxisPosition.Bottom, $"{Vec3.AxisName(region.Across)} ({unit})", region.Left, region.Width);
        AddAxis(AxisPosition.Left, $"{Vec3.AxisName(region.Up)} ({unit})", region.Top - region.Height, region.Height);
        if (scale is not null)
            model.Axes.Add(scale.Bar(quantity, isFlat ? AxisPosition.Top : AxisPosition.Right));
    }

    public void Fill(byte[] png) => Style.Fill(model, png, smooth: true);

    public void Disc(Tube body, OxyColor fill, bool stressed = false) => model.Annotations.Add(new EllipseAnnotation
    {
        X = body.Centre.X / metres,
        Y = body.Centre.Y / metres,
        Width = body.Diameter / metres,
        Height = body.Diameter / metres,
        Fill = fill,
        Stroke = stressed ? Style.Ink : Style.Grey,
        StrokeThickness = stressed ? 2.5 : 0.8,
        ToolTip = body.Name,
    });

    public void Outline(Tube vessel) => Disc(vessel, OxyColors.Undefined, stressed: true);

    public void Outline(Box box) => model.Annotations.Add(new RectangleAnnotation
    {
        MinimumX = box.Lower.X / metres,
        MaximumX = box.Upper.X / metres,
        MinimumY = box.Lower.Y / metres,
        MaximumY = box.Upper.Y / metres,
        Fill = OxyColors.Undefined,
        Stroke = Style.Ink,
        StrokeThickness = 2.5,
    });

    public void Arrow(Vec3 from, Vec3 to)
    {
        // The head is a fixed share of the arrow, in units of the line's thickness.
        var pixels = (to - from).Length * pixelsPerMetre;
        var thickness = Math.Clamp(pixels / 10, 0.7, 2);
        model.Annotations.Add(new ArrowAnnotation
        {
            StartPoint = new(from.X / metres, from.Y / metres),
            EndPoint = new(to.X / metres, to.Y / metres),
            Color = OxyColors.Black,
            StrokeThickness = thickness,
            HeadLength = Math.Min(4, 0.6 * pixels / thickness),
            HeadWidth = Math.Min(2, 0.3 * pixels / thickness),
        });
    }

    /// <summary>A path, with a dot at its end.</summary>
    /// <param name="size">That of the longest path beside it.</param>
    public void Trail(IReadOnlyList<Vec3> path, double size)
    {
        var thickness = Math.Clamp(size * pixelsPerMetre / 20, 0.6, 1.6);
        var line = new PolylineAnnotation
        {
            Color = OxyColors.Black,
            LineStyle = LineStyle.Solid,
            StrokeThickness = thickness,
            MinimumSegmentLength = 0,
        };
        line.Points.AddRange(path.Select(point => new DataPoint(point.X / metres, point.Y / metres)));
        model.Annotations.Add(line);
        model.Annotations.Add(
            new PointAnnotation { X = line.Points[^1].X, Y = line.Points[^1].Y, Size = 2 * thickness, Fill = OxyColors.Black });
    }

    public string ToSvg() => SvgCanvas.Draw(model, Style.Width, height);

    private void AddAxis(AxisPosition position, string title, double start, double length) =>
        model.Axes.Add(
            Style.Axis(new LinearAxis { Minimum = start / metres, Maximum = (start + length) / metres }, position, title));
}
