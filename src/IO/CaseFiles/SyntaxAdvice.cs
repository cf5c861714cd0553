using System.Text.RegularExpressions;

namespace ParFsi.IO.CaseFiles;

/// <summary>Says what to change in a line that is not TOML, for the slips that people commonly make.</summary>
internal static partial class SyntaxAdvice
{
    public const string DecimalComma = "a decimal comma is not understood. Write a point, as in 0.5.";

    /// <param name="line">From 0, as is the column.</param>
    /// <param name="complaint">The parser's own words, used if nothing better is known.</param>
    public static InputException Explain(string file, string text, int line, int column, string complaint)
    {
        const int Width = 100;
        var lines = text.Split('\n');
        line = Math.Clamp(line, 0, lines.Length - 1);
        var code = Comment().Replace(lines[line], "$1").Trim(' ', '\t');
        var (key, value) = code.Split('=', 2, StringSplitOptions.TrimEntries) is [var left, var right]
            ? (left, right)
            : ("", code);
        var table =
            lines.Take(line).Select(earlier => Header().Match(earlier)).LastOrDefault(header => header.Success)?.Groups[1].Value;
        var name = key.Length is 0 or > Width || key[0] is '{' or '[' ? "" : table is null ? $" {key}:" : $" {table}.{key}:";

        var from = Math.Clamp(column - Width / 2, 0, Math.Max(0, lines[line].Length - Width));
        var shown = string.Concat(lines[line].Skip(from).Take(Width).Select(letter => char.IsControl(letter) ? ' ' : letter));
        var advice = Advice(code, key, value) ?? $"this is not valid TOML. {complaint.ReplaceLineEndings(" ")}";
        return new(
            $"{file}:{line + 1}:{name} {advice}\n    {shown}\n    {new string(' ', Math.Clamp(column - from, 0, Width))}^");
    }

    private static string? Advice(string code, string key, string value)
    {
        var unquoted = Quoted().Replace(value, "");
        return code switch
        {
            ['`', '`', '`', ..] => "this line is Markdown, not part of the case. Remove it.",
            _ when unquoted.Any("“”‘’„«»".Contains) => "use straight quotes (\"), not typographic ones.",
            _ when code.AsSpan().ContainsAny("\u00A0\u202F\u2009\u200B") => "the line holds a no-break or thin space. Retype it.",
            _ when unquoted.AsSpan().ContainsAny("−–") => "use the plain minus sign (-).",
            _ when CommaInNumber().IsMatch(value) => DecimalComma,
            ['[', ..] when key.Length == 0 && code.AsSpan().StartsWith("[boundary.", StringComparison.OrdinalIgnoreCase)
                && code[^1] == ']' =>
                "put a name with *, spaces or accents in quotes, as in [boundary.\"tube_*\"].",
            _ when key.Length == 0 => null,
            _ when value.Length == 0 => "the value is missing.",
            _ when value.StartsWith('"') && value.Contains('\\') => "write a path with / rather than \\.",
            _ when value.ToLowerInvariant() is "true" or "false" && value.Any(char.IsUpper) =>
                "write true and false in lower case.",
            _ when BarePoint().IsMatch(unquoted) => "write a digit on both sides of the point, as in 0.5 or 5.0.",
            _ when NumberWithUnit().IsMatch(value) => "write the number alone, in SI units.",
            _ when char.IsLetter(value[0]) && !value.Contains('"') => $"put text in quotes: \"{value}\".",
            _ when value[0] == '[' && Arithmetic().IsMatch(unquoted) => "put each name or formula in quotes.",
            _ => null,
        };
    }

    [GeneratedRegex("""^((?:[^#"']|"[^"]*"|'[^']*')*)#.*""")]
    private static partial Regex Comment();

    [GeneratedRegex(@"^\s*\[+([A-Za-z][^\]]*)\]")]
    private static partial Regex Header();

    [GeneratedRegex("\"[^\"]*\"|'[^']*'")]
    private static partial Regex Quoted();

    // Alone, in an inline table, or in a list where it leaves a leading zero or stands beside a semicolon.
    [GeneratedRegex(@"(^|=\s*)[+-]?[\d.]*\d,\d|\d,0\d|\d,\d.*;|;.*\d,\d")]
    private static partial Regex CommaInNumber();

    [GeneratedRegex(@"(?<!\w)\.\d|\d\.(?!\d)")]
    private static partial Regex BarePoint();

    [GeneratedRegex(@"^[+-]?[\d.]+([eE][+-]?\d+)?\s*(?![eE][+-]?\d)\p{L}")]
    private static partial Regex NumberWithUnit();

    [GeneratedRegex(@"[a-df-zA-DF-Z*/^(]")]
    private static partial Regex Arithmetic();
}
