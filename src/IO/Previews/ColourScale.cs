namespace ParFsi.IO.Previews;

/// <summary>Colours for a range of values. Those beyond it take the end colours.</summary>
public sealed record ColourScale(double Low, double High)
{
    // An odd count gives zero a band of its own.
    public const int Bands = 41;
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
    public static uint Mix(uint from, uint to, double share)
    {
        uint Channel(int shift) => (uint)((byte)(from >> shift) * (1 - share) + (byte)(to >> shift) * share) << shift;
        return Channel(16) | Channel(8) | Channel(0);
    }

    public int BandOf(double value) => Band((value - Low) * Bands / (High - Low));

    public uint ColourOf(int band) => Mix(Palette[band], 0xffffff, IsPale ? 0.4 : 0);

    /// <summary>A PNG of values, row by row from the top. Those that are not finite are grey.</summary>
    public byte[] Paint(ReadOnlySpan<double> values, int width)
    {
        var pixels = new byte[values.Length];
        var perBand = Bands / (High - Low);
        for (var i = 0; i < pixels.Length; i++)
            pixels[i] = (byte)Band((values[i] - Low) * perBand);
        return Png.Encode(pixels, width, Palette);
    }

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
