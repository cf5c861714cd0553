using ParFsi.Structures;

namespace ParFsi.Studies.Matrices;

/// <summary>The dimensionless added mass and damping at one frequency, indexed [force, motion].</summary>
/// <param name="Coordinates">That of each row and column.</param>
/// <param name="Volume">The one that makes them dimensionless.</param>
internal sealed record MatrixPair(
    double? Frequency, IReadOnlyList<Coordinate> Coordinates, double Volume, double[,] Mass, double[,] Damping)
{
    public double[,]? MassError { get; init; }

    public double[,]? DampingError { get; init; }

    /// <summary>The largest error over the largest entry, in either matrix.</summary>
    public double RelativeError =>
        Math.Max(Largest(MassError!) / Largest(Mass), Frequency is null ? 0 : Largest(DampingError!) / Largest(Damping));

    /// <summary>Takes the errors from the difference to a coarser solve.</summary>
    /// <param name="gain">By how much the finer mesh divides the error, at the method's least order.</param>
    public MatrixPair Against(MatrixPair coarser, double gain)
    {
        // Richardson's estimate needs much to spare: the meshes are not nested, and their counts of layers are rounded.
        const double Safety = 1.75, RoundOff = 1e-8;
        var (count, axes) = (Coordinates.Count, Coordinates.Count(coordinate => coordinate.Body == Coordinates[0].Body));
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

    public IEnumerable<Coefficient> Coefficients() =>
        from column in Coordinates.Index()
        from row in Coordinates.Index()
        select new Coefficient(
            Frequency, column.Item.Body, column.Item.Label, row.Item.Body, row.Item.Label,
            Mass[row.Index, column.Index], Damping[row.Index, column.Index])
        {
            MassError = MassError?[row.Index, column.Index],
            DampingError = DampingError?[row.Index, column.Index],
        };

    /// <summary>The rows and columns of some of the coordinates, for another reference volume.</summary>
    public (double[,] Mass, double[,] Damping) Of(IReadOnlyList<Coordinate> wanted, double volume)
    {
        var labels = Coordinates.Select(coordinate => (coordinate.Body, coordinate.Label)).ToList();
        var places = wanted.Select(coordinate => labels.IndexOf((coordinate.Body, coordinate.Label))).ToArray();
        if (Array.IndexOf(places, -1) is var missing and >= 0)
            throw new InputException(
                $"boundary.{wanted[missing].Body}.directions: a body that ends on other walls cannot move along z");
        var (mass, damping) = (new double[places.Length, places.Length], new double[places.Length, places.Length]);
        for (var i = 0; i < places.Length; i++)
        {
            for (var j = 0; j < places.Length; j++)
            {
                mass[i, j] = Mass[places[i], places[j]] * Volume / volume;
                damping[i, j] = Damping[places[i], places[j]] * Volume / volume;
            }
        }
        return (mass, damping);
    }

    private static double Largest(double[,] matrix) => matrix.Cast<double>().Max(Math.Abs);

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
}
