namespace ParFsi.Cases;

/// <summary>Words for messages about a name that is not known.</summary>
internal static class Spelling
{
    /// <summary>
    /// " Did you mean …?", with the candidate a few slips of the finger away, or else one that holds the word or is held in it.
    /// </summary>
    public static string Suggest(string written, IEnumerable<string> candidates)
    {
        var word = written.ToLowerInvariant();
        var ranked = candidates.Select(name => (Name: name, Slips: Distance(word, name.ToLowerInvariant())))
            .OrderBy(candidate => candidate.Slips).ToList();
        bool Holds(string a, string b) => b.Length >= 3 && a.Contains(b, StringComparison.OrdinalIgnoreCase);
        var nearest = ranked.Find(candidate => candidate.Slips <= (word.Length + 1) / 3).Name
            ?? ranked.Find(candidate => Holds(candidate.Name, word) || Holds(word, candidate.Name)).Name;
        return nearest is null ? "" : $" Did you mean {nearest}?";
    }

    /// <summary>The names, with the middle of a long list left out.</summary>
    public static string List(IEnumerable<string> names)
    {
        const int Ends = 12;
        var all = names.ToList();
        return all.Count <= 2 * Ends + 6
            ? string.Join(", ", all)
            : $"{string.Join(", ", all[..Ends])}, ... ({all.Count - 2 * Ends} more) ..., {string.Join(", ", all[^Ends..])}";
    }

    // Insertions, deletions, replacements and swaps of neighbours.
    private static int Distance(string a, string b)
    {
        if (Math.Abs(a.Length - b.Length) > 20 || a.Length > 200)
            return int.MaxValue;
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }
        return cost[a.Length, b.Length];
    }
}
