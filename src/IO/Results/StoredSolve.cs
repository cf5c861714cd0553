using System.Globalization;
using System.Text;
using ParFsi.IO.Hdf5;
using ParFsi.Parallel;

namespace ParFsi.IO.Results;

/// <summary>What tells one solve in a flow from another, beside its frequency.</summary>
/// <param name="Factor">On the case's inflow.</param>
/// <param name="GrowthRate">Of the motion, in 1/s.</param>
public sealed record StreamPoint(double Factor, double GrowthRate = 0);

/// <summary>
/// One solve of a <c>matrix</c> or a <c>stability</c>, at one frequency and on one mesh: what it keeps for
/// <c>--resume</c>. Each is a file of its own in <c>solves/</c>, numbered from 1, and is never changed.
/// </summary>
/// <param name="Frequency">Null in the inviscid limit. In a flow it may be 0: the mass is then the static stiffness.</param>
/// <param name="Level">Tells its mesh from the others at that frequency. 0 is the case's own.</param>
/// <param name="Bodies">With <paramref name="Directions"/>, the label of each row. The first rows are the columns.</param>
/// <param name="Mass">Dimensionless, and indexed [force, motion].</param>
/// <param name="Summary">Of this solve alone, but with the timing of the whole study so far.</param>
public sealed record StoredSolve(
    double? Frequency, int Level, string[] Bodies, string[] Directions, double[,] Mass, double[,] Damping, Summary Summary,
    Provenance Provenance)
{
    /// <summary>The number of the last stretch of fields that belongs to it, or to a solve before it.</summary>
    public int Stretches { get; init; }

    /// <summary>How far any entry may be off through the series along z.</summary>
    public (double Mass, double Damping) SeriesError { get; init; }

    public Residual? Residual { get; init; }

    /// <summary>Null in a fluid at rest.</summary>
    public StreamPoint? Stream { get; init; }

    /// <summary>In a flow, which has no residual to tell it: the order at which its mesh converges.</summary>
    public double? Order { get; init; }

    /// <summary>The ids of the cells that hold most of the residual, which the next mesh divides.</summary>
    public long[] WorstCells { get; init; } = [];

    public int Columns => Mass.GetLength(1);

    /// <summary>Its path within the result folder.</summary>
    public static string FileOf(int number) =>
        string.Create(CultureInfo.InvariantCulture, $"{ResultFolder.SolveFolder}/solve-{number:D6}.h5");

    /// <summary>Collective. A file that is damaged, or of a later version, is an input error.</summary>
    public static StoredSolve Read(Ranks ranks, string path)
    {
        using var file = new ParallelReader(ranks, path, StoredFormat.Solve);
        var (place, mass, damping) = (file.ReadAll("/place"), file.ReadAll("/mass"), file.ReadAll("/damping"));
        var judged = place.Length == 9 ? file.ReadAll("/worst_cells") : [];
        return file.Read(file =>
        {
            var (bodies, directions) = (file.ReadTexts("/bodies"), file.ReadTexts("/directions"));
            if (place.Length is not (3 or 5 or 8 or 9) || directions.Length != bodies.Length)
                throw new IOException("its labels do not fit");
            return new StoredSolve(
                place[0] == 0 && place.Length != 8 ? null : place[0], (int)place[1], bodies, directions,
                Matrix(mass, bodies.Length), Matrix(damping, bodies.Length), JsonInput.Parse<Summary>(file.Text("/", "summary")),
                Provenance.Of(file))
            {
                Stretches = (int)place[2],
                SeriesError = place.Length > 3 ? (place[3], place[4]) : default,
                Residual = place.Length == 9 ? new(place[5], place[6], place[7], place[8]) : null,
                Stream = place.Length == 8 ? new(place[5], place[6]) : null,
                Order = place.Length == 8 ? place[7] : null,
                WorstCells = Array.ConvertAll(judged, id => (long)id),
            };
        });
    }

    /// <summary>Collective. The file gets its name once it is on disk, and has been read back.</summary>
    public void Write(Ranks ranks, string path)
    {
        using var summary = new MemoryStream();
        JsonOutput.Write(summary, Summary);
        var provenance = Provenance with { Case = ranks.Broadcast(Provenance.Case) };

        var file = new ParallelWriter(ranks, path, StoredFormat.Solve);
        file.Describe(provenance.Stamp, Encoding.UTF8.GetByteCount(provenance.Case));
        file.Set("/", "summary", Encoding.UTF8.GetString(summary.ToArray()));
        file.Write("/bodies", Bodies);
        file.Write("/directions", Directions);
        double[] more = Residual is { } left ? [left.Inertial, left.Viscous, left.OfDamping, left.Rough]
            : Stream is { } stream ? [stream.Factor, stream.GrowthRate, Order!.Value]
            : [];
        file.WriteGuarded("/place", [Frequency ?? 0, Level, Stretches, SeriesError.Mass, SeriesError.Damping, .. more]);
        if (Residual is not null)
            file.WriteGuarded("/worst_cells", Array.ConvertAll(WorstCells, id => (double)id));
        foreach (var (name, matrix) in new[] { ("/mass", Mass), ("/damping", Damping) })
        {
            var rows = new double[ranks.IsRoot ? matrix.Length : 0];
            Buffer.BlockCopy(matrix, 0, rows, 0, rows.Length * sizeof(double));
            file.WriteGuarded(name, new Shape(Bodies.Length, Columns), 0, rows);
        }
        file.Commit();
    }

    private static double[,] Matrix(double[] rows, int size)
    {
        var matrix = rows.Length <= (long)size * size && rows.Length % Math.Max(1, size) == 0
            ? new double[size, rows.Length / Math.Max(1, size)]
            : throw new IOException("its labels do not fit");
        Buffer.BlockCopy(rows, 0, matrix, 0, rows.Length * sizeof(double));
        return matrix;
    }
}
