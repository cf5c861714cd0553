using System.IO.Compression;
using System.Xml.Linq;

namespace ParFsi.Tests.Signals;

public sealed class WorkbookTests : Records
{
    private static readonly XNamespace Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
        Office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
        Package = "http://schemas.openxmlformats.org/package/2006/relationships";

    private static readonly object[][] Notes = [["Diameter", 0.03], ["Gains", 2.0, 5.0]];

    private static object[][] Sheet(Func<double, double> force, params object[][] first) =>
    [
        ["Shake test, 2\" tube"], [], ["Time", "Tube\ndisplacement", "Force"], ["ms", "mm", "N"], .. first,
        .. Times.Select(t => (object[])[1e3 * t, 1e3 * X(t), force(t), .. t == Step ? (object[])["", "Density", 1000.0] : []]),
    ];

    private static XElement Cell(object value, string address) => new(Main + "c", new XAttribute("r", address), value switch
    {
        string and ['#', ..] => new object[] { new XAttribute("t", "e"), new XElement(Main + "v", value) },
        string => new object[] { new XAttribute("t", "inlineStr"), new XElement(Main + "is", new XElement(Main + "t", value)) },
        _ => new XElement(Main + "v", value),
    });

    /// <summary>The least that ECMA-376 asks of a workbook's parts.</summary>
    private string Write(params (string Name, object[][] Rows)[] sheets)
    {
        using var zip = new ZipArchive(File.Create(Scratch["s.xlsx"]), ZipArchiveMode.Create);
        void Add(string name, XElement root)
        {
            using var part = zip.CreateEntry(name).Open();
            root.Save(part, SaveOptions.DisableFormatting);
        }
        Add("xl/workbook.xml", new(Main + "workbook", new XElement(Main + "sheets", sheets.Select((sheet, k) => new XElement(
            Main + "sheet", new XAttribute("name", sheet.Name), new XAttribute("sheetId", k + 1),
            new XAttribute(Office + "id", $"r{k}"))))));
        Add("xl/_rels/workbook.xml.rels", new(Package + "Relationships", sheets.Select((_, k) => new XElement(
            Package + "Relationship", new XAttribute("Id", $"r{k}"), new XAttribute("Target", $"worksheets/sheet{k}.xml")))));
        foreach (var (k, sheet) in sheets.Index())
        {
            var rows = sheet.Rows.Select((cells, row) => new XElement(
                Main + "row", new XAttribute("r", row + 1),
                cells.Select((cell, at) => Cell(cell, $"{(char)('A' + at)}{row + 1}"))));
            Add($"xl/worksheets/sheet{k}.xml", new(Main + "worksheet", new XElement(Main + "sheetData", rows)));
        }
        return Scratch["s.xlsx"];
    }

    [Fact]
    public void The_only_sheet_with_signals_is_read_under_its_titles_and_beside_its_notes()
    {
        var result = Fit(Write(("Notes", Notes), ("Empty", []), ("Water", Sheet(F))));
        Assert.Equal(["Water ms", "Water mm", "Water N"], result.Columns.Select(column => $"{column.Sheet} {column.Unit}"));
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void Of_several_records_one_must_be_chosen_and_another_may_be_that_in_air()
    {
        static double Inertia(double t) => 0.4 * Omega * Omega * X(t);
        var path = Write(("Air", Sheet(Inertia)), ("Water", Sheet(t => F(t) + Inertia(t))));
        Assert.Contains("'Air', 'Water'. Choose with --sheet", Refusal(path));
        Assert.Contains("no sheet 'Oil'", Refusal(path, With(new() { Sheet = "Oil" })));
        Assert.Equal("Air", Fit(path, With(new() { Sheet = "water" }) with { Air = path, AirSheet = "1" }).AirColumns[0].Sheet);
    }

    [Fact]
    public void Numbers_typed_as_text_may_have_a_decimal_comma() => Fit(Write(
        ("A", [["t", "x", "F"], .. Times.Select(t => (object[])[$"{t}".Replace('.', ','), X(t), F(t)])])));

    [Fact]
    public void An_error_is_refused_with_its_sheet_and_row()
    {
        Assert.Contains("s.xlsx[A]:5: '#N/A'", Refusal(Write(("A", Sheet(F, [-1.0, "#N/A", 1.0])))));
        Assert.Contains("s.xlsx[A]:5: '#DIV/0!'", Refusal(Write(("A", Sheet(F, ["#DIV/0!", "#DIV/0!", "#DIV/0!"])))));
    }

    // Python's xlwt wrote three periods of the same record.
    [Fact]
    public void The_old_binary_format_is_read() =>
        Assert.Equal(120, Fit(Path.Combine(Command.Repository, "tests", "Signals", "shake.xls")).Samples);

    [Fact]
    public void A_damaged_file_never_crashes() => Damage(File.ReadAllBytes(Write(("A", Sheet(F)[..60]))));
}
