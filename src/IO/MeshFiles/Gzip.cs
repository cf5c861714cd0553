using System.Buffers.Binary;
using System.IO.Compression;

namespace ParFsi.IO.MeshFiles;

/// <summary>Unpacks gzip in memory.</summary>
internal static class Gzip
{
    public static bool Holds(ReadOnlySpan<byte> bytes) => bytes is [0x1F, 0x8B, ..];

    /// <summary>Null if the content is larger than an array.</summary>
    /// <exception cref="InputException">The bytes are truncated or corrupt.</exception>
    public static byte[]? Unpack(byte[] packed, string source)
    {
        GZipStream Open() => new(new MemoryStream(packed), CompressionMode.Decompress);
        try
        {
            // Measuring first costs a second pass, but no memory for what is then refused.
            var (length, buffer) = (0L, new byte[1 << 16]);
            using GZipStream first = Open(), second = Open();
            while (length <= Array.MaxLength && first.Read(buffer) is > 0 and var count)
                length += count;
            if (length > Array.MaxLength)
                return null;

            // GZipStream ends quietly where its input does. A whole file ends with the length of its last member.
            if (packed.Length < 18 || BinaryPrimitives.ReadUInt32LittleEndian(packed.AsSpan(^4)) > length)
                throw new InvalidDataException();
            var content = new byte[length];
            second.ReadExactly(content);
            return content;
        }
        catch (InvalidDataException)
        {
            throw new InputException($"{source}: the gzip file is truncated or corrupt. Pack or copy it again.");
        }
    }
}
