namespace ParFsi.IO.Signals;

/// <summary>How surely a title names a quantity.</summary>
internal enum Evidence
{
    None,

    /// <summary>As <c>Force raw</c>, whose last word might be a unit that we do not know.</summary>
    Hint,

    /// <summary>As <c>Cell (N)</c>.</summary>
    Unit,

    /// <summary>As <c>F</c>.</summary>
    Symbol,

    /// <summary>As <c>Drive force</c>.</summary>
    Word,

    /// <summary>As <c>Force</c>.</summary>
    Name,
}

/// <summary>The title of a column, such as <c>Displacement (mm)</c>, <c>time/s</c> or <c>force_kN</c>.</summary>
/// <param name="Unit">What the file gives apart from the title, as in a row of units.</param>
internal sealed record Heading(string Text, string? Unit = null)
{
    private const int LongestUnit = 24;

    private static readonly char[] Breaks = [' ', '_', '/', ',', '-', '.', ':'];

    private readonly (string Name, string? Unit, bool IsBare) title = Split(Text);

    /// <summary>What stands under the title in a row that may be one of units, though none of them is known.</summary>
    public string? Remark { get; init; }

    /// <summary>The quantity, where the format states it.</summary>
    public Quantity? Kind { get; init; }

    /// <summary>x, y or z, where the format states it.</summary>
    public string? Axis { get; init; }

    /// <summary>All that the file says of the unit. Two may disagree.</summary>
    public string[] Units => (title.Unit, Unit) switch
    {
        (null, null) => Remark is null ? [] : [Remark],
        ({ } own, null) => [own],
        ({ } own, { } apart) when Quantity.IsUnit(own) => [own, apart],
        (_, { } apart) => [apart],
    };

    public Evidence Names(Quantity quantity)
    {
        if (Kind is not null)
            return Kind == quantity ? Evidence.Name : Evidence.None;
        var (words, unit) = (Words(quantity), Unit ?? title.Unit);
        if (words is [var word] && (quantity.Words.Contains(word) || quantity.Symbols.Contains(word)))
            return quantity.Words.Contains(word) ? Evidence.Name : Evidence.Symbol;
        var isOwnUnit = unit is not null && quantity.Find(unit) is not null;
        if (EndsInName(quantity) && unit is null)
            return Evidence.Word;
        if (unit is not null && !isOwnUnit && Quantity.IsUnit(unit) && (title.IsBare || Quantity.Of(unit) is not null))
            return Evidence.None;
        if (words.Any(quantity.Words.Contains))
            return unit is null ? Evidence.Hint : Evidence.Word;
        return isOwnUnit && (Unit is not null || !title.IsBare || !Quantity.MayBeWord(unit!)) ? Evidence.Unit : Evidence.None;
    }

    /// <summary>Whether nothing follows the quantity's name that might be a unit.</summary>
    public bool EndsInName(Quantity quantity) => Words(quantity) switch
    {
        [var word] => quantity.Words.Contains(word) || quantity.Symbols.Contains(word),
        [.., var word, "x" or "y" or "z"] => quantity.Words.Contains(word),
        [.., var word] => quantity.Words.Contains(word),
        _ => false,
    };

    /// <summary>How surely it is the title that a user typed, with or without its unit and letter case: from 0 to 3.</summary>
    public int Matches(string typed, Quantity quantity) =>
        Text == typed ? 3
        : Quantity.Plain(Text) == Quantity.Plain(typed) ? 2
        : Quantity.Plain(Name(quantity)) == Quantity.Plain(typed) ? 1 : 0;

    // Without brackets, another quantity's unit stays a part of the name, so that force_N is preferred to force_V.
    private string Name(Quantity quantity) => title.IsBare && quantity.Find(title.Unit!) is null ? Text : title.Name;

    private string[] Words(Quantity quantity) =>
        Quantity.Plain(Name(quantity)).Split(Breaks, StringSplitOptions.RemoveEmptyEntries);

    private static (string Name, string? Unit, bool IsBare) Split(string text)
    {
        var (open, close) = (text.LastIndexOfAny(['(', '[', '{', '<', '（']), text.LastIndexOfAny([')', ']', '}', '>', '）']));
        if (open > 0 && close > open)
        {
            var (name, inside) = (text[..open].TrimEnd(Breaks), text[(open + 1)..close].Trim());
            // F(t) is a function of time, but Force [t] is in tonnes.
            if (inside != "t" || text[open] != '(' || (name.Length > 2 && name.Length < open))
                return (name, inside.Length == 0 ? null : inside, false);
            text = name + text[(close + 1)..];
        }
        for (var at = Math.Max(1, text.Length - LongestUnit); at < text.Length; at++)
        {
            if (Breaks.Contains(text[at]) && text[(at + 1)..].TrimStart(Breaks).Trim() is var rest && Quantity.IsUnit(rest))
            {
                var name = text[..at].TrimEnd(Breaks);
                return (name.EndsWith(" in", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name, rest, true);
            }
        }
        foreach (var quantity in Quantity.All)
        {
            foreach (var word in quantity.Words)
            {
                if (text.StartsWith(word, StringComparison.OrdinalIgnoreCase) && quantity.Find(text[word.Length..]) is not null)
                    return (word, text[word.Length..], true);
            }
        }
        var words = text.Split([' ', '_', ',', ':', '(', ')', '[', ']'], StringSplitOptions.RemoveEmptyEntries);
        var inner = words.Length > 1 ? Array.Find(words, Quantity.IsSurelyUnit) : null;
        return (text, inner, inner is not null);
    }
}
