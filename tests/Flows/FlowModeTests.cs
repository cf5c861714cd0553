using System.Numerics;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using ParFsi.Structures;
using static ParFsi.Tests.Flows.Streams;

namespace ParFsi.Tests.Flows;

/// <summary>The search for modes, in made-up fluids whose roots are known otherwise.</summary>
public sealed class FlowModeTests
{
    /// <summary>
    /// A wake oscillator makes the fluid's force rational, so the roots are those of one larger, linear problem.
    /// </summary>
    [Fact]
    public void Modes_are_found_beside_a_pole_of_the_wake_and_told_from_it() =>
        Gen.Select(Gen.Int[1, 5], Gen.Double[-1, 1].Array[64]).Hold(30, (count, draws) =>
        {
            var pole = new Complex(0.05 * draws[0], Math.Tau * (1 + 0.2 * draws[1]));
            Matrix<double> Random(int from, double size) =>
                CreateMatrix.Dense(count, count, (i, j) => size * draws[from + (5 * i + j) % 25]);
            var (damping, stiffness) = (Random(2, 0.3), Random(27, 4));
            var (drives, feels) = (draws[52..(52 + count)], draws[58..(58 + count)]);
            Complex Wake(Complex s) => 0.3 * s * s / ((s - pole) * (s - Complex.Conjugate(pole)));
            var table = Solve(count, 8, s => (i, j) =>
                (i == j ? s * s : 0) + s * damping[i, j] + stiffness[i, j] + feels[i] * drives[j] * Wake(s), out var solves);

            // With z″ − 2 Re p z′ + |p|² z = drives·x, the wake's force is 0.3 feels z″.
            var size = count + 1;
            Matrix<double> Whole(Func<int, int, double> bodies, Func<int, double> onBody, Func<int, double> onWake, double own) =>
                CreateMatrix.Dense(size, size, (i, j) => i < count ? j < count ? bodies(i, j) : onBody(i) : j < count ? onWake(j)
                    : own);
            var mass = Whole((i, j) => i == j ? 9 : 0, i => 0.3 * feels[i], _ => 0, 1).Inverse();
            var first = mass * Whole((i, j) => damping[i, j], _ => 0, _ => 0, -2 * pole.Real);
            var zeroth = mass * Whole((i, j) => stiffness[i, j] + (i == j ? 8 * Math.Tau * Math.Tau : 0), _ => 0, j =>
                -drives[j], pole.Magnitude * pole.Magnitude);
            var roots = CreateMatrix.Dense(2 * size, 2 * size, (i, j) => i < size ? j == i + size ? 1.0 : 0 : j < size
                ? -zeroth[i - size, j] : -first[i - size, j - size])
                .Evd().EigenValues.Where(root => root.Imaginary > 0).ToList();

            Assert.Equal(count, table.IsMixed.Count(isMixed => !isMixed));
            Assert.Empty(table.Warnings);
            Assert.InRange(solves, 1, 6);
            var nearest = Array.ConvertAll(table.Roots, found => roots.MinBy(root => (root - found).Magnitude));
            Assert.Equal(nearest.Length, nearest.Distinct().Count());
            foreach (var (root, found) in nearest.Zip(table.Roots))
                Near(root, found, 0.01 * Math.Abs(root.Real) + 2e-4 * root.Magnitude);
        });

