using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using ParFsi.Analysis;
using ParFsi.Cases;
using ParFsi.Structures;

namespace ParFsi.Tests.Analysis;

public class WetModeTests
{
    private static (double[,], double[,]) Split(Matrix<Complex> value) =>
        (value.Real().ToArray(), (-value.Imaginary()).ToArray());

    /// <summary>Solves with a fluid that is known at every complex frequency, and counts the calls.</summary>
    private static IReadOnlyList<WetMode> Find(Freedom[] freedoms, Func<Complex, Matrix<Complex>> fluid, int mostCalls)
    {
        var calls = 0;
        var modes = WetModes.Find(StructureOf(freedoms), 1, frequency =>
        {
            calls++;
            return Split(fluid(frequency));
        });
        Assert.InRange(calls, 1, mostCalls);
        return modes;
    }

    private static Complex Root(WetMode mode) =>
        Math.Tau * mode.Frequency * new Complex(-mode.DampingRatio / Math.Sqrt(1 - mode.DampingRatio * mode.DampingRatio), 1);

    /// <summary>Each mode must balance the forces at its own complex frequency, and no two may be the same.</summary>
    private static void AssertFree(
        IReadOnlyList<WetMode> modes, Freedom[] freedoms, Func<Complex, Matrix<Complex>> fluid, double tolerance)
    {
        var shapes = CreateMatrix.DenseOfColumns(modes.Select(mode => mode.Shape.Select(x => new Complex(x.Real, x.Imaginary))));
        foreach (var (index, mode) in modes.Index())
        {
            var f = Root(mode) / new Complex(0, Math.Tau);
            var structure = from body in freedoms
                            let ratio = body.NaturalFrequency / f
                            select body.Mass * (1 - 2 * Complex.ImaginaryOne * body.DampingRatio * ratio - ratio * ratio);
            var added = fluid(f) * shapes.Column(index);
            var residual = added + CreateVector.DenseOfEnumerable(structure).PointwiseMultiply(shapes.Column(index));
            Assert.True(residual.L2Norm() < tolerance * added.L2Norm(), $"mode {index}: {residual.L2Norm() / added.L2Norm()}");
            Assert.Equal(1, shapes.Column(index).InfinityNorm(), 1e-12);

            // Its own coefficients are those of a steady vibration at its frequency.
            var shape = shapes.Column(index);
            var own = shape.ConjugateDotProduct(fluid(mode.Frequency) * shape) / shape.ConjugateDotProduct(shape);
            var found = new Complex(mode.AddedMass!.Value, -mode.AddedDamping!.Value);
            Assert.InRange((found - own).Magnitude, 0, tolerance * own.Magnitude);
        }
        Assert.InRange(shapes.ConditionNumber().Magnitude, 1, 1000);
    }

    private static Func<Complex, Matrix<Complex>> Annulus(double ratio, double stokesPerHertz) =>
        f => CreateMatrix.DenseDiagonal(2, Concentric.Exact(2, ratio, stokesPerHertz * f));

    [Fact]
    public void A_cylinder_on_a_spring_gives_the_reference_table()
    {
        foreach (var row in ReferenceTable.Read("spring"))
        {
            var x = new Freedom("inner", "x", row["mass_ratio"], row["dry_frequency"], 0);
            Assert.All(Find([x, x with { Direction = "y" }], Annulus(2, 900), mostCalls: 2), mode =>
            {
                Near.Relative(row["wet_frequency"], mode.Frequency, 1e-5);
                Near.Relative(row["damping_ratio"], mode.DampingRatio, 1e-4);
            });
        }
    }

    [Theory]
    [InlineData(2, 2)]
    [InlineData(1.25, 60)]
    [InlineData(1.1, 300)]
    public void Heavy_damping_is_continued_to_complex_frequency(double ratio, double stokesPerHertz)
    {
        Freedom[] freedoms = [new("inner", "x", 3, 10, 0.05), new("inner", "y", 3, 25, 0)];
        var modes = Find(freedoms, Annulus(ratio, stokesPerHertz), mostCalls: 8);
        Assert.True(modes[0].DampingRatio > 0.1);
        AssertFree(modes, freedoms, Annulus(ratio, stokesPerHertz), 5e-3);
    }

