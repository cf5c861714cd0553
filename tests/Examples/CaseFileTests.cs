using ParFsi.Cases;
using ParFsi.IO.CaseFiles;
using ParFsi.Meshing;
using ParFsi.Parallel;
using ParFsi.Studies;
using ParFsi.Studies.Problems;

namespace ParFsi.Tests.Examples;

public class CaseFileTests
{
    private const int MostCells = 12_000, Steps = 2;

    private static string Folder => Path.Combine(Command.Repository, "examples");

    private static IEnumerable<string> Files =>
        Directory.GetDirectories(Folder).SelectMany(example => Directory.GetFiles(example, "*.toml")).Order();

    [Fact]
    public void Every_case_and_every_point_of_its_sweep_is_valid() => Assert.All(Files, file => Assert.NotEmpty(Points(file)));

    [Fact]
    public void Every_example_has_a_page_that_the_index_lists_and_whose_links_lead_somewhere()
    {
        var index = Path.Combine(Folder, "README.md");
        var examples = Directory.GetDirectories(Folder).Where(folder => Path.GetFileName(folder) != "__pycache__").ToList();
        Assert.All(examples, example => Assert.Contains(example, Page.Links(index)));
        Assert.All(
            examples.Select(example => Path.Combine(example, "README.md")).Append(index).SelectMany(Page.Links),
            target => Assert.True(Path.Exists(target), target));
    }

    [Fact]
    public void The_small_cases_take_their_first_steps() =>
        Assert.Contains(Path.Combine("own-mesh", "case.toml"), OnRanks.Run(1, TakeSteps));

    private static List<Case> Points(string file)
    {
        var source = CaseSource.Read(file, []);
        if (source.HasTable("tables"))
            return [WithRecord(file)];
        return source.Points == 0 ? [CaseFile.Load(file)] : [.. Sweep.Load(file).Points.Select(point => point.Case)];
    }

    /// <summary>A record is not kept in the repository: the script beside the case writes it to the current folder.</summary>
    private static Case WithRecord(string file)
    {
        using var scratch = new Scratch();
        var script = Path.Combine(Path.GetDirectoryName(file)!, "make_record.py");
        Command.Run(1, scratch.Folder, Results.Readers.Python, script).Expect(0);
        return CaseFile.Load(scratch.Write("case.toml", File.ReadAllText(file)));
    }

    private static void TakeSteps(Ranks ranks)
    {
        var firsts = Files.Select(file => (File: file, Case: Points(file)[0]));
        foreach (var (file, problem) in firsts.DistinctBy(first => first.Case.Geometry))
        {
            // A turbulent run begins with a whole steady solve. TurbulenceTests runs those examples.
            if (problem.Method.Turbulence is not null || (problem.Geometry is not MeshFile
                && (problem.Geometry.Dimension == 3 || problem.EstimateCells() > MostCells)))
                continue;
            int? steps = problem.Time.Steady ? null : Steps;
            var brief = problem.Time with { Periods = null, End = null, AverageFrom = null, Steps = steps };
            var summary = RunStudy.Run(problem with { Time = brief }, new() { Ranks = ranks });
            var forces = summary.Forces.Values.SelectMany(force => force.Last);
            Assert.True(summary.Steps >= Steps && forces.All(double.IsFinite), file);
            Console.WriteLine(file);
        }
    }
}
