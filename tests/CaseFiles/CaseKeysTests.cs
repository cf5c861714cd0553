using System.Text.RegularExpressions;
using ParFsi.Cases;
using ParFsi.Cases.Keys;
using ParFsi.IO.CaseFiles;

namespace ParFsi.Tests.CaseFiles;

/// <summary>The table of keys against the records, and against docs/case.md.</summary>
public partial class CaseKeysTests
{
    private static readonly string[][] Reference =
    [
        .. File.ReadLines(Path.Combine(Command.Repository, "docs", "case.md"))
            .Where(line => line.StartsWith('|')).Select(line => line.Split('|', StringSplitOptions.TrimEntries)[1..]),
    ];

    [Fact]
    public void Every_shape_and_type_has_a_form_and_every_property_a_row()
    {
        Covered(CaseKeys.Shapes);
        Covered(CaseKeys.Types);
        foreach (var table in CaseKeys.Settings.Append(CaseKeys.Fluid))
        {
            var record = typeof(Case).GetProperties().Single(part => Word(part.Name) == table.Name).PropertyType;
            Assert.Equal(Properties(record), table.Names.Order());
        }

        static void Covered<T>(Form<T>[] forms)
        {
            var records = typeof(T).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(T)));
            Assert.Equal(records.Select(type => type.Name).Order(), forms.Select(form => form.Blank!.GetType().Name).Order());
            Assert.All(forms, form => Assert.Equal(
                Properties(form.Blank!.GetType()).Where(name => name != "length" || form.Blank is not Spheres),
                form.Names.Order()));
        }

        static string Word(string name) => Schema.Choice(name).Replace('-', '_');
        static IEnumerable<string> Properties(Type record) =>
            record.GetProperties().Where(part => part.CanWrite).Select(part => Word(part.Name)).Order();
    }

    [Fact]
    public void The_reference_gives_each_shape_and_type_its_own_keys()
    {
        Listed(CaseKeys.Shapes);
        Listed(CaseKeys.Types);

        static void Listed<T>(Form<T>[] forms) => Assert.All(forms, form =>
        {
            var listed = Reference.First(row => Words(row[0]).Contains(form.Name))[1];
            var keys = form.KeysOf(form.Blank).Where(key => key.Name != "length").ToList();
            Assert.Equal(keys.Select(key => key.Name).Order(), Words(listed).Order());
            Assert.Equal(
                keys.Where(key => key.Role == Role.Required).Select(key => key.Name),
                Words(listed.Split(["optionally", "either"], StringSplitOptions.None)[0]));
        });
    }

    [Fact]
    public void The_reference_gives_each_optional_table_its_keys_and_defaults() => Assert.All(CaseKeys.Settings, table =>
    {
        var rows = Reference.SkipWhile(row => row[0] != $"`[{table.Name}]`").TakeWhile((row, i) => i == 0 || row[0] == "")
            .Where(row => row[1] != "").ToList();
        Assert.Equal(table.Names.Order(), rows.SelectMany(row => Words(row[1])).Order());
        foreach (var key in table.KeysOf(table.Blank).Where(key => key.Value is Enum or double or bool && key.Name != "steady"))
            Assert.Equal(Schema.Choice(key.Value!), rows.Single(row => Words(row[1]).Contains(key.Name))[2].Trim('`'));
    });

    [Fact]
    public void The_reference_names_every_other_key_choice_and_function()
    {
        var page = File.ReadAllText(Path.Combine(Command.Repository, "docs", "case.md"));
        var keys = CaseKeys.Shapes.SelectMany(form => form.KeysOf(form.Blank)).Concat(CaseKeys.Dotted(CaseKeys.Fluid.Blank));
        var choices = keys.Where(key => key.Kind.Choices is not null).SelectMany(key => Schema.Choices(key.Kind));
        Assert.All([.. CaseKeys.Fluid.Names, "length", .. choices], word => Assert.Contains($"`{word}`", page));
        var functions = Reference.Where(row => row[0] is "one argument" or "two arguments")
            .SelectMany(row => Words(row[1])).SelectMany(list => list.Split('(')[0].Split(' '));
        Assert.Equal(FormulaFunction.ByName.Keys.Order(), functions.Order());
    }

    private static IEnumerable<string> Words(string cell) => Code().Matches(cell).Select(word => word.Groups[1].Value);

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Code();
}
