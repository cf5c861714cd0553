using System.Text;
using static System.FormattableString;

namespace ParFsi.IO.Results;

/// <summary>
/// Matrices as text: a labelled CSV table and a Matrix Market file for each, and the wet modes. Not collective.
/// </summary>
internal static class MatrixFiles
{
    private const string ModesFile = $"{ResultFolder.MatrixFolder}/modes.csv";
    private const string UnitsFile = $"{ResultFolder.MatrixFolder}/units.csv";

    public static IEnumerable<string> Patterns =>
    [
        ModesFile,
        UnitsFile,
        .. from name in (string[])
           [
               "mass*Hz", "damping*Hz", "mass*-inviscid", "damping*-inviscid",
               "stiffness", "stiffness_si", "stiffness_error", "stiffness_error_si",
           ]
           from extension in (string[])["csv", "mtx"]
           select $"{ResultFolder.MatrixFolder}/{name}.{extension}",
    ];

    public static void Write(string folder, LabelledMatrices set)
    {
        var (suffix, size) = (set.IsStatic ? "" : $"-{set.Name}", set.Labels.Length);
        foreach (var matrix in set.Matrices())
        {
            var stem = Path.Combine(folder, ResultFolder.MatrixFolder, matrix.Name + suffix);
            CsvWriter.Write(
                $"{stem}.csv", ["force", .. set.Labels],
                set.Labels.Select((label, row) => (object?[])[label, .. matrix.Values.AsSpan(row * size, size)]));
            if (!matrix.Name.Contains("error", StringComparison.Ordinal))
                AtomicFile.Write($"{stem}.mtx", stream => MatrixMarket(stream, set, matrix));
        }
    }

    /// <summary>A table has no room for its units, which rotations make differ from entry to entry.</summary>
    public static void WriteUnits(string folder, IReadOnlyList<LabelledMatrices> sets)
    {
        var units = sets.SelectMany(set => set.Contents).Distinct().Select(matrix => (object?[])[matrix.Name, matrix.Unit]);
        if (sets.Any(set => set.Coordinates.Any(coordinate => coordinate.Lever is not null)))
            CsvWriter.Write(Path.Combine(folder, UnitsFile), ["matrix", "unit"], units);
    }

    public static void Write(string folder, IReadOnlyList<WetMode> modes) => CsvWriter.Write(
        Path.Combine(folder, ModesFile),
        [
            "mode", "frequency", "damping_ratio", "body", "direction", "real", "imaginary", "added_mass", "added_damping",
            "dry_mode", "growth_rate",
        ],
        modes.SelectMany((mode, i) => mode.Shape.Select(part => (object?[])
        [
            i + 1, mode.Frequency, mode.DampingRatio, part.Body, part.Direction, part.Real, part.Imaginary,
            mode.AddedMass, mode.AddedDamping, mode.DryMode, mode.GrowthRate,
        ])));

    // The format is ASCII, and a dense array runs column by column.
    private static void MatrixMarket(Stream stream, LabelledMatrices set, NamedMatrix matrix)
    {
        using var text = new StreamWriter(stream, Encoding.ASCII, leaveOpen: true) { NewLine = "\n" };
        var size = set.Labels.Length;
        text.WriteLine("%%MatrixMarket matrix array real general");
        text.WriteLine($"% ParFsi {matrix.Name}, {set.Name}, unit {matrix.Unit}. Rows are forces, and columns motions:");
        for (var i = 0; i < size; i++)
            text.WriteLine(Invariant($"% {i + 1} {Uri.EscapeDataString(set.Labels[i])}"));
        text.WriteLine(Invariant($"{size} {size}"));
        for (var i = 0; i < size * size; i++)
            text.WriteLine(Invariant($"{matrix.Values[i % size * size + i / size]}"));
    }
}
