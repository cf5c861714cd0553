using System.Buffers.Binary;
using System.Numerics;

namespace ParFsi.IO.MeshFiles;

/// <summary>
/// The bytes of an HDF5 file, which verify each object header's checksums as it is reached. PureHDF does not, and would
/// believe a corrupt length. The layout is that of version 2 headers in the HDF5 file format specification.
/// </summary>
internal sealed class CheckedHdfStream(byte[] bytes) : MemoryStream(bytes, writable: false)
{
    private const int Continuation = 0x10, ChecksumBytes = 4;

    private readonly byte[] bytes = bytes;
    private readonly HashSet<long> verified = [];

    // In a derived stream, every other way to read a block comes through here.
    public override int Read(byte[] buffer, int offset, int count)
    {
        if (Position < Length && bytes.AsSpan((int)Position).StartsWith("OHDR\u0002"u8) && verified.Add(Position))
        {
            var (start, flags) = ((int)Position, bytes[Position + 5]);
            var (sizeAt, width) = (6 + (flags & 0x20) / 2 + (flags & 0x10) / 4, 1 << (flags & 3));
            Verify(start, sizeAt + width + Number(start + sizeAt, width) + ChecksumBytes, sizeAt + width, 4 + (flags & 4) / 2);
        }
        return base.Read(buffer, offset, count);
    }

    /// <param name="first">Where the block's messages start within it.</param>
    /// <param name="prefix">The bytes before each message's data.</param>
    private void Verify(long start, long length, int first, int prefix)
    {
        var end = start + length - ChecksumBytes;
        if (start < 0 || start > Length || length < first + ChecksumBytes || length > Length - start
            || Lookup3(bytes.AsSpan((int)start..(int)end)) != Number(end, ChecksumBytes))
        {
            throw new InvalidDataException($"the header at byte {start} fails its checksum");
        }
        for (var at = start + first; at + prefix <= end; at += prefix + Number(at + 1, 2))
        {
            if (bytes[at] != Continuation)
                continue;
            var width = (int)Number(at + 1, 2) / 2;
            if (Number(at + prefix, width) is var next && verified.Add(next))
                Verify(next, Number(at + prefix + width, width), "OCHK".Length, prefix);
        }
    }

    private long Number(long at, int width)
    {
        Span<byte> padded = stackalloc byte[8];
        bytes.AsSpan((int)at, width).CopyTo(padded);
        return BinaryPrimitives.ReadInt64LittleEndian(padded);
    }

    /// <summary>Bob Jenkins's lookup3 hash, with a seed of 0.</summary>
    private static uint Lookup3(ReadOnlySpan<byte> data)
    {
        Span<uint> state = stackalloc uint[3];
        state.Fill(0xDEADBEEF + (uint)data.Length);
        for (var i = 0; i < data.Length; i++)
        {
            state[i / 4 % 3] += (uint)data[i] << 8 * (i % 4);
            for (var round = 0; round < 6 && i % 12 == 11 && i + 1 < data.Length; round++)
            {
                var (a, b, c) = (round % 3, (round + 1) % 3, (round + 2) % 3);
                state[a] = (state[a] - state[c]) ^ BitOperations.RotateLeft(state[c], MixTurns[round]);
                state[c] += state[b];
            }
        }
        for (var round = 0; round < 7; round++)
        {
            var (to, from) = ((round + 2) % 3, (round + 1) % 3);
            state[to] = (state[to] ^ state[from]) - BitOperations.RotateLeft(state[from], FinalTurns[round]);
        }
        return state[2];
    }

    private static ReadOnlySpan<byte> MixTurns => [4, 6, 8, 16, 19, 4];

    private static ReadOnlySpan<byte> FinalTurns => [14, 11, 25, 16, 4, 14, 24];
}
