using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace ParFsi.Reports.Plots;

/// <summary>Curves on two axes. The size of its SVG is bounded, however long the curves are.</summary>
internal sealed class LineChart(ChartAxis x, ChartAxis y, params IEnumerable<Curve> curves)
{
    /// <summary>As many as the palette can tell apart.</summary>
    public const int MaxCurves = 8;

    /// <summary>A longer curve is thinned, and has no markers past <see cref="MaxMarkers"/>.</summary>
    internal const int MaxCurvePoints = 1600, MaxMarkers = 50;

    private const int Height = 310, MaxPoints = 3 * MaxCurvePoints;

    // After Okabe and Ito: distinct to colour-blind readers too.
    private static readonly uint[] Palette =
        [0xff0072b2, 0xffd55e00, 0xff009e73, 0xffcc79a7, 0xffe69f00, 0xff56b4e9, 0xff6b4c9a, 0xff8c6d31];

    public List<Curve> Curves { get; } = [.. curves];

    /// <summary>Whether the y axis includes zero, with a line there.</summary>
    public bool ZeroLine { get; init; }

    /// <summary>Labelled vertical lines.</summary>
    internal List<ChartMark> Marks { get; } = [];

    internal bool IsEmpty => !Curves.Exists(curve => Shown(curve).Count > 0);

    /// <summary>A chart of these curves whose y axis is logarithmic if that suits them.</summary>
    internal static LineChart Fitting(ChartAxis x, string title, List<Curve> curves) =>
        new(x, ChartAxis.Fitting(title, curves.SelectMany(curve => curve.Y)), curves);

