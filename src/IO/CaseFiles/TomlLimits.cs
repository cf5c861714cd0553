using System.Text.RegularExpressions;
using static System.FormattableString;

namespace ParFsi.IO.CaseFiles;

/// <summary>Refuses TOML that is too long or too deep, before the parser spends seconds and gigabytes on it.</summary>
internal static partial class TomlLimits
{
    public static string TooDeep => $"tables and lists are nested more than the limit of {Limits.Nesting} deep.";

    /// <param name="placeOfLine">Lines count from 0.</param>
    public static void Check(string text, Func<int, string> placeOfLine)
    {
        // Loading the regular expressions would add to the start-up of every ordinary case.
        if (text.Length > Limits.ListItems || text.AsSpan().Count('[') + text.AsSpan().Count('{') > Limits.Nesting)
            Scan(text, placeOfLine);
    }

    private static void Scan(string text, Func<int, string> placeOfLine)
    {
        InputException Error(int at, string message) => new($"{placeOfLine(text.AsSpan(0, at).Count('\n'))}: {message}");

        Span<int> items = stackalloc int[Limits.Nesting + 1];
        var (tokens, depth, lineStart, key, previous) = (0, 0, 0, 0..0, ',');
        foreach (var token in Token().EnumerateMatches(text))
        {
            var letter = text[token.Index];
            if (++tokens > Limits.CaseTokens)
                throw Error(token.Index, Invariant($"the case passes the limit of {Limits.CaseTokens:N0} words and signs here."));
            if (letter is '\n' or '#')
            {
                lineStart = token.Index + token.Length;
                continue;
            }
            if (depth > 0 && previous is '[' or ',' && letter is not ']' && ++items[depth] > Limits.ListItems)
            {
                throw Error(key.Start.Value,
                    Invariant($"{text[key].Trim()}: the list has more than the limit of {Limits.ListItems:N0} items."));
            }
            if (letter is '[' or '{')
                items[++depth <= Limits.Nesting ? depth : throw Error(token.Index, TooDeep)] = 0;
            else if (letter is ']' or '}')
                depth = Math.Max(0, depth - 1);
            else if (letter is '=' && depth == 0)
                key = lineStart..token.Index;
            previous = letter;
        }
    }

    // The four kinds of string, a comment, a word, or one sign.
    [GeneratedRegex(""""
        """(?>[^"\\]+|\\.|"(?!""))*"{0,5}|'''.*?(?:'{3,5}|$)|"(?>[^"\\\n]+|\\.)*"?|'[^'\n]*'?|#[^\n]*|[\w.+-]{1,32}|[^ \t]
        """", RegexOptions.Singleline)]
    private static partial Regex Token();
}
