using System.Runtime.CompilerServices;
using ParFsi.Cases;
using ParFsi.Solver.Elements;
using ParFsi.Solver.Operators;
using ParFsi.Solver.Stepping;

namespace ParFsi.Tests.Solver;

public class ElementTests
{
    /// <summary>The mean of a product of powers of barycentric coordinates is d! ∏aᵢ! / (d + Σaᵢ)!.</summary>
    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void Quadrature_is_exact_to_degree_five(int dimension)
    {
        static double Factorial(int n) => n < 2 ? 1 : n * Factorial(n - 1);
        var rule = Quadrature.Degree5(dimension);
        for (var code = 0; code < Math.Pow(6, dimension + 1); code++)
        {
            var powers = Enumerable.Range(0, dimension + 1).Select(k => code / (int)Math.Pow(6, k) % 6).ToArray();
            if (powers.Sum() > 5)
                continue;
            var sum = Enumerable.Range(0, rule.Count).Sum(q =>
                rule.Point(q).ToArray().Zip(powers).Aggregate(rule.Weight(q), (product, factor) =>
                    product * Math.Pow(factor.First, factor.Second)));
            Expect.Close(powers.Aggregate(Factorial(dimension), (all, power) =>
                all * Factorial(power)) / Factorial(dimension + powers.Sum()), sum, 1e-13);
        }
    }

    [Theory]
    [InlineData(Limiter.Minmod, 1.0), InlineData(Limiter.VanLeer, 1.5), InlineData(Limiter.VanAlbada, 1.2)]
    public void A_limiter_keeps_equal_slopes_and_flattens_opposed_ones(Limiter limiter, double ofOneAndThree)
    {
        double Limit(double a, double b)
        {
            var slope = FveOperator<Lanes, Two>.Limit(limiter, a, b);
            return Unsafe.As<Lanes, double>(ref slope);
        }
        Assert.Equal([2, -2, 0, 0, 0], [Limit(2, 2), Limit(-2, -2), Limit(2, -2), Limit(0, 1), Limit(0, 0)]);
        Assert.All([Limit(1, 3), Limit(3, 1), -Limit(-1, -3)], slope => Assert.Equal(ofOneAndThree, slope, 1e-14));
    }

    [Theory, InlineData(0), InlineData(3)]
    public void Stencils_are_exact_on_uneven_steps(double omega)
    {
        var (random, weights) = (new Random(2), new double[3]);
        double Value(double t) => omega == 0 ? 1 + 2 * t + 3 * t * t : 1 + Math.Sin(omega * t + 1);
        double Rate(double t) => omega == 0 ? 2 + 6 * t : omega * Math.Cos(omega * t + 1);
        for (var trial = 0; trial < 50; trial++)
        {
            var (time, past) = (random.NextDouble(), new double[3]);
            for (var age = 0; age < 3; age++)
                past[age] = (age == 0 ? time : past[age - 1]) - 0.02 - 0.2 * random.NextDouble();
            double Sum(int count) => Enumerable.Range(0, count).Sum(age => weights[age] * Value(past[age]));
            Stencil.Extrapolate(past, time, omega, weights);
            Assert.Equal(Value(time), Sum(3), 1e-11);
            Assert.Equal(
                Rate(time), Stencil.Differentiate(past.AsSpan(0, 2), time, omega, weights) * Value(time) + Sum(2), 1e-11);
        }
    }

    [Theory, MemberData(nameof(Setups.MethodsAndDimensions), MemberType = typeof(Setups))]
    public void The_Stokes_operator_is_symmetric_and_equals_its_matrices(Discretization method, int dimension)
    {
        // The stress that fve adds on a free face is symmetric only in the limit of small cells.
        Condition open = method == Discretization.Fve ? new Outflow() : new StressFree();
        var flow = new FlowOperator(Setups.Case(method, 0.1, ("*", open)).On(SimpleMeshes.Box(dimension, 2, method)), speed: 1);
        flow.Move(flow.Points);
        var random = new Random(3);
        double[] Any() => Array.ConvertAll(flow.Input, _ => random.NextDouble() - 0.5);
        double Form(Terms terms, double[] left, double[] right)
        {
            flow.Apply(terms, right);
            return left.Zip(flow.Output, (a, b) => a * b).Sum();
        }
        var (u, w, visited) = (Any(), Any(), 0.0);
        Expect.Close(Form(Terms.Stokes(2), u, w), Form(Terms.Stokes(2), w, u), 1e-11);

        flow.Convect(u, u, 2, Any());
        var unknowns = new int[flow.Method.SlotsPerCell];
        var size = unknowns.Length * unknowns.Length;
        var matrices = new double[flow.Cells.Width * size];
        for (var part = 0; part < flow.Parts; part++)
        {
            var (first, count) = flow.Matrices(Terms.NavierStokes(2), part, matrices);
            for (var i = 0; i < count * size; i++)
            {
                flow.Method.Slots(first + i / size, unknowns);
                visited += w[unknowns[i % size / unknowns.Length]] * matrices[i] * u[unknowns[i % unknowns.Length]];
            }
        }
        Expect.Close(Form(Terms.NavierStokes(2), w, u), visited, 1e-11);
    }
}
