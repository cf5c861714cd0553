namespace ParFsi.IO.CaseFiles;

/// <summary>A value of a case file, with the place where it was given.</summary>
/// <param name="Place">Such as <c>case.toml:12</c>, or <c>--set</c>.</param>
internal abstract record Node(string Place)
{
    /// <summary>Whether it was laid over the file, by a setting or a sweep.</summary>
    public bool Overrides { get; init; }
}

/// <summary>A number, a truth value or a string. Which it must be is for its key to say, so that quotes never matter.</summary>
/// <param name="Text">As written, without quotes.</param>
internal sealed record Scalar(string Place, string Text, double? Number = null) : Node(Place)
{
    public override string ToString() => Text;
}

internal sealed record ListNode(string Place, IReadOnlyList<Node> Items) : Node(Place)
{
    public override string ToString() => $"[{string.Join(", ", Items)}]";
}

internal sealed record Entry(string Key, Node Value);

/// <summary>Entries in the order of the file.</summary>
internal sealed record TableNode(string Place, List<Entry> Entries) : Node(Place)
{
    public TableNode(string place) : this(place, [])
    {
    }

    public Node? this[string key] => IndexOf(key) is var index and >= 0 ? Entries[index].Value : null;

    /// <summary>The entry with just this key, or else with it in another letter case; -1 if none.</summary>
    public int IndexOf(string key) => Entries.FindIndex(entry => entry.Key == key) is var exact and >= 0
        ? exact
        : Entries.FindIndex(entry => entry.Key.Equals(key, StringComparison.OrdinalIgnoreCase));

    public override string ToString() => $"{{{string.Join(", ", Entries.Select(entry => $"{entry.Key} = {entry.Value}"))}}}";
}
