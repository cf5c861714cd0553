using OxyPlot.Axes;
using ParFsi.IO.Previews;

namespace ParFsi.Reports.Plots;

/// <summary>A square matrix in colours.</summary>
internal static class HeatMap
{
    private const int MaxPixels = 400, MaxLabels = 14, MaxLetters = 14, MaxNamed = 60;

    /// <param name="entries">Row by row.</param>
    /// <param name="labels">Of the rows, which are forces, and of the columns, which are motions.</param>
    public static string Draw(double[] entries, IReadOnlyList<string> labels, ColourScale scale, string quantity)
    {
        var model = Style.Model();
        // A few names out of hundreds tell little, and take the room that the entries need.
        var (column, row) = labels.Count > MaxNamed ? ("column (motion)", "row (force)") : ("motion of", "force on");
        if (labels.Count > MaxNamed)
            labels = [.. labels.Select((_, index) => Number.Count(index + 1))];
        var margin = 44 + 8.1 * Math.Min(MaxLetters, labels.Max(label => label.Length));
        var side = Style.Width - Style.BarMargin - margin;
        model.Padding = new(0);
        model.PlotMargins = new(margin, 10, Style.BarMargin, margin);
        model.Axes.Add(Labelled(new() { Angle = -90 }, AxisPosition.Bottom, column, labels));
        model.Axes.Add(Labelled(new() { StartPosition = 1, EndPosition = 0 }, AxisPosition.Left, row, labels));
        model.Axes.Add(scale.Bar(quantity));

        var block = (labels.Count + MaxPixels - 1) / MaxPixels;
        var pixels = (labels.Count + block - 1) / block;
        Style.Fill(model, scale.Paint(Largest(entries, labels.Count, block, pixels), pixels), smooth: pixels > side);
        return SvgCanvas.Draw(model, Style.Width, (int)(10 + side + margin));
    }

    private static LinearAxis Labelled(LinearAxis axis, AxisPosition position, string title, IReadOnlyList<string> labels)
    {
        Style.Axis(axis, position, title);
        (axis.Minimum, axis.Maximum, axis.MajorStep) = (-0.5, labels.Count - 0.5, (labels.Count + MaxLabels - 1) / MaxLabels);
        axis.LabelFormatter = value => Style.Literal(labels[Math.Clamp((int)Math.Round(value), 0, labels.Count - 1)], MaxLetters);
        return axis;
    }

    /// <summary>The entry of largest size in each block.</summary>
    private static double[] Largest(double[] entries, int size, int block, int pixels)
    {
        var largest = new double[pixels * pixels];
        for (var i = 0; i < entries.Length; i++)
        {
            ref var kept = ref largest[i / size / block * pixels + i % size / block];
            kept = Math.MaxMagnitude(kept, entries[i]);
        }
        return largest;
    }
}
