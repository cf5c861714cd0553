using System.Net;
using System.Text;
using ParFsi.IO.Results;

namespace ParFsi.Reports;

/// <summary>The HTML of a report. All text that it is given is escaped here, and the page may load and run nothing.</summary>
internal sealed class Page(string kind, string title, string subtitle)
{
    private const int MaxText = 2000, MaxCode = 200_000;

    private readonly StringBuilder body = new(), links = new();
    private string? heading;
    private int sections;

    /// <summary>Begins a section, which appears only if something is put in it.</summary>
    public void Section(string name) => heading = name;

    public void Paragraph(string text) => Content().Append("<p>").Append(Escape(text)).Append("</p>\n");

    public void Warning(string text) => Content().Append("<p class='warning'>").Append(Escape(text)).Append("</p>\n");

    public void Error(string text) => Content().Append("<p class='error'>").Append(Escape(text)).Append("</p>\n");

    public void Code(string text) => Content().Append("<pre>").Append(Escape(text, MaxCode)).Append("</pre>\n");

    /// <summary>The headline figures.</summary>
    public void Answer(params IEnumerable<Fact> facts) => List("answer", facts);

    public void Facts(params IEnumerable<Fact> facts) => List("facts", facts);

    public void Figure(string name, string svg, string note = "") =>
        Content().Append("<figure><figcaption>").Append(Escape(name)).Append("</figcaption>").Append(svg)
            .Append(note.Length > 0 ? $"<p>{Escape(note)}</p>" : "").Append("</figure>\n");

    /// <summary>Does nothing if the chart has no point to show.</summary>
    public void Chart(string name, LineChart chart, string note = "")
    {
        if (chart.IsEmpty)
            return;
        var legend = chart.Curves.Select((curve, i) => curve.Name is null or "" ? ""
            : $"<li><i class='{KeyOf(curve)}' style='color:{SvgCanvas.Css(chart.ColourOf(i))}'></i>{Escape(curve.Name)}</li>");
        Figure(name, $"{chart.ToSvgWithoutLegend()}<ul class='legend'>{string.Concat(legend)}</ul>", note);
    }

    /// <param name="total">How many rows there would be if none had been left out.</param>
    /// <param name="file">Where they all are.</param>
    public void Table(HtmlTable table, int total = 0, string file = "summary.json")
    {
        if (table.Rows.Count == 0)
            return;
        var columns = Enumerable.Range(0, table.Headings.Length).Where(column => table.Rows.Exists(row => !row[column].IsEmpty))
            .ToList();
        Content().Append("<div class='table'><table><caption>").Append(Escape(table.Caption)).Append("</caption><tr>");
        foreach (var column in columns)
        {
            body.Append(table.Rows[0][column].IsNumber ? "<th class='number'>" : "<th>")
                .Append(Escape(table.Headings[column])).Append("</th>");
        }
        foreach (var row in table.Rows)
        {
            body.Append("</tr>\n<tr>");
            foreach (var column in columns)
                body.Append(Html(row[column]));
        }
        body.Append("</tr></table></div>\n");
        if (total > table.Rows.Count)
            Paragraph($"These are {Number.Count(table.Rows.Count)} of {Number.Count(total)} rows. All are in {file}.");
    }

    /// <summary>Replaces the folder's report in one step.</summary>
    public string Save(string folder)
    {
        using var style = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("report.css")!);
        var path = Path.Combine(folder, ResultFolder.ReportFile);
        AtomicFile.Write(path, $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Escape(title)} · ParFsi {Escape(kind)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <header><p>ParFsi {Escape(kind)}</p><h1>{Escape(title)}</h1><p>{Escape(subtitle)}</p><nav>{links}</nav></header>
            <main>
            {body}{(sections > 0 ? "</section>" : "")}
            </main>
            </body>
            </html>

            """);
        return path;
    }

    private static string Escape(string text, int limit = MaxText) =>
        WebUtility.HtmlEncode(text.Length > limit ? text[..limit] + " …" : text);

    private static string KeyOf(Curve curve) =>
        curve.Bound != Bound.None ? curve.Bound.Key()
        : curve.Stroke != Stroke.None ? curve.Stroke.Key()
        : curve.Colour == Curve.Neutral ? "diamond"
        : "disc";

    private static string Html(Cell cell) => cell switch
    {
        { Bar: { } share } => $"<td class='bar'><i style='width:{Number.Text(Math.Round(100 * share, 1))}%'></i></td>",
        { Folder: { } folder } =>
            $"<td><a href='{Uri.EscapeDataString(folder)}/{ResultFolder.ReportFile}'>{Escape(cell.Text)}</a></td>",
        _ => $"<td{(cell.IsNumber ? " class='number'" : "")}>{Escape(cell.Text, 400)}</td>",
    };

    private StringBuilder Content()
    {
        if (heading is null)
            return body;
        body.Append(sections++ > 0 ? "</section>\n" : "").Append("<section id='s").Append(sections)
            .Append("'><h2>").Append(Escape(heading)).Append("</h2>\n");
        links.Append("<a href='#s").Append(sections).Append("'>").Append(Escape(heading)).Append("</a> ");
        heading = null;
        return body;
    }

    private void List(string style, IEnumerable<Fact> facts)
    {
        var items = string.Concat(
            from fact in facts
            where fact.Value.Length > 0
            let note = fact.Note.Length > 0 ? $"<small>{Escape(fact.Note)}</small>" : ""
            select $"<div><dt>{Escape(fact.Name)}</dt><dd>{Escape(fact.Value)}{note}</dd></div>");
        if (items.Length > 0)
            Content().Append("<dl class='").Append(style).Append("'>").Append(items).Append("</dl>\n");
    }
}
