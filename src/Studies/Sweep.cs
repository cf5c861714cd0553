using System.Security.Cryptography;
using System.Text;
using ParFsi.IO.CaseFiles;
using ParFsi.IO.Results;

namespace ParFsi.Studies;

/// <summary>One point of a sweep.</summary>
/// <param name="Values">That of each swept key, as text.</param>
/// <param name="Folder">Follows from the values, so that a point keeps its results when others are added.</param>
public sealed record SweptCase(IReadOnlyList<string> Values, string Folder, Case Case);

/// <summary>The cases of a <c>[sweep]</c> table, each checked as far as it can be without a mesh.</summary>
public sealed class Sweep
{
    private readonly CaseSource source;

    internal Sweep(CaseSource source)
    {
        if (source.Points == 0)
        {
            throw new InputException(
                $"{source.File}: there is nothing to sweep. Add a table [sweep], "
                + $"with lines such as \"boundary.inner.frequency\" = [5, 10].");
        }
        this.source = source;
        Keys = [.. Axes.SelectMany(keys => keys)];
        Points = [.. Enumerable.Range(0, source.Points).Select(Point)];
        if (Points.GroupBy(point => point.Folder).FirstOrDefault(same => same.Count() > 1)?.First() is { } twice)
            throw twice.Case.Error("sweep", $"the point {Label(twice.Values)} is listed twice.");
    }

    public IReadOnlyList<string> Keys { get; }

    /// <summary>The keys, grouped by those that vary together.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Axes => source.Axes;

    /// <summary>Every combination. The last axis varies fastest.</summary>
    public IReadOnlyList<SweptCase> Points { get; }

    internal Study DefaultStudy => Study.All.LastOrDefault(study => source.HasTable(study.Command), Study.Run);

    /// <inheritdoc cref="CaseFile.Load"/>
    public static Sweep Load(string path, params IEnumerable<string> settings) => new(CaseSource.Read(path, settings));

    /// <summary>Such as "fluid.density = 1000, mesh.refinement = 2".</summary>
    internal string Label(IEnumerable<string> values) => string.Join(", ", Keys.Zip(values, (key, value) => $"{key} = {value}"));

    internal string ToToml() => $"{CaseWriter.Write(Points[0].Case)}\n{source.SweepToToml()}";

    /// <summary>Ten letters that tell a text from any other, for the name of a folder.</summary>
    internal static string Digest(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 5);

    /// <summary>Does work for a point, and names the point if that refuses it.</summary>
    internal T At<T>(IReadOnlyList<string> values, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException error)
        {
            throw new InputException($"{error.Message}\n  (at the sweep's point {Label(values)})");
        }
    }

    private SweptCase Point(int index)
    {
        var values = source.Values(index);
        return new(values, FolderOf(values), At(values, () => CaseFile.Checked(source.ToCase(index))));
    }

    /// <summary>The values, in letters that any file system and shell take. If that loses something, a digest is added.</summary>
    private static string FolderOf(IReadOnlyList<string> values)
    {
        const int Longest = 60;
        static bool IsPlain(char letter) =>
            char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter) || letter is '.' or '-' or '+';
        var name =
            string.Join('_', values.Select(value => string.Concat(value.Replace(',', '-').ToLowerInvariant().Where(IsPlain))));
        if (name.Length <= Longest && values.All(value => value.All(IsPlain)))
            return SweepLayout.PointPrefix + name;
        return $"{SweepLayout.PointPrefix}{name[..Math.Min(name.Length, Longest)]}_{Digest(string.Join('\0', values))}";
    }
}