    /// <summary>A force that is all but linear in s makes the interpolant's matrix singular to round-off.</summary>
    [Fact]
    public void Samples_that_tell_nothing_new_leave_the_roots_as_they_are()
    {
        const int Count = 20;
        var random = new Random(5);
        var mass = CreateMatrix.Dense(Count, Count, (i, j) => new Complex((i == j ? 1 : 0) + 0.02 * random.NextDouble(), 0));
        var unit = CreateMatrix.DenseIdentity<Complex>(Count);
        Matrix<Complex> Y(Complex s) => s * mass + unit * (0.1 + 40 / s) + 0.005 * Complex.Exp(-0.3 * s);
        var places = Enumerable.Range(0, 10).Select(k => new Complex(-0.05, 6 + 0.08 * k));
        var poles = LoewnerPencil.Poles([.. places.Select(s => (s, Y(s)))]).Where(pole => pole.Root.Imaginary > 0)
            .OrderByDescending(pole => pole.Residue.Sum(part => part.Real)).Take(Count).ToList();
        Assert.Equal(Count, poles.Count);
        Assert.All(poles, pole => Assert.InRange(Y(pole.Root).Svd().S.Min(Complex.Abs), 0, 1e-3));
    }

    /// <summary>Forces that lag, each by its own time, have no rational form that a few samples would settle.</summary>
    [Fact]
    public void Each_sample_in_a_narrow_band_brings_the_roots_nearer()
    {
        const int Count = 10;
        var random = new Random(7);
        var lags = CreateMatrix.Dense(Count, Count, (_, _) => new Complex(4 * random.NextDouble(), 0));
        Matrix<Complex> Y(Complex s) => lags.MapIndexed((i, j, lag) =>
            0.05 * Complex.Exp(-lag * s) + (i == j ? s + 0.2 + (36 + 1.2 * i) / s : 0));
        var places = Enumerable.Range(0, 10).Select(k => new Complex(0, 6 + 0.1 * k));
        var roots = LoewnerPencil.Poles(places.Select(s => (s, Y(s)))).FindAll(pole =>
            (pole.Root - new Complex(0, 6.4)).Magnitude < 0.7 && pole.Residue.Sum(part => part.Real) > 0.1);
        Assert.Equal(Count, roots.Count);
        Assert.All(roots, pole => Assert.InRange(Y(pole.Root).Svd().S.Min(Complex.Abs), 0, 1e-7));
    }

    /// <summary>Two damped roots have the shares 3 and −2.9, as those of wakes that drive each other do.</summary>
    [Fact]
    public void Large_shares_that_cancel_do_not_displace_the_mode_that_grows()
    {
        (Complex Root, double Share)[] poles = [(new(0.05, 5.6), 0.9), (new(-0.9, 5.2), 3), (new(-1, 5.2), -2.9)];
        Complex Whole(Complex s) => 40 / (1 - s * poles.Aggregate(Complex.Zero, (sum, pole) =>
            sum + pole.Share / 2 * (1 / (s - pole.Root) + 1 / (s - Complex.Conjugate(pole.Root)))));
        var modes = new CoupledModes(CreateMatrix.Dense(1, 1, Whole(0)), [true], fluidShare: 0.2, followsWake: false);
        foreach (var s in Enumerable.Range(0, 6).Select(k => new Complex(0, 4.5 + 0.4 * k)))
            modes.Add(s, CreateMatrix.Dense(1, 1, Whole(s)));
        Near(poles[0].Root, modes.Modes[0].Root, 1e-6);
        Assert.Contains(modes.Modes, mode => mode.Share > 2.9);
    }

