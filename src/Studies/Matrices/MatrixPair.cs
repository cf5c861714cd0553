using ParFsi.IO.Results;
using ParFsi.Structures;
using ParFsi.Studies.Errors;

namespace ParFsi.Studies.Matrices;

/// <summary>The dimensionless added mass and damping at one frequency, indexed [force, motion].</summary>
/// <param name="Solve">The one that gave them.</param>
internal sealed record MatrixPair(StoredSolve Solve)
{
    // Of the largest entry.
    private const double RoundOff = 1e-8;

    public double? Frequency => Solve.Frequency;

    /// <summary>The columns, and then the members of groups.</summary>
    public int Rows => Solve.Bodies.Length;

    public int Columns => Solve.Columns;

    public double[,] Mass => Solve.Mass;

    public double[,] Damping => Solve.Damping;

    public double[,]? MassError { get; init; }

    public double[,]? DampingError { get; init; }

    /// <summary>Warnings about those estimates.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];

    /// <summary>The largest error over the largest entry, in either matrix.</summary>
    public double RelativeError =>
        Math.Max(Largest(MassError!) / MassSize, Frequency is null or 0 ? 0 : Largest(DampingError!) / Largest(Damping));

    /// <summary>Likewise, for the error of the series along z alone.</summary>
    public double SeriesShare => Math.Max(
        Solve.SeriesError.Mass / Largest(Mass), Frequency is null or 0 ? 0 : Solve.SeriesError.Damping / Largest(Damping));

    /// <summary>A lone body has no static stiffness, so that is measured against its steady force over D too.</summary>
    private double MassSize => Math.Max(Largest(Mass), Solve is { Frequency: 0, Summary: { Scales: { } scales } summary }
        ? summary.Forces.Values.SelectMany(force => force.Last).Max(Math.Abs) * scales.Diameter
            / (scales.Density * scales.Volume * Math.Pow(scales.Velocity!.Value, 2))
        : 0);

    /// <summary>Of matrices of one size: frequency by frequency, and column by column.</summary>
    public static IReadOnlyList<Coefficient> Coefficients(params MatrixPair[] pairs)
    {
        var (rows, columns) = pairs is [var first, ..] ? (first.Rows, first.Columns) : (0, 0);
        return new ComputedList<Coefficient>(
            checked(pairs.Length * rows * columns), i => pairs[i / rows / columns].Coefficient(i % rows, i / rows % columns));
    }

    /// <summary>Those of a static solve, column by column.</summary>
    public IReadOnlyList<StaticStiffness> Stiffness() => new ComputedList<StaticStiffness>(Rows * Columns, i =>
    {
        var entry = Coefficient(i % Rows, i / Rows);
        return new(entry.Moving, entry.Motion, entry.On, entry.Force, entry.Mass) { StiffnessError = entry.MassError };
    });

    /// <summary>Takes the errors from the difference to a coarser solve.</summary>
    public MatrixPair Against(MatrixPair coarser, Convergence convergence)
    {
        var (blocks, size, change) = (Blocks(), (Mass: MassSize, Damping: Largest(Damping)), 0.0);
        var (massError, dampingError) = (new double[Rows, Columns], new double[Rows, Columns]);
        for (var i = 0; i < Rows; i++)
        {
            for (var j = 0; j < Columns; j++)
            {
                var (inMass, mass) = Difference(Mass, coarser.Mass, (i, j), blocks, convergence.IsSmooth);
                var (inDamping, damping) = Difference(Damping, coarser.Damping, (i, j), blocks, convergence.IsSmooth);
                var error = convergence.Errors((inMass, inDamping), size, (mass, damping));
                massError[i, j] = error.Mass + RoundOff * size.Mass + Solve.SeriesError.Mass;
                dampingError[i, j] = error.Damping + RoundOff * size.Damping + Solve.SeriesError.Damping;
                change = Math.Max(change, double.Hypot(inMass, inDamping) / double.Hypot(size.Mass, size.Damping));
            }
        }
        return this with
        {
            MassError = massError,
            DampingError = dampingError,
            Doubts = [.. convergence.Doubts(change, FluidSolver.At(Frequency))],
        };
    }

    /// <summary>Whether it has a column for each of some coordinates, in no shape that the case gives.</summary>
    public bool Has(IEnumerable<Coordinate> wanted) =>
        !Places(wanted).Contains(-1) && Solve.Summary.Coordinates.All(q => q.Shape is null);

    /// <summary>The rows and columns of some of the coordinates, for another reference volume.</summary>
    public (double[,] Mass, double[,] Damping) Of(IReadOnlyList<Coordinate> wanted, double volume)
    {
        var places = Places(wanted);
        var own = Solve.Summary.Coordinates is [var first, ..] ? first.Volume : Solve.Summary.Scales!.Volume;
        var (mass, damping) = (new double[places.Length, places.Length], new double[places.Length, places.Length]);
        for (var i = 0; i < places.Length; i++)
        {
            for (var j = 0; j < places.Length; j++)
            {
                mass[i, j] = Mass[places[i], places[j]] * own / volume;
                damping[i, j] = Damping[places[i], places[j]] * own / volume;
            }
        }
        return (mass, damping);
    }

    private int[] Places(IEnumerable<Coordinate> wanted)
    {
        var places = Enumerable.Range(0, Columns).ToDictionary(column => (Solve.Bodies[column], Solve.Directions[column]));
        return [.. wanted.Select(coordinate => places.GetValueOrDefault((coordinate.Body, coordinate.Label), -1))];
    }

    /// <summary>
    /// For each row, those of the same body and, for a beam, of the same mode. Rotations go apart from translations.
    /// </summary>
    private int[][] Blocks()
    {
        var keys = Solve.Bodies.Zip(Solve.Directions, (body, label) => (body, label[0] == 'n' ? "" : label.Trim('x', 'y', 'z')))
            .ToArray();
        var blocks = Enumerable.Range(0, Rows).GroupBy(row => keys[row])
            .ToDictionary(block => block.Key, block => block.ToArray());
        return Array.ConvertAll(keys, key => blocks[key]);
    }

    private static double Largest(double[,] matrix)
    {
        var largest = 0.0;
        foreach (var entry in matrix)
            largest = Math.Max(largest, Math.Abs(entry));
        return largest;
    }

    /// <summary>
    /// Two solves can agree by chance on a coupling, or on any entry unless they differ smoothly. So their difference is at least
    /// half the largest in its two bodies' block. It comes with the largest entry there, up to what the two self terms allow.
    /// </summary>
    private (double Difference, double Size) Difference(
        double[,] fine, double[,] coarse, (int Row, int Column) entry, int[][] blocks, bool isSmooth)
    {
        var ((i, j), block, size) = (entry, 0.0, 0.0);
        foreach (var row in blocks[i])
        {
            foreach (var column in blocks[j])
            {
                block = Math.Max(block, Math.Abs(fine[row, column] - coarse[row, column]));
                size = Math.Max(size, Math.Abs(fine[row, column]));
            }
        }
        return (
    Math.Max(Math.Abs(fine[i, j] - coarse[i, j]), isSmooth && blocks[i] == blocks[j] ? 0 : block / 2),
    i < Columns ? Math.Min(size, Math.Sqrt(Math.Abs(fine[i, i] * fine[j, j]))) : size);
    }

    private Coefficient Coefficient(int row, int column) => new(
        Frequency, Solve.Bodies[column], Solve.Directions[column], Solve.Bodies[row], Solve.Directions[row],
        Mass[row, column], Damping[row, column])
    {
        MassError = MassError?[row, column],
        DampingError = DampingError?[row, column],
    };
}
