using System.Runtime.CompilerServices;

namespace ParFsi.IO.Signals;

/// <summary>A text from some point on, without a copy. It can put one tab for each run of blanks between cells.</summary>
internal sealed class RowReader(string text, int start, bool joinsBlanks) : TextReader
{
    private int next = start;
    private bool isQuoted, isAfterCell, isGap;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Read(Span<char> buffer)
    {
        var length = 0;
        while (length < buffer.Length && next < text.Length)
        {
            var rest = text.AsSpan(next, Math.Min(text.Length - next, buffer.Length - length));
            var letter = rest[0];
            if (joinsBlanks && letter is ' ' or '\t' && !isQuoted)
            {
                (isGap, next) = (isAfterCell, next + 1);
                continue;
            }
            isAfterCell = letter is not ('\r' or '\n');
            if (isGap && isAfterCell)
                buffer[length++] = '\t';
            else
            {
                isQuoted = isAfterCell && isQuoted != (letter == '"');
                var count = joinsBlanks && rest.IndexOfAny(" \t\r\n\"") is >= 0 and var end ? Math.Max(1, end) : rest.Length;
                rest[..count].CopyTo(buffer[length..]);
                (length, next) = (length + count, next + count);
            }
            isGap = false;
        }
        return length;
    }
}