    /// <summary>
    /// Each tube feels the wakes of those upstream, late and amplified. The roots that grow are counted apart, by the turns of
    /// det T along the imaginary axis.
    /// </summary>
    [Fact]
    public void In_a_chain_of_wakes_every_reported_root_is_one_and_none_that_grows_is_lost() =>
        Gen.Double[0.5, 1.5].Array[24].Hold(4, draws =>
        {
            const int Count = 12;
            Complex Wake(Complex s, int i, int j) => j >= i ? 0 : 12 * draws[j] * s / (s + 3)
                * Complex.Pow(35 / (s * s + 6 * s + 34), i - j) * Complex.Exp(-0.3 * draws[Count + i] * s);
            Complex Fluid(Complex s, int i, int j) => s * s * Math.Pow(0.4, Math.Abs(i - j)) + (i == j ? s / 2 : Wake(s, i, j));
            Matrix<Complex> T(Complex s) => CreateMatrix.Dense(Count, Count, (i, j) =>
                Fluid(s, i, j) + (i == j ? 4 * (s * s + Math.Tau * Math.Tau) : 0));
            var table = Solve(Count, 4, s => (i, j) => Fluid(s, i, j), out _);

            Assert.Empty(table.Warnings);
            Assert.Equal(Count, table.IsMixed.Count(isMixed => !isMixed));
            foreach (var root in table.Roots)
            {
                var newtonStep = 1 / T(root).Solve((T(root + 1e-7) - T(root)) / 1e-7).Trace();
                Assert.InRange(newtonStep.Magnitude, 0, 0.02 * Math.Abs(root.Real) + 2e-4 * root.Magnitude);
            }
            var values = Enumerable.Range(0, 2000).Select(k => T(new(0, 5.6 + Math.Sinh(k / 200.0 - 3.1) / 2)).Determinant())
                .ToList();
            var turn = values.Zip(values.Skip(1), (before, after) => (after / before).Phase).Sum();
            Assert.Equal(Math.Round((Count * Math.PI - turn) / Math.Tau), table.Roots.Count(root => root.Real > 0));
        });

    /// <summary>Price and Païdoussis's lagging force, which no rational function is.</summary>
    [Fact]
    public void A_lagging_force_feeds_the_mode_that_its_equation_has()
    {
        static Complex Fluid(Complex s) => s * s + 0.4 * s + 30 * Complex.Exp(-0.2 * s);
        var root = Assert.Single(Solve(1, 4, s => (_, _) => Fluid(s), out _).Roots);
        Assert.True(root.Real > 0);
        Near(0, 4 * (root * root + Math.Tau * Math.Tau) + Fluid(root), 1e-3 * 4 * root.Magnitude * root.Magnitude);
    }

    [Theory]
    [InlineData(0.999)]
    [InlineData(1.001)]
    [InlineData(1.5)]
    public void A_body_diverges_once_the_flow_overcomes_its_spring(double share)
    {
        var k = (1 - share) * 4 * Math.Tau * Math.Tau;
        var root = Assert.Single(Solve(1, 4, s => (_, _) => s * s + 3 * s - share * 4 * Math.Tau * Math.Tau, out _).Roots);
        Near((-3 + Math.Sqrt(9 - 20 * k)) / 10, root, 1e-6);
        Assert.Equal(0, root.Imaginary);
    }

    [Fact]
    public void Branches_keep_their_shapes_where_frequencies_cross()
    {
        static ModeTable At(double first, double second) => first < second
            ? new([new(-0.1, first), new(-0.1, second)], [], [1, 0.1, -0.1, 1], [])
            : new([new(-0.1, second), new(-0.1, first)], [], [-0.1, 1, 1, 0.1], []);
        Assert.Equal([[1, 2], [1, 2], [2, 1], [2, 1]], ModeBranches.Follow([At(5, 6), At(5.4, 5.5), At(5.6, 5.3), At(6, 5)]));
    }

    /// <summary>For like, undamped bodies of 1 Hz in vacuum.</summary>
    private static ModeTable Solve(int count, double mass, Func<Complex, Func<int, int, Complex>> fluid, out int solves)
    {
        var rows = Enumerable.Range(0, count).ToList();
        var structure = new Structure(
            [.. rows.Select(row => Coordinate.Translation($"tube {row}", 0))],
            [.. rows.Select(row => StructureEntry.OfMode(row, mass, 1, 0))], new double[count]);
        Complex[,] At(Complex s) => CreateMatrix.Dense(count, count, fluid(s)).ToArray();
        var search = new FlowModes(structure, 1, At(0), 0.01, []);
        for (solves = 0; search.Wanted() is [var s]; solves++)
            search.Add(s, At(s));
        return search.Table();
    }
}
