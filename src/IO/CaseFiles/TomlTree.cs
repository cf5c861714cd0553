using System.Globalization;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace ParFsi.IO.CaseFiles;

/// <summary>
/// Turns Tomlyn's syntax tree into nodes that know their lines. Keys become lower case, but for boundary names.
/// </summary>
internal sealed class TomlTree(string text, Func<int, string> placeOfLine)
{
    // Searching a table's entries would make a file of many keys take minutes.
    private readonly Dictionary<TableNode, Dictionary<string, Node>> indices = new(ReferenceEqualityComparer.Instance);

    public static TableNode Parse(string text, string file)
    {
        // Tomlyn throws at a backslash that ends the text.
        text = text.ReplaceLineEndings("\n") + "\n";
        var tree = new TomlTree(text, line => $"{file}:{line + 1}");
        var document = tree.ParseSyntax();
        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } error)
            throw SyntaxAdvice.Explain(file, text, error.Span.Start.Line, error.Span.Start.Column, error.Message);

        var root = new TableNode(file);
        tree.AddAll(root, [], document.KeyValues);
        foreach (var table in document.Tables)
        {
            var (path, place) = (tree.Parts(table.Name!, []), tree.Place(table));
            var parent = tree.Descend(root, path[..^1], place);
            var target = table is TableArraySyntax
                ? tree.Append(parent, path[^1], place)
                : tree.Descend(parent, path[^1..], place);
            tree.AddAll(target, path, table.Items);
        }
        return root;
    }

    /// <summary>The value, if the text is one in TOML.</summary>
    public static Node? ParseValue(string text, string place)
    {
        var tree = new TomlTree($"value = {text}\n", _ => place);
        var document = tree.ParseSyntax();
        var commented = text.Contains('#') && text[^1] is not ('"' or '\'' or ']' or '}');
        return document is { HasErrors: false, KeyValues.ChildrenCount: 1, Tables.ChildrenCount: 0 } && !commented
            ? tree.Convert(document.KeyValues.First().Value!, [], place)
            : null;
    }

    private DocumentSyntax ParseSyntax()
    {
        TomlLimits.Check(text, placeOfLine);
        try
        {
            // Without its own validation: keys given twice are found below, whatever their letter case.
            return SyntaxParser.Parse(text, "", false);
        }
        catch (Tomlyn.TomlException error)
        {
            throw new InputException($"{placeOfLine(error.Span?.Start.Line ?? 0)}: {error.Message}");
        }
        catch (ArgumentOutOfRangeException)
        {
            // And at \U with a number that is no character.
            var line = text.AsSpan(0, Math.Max(0, text.IndexOf("\\u", StringComparison.OrdinalIgnoreCase))).Count('\n');
            throw new InputException($"{placeOfLine(line)}: a backslash starts no valid escape. Write a path with /.");
        }
    }

    private string Place(SyntaxNode node) => placeOfLine(node.Span.Start.Line);

    private string[] Parts(KeySyntax key, string[] within)
    {
        if (within.Length + key.DotKeys.ChildrenCount >= Limits.Nesting)
            throw new InputException($"{Place(key)}: {TomlLimits.TooDeep}");
        List<string> path = [.. within];
        foreach (var part in key.DotKeys.Select(item => item.Key).Prepend(key.Key))
            path.Add(KeyPath.Normalize(path, (part as BareKeySyntax)?.Key?.Text ?? (part as StringValueSyntax)?.Value ?? ""));
        return [.. path];
    }

    private void AddAll(TableNode table, string[] within, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var (path, place) = (Parts(pair.Key!, within), Place(pair.Key!));
            var parent = Descend(table, path[within.Length..^1], place);
            if (IndexOf(parent).GetValueOrDefault(path[^1]) is { } earlier)
                throw new InputException($"{place}: {string.Join('.', path)}: is given twice, first at {earlier.Place}.");
            Add(parent, path[^1], Convert(pair.Value!, path, place));
        }
    }

    private Dictionary<string, Node> IndexOf(TableNode table) =>
        indices.TryGetValue(table, out var index) ? index : indices[table] = [];

    private Node Add(TableNode table, string key, Node value)
    {
        table.Entries.Add(new(key, value));
        return IndexOf(table)[key] = value;
    }

    private TableNode Descend(TableNode table, string[] path, string place)
    {
        foreach (var key in path)
        {
            var node = IndexOf(table).GetValueOrDefault(key) ?? Add(table, key, new TableNode(place));
            table = node as TableNode
                ?? throw new InputException($"{place}: {key}: already has a value, at {node.Place}, so it cannot be a table.");
        }
        return table;
    }

    private TableNode Append(TableNode parent, string key, string place)
    {
        if (parent[key] is null)
            Add(parent, key, new ListNode(place, new List<Node>()));
        if (parent[key] is not ListNode { Items: List<Node> items })
            throw new InputException($"{place}: {key}: already has a value, at {parent[key]!.Place}.");
        var table = new TableNode(place);
        items.Add(table);
        return table;
    }

    private Node Convert(ValueSyntax value, string[] path, string place)
    {
        switch (value)
        {
            case ArraySyntax array:
                RefuseDecimalCommas(array, path, place);
                return new ListNode(place, array.Items.Select(item => Convert(item.Value!, path, Place(item.Value!))).ToArray());
            case InlineTableSyntax inline:
                var table = new TableNode(place);
                AddAll(table, path, inline.Items.Select(item => item.KeyValue!));
                return table;
            default:
                return value switch
                {
                    IntegerValueSyntax integer =>
                        new Scalar(place, integer.Value.ToString(CultureInfo.InvariantCulture), integer.Value),
                    FloatValueSyntax real => new Scalar(place, real.Token!.Text!.Replace("_", ""), real.Value),
                    BooleanValueSyntax flag => new Scalar(place, flag.Value ? "true" : "false"),
                    StringValueSyntax words => new Scalar(place, words.Value ?? ""),
                    _ => new Scalar(place, ((DateTimeValueSyntax)value).Token!.Text!),
                };
        }
    }

    /// <summary><c>[2,5, 10]</c> is valid TOML for three numbers, but its spacing says two.</summary>
    private void RefuseDecimalCommas(ArraySyntax array, string[] path, string place)
    {
        var items = array.Items.ToList();
        if (!items.TrueForAll(
            item => item.Value is IntegerValueSyntax || (item.Value as FloatValueSyntax)?.Token?.Text?.Contains('.') == false))
            return;
        var tight = items.SkipLast(1).Select(item => char.IsAsciiDigit(text[item.Comma!.Span.Start.Offset + 1])).ToList();
        if (tight.Contains(true) && tight.Contains(false) && !tight.Zip(tight.Skip(1)).Contains((true, true)))
        {
            throw new InputException(
                $"{place}: {string.Join('.', path)}: this list seems to hold a decimal comma. "
                + "Write decimals with a point, as in 0.5, and put a space after every comma that parts two numbers.");
        }
    }
}