    [Fact]
    public void A_body_that_creeps_back_has_no_frequency()
    {
        Freedom[] freedoms = [new("inner", "x", 1, 10, 0), new("inner", "y", 1, 10, 0)];
        Assert.All(Find(freedoms, Annulus(1.25, 0.1), mostCalls: 8), mode =>
        {
            Assert.Equal(1, mode.DampingRatio, 1e-3);
            Assert.InRange(mode.Frequency, 0, 0.01);
            Assert.Null(mode.AddedMass);
        });
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(5, 7)]
    public void Seven_tubes_give_fourteen_free_motions_from_a_few_solves(double spread, int mostCalls)
    {
        var rows = ReferenceTable.Read("seven-tubes");
        Matrix<Complex> Table(string column) => CreateMatrix.Dense(14, 14, rows.Select(row => (Complex)row[column]).ToArray());
        var (mass, damping) = (Table("mass"), Table("damping"));
        Matrix<Complex> Fluid(Complex f) =>
            mass + damping * (new Complex(1, -1) * Complex.Sqrt(10 / f) - 1 + 0.03 * 10 / f * -Complex.ImaginaryOne);
        Freedom[] freedoms = [.. Enumerable.Range(0, 14)
            .Select(i => new Freedom($"t{i / 2}", Vec3.AxisName(i % 2), 2, 15 * (1 + spread * (i / 2) / 6), 0.002))];
        AssertFree(Find(freedoms, Fluid, mostCalls), freedoms, Fluid, 2e-5);
    }

    [Fact]
    public void Matrix_checks_measure_asymmetry_and_definiteness()
    {
        var check = MatrixChecks.Of(10, new[,] { { 2, 1.1 }, { 0.9, 2 } }, new double[,] { { 1, 2 }, { 2, 1 } });
        Assert.Equal(0.1, check.MassAsymmetry, 1e-12);
        Assert.Equal(1.0 / 3, check.MassLeastEigenvalue, 1e-12);
        Assert.Equal(-1.0 / 3, check.DampingLeastEigenvalue, 1e-12);
        Assert.Equal(new MatrixCheck(null, 0, 0, 1, 0), MatrixChecks.Of(null, new double[,] { { 2 } }, new double[1, 1]));
    }

    [Fact]
    public void Modes_do_not_depend_on_the_coordinates()
    {
        // The displacements are T q, so each matrix becomes Tᵀ A T, which is full.
        var axes = StructureOf([new("a", "x", 2, 10, 0.02), new("a", "y", 5, 7, 0.05)]);
        var skew = CreateMatrix.DenseOfArray(new[,] { { 1, 0.5 }, { -0.2, 1 } });
        double Skewed(int i, int j, Func<StructureEntry, double> part) =>
            axes.Entries.Sum(entry => skew[entry.Row, i] * part(entry) * skew[entry.Column, j]);
        var entries = from i in Enumerable.Range(0, 2)
                      from j in Enumerable.Range(0, 2)
                      select new StructureEntry(
                          i, j, Skewed(i, j, e => e.Mass), Skewed(i, j, e => e.Damping), Skewed(i, j, e => e.Stiffness));
        static IEnumerable<Complex> Roots(Structure structure, Matrix<double> fluid) => WetModes
            .Find(structure, 1, frequency => (fluid.ToArray(), (0.1 / Math.Sqrt(frequency) * fluid).ToArray())).Select(Root);
        Assert.Equal(
            Roots(axes, CreateMatrix.DenseIdentity<double>(2)),
            Roots(axes with { Entries = [.. entries] }, skew.Transpose() * skew), (a, b) => (a / b - 1).Magnitude < 1e-4);
    }

    private static Structure StructureOf(Freedom[] freedoms) => new(
        [.. freedoms.Select(q => new Coordinate(q.Body, q.Direction, []))],
        [.. freedoms.Select((q, row) => StructureEntry.OfMode(row, q.Mass, q.NaturalFrequency, q.DampingRatio))],
        new double[freedoms.Length]);

    private sealed record Freedom(string Body, string Direction, double Mass, double NaturalFrequency, double DampingRatio);
}
