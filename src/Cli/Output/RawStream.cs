using System.Runtime.InteropServices;

namespace ParFsi.Cli.Output;

/// <summary>
/// Writes to a file descriptor, and does nothing else. .NET's console sends escape codes to whatever looks like a terminal,
/// as mpiexec's pipes do; its FileStream keeps its own offset, and so would write over what PETSc prints to a log.
/// </summary>
internal sealed partial class RawStream(int descriptor) : Stream
{
    private const int Interrupted = 4, WouldBlock = 11;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>A reader that has gone away must not end a run, so failures are dropped.</summary>
    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            var written = Write(descriptor, buffer, buffer.Length);
            if (written >= 0)
                buffer = buffer[(int)written..];
            else if (Marshal.GetLastPInvokeError() is Interrupted or WouldBlock)
                Thread.Sleep(1);
            else
                return;
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint Write(int descriptor, ReadOnlySpan<byte> bytes, nint count);
}