    /// <summary>A file of its own, with the legend inside.</summary>
    public string ToSvg()
    {
        var model = Model();
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomLeft,
            LegendOrientation = LegendOrientation.Horizontal,
        });
        return SvgCanvas.Draw(model, Style.Width, Height + 20 + 8 * Curves.Count);
    }

    /// <summary>For a page, which sets the legend as text that wraps.</summary>
    internal string ToSvgWithoutLegend() => SvgCanvas.Draw(Model(), Style.Width, Height);

    internal OxyColor ColourOf(int curve) => Colour(Curves[curve].Colour ?? curve);

    private static OxyColor Colour(int place) => place switch
    {
        Curve.Neutral => Style.Ink,
        Curve.Crowd => Style.Pale,
        _ => OxyColor.FromUInt32(Palette[place % Palette.Length]),
    };

    private PlotModel Model()
    {
        var model = Style.Model();
        var (across, up) = (Build(x, AxisPosition.Bottom), Build(y, AxisPosition.Left));
        model.Axes.Add(across);
        model.Axes.Add(up);
        double least = double.MaxValue, most = double.MinValue;
        for (var index = 0; index < Curves.Count; index++)
        {
            var (curve, colour) = (Curves[index], ColourOf(index));
            var limit = Math.Clamp(MaxPoints / Curves.Count, 100, curve.Stroke == Stroke.None ? 400 : MaxCurvePoints);
            var shown = Thinned(curve, Shown(curve), limit);
            model.Series.Add(Line(curve, shown, colour));
            if (curve.Errors is not null && shown.Count <= MaxMarkers)
                model.Series.Add(ErrorBars(curve, shown, colour));
            foreach (var i in shown)
                (least, most) = (Math.Min(least, curve.Y[i]), Math.Max(most, curve.Y[i]));
        }
        // Round-off is not worth magnifying.
        up.MinimumRange = y.Logarithmic || least > most ? 0 : 1e-4 * Math.Max(Math.Abs(least), Math.Abs(most));
        if (ZeroLine && least <= most)
        {
            (least, most) = (Math.Min(least, 0), Math.Max(most, 0));
            (up.Minimum, up.Maximum) = (least - 0.08 * (most - least), most + 0.08 * (most - least));
            model.Annotations.Add(new LineAnnotation
            {
                Type = LineAnnotationType.Horizontal,
                Color = Style.Ink,
                LineStyle = LineStyle.Solid,
            });
        }
        foreach (var mark in Marks)
        {
            // Only a series widens an axis, so an unseen one makes room for the mark.
            model.Series.Add(new LineSeries { LineStyle = LineStyle.None, Points = { new(mark.X, least) } });
            model.Annotations.Add(new LineAnnotation
            {
                Type = LineAnnotationType.Vertical,
                X = mark.X,
                Text = mark.Text,
                TextLinePosition = mark.Height,
                Color = Colour(mark.Colour),
                TextColor = Colour(mark.Colour),
                StrokeThickness = 1.5,
            });
        }
        return model;
    }

    private static Axis Build(ChartAxis settings, AxisPosition position)
    {
        Axis kind = settings.Logarithmic ? new LogarithmicAxis { Base = settings.Counts ? 2 : 10 } : new LinearAxis();
        var axis = Style.Axis(kind, position, settings.Title);
        (axis.Minimum, axis.Maximum, axis.MinimumPadding, axis.MaximumPadding) = (settings.Minimum, settings.Maximum, 0.04, 0.04);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, Style.Faint);
        if (settings.Logarithmic)
            axis.MinorTickSize = 2;
        else if (settings.Counts || settings.Categories is not null)
            axis.MinimumMajorStep = 1;
        if (settings is { Logarithmic: true, Counts: true })
            axis.LabelFormatter = value =>
                Math.Abs(value - Math.Round(value)) < 1e-6 ? Number.Count((long)Math.Round(value)) : "";
        if (settings.Categories is { } names)
        {
            (axis.Minimum, axis.Maximum, axis.MajorStep) = (-0.5, names.Count - 0.5, (names.Count + 5) / 6);
            axis.LabelFormatter = value =>
                Style.Literal(names[Math.Clamp((int)Math.Round(value), 0, names.Count - 1)], 54 / Math.Min(6, names.Count));
        }
        return axis;
    }

    private static LineSeries Line(Curve curve, List<int> shown, OxyColor colour)
    {
        var line = new LineSeries
        {
            Title = curve.Name is null ? null : Style.Literal(curve.Name, 56),
            Color = colour,
            StrokeThickness = curve.Thickness ?? (curve.Stroke == Stroke.Solid ? 1.7 : 1.4),
            LineStyle = curve.Stroke switch
            {
                Stroke.Solid => LineStyle.Solid,
                Stroke.Dashed => LineStyle.Dash,
                Stroke.Dotted => LineStyle.Dot,
                _ => LineStyle.None,
            },
            MarkerOutline = curve.Bound == Bound.Above ? Triangle(-1) : Triangle(1),
            MarkerType = curve.Bound != Bound.None ? MarkerType.Custom
                : curve.Colour == Curve.Neutral && curve.Stroke == Stroke.None ? MarkerType.Diamond
                : curve.Stroke == Stroke.None || curve.Markers && shown.Count <= MaxMarkers ? MarkerType.Circle
                : MarkerType.None,
            MarkerFill = colour,
            MarkerSize = curve.Stroke == Stroke.None ? 4 : 3.3,
            MinimumSegmentLength = 0,
        };
        line.Points.AddRange(shown.Select(i => new DataPoint(curve.X[i], curve.Y[i])));
        return line;
    }

    private static ScreenPoint[] Triangle(int down) => [new(0, 1.5 * down), new(-1.4, -down), new(1.4, -down)];

    private LineSeries ErrorBars(Curve curve, List<int> shown, OxyColor colour)
    {
        var bars = new LineSeries { Color = colour, StrokeThickness = 1.2, MinimumSegmentLength = 0 };
        foreach (var i in shown)
        {
            var (low, high) = (curve.Y[i] - curve.Errors![i], curve.Y[i] + curve.Errors[i]);
            if (Fits(y, high))
            {
                bars.Points.AddRange(
                    [new(curve.X[i], Fits(y, low) ? low : curve.Y[i]), new(curve.X[i], high), DataPoint.Undefined]);
            }
        }
        return bars;
    }

    private static bool Fits(ChartAxis axis, double value) => Math.Abs(value) < 1e100 && (value > 0 || !axis.Logarithmic);

    private List<int> Shown(Curve curve) =>
        [.. Enumerable.Range(0, curve.X.Length).Where(i => Fits(x, curve.X[i]) && Fits(y, curve.Y[i]))];

    /// <summary>Keeps the lowest and the highest point of each stretch, so that no peak is lost and nothing aliases.</summary>
    private static List<int> Thinned(Curve curve, List<int> points, int limit)
    {
        if (points.Count <= limit)
            return points;
        List<int> kept = [points[0]];
        foreach (var stretch in points.Chunk(2 * points.Count / limit + 1))
        {
            var (low, high) = (stretch.MinBy(i => curve.Y[i]), stretch.MaxBy(i => curve.Y[i]));
            kept.AddRange(Math.Min(low, high), Math.Max(low, high));
        }
        return [.. kept, points[^1]];
    }
}

/// <param name="Height">Where the label ends, as a share of the line.</param>
internal sealed record ChartMark(double X, string Text, int Colour, double Height = 1);
