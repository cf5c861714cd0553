using System.Text;
using ParFsi.Cases;

namespace ParFsi.IO.CaseFiles;

/// <summary>Writes a case as TOML that reads back as the same case, from any folder, with every default filled in.</summary>
public static class CaseWriter
{
    /// <param name="dimension">That of the mesh. It is needed only for a mesh file in a case that was made in code.</param>
    /// <param name="automatic">What was chosen for keys that the case leaves out, by dotted key. It is shown in comments.</param>
    public static string Write(Case problem, int? dimension = null, IReadOnlyDictionary<string, string>? automatic = null)
    {
        var lines = new CaseLines(problem, dimension ?? problem.Geometry.Dimension);
        var text = new StringBuilder("# A ParFsi case, in SI units. A key in a comment is automatic, or does not apply.\n");

        void Table(string name, Line[] entries, bool listsAbsent = true)
        {
            text.Append("\n[").Append(name).Append("]\n");
            foreach (var (key, value) in entries)
            {
                var chosen = automatic?.GetValueOrDefault($"{name}.{key}")?.ReplaceLineEndings(" ");
                text.Append(
                    value is not null ? $"{key} = {value}\n"
                    : chosen is not null ? $"# {key} = {chosen}  (automatic)\n"
                    : listsAbsent ? $"# {key}\n" : "");
            }
        }

        Table("fluid", lines.Fluid());
        Table("geometry", lines.Geometry(), listsAbsent: false);
        foreach (var (name, condition) in problem.Boundaries)
            Table($"boundary.{Key(name)}", lines.Boundary(name, condition), listsAbsent: false);
        Table("method", lines.Method());
        Table("mesh", lines.Mesh());
        Table("time", lines.Time());
        Table("output", lines.Output());
        Table("reference", lines.Reference());

        // The mere presence of this table makes a sweep solve matrices.
        if (problem.Matrix != new MatrixSettings()
            || automatic?.Keys.Any(key => key.StartsWith("matrix.", StringComparison.Ordinal)) == true)
            Table("matrix", lines.Matrix());
        return text.ToString();
    }

    /// <summary>The <c>type</c> that a case file gives to a condition.</summary>
    public static string TypeOf(Condition condition) => Schema.Type(condition);

    /// <summary>The word that a case file gives to a choice, such as <c>taylor-hood</c>.</summary>
    public static string WordOf(Enum choice) => Schema.Choice(choice);

    private static string Key(string name) =>
        name.Length > 0 && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-')
            ? name
            : CaseLines.Quote(name);
}
