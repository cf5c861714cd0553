using System.Text;
using ParFsi.Cases.Keys;

namespace ParFsi.IO.CaseFiles;

/// <summary>Writes a case as TOML that reads back as the same case, from any folder, with every default filled in.</summary>
public static class CaseWriter
{
    /// <param name="dimension">That of the mesh. It is needed only for a mesh file in a case that was made in code.</param>
    /// <param name="automatic">What was chosen for keys that the case leaves out, by dotted key. It is shown in comments.</param>
    public static string Write(Case problem, int? dimension = null, IReadOnlyDictionary<string, string>? automatic = null)
    {
        var values = new TomlValues(problem, dimension ?? problem.Geometry.Dimension);
        var text = new StringBuilder("# A ParFsi case, in SI units. A key in a comment is automatic, or does not apply.\n");

        // The mere presence of a study's table chooses that study for a sweep.
        var hasMatrix = problem.Matrix != new MatrixSettings()
            || automatic?.Keys.Any(key => key.StartsWith("matrix.", StringComparison.Ordinal)) == true;
        bool IsWritten(KeyTable table) => table.Name == "matrix" ? hasMatrix
            : table.Name == "stability" ? problem.Stability != new StabilitySettings()
            : table.Name is not ("groups" or "base") || table.Keys.Exists(key => key.Value is not null);
        foreach (var (table, keys) in CaseKeys.Of(problem).Where(IsWritten))
        {
            var heading = table.Split('.', 2) is [var family, var name] ? $"{family}.{TomlValues.Name(name)}" : table;
            var listsAbsent = CaseKeys.Settings.Any(settings => settings.Name == table);
            text.Append("\n[").Append(heading).Append("]\n");
            foreach (var key in keys)
            {
                var chosen = automatic?.GetValueOrDefault($"{heading}.{key.Name}")?.ReplaceLineEndings(" ");
                text.Append(
                    values.Of($"{table}.{key.Name}", key) is { } value ? $"{TomlValues.Name(key.Name)} = {value}\n"
                    : chosen is not null ? $"# {key.Name} = {chosen}  (automatic)\n"
                    : listsAbsent ? $"# {key.Name}\n" : "");
            }
        }
        return text.Append(TableEntry.Write(CaseTables.All(problem))).ToString();
    }

    /// <summary>The <c>type</c> that a case file gives to a condition.</summary>
    public static string TypeOf(Condition condition) => CaseKeys.FormOf(CaseKeys.Types, condition).Name;

    /// <summary>The word that a case file gives to a choice, such as <c>taylor-hood</c>.</summary>
    public static string WordOf(Enum choice) => Schema.Choice(choice);
}
