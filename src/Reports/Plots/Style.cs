using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace ParFsi.Reports.Plots;

/// <summary>The look that all plots share. They have one width, at which their text is still legible on a phone.</summary>
internal static class Style
{
    public const int Width = 480;

    /// <summary>The room on the right for a colour bar.</summary>
    public const int BarMargin = 98;

    public static OxyColor Ink { get; } = OxyColor.FromUInt32(0xff26313d);

    public static OxyColor Grey { get; } = OxyColor.FromUInt32(0xff8792a0);

    public static OxyColor Pale { get; } = OxyColor.FromUInt32(0xffb4bdc8);

    public static OxyColor Faint { get; } = OxyColor.FromUInt32(0xffe6eaee);

    public static PlotModel Model() =>
        new() { DefaultFontSize = 13, TextColor = Ink, PlotAreaBorderColor = Grey, Padding = new(4, 8, 12, 4) };

    public static T Axis<T>(T axis, AxisPosition position, string title) where T : Axis
    {
        (axis.Position, axis.Title, axis.TitleFontSize, axis.ClipTitle) = (position, Literal(title, 56), 14, false);
        (axis.TicklineColor, axis.MajorTickSize, axis.MinorTickSize, axis.AxisTitleDistance) = (Grey, 4, 0, 8);
        axis.IntervalLength = position is AxisPosition.Bottom or AxisPosition.Top ? 70 : 45;
        axis.LabelFormatter = value => Number.Text(value, 7);
        return axis;
    }

    /// <summary>A user's text, cut to fit, in which OxyPlot finds no subscript or superscript.</summary>
    public static string Literal(string text, int length) =>
        (text.Length > length ? text[..(length - 1)] + "…" : text).Replace("_{", "_\u200b{").Replace("^{", "^\u200b{");

    /// <summary>Lays a PNG over the whole plot area.</summary>
    public static void Fill(PlotModel model, byte[] png, bool smooth)
    {
        PlotLength none = new(0, PlotLengthUnit.RelativeToPlotArea), all = new(1, PlotLengthUnit.RelativeToPlotArea);
        model.Annotations.Add(new ImageAnnotation
        {
            ImageSource = new(png),
            X = none,
            Y = none,
            Width = all,
            Height = all,
            HorizontalAlignment = HorizontalAlignment.Left,
            VerticalAlignment = VerticalAlignment.Top,
            Interpolate = smooth,
        });
    }
}
