using ParFsi.Cases;
using ParFsi.Meshing;
using ParFsi.Parallel;
using ParFsi.Studies.Problems;

namespace ParFsi.Tests.Solver;

/// <summary>Results do not depend on the number of ranks, nor on where the cuts run.</summary>
public class RankTests
{
    [Fact]
    public void One_two_and_three_ranks_agree() => OnRanks.Run(3, Everything);

    [Fact]
    public void All_ranks_can_solve_after_one_has_alone() => OnRanks.Run(2, AloneAndThenTogether);

    /// <summary>The fluid crosses several cells in a step, so the predictor is made anew in each.</summary>
    private static void AloneAndThenTogether(Ranks world)
    {
        using var alone = world.Split(world.Rank);
        var setup = Setups.Case(Discretization.Fve, 0.01, ("inner", new Oscillating(new(2, 1), 0.2, 1))) with
        {
            Time = new() { Steps = 10, StepsPerPeriod = 8 },
        };
        double Force(Ranks ranks)
        {
            using var flow = setup.On(SimpleMeshes.Ring(8, Discretization.Fve), ranks).Finish("-ksp_rtol 1e-9");
            return flow.Last("inner.fx");
        }
        Expect.Close(world.Sum(world.IsRoot ? Force(alone) : 0), Force(world), 1e-5);
    }

    private static void Everything(Ranks world)
    {
        using var alone = world.Split(world.Rank);
        using var pair = world.Split(world.Rank / 2);
        foreach (var method in Enum.GetValues<Discretization>())
        {
            var ring = SimpleMeshes.Ring(method == Discretization.Fve ? 6 : 4, method);
            foreach (var solver in (LinearSolver[])[LinearSolver.Direct, LinearSolver.Multigrid])
            {
                var settings = new Method { Discretization = method, LinearSolver = solver };
                Coefficients(world, pair, alone, settings, ring);
                Springs(world, alone, settings, ring);
            }
            OpenBoundariesInSpace(world, alone, method);
        }
    }

    private static void Coefficients(Ranks world, Ranks pair, Ranks alone, Method method, Mesh ring)
    {
        var setup = Setups.Case(method.Discretization, 0.01, ("inner", new Oscillating(new(2, 1), 0.05, 1))) with
        {
            Method = method,
            Time = new() { Periods = 2, StepsPerPeriod = 24 },
        };
        var expected = setup.On(ring, alone).Coefficients();
        Expect.Same(expected, setup.On(ring, pair).Coefficients(), 1e-5, 1e-4);
        Expect.Same(expected, setup.On(ring, world, SplitWalls(ring)).Coefficients(), 1e-5, 1e-4);
    }

    /// <summary>The last rank holds the bodies' unknowns, and has none of their wall.</summary>
    private static void Springs(Ranks world, Ranks alone, Method method, Mesh ring)
    {
        var setup = Setups.Case(
            method.Discretization, 0.01, ("inner", new Spring(0.05, 4) { InitialDisplacement = new(0.05, 0.02) })) with
        {
            Method = method,
            Time = new() { Steps = 15, Step = 0.03 },
            Output = new() { Probes = [new(0, 0.75), new(-1, 0)] },
        };
        SameSeries(setup.On(ring, alone), setup.On(ring, world, SplitWalls(ring)));
    }

    /// <summary>Cells dealt out at random, so that every kind of node is shared in every way.</summary>
    private static void OpenBoundariesInSpace(Ranks world, Ranks alone, Discretization method)
    {
        var (box, random) = (SimpleMeshes.Box(3, 2, method), new Random(4));
        var setup = Setups.Case(
            method, 0.05, ("left", new Inflow(Setups.Formulas(3, "y * (1 + z) * t"))), ("right", new Outflow()),
                ("top", new StressFree()),
            ("front", new Slip()), ("bottom", new Moving(Setups.Formulas(3, "0", "0.5 * x * t^2")))) with
        {
            Time = new() { End = 0.4, Step = 0.1 },
            Output = new() { Probes = [new(0.5, 0.5, 0.5)] },
        };
        SameSeries(setup.On(box, alone),
            setup.On(box, world, [.. Enumerable.Range(0, box.CellCount).Select(_ => random.Next(3))]));
    }

    private static void SameSeries(Problem serial, Problem parallel)
    {
        static double[] Values(Problem problem)
        {
            using var flow = problem.Finish("-ksp_rtol 1e-9");
            return [.. Enumerable.Range(1, flow.Series.Columns.Count - 1).SelectMany(flow.Series.Column)];
        }
        var expected = Values(serial);
        var tolerance = 1e-6 * expected.Max(Math.Abs);
        Assert.Equal(expected, Values(parallel), (a, b) => Math.Abs(a - b) < tolerance);
    }

    /// <summary>Two ranks have half of each wall. The third has the middle of the gap, and no wall.</summary>
    private static int[] SplitWalls(Mesh ring)
    {
        var parts = Enumerable.Range(0, ring.CellCount).Select(cell =>
        {
            var centre = ring.Cell(cell)[..3].ToArray().Aggregate(default(Vec3), (sum, node) => sum + ring.Point(node) / 3);
            return centre.Length is > 0.62 and < 0.8 ? 2 : centre.X > 0 ? 1 : 0;
        }).ToArray();
        Assert.Equal([0, 1], ring.Faces.Select(face => parts[face.Cell]).Distinct().Order());
        Assert.Contains(2, parts);
        return parts;
    }
}
