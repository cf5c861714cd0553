using ParFsi.Cases;
using ParFsi.Meshing;
using ParFsi.Parallel;
using ParFsi.Partition;
using ParFsi.Solver.Spaces;
using ParFsi.Tests.Solver;

namespace ParFsi.Tests.Partition;

public class SubdomainTests
{
    [Fact]
    public void Ids_points_and_halos_are_the_same_on_any_partition() => OnRanks.Run(3, AnyPartition);

    [Theory, MemberData(nameof(Setups.MethodsAndDimensions), MemberType = typeof(Setups))]
    public void Splitting_a_box_keeps_its_volume_its_sides_and_its_topology(Discretization method, int dimension)
    {
        for (var seed = 0; seed < 3; seed++)
        {
            var coarse = Alone(SimpleMeshes.Box(dimension, 2, method, seed));
            var fine = Refinement.Split(Refinement.Split(coarse));
            Assert.Equal(coarse.CellCount << (2 * dimension), fine.CellCount);
            Assert.Equal(1, Volume(fine), 1e-12);
            Assert.Equal(1, EulerCharacteristic(fine));
            Assert.Equal((dimension + 1) * fine.CellCount + fine.BoundaryFaces.Length, 2 * fine.FindFaces().Map.Total);
            foreach (var side in fine.BoundaryFaces.GroupBy(face => face.Boundary))
            {
                var area = side.Aggregate(default(Vec3), (sum, face) => sum + CellFrame.AtRest(fine, face.Cell).Area(face.Side));
                Assert.Equal(2 * (side.Key % 2) - 1, area[side.Key / 2], 1e-12);
            }
        }
    }

    [Theory, MemberData(nameof(Setups.MethodsAndDimensions), MemberType = typeof(Setups))]
    public void Splitting_follows_the_true_surfaces(Discretization method, int dimension)
    {
        var coarse = Alone(Round(dimension, method));
        var fine = Refinement.Split(coarse);
        foreach (var face in fine.BoundaryFaces)
        {
            foreach (var node in fine.Nodes.Of(face.Cell).ToArray().Where((_, k) => fine.IsOnSide(k, face.Side)))
                Assert.Equal(fine.Surfaces[face.Surface].Radius, fine.Point(node).Length, 1e-13);
        }

        // The volume's error is of second order with straight cells, and of fourth with curved ones.
        var exact = dimension == 2 ? 0.75 * Math.PI : 7 * Math.PI / 6;
        Assert.InRange(Math.Abs((Volume(coarse) - exact) / (Volume(fine) - exact)), fine.Order == 1 ? 3.5 : 12, double.MaxValue);
    }

    [Fact]
    public void Smoothing_evens_out_split_triangles_and_keeps_their_walls()
    {
        static double Skew(Subdomain domain) => Enumerable.Range(0, domain.CellCount).Average(cell =>
        {
            var frame = CellFrame.AtRest(domain, cell);
            return frame.Volume * Enumerable.Range(0, 3).Sum(k => frame.Gradient(k).Dot(frame.Gradient(k)));
        });
        var fine = Refinement.Split(Alone(SimpleMeshes.Box(2, 4, Discretization.Fve)));
        var (before, identity) = (Skew(fine), fine.Identity);
        Relaxation.Smooth(fine);
        Assert.NotEqual(identity, fine.Identity);
        Assert.InRange(Skew(fine), Math.Sqrt(3), 0.999 * before);
        Assert.Equal(1, Volume(fine), 1e-12);
    }

    [Fact]
    public void Smoothing_crushes_no_cell()
    {
        var layers = Alone(ThinLayers());
        double Area(int cell) => CellFrame.AtRest(layers, cell).Volume;
        double[] before = [.. Enumerable.Range(0, layers.CellCount).Select(Area)];
        Relaxation.Smooth(layers);
        Assert.All(before, (area, cell) => Assert.InRange(Area(cell) / area, 0.25, double.MaxValue));
    }

    /// <summary>The circle bulges further from a face than the first layer is thick.</summary>
    [Fact]
    public void Splitting_inverts_no_cell_of_a_thin_layer()
    {
        var coarse = Alone(ThinLayers());
        Assert.InRange(Volume(Refinement.Split(Refinement.Split(coarse))), Volume(coarse), 1.05 * 0.75 * Math.PI);
    }

    [Fact]
    public void METIS_makes_even_parts_and_more_parts_than_cells_are_refused()
    {
        var mesh = SimpleMeshes.Box(2, 24, Discretization.Fve);
        var counts = PartitionCounts.Of(mesh, Partitioner.Parts(mesh, 4), 4);
        Assert.All(counts, part => Assert.InRange(part.Cells, 0.9 * mesh.CellCount / 4, 1.05 * mesh.CellCount / 4));
        Assert.All(counts, part => Assert.InRange(part.Halo, 12, 60));
        Assert.Contains("too many", Assert.Throws<InputException>(() => Partitioner.Parts(mesh, mesh.CellCount + 1)).Message);
    }

