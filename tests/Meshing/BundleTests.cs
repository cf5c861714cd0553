using ParFsi.Cases;

namespace ParFsi.Tests.Meshing;

public class BundleTests
{
    [Theory]
    [InlineData(BundlePattern.Square, 4, 90)]
    [InlineData(BundlePattern.Triangular, 6, 30)]
    [InlineData(BundlePattern.RotatedSquare, 4, 45)]
    [InlineData(BundlePattern.RotatedTriangular, 6, 60)]
    public void A_pattern_has_its_neighbours_a_pitch_away_at_its_angle_to_y(BundlePattern pattern, int neighbours, double angle)
    {
        var bundle = new Bundle(pattern, 1, 1.4, 4, 5) { HalfTubes = true };
        var (tubes, all) = (bundle.Bodies(), CrossSection.Of(bundle)!.Tubes);
        Assert.Equal(20, tubes.Count);
        Assert.Equal("tube_1_1", tubes.MinBy(tube => tube.Centre.X + 100 * tube.Centre.Y)!.Name);
        Assert.Equal(0, tubes.Min(tube => tube.Centre.X) + tubes.Max(tube => tube.Centre.X), 12);
        Assert.All(all, tube =>
            Assert.Equal(1.4, all.Where(other => other != tube).Min(other => (other.Centre - tube.Centre).Length), 12));
        Assert.All(bundle.CutTubes(), tube => Assert.Equal(bundle.Walls().Upper.X, Math.Abs(tube.Centre.X), 12));

        var middle = tubes.Single(tube => tube.Name == "tube_2_3").Centre;
        var offsets = tubes.Select(tube => tube.Centre - middle).Where(offset => Math.Abs(offset.Length - 1.4) < 1e-9).ToList();
        Assert.Equal(neighbours, offsets.Count);
        Assert.Contains(offsets, offset => Math.Abs(double.RadiansToDegrees(Math.Atan2(offset.X, offset.Y)) - angle) < 1e-9);
    }

    [Fact]
    public void Layers_that_fold_in_a_corner_are_made_again_with_smaller_cells()
    {
        var bundle = new Bundle(BundlePattern.RotatedTriangular, 1, 1.674923, 2, 3) { HalfTubes = true };
        var problem = ShapeCases.Shaken(bundle, "tube_*", 141_673, amplitude: 0) with { Mesh = new() { Refinement = 2.0 / 3 } };
        problem = problem with { Boundaries = [.. problem.Boundaries, new("top", new StressFree())] };
        ShapeCases.AssertFills(problem, problem.Meshed());
    }

    [Fact]
    public void The_papers_rig_has_ten_half_tubes_a_pitch_from_its_outer_columns()
    {
        Assert.Equal(new(new(-3, -7), new(3, 7)), ShapeCases.Rig.Walls());
        Assert.Equal(10, ShapeCases.Rig.CutTubes().Count);
        Assert.Equal(0, ShapeCases.Rig.Bodies().Single(tube => tube.Name == "tube_2_3").Centre.Length);
    }

    [Fact]
    public void Rows_that_are_cut_are_no_bodies_and_the_others_keep_their_names()
    {
        var cut = ShapeCases.Rig with { Margin = 0 };
        Assert.Equal(ShapeCases.Rig.Bodies().Skip(3).SkipLast(3), cut.Bodies());
        Assert.Equal(16, cut.CutTubes().Count(tube => tube.Name == "sides"));
        Assert.Equal(3, cut.Walls().Upper.Y);
    }
}
