using System.Globalization;
using System.Net;
using System.Text;
using OxyPlot;

namespace ParFsi.Reports.Plots;

/// <summary>
/// Takes down what OxyPlot draws as SVG that can stand inside a page. OxyPlot's own exporter gives every plot the same
/// clip ids, and no viewBox to scale by.
/// </summary>
internal sealed class SvgCanvas : ClippingRenderContext
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;
    private readonly StringBuilder svg = new();
    private string? toolTip;

    public static string Draw(PlotModel model, int width, int height)
    {
        var canvas = new SvgCanvas { RendersToScreen = false };
        canvas.svg.Append(Invariant, $"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width} {height}' ")
            .Append("font-family='Helvetica,Arial,sans-serif' stroke-linejoin='round'>")
            .Append("<rect width='100%' height='100%' fill='#fff'/>");
        ((IPlotModel)model).Update(true);
        ((IPlotModel)model).Render(canvas, new OxyRect(0, 0, width, height));
        return canvas.svg.Append("</svg>").ToString();
    }

    public static string Css(OxyColor colour) => colour.IsVisible() ? $"#{colour.ToUint() & 0xffffff:x6}" : "none";

    public override void SetToolTip(string text) => toolTip = text;

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray, LineJoin lineJoin)
    {
        Points("polyline", points);
        Paint("polyline", OxyColors.Undefined, stroke, thickness, dashArray);
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray, LineJoin lineJoin)
    {
        Points("polygon", points);
        Paint("polygon", fill, stroke, thickness, dashArray);
    }

    public override void DrawRectangle(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        Box("rect", rect);
        svg.Append(" shape-rendering='crispEdges'");
        Paint("rect", fill, stroke, thickness, null);
    }

    public override void DrawEllipse(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        svg.Append("<ellipse cx='").Append(Tenths(rect.Center.X)).Append("' cy='").Append(Tenths(rect.Center.Y))
            .Append("' rx='").Append(Tenths(rect.Width / 2)).Append("' ry='").Append(Tenths(rect.Height / 2)).Append('\'');
        Paint("ellipse", fill, stroke, thickness, null);
    }

    public override void DrawImage(
        OxyImage source, double srcX, double srcY, double srcWidth, double srcHeight,
        double destX, double destY, double destWidth, double destHeight, double opacity, bool interpolate)
    {
        Box("image", new OxyRect(destX, destY, destWidth, destHeight));
        svg.Append(interpolate ? "" : " style='image-rendering:pixelated'")
            .Append(" preserveAspectRatio='none' href='data:image/png;base64,")
            .Append(Convert.ToBase64String(source.GetData())).Append("'/>");
    }

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotation,
        HorizontalAlignment horizontalAlignment, VerticalAlignment verticalAlignment, OxySize? maxSize)
    {
        var drop = verticalAlignment switch { VerticalAlignment.Top => 0.9, VerticalAlignment.Middle => 0.35, _ => -0.25 };
        var anchor = horizontalAlignment switch
        {
            HorizontalAlignment.Left => "start",
            HorizontalAlignment.Center => "middle",
            _ => "end",
        };
        svg.Append("<text transform='translate(").Append(Tenths(p.X)).Append(' ').Append(Tenths(p.Y))
            .Append(rotation == 0 ? "" : $") rotate({Tenths(rotation)}").Append(")' y='").Append(Tenths(drop * fontSize))
            .Append("' font-size='").Append(Tenths(fontSize)).Append("' text-anchor='").Append(anchor)
            .Append("' fill='").Append(Css(fill)).Append("'>").Append(WebUtility.HtmlEncode(text)).Append("</text>");
    }

    // The reader's font is not known. This is the width of digits in the widest of the usual ones.
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(0.62 * fontSize * text.Length, 1.15 * fontSize);

    // A nested svg element clips what it holds.
    protected override void SetClip(OxyRect clippingRectangle)
    {
        var box = clippingRectangle.Intersect(new OxyRect(0, 0, 1e4, 1e4));
        Box("svg", box);
        svg.Append(" viewBox='").AppendJoin(' ', Tenths(box.Left), Tenths(box.Top), Tenths(box.Width), Tenths(box.Height))
            .Append("'>");
    }

    protected override void ResetClip() => svg.Append("</svg>");

    private static string Tenths(double value) => (Math.Round(10 * value) / 10).ToString(Invariant);

    private void Box(string element, OxyRect box) =>
        svg.Append('<').Append(element).Append(" x='").Append(Tenths(box.Left)).Append("' y='").Append(Tenths(box.Top))
            .Append("' width='").Append(Tenths(box.Width)).Append("' height='").Append(Tenths(box.Height)).Append('\'');

    private void Points(string element, IList<ScreenPoint> points) =>
        svg.Append('<').Append(element).Append(" points='")
            .AppendJoin(' ', points.Select(point => $"{Tenths(point.X)},{Tenths(point.Y)}")).Append('\'');

    private void Paint(string element, OxyColor fill, OxyColor stroke, double thickness, double[]? dashes)
    {
        svg.Append(" fill='").Append(Css(fill)).Append('\'');
        if (stroke.IsVisible() && thickness > 0)
            svg.Append(" stroke='").Append(Css(stroke)).Append("' stroke-width='").Append(Tenths(thickness)).Append('\'');
        if (dashes is { Length: > 0 })
            svg.Append(" stroke-dasharray='").AppendJoin(' ', dashes.Select(dash => Tenths(dash * thickness))).Append(" '");
        svg.Append(toolTip is null ? "/>" : $"><title>{WebUtility.HtmlEncode(toolTip)}</title></{element}>");
    }
}
