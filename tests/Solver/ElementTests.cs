using System.Runtime.CompilerServices;
using ParFsi.Cases;
using ParFsi.Solver.Ale;
using ParFsi.Solver.Equations;
using ParFsi.Solver.Fve;
using ParFsi.Solver.Spaces;
using ParFsi.Studies.Problems;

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
            var slope = FveTerms<Lanes, Two>.Limit(limiter, a, b);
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
        var problem = Setups.Case(method, 0.1, ("*", open)).On(SimpleMeshes.Box(dimension, 2, method));
        var equations = new FlowEquations(problem.AtRest() with { Speed = 1 });
        equations.Move(equations.Points);
        var random = new Random(3);
        double[] Any() => [.. Enumerable.Range(0, equations.Space.Size).Select(_ => random.NextDouble() - 0.5)];
        double Form(FlowOperator form, double[] left, double[] right)
        {
            var product = Any();
            form.Apply(right, product);
            return left.Zip(product, (a, b) => a * b).Sum();
        }
        var (u, w, visited) = (Any(), Any(), 0.0);
        var (stokes, shifted) = (2 * equations.Mass + equations.Stokes, 2 * equations.Mass + equations.Jacobian);
        Expect.Close(Form(stokes, u, w), Form(stokes, w, u), 1e-11);

        equations.Convect(u, u, 2, Any());
        var unknowns = new int[equations.Space.Cells.Slots];
        var size = unknowns.Length * unknowns.Length;
        var matrices = new double[equations.Cells.Width * size];
        foreach (var (term, batch) in equations.Terms.SelectMany(
            term => Enumerable.Range(0, term.Batches).Select(i => (term, i))))
        {
            var (first, count) = term.CellsOf(batch);
            term.Matrices(shifted.Weights, batch, matrices);
            for (var i = 0; i < count * size; i++)
            {
                equations.Space.Cells.Unknowns(first + i / size, unknowns);
                visited += w[unknowns[i % size / unknowns.Length]] * matrices[i] * u[unknowns[i % unknowns.Length]];
            }
        }
        Expect.Close(Form(shifted, w, u), visited, 1e-11);
    }

    [Fact]
    public void A_space_has_any_fields_on_any_nodes()
    {
        var domain = Setups.Case(Discretization.TaylorHood, 1).On(SimpleMeshes.Box(2, 2, Discretization.TaylorHood)).Domain;
        var space = new FunctionSpace(domain, new("wave", domain.Nodes, Components: 3), new("scalar", domain.Vertices));
        var seen = new HashSet<int>();
        for (var cell = 0; cell < domain.CellCount; cell++)
        {
            foreach (var (node, start) in space.Unknowns(cell).ToArray().Index())
                seen.UnionWith(Enumerable.Range(start, node < 6 ? 3 : 1));
        }
        Assert.Equal((6 + 3, 3 * domain.Nodes.Map.Count + domain.Vertices.Map.Count), (space.Unknowns(0).Length, space.Size));
        Assert.Equal(Enumerable.Range(0, space.Size), seen.Order());
    }
}
