using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace ParFsi.IO.Previews;

/// <summary>Compressed PNG of indexed colours. OxyPlot's own encoder does not compress.</summary>
internal static class Png
{
    private static ReadOnlySpan<byte> Signature => [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];

    /// <param name="pixels">Places in the palette, row by row from the top.</param>
    /// <param name="palette">Colours as 0xRRGGBB.</param>
    public static byte[] Encode(byte[] pixels, int width, uint[] palette)
    {
        var png = new MemoryStream();
        png.Write(Signature);

        byte[] header = [0, 0, 0, 0, 0, 0, 0, 0, /* bits */ 8, /* indexed */ 3, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(header, width);
        BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(4), pixels.Length / width);
        WriteChunk(png, "IHDR"u8, header);

        WriteChunk(png, "PLTE"u8, [.. palette.SelectMany(rgb => new[] { (byte)(rgb >> 16), (byte)(rgb >> 8), (byte)rgb })]);

        // Each row begins with its filter, which is 0 for none.
        var rows = new byte[pixels.Length / width * (width + 1)];
        for (var row = 0; row < pixels.Length / width; row++)
            Buffer.BlockCopy(pixels, row * width, rows, row * (width + 1) + 1, width);
        var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, new ZLibCompressionOptions { CompressionLevel = 3 }))
            zlib.Write(rows);
        WriteChunk(png, "IDAT"u8, packed.ToArray());
        WriteChunk(png, "IEND"u8, []);
        return png.ToArray();
    }

    /// <summary>Whether the bytes are a PNG whose chunks all match their checksums.</summary>
    public static bool IsIntact(ReadOnlySpan<byte> png)
    {
        if (png.Length <= Signature.Length || !png.StartsWith(Signature))
            return false;
        for (png = png[Signature.Length..]; png.Length >= 12;)
        {
            var length = BinaryPrimitives.ReadInt32BigEndian(png);
            if (length < 0 || length > png.Length - 12
                || Crc32.HashToUInt32(png[4..(8 + length)]) != BinaryPrimitives.ReadUInt32BigEndian(png[(8 + length)..]))
                return false;
            png = png[(12 + length)..];
        }
        return png.IsEmpty;
    }

    private static void WriteChunk(MemoryStream png, ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        byte[] chunk = [0, 0, 0, 0, .. type, .. data, 0, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(chunk, data.Length);
        BinaryPrimitives.WriteUInt32BigEndian(chunk.AsSpan(^4), Crc32.HashToUInt32(chunk.AsSpan(4..^4)));
        png.Write(chunk);
    }
}
