namespace ParFsi.IO.Signals;

/// <summary>The title of a column, such as <c>Displacement (mm)</c>, <c>time/s</c> or <c>force_kN</c>.</summary>
/// <param name="Unit">From a row of units under the header, if there is one.</param>
internal sealed record Heading(string Text, string? Unit = null)
{
    private static readonly char[] Breaks = [' ', '_', '/', ',', '-', '.', ':'];

    /// <summary>The name and the unit. Without brackets, only a unit of this quantity counts as one.</summary>
    public (string Name, string? Unit) Split(Quantity quantity)
    {
        var (open, close) = (Text.LastIndexOfAny(['(', '[', '{', '（']), Text.LastIndexOfAny([')', ']', '}', '）']));
        if (open > 0 && close > open && Text[(open + 1)..close].Trim() is var bracketed && bracketed != "t")
            return (Text[..open].TrimEnd(Breaks), bracketed.Length == 0 ? Unit : bracketed);
        var text = open > 0 && close > open ? Text[..open] + Text[(close + 1)..] : Text;
        for (var at = 1; at < text.Length; at++)
        {
            if (Breaks.Contains(text[at]) && quantity.Factor(text[(at + 1)..]) is not null)
            {
                var name = text[..at].TrimEnd(Breaks);
                return (name.EndsWith(" in", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name, text[(at + 1)..].Trim());
            }
        }
        return (text, Unit);
    }

    /// <summary>How surely the title names a quantity: from 0 for not at all, to 3.</summary>
    public int Names(Quantity quantity)
    {
        var (name, unit) = Split(quantity);
        var words = Quantity.Plain(name).Split(Breaks, StringSplitOptions.RemoveEmptyEntries);
        if (words is [var word])
            return quantity.Words.Contains(word) ? 3 : quantity.Symbols.Contains(word) ? 1 : 0;
        // A last word that is not the quantity's might be a unit that we do not know, unless the unit stands elsewhere.
        return (unit is null ? words.TakeLast(1) : words).Any(quantity.Words.Contains) ? 2 : 0;
    }

    /// <summary>How surely it is the title that a user typed, with or without its unit and letter case.</summary>
    public int Matches(string typed, Quantity quantity) =>
        Text == typed ? 3
        : Quantity.Plain(Text) == Quantity.Plain(typed) ? 2
        : Quantity.Plain(Split(quantity).Name) == Quantity.Plain(typed) ? 1 : 0;
}
