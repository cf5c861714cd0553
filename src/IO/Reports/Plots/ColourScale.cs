using OxyPlot;
using OxyPlot.Axes;

namespace ParFsi.IO.Reports.Plots;

/// <summary>Colours for the values from <paramref name="Low"/> to <paramref name="High"/>; those beyond take the end colours.</summary>
internal sealed record ColourScale(double Low, double High)
{
    // An odd count gives zero a band of its own.
    private const int Bands = 41;
    private const uint NoValue = 0xcfd5dc;

    private static readonly uint[] Diverging = Blend([0x123f7a, 0x3b86c0, 0xa6cee6, 0xfbfbf9, 0xf7bd9c, 0xd8604a, 0x7d0d24]);
    private static readonly uint[] Sequential = Blend([0xfdfce6, 0xbfe4b2, 0x56b9c0, 0x2374b2, 0x16255f]);

    private uint[] Palette => Low == -High ? Diverging : Sequential;

    /// <summary>Blue for negative values and red for positive ones, up to the given size.</summary>
    public static ColourScale Around(double size) => size > 0 && double.IsFinite(size) ? new(-size, size) : new(-1, 1);

    public static ColourScale UpTo(double size) => new(0, size > 0 && double.IsFinite(size) ? size : 1);

    public OxyColor Colour(double value) => OxyColor.FromUInt32(0xff000000 | Palette[Band(value)]);

    /// <summary>A PNG of values, row by row from the top. Those that are not finite are grey.</summary>
    public byte[] Paint(ReadOnlySpan<double> values, int width)
    {
        var pixels = new byte[values.Length];
        for (var i = 0; i < pixels.Length; i++)
            pixels[i] = (byte)Band(values[i]);
        return Png.Encode(pixels, width, Palette);
    }

    public LinearColorAxis Bar(string title)
    {
        var colours = new OxyColor[Bands];
        for (var band = 0; band < Bands; band++)
            colours[band] = OxyColor.FromUInt32(0xff000000 | Palette[band]);
        return Frame.Axis(new LinearColorAxis { Minimum = Low, Maximum = High, Palette = new(colours) }, AxisPosition.Right, title);
    }

    private int Band(double value) => double.IsFinite(value) ? (int)Math.Clamp((value - Low) / (High - Low) * Bands, 0, Bands - 1) : Bands;

    private static uint[] Blend(uint[] stops)
    {
        var colours = new uint[Bands + 1];
        for (var band = 0; band < Bands; band++)
        {
            var place = band * (stops.Length - 1.0) / (Bands - 1);
            var stop = Math.Min((int)place, stops.Length - 2);
            colours[band] = OxyColor.Interpolate(OxyColor.FromUInt32(stops[stop]), OxyColor.FromUInt32(stops[stop + 1]), place - stop).ToUint();
        }
        colours[Bands] = NoValue;
        return colours;
    }
}
