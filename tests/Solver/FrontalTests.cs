using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using ParFsi.Cases;
using ParFsi.Parallel;
using ParFsi.Petsc;
using ParFsi.Solver.Frontal;

namespace ParFsi.Tests.Solver;

/// <summary>The frontal factors of random matrices on a grid, against dense algebra.</summary>
public class FrontalTests
{
    private const int Side = 13, Size = Side * Side, Border = 3;

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void Solves_and_complements_are_those_of_the_dense_matrix(int ranks) => OnRanks.Run(ranks, EveryKind);

    [Fact]
    public void A_singular_matrix_is_an_error()
    {
        static void Zeros(BlockMatrix matrix) => matrix.Add([0, 1], [0, 1], new double[4]);
        using var factors = new FrontalFactors(new(MpiRuntime.World, 2, 0, Zeros), 1, isSymmetric: true);
        Assert.Contains("singular", Assert.Throws<SimulationException>(() => factors.Factorise(Zeros)).Message);
    }

    /// <summary>Two pressures that push on one velocity alike: their difference is a null vector.</summary>
    [Fact]
    public void A_spurious_pressure_is_pinned()
    {
        static void Fill(BlockMatrix matrix) =>
            matrix.Add([0, 1, 2], [0, 1, 2], [1, 0.3, 0.7, 0.3, -matrix.LeastPivot, 0, 0.7, 0, -matrix.LeastPivot]);
        using var factors = new FrontalFactors(new(MpiRuntime.World, 3, 1, Fill), 1, isSymmetric: true) { IsScaled = true };
        double[] x = [5, 0.3 * 2, 0.7 * 2];
        factors.Factorise(Fill).Solve(x, x);
        Assert.Equal([2, 3, 0], [x[0], 0.3 * x[1] + 0.7 * x[2], x[1] * x[2]], (a, b) => Math.Abs(a - b) < 1e-9);
    }

    private static void EveryKind(Ranks ranks)
    {
        // The scattered blocks share nearly every unknown, so their fronts take several panels.
        for (var kind = 0; kind < 8; kind++)
            Check(ranks, new Random(kind), parts: 1 + kind % 2, isSymmetric: kind / 2 % 2 == 0, isScattered: kind >= 4);
    }

    private static void Check(Ranks ranks, Random random, int parts, bool isSymmetric, bool isScattered)
    {
        var (whole, own) =
            (Matrix<Complex>.Build.Dense(Size + Border, Size + Border), new List<(int[] Rows, Complex[] Values)>());
        foreach (var corner in Enumerable.Range(0, Size - Side).Where(corner => (corner + 1) % Side > 0))
        {
            int[] rows =
                [corner, corner + 1, corner + Side, corner + Side + 1, random.Next(9) == 0 ? Size + random.Next(Border) : -1];
            var block = Matrix<Complex>.Build.Dense(5, 5, (i, j) =>
                new(random.NextDouble() + (i == j ? 3 : -0.5), (parts - 1) * random.NextDouble()));
            block = isSymmetric ? block + block.Transpose() : block;
            foreach (var (i, j, value) in block.EnumerateIndexed()
                .Where(entry => rows[entry.Item1] >= 0 && rows[entry.Item2] >= 0))
                whole[rows[i], rows[j]] += value;
            if ((isScattered ? random.Next(ranks.Size) : corner * ranks.Size / Size) == ranks.Rank)
                own.Add((rows, block.ToRowMajorArray()));
        }
        Action<BlockMatrix>[] fills = [.. Enumerable.Range(0, parts).Select(part => new Action<BlockMatrix>(matrix =>
            own.ForEach(block => matrix.Add(block.Rows, block.Rows, [.. block.Values.Select(value => Part(value, part))]))))];
        double[] Flat(IEnumerable<Complex> values) =>
            [.. from value in values from part in Enumerable.Range(0, parts) select Part(value, part)];

        var (first, end) = (ranks.Rank * Size / ranks.Size, (ranks.Rank + 1) * Size / ranks.Size);
        using var factors = new FrontalFactors(new(ranks, end - first, 0, fills[0], Border), parts, isSymmetric);
        factors.Factorise(fills).Factorise(fills);
        var inner = whole.SubMatrix(0, Size, 0, Size);
        var exact = MathNet.Numerics.LinearAlgebra.Vector<Complex>.Build.Dense(
            Size, _ => new(random.NextDouble(), (parts - 1) * random.NextDouble()));
        var values = Flat((inner * exact).Take(first..end));
        factors.Solve(values, values);
        Assert.Equal(Flat(exact.Take(first..end)), values, (a, b) => Math.Abs(a - b) < 1e-6);

        var complement = whole.SubMatrix(Size, Border, Size, Border)
            - whole.SubMatrix(Size, Border, 0, Size) * inner.Solve(whole.SubMatrix(0, Size, Size, Border));
        Assert.Equal(ranks.IsRoot ? Flat(complement.ToColumnMajorArray()) : [], factors.Complement, (a, b) =>
            Math.Abs(a - b) < 1e-11);
    }

    private static double Part(Complex value, int part) => part == 0 ? value.Real : value.Imaginary;
}
