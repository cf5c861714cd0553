using System.Globalization;

namespace ParFsi.Studies;

/// <summary>One of several jobs that share a sweep and its folder. It is counted from 1.</summary>
public sealed record SweepPart(int Number, int Count)
{
    public static SweepPart Whole { get; } = new(1, 1);

    /// <summary>Reads <c>K/N</c>.</summary>
    internal static SweepPart Parse(string text) =>
        text.Split('/') is [var first, var second] && Integer(first) is { } number && Integer(second) is { } count
        && number >= 1 && number <= count
            ? new(number, count)
            : throw new InputException($"--part {text}: write K/N, with K from 1 to N, such as 2/8.");

    /// <summary>This task's part, in a SLURM job array; null outside one.</summary>
    internal static SweepPart? OfJobArray(Func<string, string?> environment)
    {
        int? Variable(string name) => Integer(environment($"SLURM_ARRAY_TASK_{name}"));
        if (Variable("ID") is not { } task)
            return null;
        var (first, step, count) = (Variable("MIN") ?? 0, Math.Max(1, Variable("STEP") ?? 1), Variable("COUNT"));
        var spanned = (Variable("MAX") - first) / step + 1;
        var number = (task - first) / step + 1;
        return (count ?? spanned) is { } parts && (spanned ?? parts) == parts && task >= first && number <= parts
            ? new(number, parts)
            : throw new InputException(
                $"Task {task} of this job array cannot tell its share of the sweep. Number the tasks without gaps, "
                + "or give --part K/N.");
    }

    /// <summary>
    /// Whether it has the point at a place in the order of falling cost. Points are dealt forth and back, which evens the shares.
    /// </summary>
    internal bool Has(int place) => (place / Count % 2 == 0 ? place % Count : Count - 1 - place % Count) == Number - 1;

    public override string ToString() => FormattableString.Invariant($"{Number}/{Count}");

    private static int? Integer(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value) ? value : null;
}
