namespace ParFsi.IO.Signals;

/// <summary>A file of signals as named columns with units, whatever its format and whatever they measure.</summary>
internal abstract class SignalTable
{
    /// <summary>What messages call the header.</summary>
    public abstract string Place { get; }

    /// <summary>None if the file has no header.</summary>
    public abstract Heading[] Headings { get; }

    public virtual int Width => Headings.Length;

    /// <summary>The sheet of a workbook that this is.</summary>
    public string? Sheet { get; init; }

    /// <summary>The titles and comments above the numbers.</summary>
    public virtual IReadOnlyList<string> Notes => [];

    public List<string> Warnings { get; init; } = [];

    /// <summary>Tells the format by the content, since laboratories name their files freely.</summary>
    public static SignalTable Open(string path, SignalFormat format)
    {
        var bytes = TextFile.ReadBytes(path);
        if (Workbook.Is(bytes))
            return Workbook.Read(bytes, path, format);
        if (UniversalFile.Is(bytes))
            return UniversalFile.Read(bytes, path, format);
        if (Unread(bytes) is { } name)
            throw new InputException($"{path} is {name}, which is not read. Save the signals as CSV or .xlsx.");
        var text = TextFile.Decode(bytes, path);
        return UniversalFile.Is(text) ? UniversalFile.Read(System.Text.Encoding.UTF8.GetBytes(text), path, format)
            : LabViewFile.Is(text) ? LabViewFile.Read(text, path, format)
            : OpenFoamTable.In(text, path, format) ?? (SignalTable)new TextTable(text, path, format);
    }

    /// <summary>The title of a column's own times, where the format gives it any.</summary>
    public virtual Heading? TimeOf(int column) => null;

    /// <summary>Some columns at increasing times, all in the file's units.</summary>
    /// <param name="time">The column of times; null for the first column's own.</param>
    public abstract Samples Read(int? time, params int[] columns);

    protected static InputException BadRow(string fault) =>
        new($"{fault} Mend the row, or leave out all such with --skip-bad-rows.");

    protected static InputException OutOfOrder(string place, double before, double time) => new($"{place}: " + (time == before
        ? $"the time {time} comes twice. Remove the repeated row, or save the times with more digits."
        : $"the time goes back from {before} to {time}. Keep one record to a file, in order of time."));

    private static string? Unread(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("TDSm"u8) ? "a TDMS file"
        : bytes.StartsWith("MATLAB "u8) && bytes[..Math.Min(bytes.Length, 30)].IndexOf("MAT-file"u8) > 0 ? "a MATLAB file"
        : bytes is [0x89, (byte)'H', (byte)'D', (byte)'F', ..] ? "an HDF5 file"
        : bytes is [0x1F, 0x8B, ..] ? "a gzipped file"
        : null;
}

/// <param name="Values">Of each column that was asked for.</param>
internal sealed record Samples(double[] Times, double[][] Values)
{
    /// <summary>Whether the times were read off a clock, and so are in seconds whatever the header says.</summary>
    public bool HasClock { get; init; }

    /// <summary>How much later than the first column each one was sampled.</summary>
    public double[] Skews { get; init; } = new double[Values.Length];
}
