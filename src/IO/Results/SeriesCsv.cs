using System.Globalization;
using System.Text;

namespace ParFsi.IO.Results;

/// <summary><c>forces.csv</c> and <c>spectra.csv</c>: a series as a table. Not collective.</summary>
public static class SeriesCsv
{
    public static void Write(string path, TimeSeries series) =>
        CsvWriter.Write(path, series.Columns, Enumerable.Range(0, series.Rows).Select(row => (object?[])[.. series.Row(row)]));

    /// <summary>Every run reads its series for its report, and Sep's reader takes 30 ms to start.</summary>
    public static TimeSeries Read(string path)
    {
        try
        {
            using var text = new StreamReader(path);
            var series = new TimeSeries(text.EndOfStream ? throw new InputException($"{path} is empty.") : Header(text));
            var row = new double[series.Columns.Count];
            while (text.ReadLine() is { } line)
            {
                var cells = line.Split(',');
                if (cells.Length != row.Length)
                    throw new FormatException($"Row {series.Rows + 1} has {cells.Length} cells, not {row.Length}.");
                for (var i = 0; i < row.Length; i++)
                    row[i] = double.Parse(cells[i].AsSpan().Trim('"'), CultureInfo.InvariantCulture);
                series.Add(row);
            }
            return series;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or FormatException)
        {
            throw new InputException($"{path} cannot be read as a time series: {error.Message}");
        }
    }

    // Between quotes a name may hold commas, line ends and doubled quotes.
    private static List<string> Header(StreamReader text)
    {
        List<StringBuilder> names = [new()];
        var quoted = false;
        while (text.Read() is >= 0 and var letter && (quoted || letter != '\n'))
        {
            if (letter == '"' && !(quoted && text.Peek() == '"'))
                quoted = !quoted;
            else if (letter == ',' && !quoted)
                names.Add(new());
            else if (letter != '\r' || quoted)
                names[^1].Append((char)(letter == '"' ? text.Read() : letter));
        }
        return names.ConvertAll(name => CsvWriter.Unguard(name.ToString()));
    }
}
