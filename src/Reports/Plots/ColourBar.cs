using OxyPlot;
using OxyPlot.Axes;
using ParFsi.IO.Previews;

namespace ParFsi.Reports.Plots;

/// <summary>A colour scale in a plot.</summary>
internal static class ColourBar
{
    public static OxyColor Colour(this ColourScale scale, double value) => Opaque(scale.ColourOf(scale.BandOf(value)));

    public static LinearColorAxis Bar(this ColourScale scale, string title, AxisPosition position = AxisPosition.Right)
    {
        var colours = Enumerable.Range(0, ColourScale.Bands).Select(band => Opaque(scale.ColourOf(band)));
        // Long labels would not fit, so their power of ten goes into the unit.
        var power = scale.High is >= 0.05 and < 1e4 ? 0 : 3 * (int)Math.Floor(Math.Log10(scale.High) / 3);
        var factor = Math.Pow(10, power);
        if (power != 0)
        {
            var exponent = string.Concat($"{power}".Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']));
            title = title.Replace("(", $"(10{exponent} ").Replace(" dimensionless", "");
        }
        var bar = new LinearColorAxis { Minimum = scale.Low / factor, Maximum = scale.High / factor, Palette = new(colours) };
        Style.Axis(bar, position, title);
        // OxyPlot makes the bar as wide as its ticks are long.
        (bar.MajorTickSize, bar.AxisDistance) = (12, 6);
        return bar;
    }

    private static OxyColor Opaque(uint colour) => OxyColor.FromUInt32(0xff000000 | colour);
}