    private static void AnyPartition(Ranks world)
    {
        using var alone = world.Split(world.Rank);
        var random = new Random(5);
        foreach (var mesh in Enum.GetValues<Discretization>()
            .SelectMany(method => (Mesh[])[SimpleMeshes.Ring(2, method), SimpleMeshes.Box(3, 2, method), Round(3, method)])
            .Append(ThinLayers()))
        {
            // At random, and with a rank that has no cell at all.
            foreach (var used in (int[])[3, 2])
            {
                var parts = Enumerable.Range(0, mesh.CellCount).Select(_ => world.Size - 1 - random.Next(used)).ToArray();
                var (whole, part) = (Alone(mesh, alone), Distribution.Distribute(world, world.IsRoot ? mesh : null, parts));
                Assert.Equal(
                    PartitionCounts.Of(mesh, parts, world.Size).Select(counts => (counts.Cells, counts.Halo)),
                    PartitionCounts.Of(part).Select(counts => (counts.Cells, counts.Halo)));
                Compare(whole, part);
                (whole, part) = (Refinement.Split(whole), Refinement.Split(part));
                Compare(whole, part);
                if (whole is not { Dimension: 2, Order: 1 })
                    continue;
                Relaxation.Smooth(whole);
                Relaxation.Smooth(part);
                Compare(whole, part);
            }
        }
    }

    private static void Compare(Subdomain whole, Subdomain part)
    {
        Assert.Equal(whole.Identity, part.Identity);
        var places = whole.Cells.Ids.Index().ToDictionary(cell => cell.Item, cell => cell.Index);
        var twins = Array.ConvertAll(part.Cells.Ids, id => places[id]);
        foreach (var kind in (Func<Subdomain, Entities>[])[d => d.Vertices, d => d.Nodes, d => d.FindEdges(), d => d.FindFaces()])
        {
            var (all, some) = (kind(whole), kind(part));
            Assert.Equal(Enumerable.Range(0, all.Ids.Length).Select(id => (long)id), all.Ids.Order());
            Assert.Equal(all.Map.Total, some.Map.Total);
            Assert.Equal(
                twins.SelectMany(twin => all.Of(twin).ToArray()).Select(item => all.Ids[item]),
                some.OfCells.Select(item => some.Ids[item]));
            Assert.All(some.OfCells[..(part.InteriorCells * some.PerCell)], item => Assert.InRange(item, 0, some.Map.Owned - 1));

            // Each ghost hears from the owner of the same entity.
            var heard = some.Ids.Select((id, item) => item < some.Map.Owned ? id : -1.0).ToArray();
            new GhostExchange(some.Map, 1).Update(heard);
            Assert.Equal(some.Ids.Select(id => (double)id), heard);
        }
        foreach (var (there, here) in twins.SelectMany(twin => whole.Nodes.Of(twin).ToArray()).Zip(part.Nodes.OfCells))
            Assert.InRange((whole.Point(there) - part.Point(here)).Length, 0, 1e-14);
        Assert.Equal(whole.BoundaryFaces.Length, part.Ranks.Sum((long)part.BoundaryFaces.Length));
        Assert.Subset(
            whole.BoundaryFaces.ToHashSet(),
            part.BoundaryFaces.Select(face => face with { Cell = twins[face.Cell] }).ToHashSet());

        var (wholeNeighbours, sides) = (Neighbours(whole), whole.Dimension + 1);
        Assert.Equal(twins.SelectMany(twin => wholeNeighbours[(twin * sides)..((twin + 1) * sides)]), Neighbours(part));
    }

    /// <summary>The id of the cell beyond each side of each cell.</summary>
    private static double[] Neighbours(Subdomain domain)
    {
        var (halo, sides) = (CellHalo.Of(domain, domain.FindFaces()), domain.Dimension + 1);
        var ids = Enumerable.Range(0, halo.Map.Count)
            .Select(cell => cell < domain.CellCount ? domain.Cells.Ids[cell] : -1.0).ToArray();
        new GhostExchange(halo.Map, 1).Update(ids);
        return [.. Enumerable.Range(0, domain.CellCount * sides).Select(i => ids[halo.Across(i / sides, i % sides)])];
    }

    private static Mesh ThinLayers() => SimpleMeshes.Ring(16, [0.5, 0.502, 0.506, 0.52, 0.6, 0.8, 1], Discretization.Fve);

    private static Mesh Round(int dimension, Discretization method) =>
        dimension == 2 ? SimpleMeshes.Ring(2, method) : Meshing.ShapeCases.Meshed(
        Setups.Case(method, 1, ("inner", new Oscillating(Vec3.Axis(0), 0.01, 1))) with
        {
            Geometry = new Spheres(1, 2),
            Mesh = new() { Refinement = 0.4 },
        });

    private static Subdomain Alone(Mesh mesh, Ranks? ranks = null) =>
        Distribution.Distribute(ranks ?? MpiRuntime.World, mesh, new int[mesh.CellCount]);

    private static long EulerCharacteristic(Subdomain domain) => domain.Vertices.Map.Total - domain.FindEdges().Map.Total
        + (domain.Dimension == 2 ? domain.CellCount : domain.FindFaces().Map.Total - domain.CellCount);

    /// <summary>Fails where a cell is inverted.</summary>
    private static double Volume(Subdomain domain)
    {
        var (rule, total) = (Quadrature.Degree5(domain.Dimension), 0.0);
        for (var i = 0; i < domain.CellCount * rule.Count; i++)
        {
            var volume = new CellFrame(domain, domain.Points, i / rule.Count, rule.Point(i % rule.Count)).Volume;
            Assert.True(volume > 0, "a cell is inverted");
            total += rule.Weight(i % rule.Count) * volume;
        }
        return total;
    }
}
