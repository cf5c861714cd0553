using ParFsi.IO.Results;
using ParFsi.Structures;

namespace ParFsi.Studies.Matrices;

/// <summary>The dimensionless added mass and damping at one frequency, indexed [force, motion].</summary>
/// <param name="Solve">The one that gave them.</param>
internal sealed record MatrixPair(StoredSolve Solve)
{
    public double? Frequency => Solve.Frequency;

    public int Size => Solve.Bodies.Length;

    public double[,] Mass => Solve.Mass;

    public double[,] Damping => Solve.Damping;

    public double[,]? MassError { get; init; }

    public double[,]? DampingError { get; init; }

    /// <summary>The largest error over the largest entry, in either matrix.</summary>
    public double RelativeError =>
        Math.Max(Largest(MassError!) / Largest(Mass), Frequency is null ? 0 : Largest(DampingError!) / Largest(Damping));

    /// <summary>Of matrices of one size: frequency by frequency, and column by column.</summary>
    public static IReadOnlyList<Coefficient> Coefficients(params MatrixPair[] pairs)
    {
        var size = pairs.FirstOrDefault()?.Size ?? 0;
        return new ComputedList<Coefficient>(
            checked(pairs.Length * size * size), i => pairs[i / size / size].Coefficient(i % size, i / size % size));
    }

    /// <summary>Takes the errors from the difference to a coarser solve.</summary>
    /// <param name="gain">By how much the finer mesh divides the error, at the method's least order.</param>
    public MatrixPair Against(MatrixPair coarser, double gain)
    {
        // Richardson's estimate needs much to spare: the meshes are not nested, and their counts of layers are rounded.
        const double Safety = 1.75, RoundOff = 1e-8;
        var (count, axes) = (Size, Solve.Bodies.Count(body => body == Solve.Bodies[0]));
        var (mass, damping) = (Largest(Mass), Largest(Damping));

        // Mass and damping are parts of one complex force, whose error may have any phase: the larger part is no better than
        // the smaller in absolute terms, nor the smaller in relative ones. No error is believed to fall at over twice the order.
        double Error(double own, double other, double largest, double? earlier) => Math.Max(
            Safety / (gain - 1) * Math.Max(own, other * largest / Math.Max(mass, damping)) + RoundOff * largest,
            earlier / (gain * gain) ?? 0);

        var (massError, dampingError) = (new double[count, count], new double[count, count]);
        for (var i = 0; i < count; i++)
        {
            for (var j = 0; j < count; j++)
            {
                var inMass = Difference(Mass, coarser.Mass, i, j, axes);
                var inDamping = Difference(Damping, coarser.Damping, i, j, axes);
                massError[i, j] = Error(inMass, inDamping, mass, coarser.MassError?[i, j]);
                dampingError[i, j] = Error(inDamping, inMass, damping, coarser.DampingError?[i, j]);
            }
        }
        return this with { MassError = massError, DampingError = dampingError };
    }

    /// <summary>The rows and columns of some of the coordinates, for another reference volume.</summary>
    public (double[,] Mass, double[,] Damping) Of(IReadOnlyList<Coordinate> wanted, double volume)
    {
        var (labels, own) = (Solve.Bodies.Zip(Solve.Directions).ToList(), Solve.Summary.Scales!.Volume);
        var places = wanted.Select(coordinate => labels.IndexOf((coordinate.Body, coordinate.Label))).ToArray();
        if (Array.IndexOf(places, -1) is var missing and >= 0)
            throw new InputException(
                $"boundary.{wanted[missing].Body}.directions: a body that ends on other walls cannot move along z");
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

    private static double Largest(double[,] matrix)
    {
        var largest = 0.0;
        foreach (var entry in matrix)
            largest = Math.Max(largest, Math.Abs(entry));
        return largest;
    }

    /// <summary>
    /// Two solves can agree on one entry by chance. So each difference is at least half the largest in its two bodies' block.
    /// </summary>
    private static double Difference(double[,] fine, double[,] coarse, int i, int j, int axes)
    {
        var block = 0.0;
        for (var k = 0; k < axes * axes; k++)
        {
            var (row, column) = (i - i % axes + k / axes, j - j % axes + k % axes);
            block = Math.Max(block, Math.Abs(fine[row, column] - coarse[row, column]));
        }
        return Math.Max(Math.Abs(fine[i, j] - coarse[i, j]), block / 2);
    }

    private Coefficient Coefficient(int row, int column) => new(
        Frequency, Solve.Bodies[column], Solve.Directions[column], Solve.Bodies[row], Solve.Directions[row],
        Mass[row, column], Damping[row, column])
    {
        MassError = MassError?[row, column],
        DampingError = DampingError?[row, column],
    };
}
