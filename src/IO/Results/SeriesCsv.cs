using System.Globalization;
using nietras.SeparatedValues;
using ParFsi.Cases;

namespace ParFsi.IO.Results;

/// <summary><c>forces.csv</c>: a time series as a table. Not collective.</summary>
public static class SeriesCsv
{
    public static void Write(string path, TimeSeries series) => AtomicFile.Write(path, stream =>
    {
        using var table = new CsvWriter(stream, series.Columns);
        for (var row = 0; row < series.Rows; row++)
            table.Numbers(series.Row(row));
    });

    public static TimeSeries Read(string path)
    {
        try
        {
            using var table = new SepReaderOptions(new Sep(',')) { HasHeader = false, Unescape = true }.FromFile(path);
            TimeSeries? series = null;
            double[] values = [];
            foreach (var row in table)
            {
                if (series is null)
                {
                    (series, values) = (new([.. row[..].ToStringsArray().Select(CsvWriter.Unguard)]), new double[row.ColCount]);
                    continue;
                }
                for (var i = 0; i < values.Length; i++)
                    values[i] = double.Parse(row[i].Span, CultureInfo.InvariantCulture);
                series.Add(values);
            }
            return series ?? throw new InputException($"{path} is empty.");
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or InvalidDataException or FormatException)
        {
            throw new InputException($"{path} cannot be read as a time series: {error.Message}");
        }
    }
}
