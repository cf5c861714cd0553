using ParFsi.Cases;
using ParFsi.Parallel;
using ParFsi.Solver;
using ParFsi.Solver.Equations;
using ParFsi.Solver.Spaces;
using ParFsi.Studies.Problems;
using ParFsi.Tests.Solver;
using ParFsi.Tests.Studies;

namespace ParFsi.Tests.Flows;

public sealed class NewtonTests
{
    /// <summary>The flow is fast enough for SUPG, and comes back in through a part of each outlet.</summary>
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void The_tangent_is_the_derivative_of_the_residual(int dimension)
    {
        var mesh = SimpleMeshes.Box(dimension, 2, Discretization.TaylorHood);
        var setup = Setups.Case(
            Discretization.TaylorHood, 1e-3, (mesh.Boundaries[0], new Outflow()), (mesh.Boundaries[1], new StressFree()));
        var equations = new FlowEquations(setup.On(mesh).AtRest() with { Speed = 1 });
        var random = new Random(17);
        double[] Noise() => [.. Enumerable.Range(0, equations.Space.Size).Select(_ => random.NextDouble() - 0.5)];
        var (slopes, product) = Tangents.Of(equations, Noise);
        Assert.All(slopes.Zip(product), pair => Assert.Equal(pair.First, pair.Second, 1e-6 * slopes.Max()));
    }

    /// <summary>At Re = 100 the drag of the steady, unstable flow is below the mean of the shedding one, which is 3.18.</summary>
    [Fact]
    public void An_unstable_steady_flow_is_found_in_few_iterations()
    {
        var run = Streams.Channel(
            "time.steady=true", "mesh.refinement=0.4", """boundary.left.velocity=["1.5 * 4 * y * (0.41 - y) / 0.41^2", 0]""")
                .Run();
        Assert.InRange(run.Forces["cylinder"].Drag!.Mean, 2.8, 3.0);
        Assert.InRange(run.Steps, 4, 16);
    }

    [Fact]
    public void A_quadratic_flow_is_carried_exactly_between_meshes_on_three_ranks() => OnRanks.Run(3, Carry);

    private static void Carry(Ranks ranks)
    {
        static Vec3 Velocity(Vec3 at) => new(at.X * at.Y, 1 + at.Y * at.Y - at.Z, at.Z * at.X);
        foreach (var dimension in (int[])[2, 3])
        {
            FlowSpace Space(int cells) => SpatialScheme.Of(new()).CreateSpace(
                Setups.Case(Discretization.TaylorHood, 1).On(SimpleMeshes.Box(dimension, cells, Discretization.TaylorHood), ranks)
                    .Domain);
            double[] Flow(FlowSpace space)
            {
                var flow = new double[space.Size];
                space.AddVelocity(flow, Velocity);
                for (var i = 0; i < space.Domain.CellCount * (dimension + 1); i++)
                {
                    var (cell, k) = Math.DivRem(i, dimension + 1);
                    flow[space.Pressures(cell)[k]] = space.Rest(cell, k).Dot(new(1, -2, 3));
                }
                return flow;
            }
            var (source, target) = (Space(3), Space(4));
            var carried = Assert.Single(MeshTransfer.Carry(source, [Flow(source)], target));
            Assert.All(Flow(target).Zip(carried).Take(target.Owned), pair => Assert.Equal(pair.First, pair.Second, 1e-5));
        }
    }
}
