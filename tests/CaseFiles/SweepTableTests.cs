using ParFsi.Cases;
using ParFsi.IO.CaseFiles;
using ParFsi.Studies;
using static ParFsi.Tests.CaseFiles.Samples;

namespace ParFsi.Tests.CaseFiles;

public class SweepTableTests
{
    private const string Lines = """
        "geometry.outer_diameter, boundary.inner.direction" = [[0.045, [1, 0]], [0.06, [0, 1]]]
        Boundary.inner.Frequency = [5, 10, 2e1]
        """;

    [Fact]
    public void Lines_combine_and_the_keys_of_one_line_vary_together()
    {
        var sweep = Read(Lines);
        Assert.Equal(["geometry.outer_diameter", "boundary.inner.direction", "boundary.inner.frequency"], sweep.Keys);
        Assert.Equal([2, 1], sweep.Axes.Select(axis => axis.Count));
        Assert.Equal(["0.06", "[0, 1]", "10"], sweep.Points[4].Values);
        Assert.Equal(new Coaxial(0.03, 0.06), sweep.Points[4].Case.Geometry);
        Assert.Equal(new Oscillating(new(0, 1), 3e-4, 10), sweep.Points[4].Case.ConditionOf("inner"));
        Assert.Equal(6, sweep.Points.DistinctBy(point => point.Folder).Count());
    }

    [Fact]
    public void A_sweep_reads_back_from_its_result_folder()
    {
        var (sweep, again) = (Read(Lines), new Sweep(new(Read(Lines).ToToml(), "again")));
        Assert.Equal(sweep.Points.Select(point => point.Folder), again.Points.Select(point => point.Folder));
        Assert.All(
            sweep.Points.Zip(again.Points), pair => Assert.Null(CaseDifference.FirstOfAny(pair.First.Case, pair.Second.Case)));
    }

    [Fact]
    public void A_setting_holds_a_swept_key_or_replaces_its_values()
    {
        Assert.Equal(["7", "7"], Read(Lines, "boundary.inner.frequency=7").Points.Select(point => point.Values[2]));
        Assert.Equal(4, Read(Lines, "sweep.\"boundary.inner.frequency\"=[1,2]").Points.Count);
        Assert.Equal(
            ["point-fve", "point-taylor-hood"],
            Read("", "sweep.method.discretization=[fve,taylor-hood]").Points.Select(point => point.Folder));
        Refuses(() => Read(Lines, "geometry.outer_diameter=1"), "is swept at case:16");
    }

    [Fact]
    public void Values_cannot_steer_a_folder_name() => Assert.All(
        Read("\"boundary.inner.shape\" = [\"1/(x+1)\", \"1*(x+1)\", \"(1.)/ .5\"]").Points,
        point => Assert.Matches("^point-[a-z0-9.+_-]+$", point.Folder));

    [Theory]
    [InlineData("", "nothing to sweep")]
    [InlineData("\"fluid.densty\" = [1]", "case:16: fluid.densty: unknown key. Did you mean density?")]
    [InlineData("density = [1]", "name the table too")]
    [InlineData("\"fluid.density\" = []", "one value or more")]
    [InlineData("\"fluid.density\" = 1", "one value or more")]
    [InlineData("\"fluid.density\" = [1, 1]", "listed twice")]
    [InlineData("\"fluid.density\" = [1]\nFLUID.density = [2]", "swept twice")]
    [InlineData("\"fluid.density, mesh.size\" = [[1, 2], [3]]", "a list of 2 values")]
    [InlineData("\"boundary.inner.amplitude\" = [\n1e-3,\n1]", "case:18: boundary.inner.amplitude: inner would touch")]
    [InlineData("\"geometry.inner_diameter\" = [0.02, 0.07]", "at the sweep's point geometry.inner_diameter = 0.07")]
    public void A_faulty_sweep_is_refused_as_a_whole(string lines, string message) => Refuses(() => Read(lines), message);

    [Fact]
    public void Parts_share_every_point_once_and_evenly()
    {
        for (var count = 1; count < 9; count++)
        {
            var shares = Enumerable.Range(1, count)
                .Select(number => Enumerable.Range(0, 13).Where(new SweepPart(number, count).Has).ToList()).ToList();
            Assert.Equal(Enumerable.Range(0, 13), shares.SelectMany(share => share).Order());
            Assert.InRange(shares.Max(share => share.Count) - shares.Min(share => share.Count), 0, 1);
        }
    }

    [Theory]
    [InlineData("", null)]
    [InlineData("ID=0 COUNT=4", "1/4")]
    [InlineData("ID=4 MIN=1 MAX=4 COUNT=4 STEP=1", "4/4")]
    [InlineData("ID=20 MIN=10 MAX=30 COUNT=3 STEP=10", "2/3")]
    [InlineData("ID=2 MIN=1 MAX=7 COUNT=3", "refused")]
    [InlineData("ID=2", "refused")]
    public void A_job_array_tells_the_part(string variables, string? part)
    {
        string? Variable(string name) =>
            variables.Split(' ').Select(pair => pair.Split('='))
            .FirstOrDefault(pair => $"SLURM_ARRAY_TASK_{pair[0]}" == name)?[1];
        if (part == "refused")
            Refuses(() => SweepPart.OfJobArray(Variable)!, "--part");
        else
            Assert.Equal(part, SweepPart.OfJobArray(Variable)?.ToString());
    }

    private static Sweep Read(string lines, params string[] settings) =>
        new(new($"{Samples.Coaxial}[sweep]\n{lines}", "case", settings));
}
