using ParFsi.Cases;
using ParFsi.IO.Results;
using Xunit.Abstractions;

namespace ParFsi.Tests.Validation;

/// <summary>Long tubes on prisms: end walls, a cantilever, and the iterations.</summary>
[Trait("Category", "Validation")]
public sealed class ExtrusionTests(ITestOutputHelper output) : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>The reference is the multipole solution, with the Stokes layers of the end walls added to first order.</summary>
    [Fact]
    public void The_end_walls_of_the_rig_add_their_Stokes_layers()
    {
        string[] settings = ["sweep=", "matrix.error_estimate=false"];
        var plane = Example.Matrix("study-2/case.toml", "rig-plane", settings).Self("tube_2_3");
        var solid = Example.Matrix("study-2/case.toml", "rig-solid", [.. settings, "geometry.length=0.3"]);
        var (card, found) = (new Scorecard(output, "The rig between end walls, 20 Hz"), solid.Self("tube_2_3"));
        card.Compare("m", found.Mass, 1.2477, 0.003);
        card.Compare("c", found.Damping, 0.0239, 0.02);
        card.Compare("c, less the plane one", found.Damping - plane.Damping, 0.0005, 0.2);
        card.Finish(solid);
    }

    /// <summary>Its cells are so long that, cut into tetrahedra, they give a damping 30% too high.</summary>
    [Fact]
    public void The_third_mode_of_a_cantilever_meets_the_series_of_waves()
    {
        const string Z = "7.854757 * z / 0.5";
        var shape = Formula.Parse($"0.5 * (cosh({Z}) - cos({Z}) - 0.9992245 * (sinh({Z}) - sin({Z})))");
        var problem = new Case(Problems.Water, new Coaxial(0.0127, 0.01905) { Length = 0.5 })
        {
            Boundaries =
                [new("inner", new Oscillating(Vec3.Axis(0), 1e-5, 457) { Shape = shape }), new("back", new StressFree())],
            Matrix = Problems.OneSolve,
        };
        var (card, matrix) = (new Scorecard(output, "A cantilever in a tube, 457 Hz"), Example.Matrix(problem, "cantilever"));
        card.Compare("m", matrix.Self().Mass, 2.470, 0.005);
        card.Compare("c", matrix.Self().Damping, 0.0333, 0.02);
        card.Finish(matrix);
    }

    [Fact]
    public void Iterations_hardly_grow_with_the_ranks_the_cells_or_their_length()
    {
        var (card, plain) = (new Scorecard(output, "Times the iterations of an annulus between end walls"), Iterations(1));
        card.Require("8 ranks", Iterations(8) / plain, most: 1.3);
        card.Require("8 times the cells", Iterations(1, "mesh.splits=1") / plain, most: 1.3);
        card.Require("100 times the length", Iterations(1, "geometry.length=3") / Iterations(1, "geometry.length=0.03"),
            most: 1.3);
        card.Finish();
    }

    private double Iterations(int ranks, params string[] settings)
    {
        var annulus = Path.Combine(Command.Repository, "benchmarks", "cases", "annulus.toml");
        string[] options = [.. settings.SelectMany(setting => new[] { "--set", setting })];
        Command.Parfsi(ranks, scratch.Folder, ["run", annulus, "-o", "out", "--overwrite", .. options]).Expect(0);
        return SummaryFiles.Read(scratch["out"]).IterationsPerStep;
    }
}
