using OxyPlot;
using OxyPlot.Axes;

namespace ParFsi.IO.Reports.Plots;

/// <summary>Colours for a range of values. Those beyond it take the end colours.</summary>
internal sealed record ColourScale(double Low, double High)
{
    // An odd count gives zero a band of its own.
    private const int Bands = 41;
    private const uint NoValue = 0xcfd5dc;

    private static readonly uint[] Diverging = Blend([0x123f7a, 0x3b86c0, 0xa6cee6, 0xfbfbf9, 0xf7bd9c, 0xd8604a, 0x7d0d24]);
    private static readonly uint[] Sequential = Blend([0xfdfce6, 0xbfe4b2, 0x56b9c0, 0x2374b2, 0x16255f]);

    /// <summary>Whether bodies and the bar are lightened, for arrows to show on them.</summary>
    public bool IsPale { get; init; }

    private uint[] Palette => Low == -High ? Diverging : Sequential;

    /// <summary>Blue for negative values and red for positive ones, up to the given size.</summary>
    public static ColourScale Around(double size) => size > 0 && double.IsFinite(size) ? new(-size, size) : new(-1, 1);

    public static ColourScale UpTo(double size) => new(0, size > 0 && double.IsFinite(size) ? size : 1);

    /// <summary>A colour part of the way between two, all as 0xRRGGBB.</summary>
    public static uint Mix(uint from, uint to, double share) =>
        OxyColor.Interpolate(OxyColor.FromUInt32(from), OxyColor.FromUInt32(to), share).ToUint();

    public OxyColor Colour(double value) => ColourOf(Band((value - Low) * Bands / (High - Low)));

    /// <summary>A PNG of values, row by row from the top. Those that are not finite are grey.</summary>
    public byte[] Paint(ReadOnlySpan<double> values, int width)
    {
        var pixels = new byte[values.Length];
        var perBand = Bands / (High - Low);
        for (var i = 0; i < pixels.Length; i++)
            pixels[i] = (byte)Band((values[i] - Low) * perBand);
        return Png.Encode(pixels, width, Palette);
    }

    public LinearColorAxis Bar(string title, AxisPosition position = AxisPosition.Right)
    {
        var colours = new OxyColor[Bands];
        for (var band = 0; band < Bands; band++)
            colours[band] = ColourOf(band);
        // Long labels would not fit, so their power of ten goes into the unit.
        var power = High is >= 0.05 and < 1e4 ? 0 : 3 * (int)Math.Floor(Math.Log10(High) / 3);
        var factor = Math.Pow(10, power);
        if (power != 0)
        {
            var exponent = string.Concat($"{power}".Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']));
            title = title.Replace("(", $"(10{exponent} ").Replace(" dimensionless", "");
        }
        var bar = new LinearColorAxis { Minimum = Low / factor, Maximum = High / factor, Palette = new(colours) };
        Frame.Axis(bar, position, title);
        // OxyPlot makes the bar as wide as its ticks are long.
        (bar.MajorTickSize, bar.AxisDistance) = (12, 6);
        return bar;
    }

    private OxyColor ColourOf(int band) => OxyColor.FromUInt32(0xff000000 | Mix(Palette[band], 0xffffff, IsPale ? 0.4 : 0));

    private static int Band(double place) => place switch
    {
        >= 0 and < Bands => (int)place,
        >= Bands and < double.PositiveInfinity => Bands - 1,
        < 0 and > double.NegativeInfinity => 0,
        _ => Bands,
    };

    private static uint[] Blend(uint[] stops)
    {
        var colours = new uint[Bands + 1];
        for (var band = 0; band < Bands; band++)
        {
            var place = band * (stops.Length - 1.0) / (Bands - 1);
            var stop = Math.Min((int)place, stops.Length - 2);
            colours[band] = Mix(stops[stop], stops[stop + 1], place - stop);
        }
        colours[Bands] = NoValue;
        return colours;
    }
}
