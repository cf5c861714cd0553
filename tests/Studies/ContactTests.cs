using System.Globalization;
using System.Text.RegularExpressions;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Parallel;
using ParFsi.Studies;
using static ParFsi.Cases.Discretization;
using static ParFsi.Tests.Studies.SmallCases;

namespace ParFsi.Tests.Studies;

/// <summary>Walls of a mesh file that meet, which nothing can refuse before the run.</summary>
public class ContactTests
{
    // In millimetres: a square rod, 4 from a round one on its right and 8 from the duct.
    private const string Rods = """
        SetFactory("OpenCASCADE");
        Rectangle(1) = {0, 0, 0, 34, 22};
        Rectangle(2) = {8, 8, 0, 6, 6};
        Disk(3) = {22, 11, 0, 4};
        BooleanDifference(4) = {Surface{1}; Delete;}{Surface{2, 3}; Delete;};
        square() = Curve In BoundingBox{7, 7, -1, 15, 15, 1};
        round() = Curve In BoundingBox{17, 6, -1, 27, 16, 1};
        duct() = Curve{:};
        duct() -= {square(), round()};
        Physical Curve("square") = {square()};
        Physical Curve("round") = {round()};
        Physical Curve("duct") = {duct()};
        Physical Surface("fluid") = {4};
        Mesh.MeshSizeMin = 2;
        Mesh.MeshSizeMax = 2;
        Mesh 2;
        Save "rods.msh";
        """;

    [Fact, Trait("Category", "Validation")]
    public void Walls_that_meet_are_named_on_three_ranks_too() => Walls_of_a_mesh_file_that_meet_are_named_with_their_gap(3);

    [Theory, InlineData(1)]
    public void Walls_of_a_mesh_file_that_meet_are_named_with_their_gap(int ranks)
    {
        using var scratch = new Scratch();
        MeshFiles.MeshFacts.RunGmsh(scratch, Rods);
        OnRanks.Run(ranks, Collide, scratch.Folder);
    }

    private static void Collide(Ranks ranks, string[] folder)
    {
        var output = Path.Combine(folder[0], "out");
        string Failure(Case problem) => Assert.Throws<SimulationException>(
            () => RunStudy.Run(problem, new() { Ranks = ranks, Output = output, Overwrite = true, Report = false })).Message;

        // The body goes straight for the other at 0.1 m/s, so the gap is known at any time.
        void Meets(Case problem, string names, double atRest)
        {
            var message = Failure(problem);
            var found = Regex.Match(
                message, $@"^{names} come into contact: at t = (\S+) s their gap has closed from (\S+) m to (\S+) m, and then ");
            Assert.True(found.Success, message);
            double Number(int group) => double.Parse(found.Groups[group].Value, CultureInfo.InvariantCulture);
            Assert.Equal(atRest, Number(2), 0.05 * atRest);
            Assert.Equal(Math.Max(0, atRest - 0.1 * Number(1)), Number(3), 0.05 * atRest);
            Assert.Equal(message, SummaryFiles.Read(output).Error);
            Assert.Equal(Math.Round(Number(1) / 0.01) - 1, SeriesCsv.Read(Path.Combine(output, "forces.csv")).Rows);
        }

        var file = new MeshFile(Path.Combine(folder[0], "rods.msh")) { Scale = 1e-3 };
        var plane = Coaxial("fluid.kinematic_viscosity=1e-2", "time.end=0.2", "time.step=0.01") with { Geometry = file };
        var solid = plane with { Geometry = file with { Length = 0.002 }, Mesh = new() { Size = 0.002, WallSize = 0.002 } };
        static (string, Condition) Square(params string[] path) => ("square", new Moving([.. path.Select(Formula.Parse)]));
        Meets(plane.With(Square("0.1 * t", "0")), "square and round", 0.004);
        Meets(plane.With(Fve).With(Square("0", "-0.1 * t")), "square and duct", 0.008);

        // The rod slides along its end walls, which it touches from the start.
        var sliding = solid.With(Fve).With(Square("0.1 * t", "0", "0"), ("front", new Slip()), ("back", new Slip()));
        Meets(sliding, "square and round", 0.004);

        // A viscous film between slip walls is hard on the projection: GMRES needs its long basis to get as far.
        Meets(sliding with { Method = sliding.Method with { LinearSolver = LinearSolver.Multigrid } }, "square and round", 0.004);

        var overlapping = new Spring(1, 10) { InitialDisplacement = new(-0.005, 0) };
        Assert.StartsWith("round and square come into contact: at t = 0 s", Failure(plane.With(("round", overlapping))));

        // A rod that turns winds the mesh up, and its far side comes round, but no gap closes.
        var turning = new Moving([
            Formula.Parse("(x - 0.022) * (cos(20 * t) - 1) - (y - 0.011) * sin(20 * t)"),
            Formula.Parse("(x - 0.022) * sin(20 * t) + (y - 0.011) * (cos(20 * t) - 1)")]);
        Assert.Matches("^at t = .* a cell is inverted", Failure(plane.With(("round", turning))));
    }
}
