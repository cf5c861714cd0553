using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Parallel;
using ParFsi.Studies;
using ParFsi.Tests.Results;

namespace ParFsi.Tests.Restart;

/// <summary>Restarts through the C# API, many to a process.</summary>
public sealed class ResumeTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public void A_run_broken_on_changing_ranks_is_the_unbroken_one()
    {
        OnRanks.Run(3, BreakEveryKind, scratch.Folder);
        var folders = Directory.GetDirectories(scratch.Folder);
        var frames = Readers.Check(["finished", .. folders]).Split('\n')
            .Zip(folders).ToDictionary(pair => pair.Second, pair => pair.First);
        foreach (var broken in folders.Where(folder => folder.EndsWith("-broken", StringComparison.Ordinal)))
        {
            var unbroken = broken[..^"-broken".Length];
            RestartCases.AssertSameSeries(unbroken, broken);
            Assert.StartsWith("step-000000005 step-000000010 ", frames[broken]);
            Assert.Equal(frames[unbroken], frames[broken]);
        }
        Readers.CheckInParaView(folders);
    }

    [Theory, InlineData("bending"), InlineData("spring"), InlineData("file")]
    public void A_run_in_space_or_on_a_mesh_file_is_the_unbroken_one_too(string kind)
    {
        scratch.Write("rod.geo", RestartCases.Ellipse);
        OnRanks.Run(2, BreakTwice, scratch.Folder, kind);
        RestartCases.AssertSameSeries(scratch["unbroken"], scratch["broken"]);
    }

    [Fact]
    public void A_mesh_file_that_has_changed_is_refused()
    {
        MeshFiles.MeshFacts.RunGmsh(scratch, RestartCases.Ellipse + """
            Mesh 2; Save "rod.msh";
            Mesh.ScalingFactor = 1.001; Save "larger.msh";
            RefineMesh; Save "finer.msh";
            """);
        OnRanks.Run(2, ChangingTheMesh, scratch.Folder);
    }

    [Fact]
    public void Finished_failed_and_foreign_folders_are_told_apart()
    {
        OnRanks.Run(1, Folders, scratch.Folder);
        Readers.Check(["finished", .. Directory.GetDirectories(scratch.Folder)]);
    }

    private static void BreakEveryKind(Ranks world, string[] folder)
    {
        string[] fve = ["method.discretization=fve", "time.steps=12"];
        Case[] cases =
        [
            CaseFile.Parse(RestartCases.Oscillating, "time.steps_per_period=12"),
            CaseFile.Parse(RestartCases.Oscillating, [.. fve, "time.cfl=2", "method.linear_solver=direct"]),
            CaseFile.Parse(RestartCases.Spring, "time.steps=14"),
            CaseFile.Parse(RestartCases.Spring, [.. fve, "method.time_scheme=euler"]),
            CaseFile.Parse(RestartCases.Flow, "time.steps=14"),
            CaseFile.Parse(RestartCases.Oscillating, [.. fve, "time.cfl=2", "method.linear_solver=multigrid"]),
        ];
        foreach (var (index, given) in cases.Index())
        {
            var problem = given with { Output = given.Output with { FieldsEvery = 5 } };
            var path = Path.Combine(folder[0], $"{index}");
            OnFirst(world, 1, ranks => RunStudy.Run(problem, Options(ranks, path)));
            foreach (var (size, steps) in new[] { (2, 0), (1, 1), (3, 4), (2, 2), (1 + index % 3, -1) })
            {
                OnFirst(world, size, ranks => Assert.Equal(
                    steps < 0 ? RunStatus.Finished : RunStatus.Interrupted,
                    RunStudy.Run(problem, StopAfter(steps, Options(ranks, $"{path}-broken") with { Resume = true })).Status));
            }
        }
    }

    private static void BreakTwice(Ranks world, string[] arguments)
    {
        var (folder, kind) = (arguments[0], arguments[1]);
        string[] brief = ["time.steps=9", "fluid.kinematic_viscosity=1e-3"];
        var problem = kind switch
        {
            "bending" => CaseFile.Parse(RestartCases.Oscillating,
                [.. brief, "mesh.refinement=0.2", "geometry.length=0.03", "boundary.inner.shape='sin(pi * z / 0.03)'"]),
            "spring" => CaseFile.Parse(RestartCases.Spring,
            [
                .. brief, "mesh.refinement=0.2", "method.discretization=fve", "geometry.shape=spheres",
                "boundary.inner.mass=0.02", "boundary.inner.initial_displacement=[1e-3, 5e-4, -7e-4]",
            ]),
            _ => RestartCases.OnFile(Path.Combine(folder, "rod.geo"), "time.steps=9", "mesh.refinement=1", "mesh.splits=1"),
        };
        StudyOptions Broken(Ranks ranks) => Options(ranks, Path.Combine(folder, "broken")) with { Resume = true };
        Assert.Equal(3, RunStudy.Run(problem, StopAfter(3, Broken(world))).Steps);
        OnFirst(world, 1, ranks => Assert.Equal(6, RunStudy.Run(problem, StopAfter(3, Broken(ranks))).Steps));
        Assert.Equal(RunStatus.Finished, RunStudy.Run(problem, Broken(world)).Status);
        OnFirst(world, 1, ranks => RunStudy.Run(problem, Options(ranks, Path.Combine(folder, "unbroken"))));
    }

    private static void ChangingTheMesh(Ranks ranks, string[] folder)
    {
        string In(string name) => Path.Combine(folder[0], name);
        var (problem, options) = (RestartCases.OnFile(In("rod.msh"), "time.steps=4"), Options(ranks, In("out")));
        var cells = RunStudy.Run(problem, StopAfter(2, options)).Cells;
        var (files, text) = (ranks.OnRoot(() => Contents(options)), ranks.Together(() => File.ReadAllText(In("rod.msh"))));
        (string Text, string Difference)[] changes =
        [
            (File.ReadAllText(In("larger.msh")), "its file, .* has changed"),
            (File.ReadAllText(In("finer.msh")), $"that had {cells} cells .* this has {4 * cells} cells"),
            (text.Replace("\"outer\"", "\"vessel\""), "that had .* inner, outer, and this has .* inner, vessel"),
        ];
        foreach (var (changed, difference) in changes)
        {
            ranks.OnRoot(() => File.WriteAllText(In("rod.msh"), changed));
            Assert.Matches($"geometry.path: the mesh is not that of the checkpoint: {difference}",
                Refusal(problem, options with { Resume = true }));
            ranks.OnRoot(() => Assert.Equal(files, Contents(options)));
        }

        // It is the mesh that counts, not the bytes of its file.
        ranks.OnRoot(() => File.WriteAllText(In("rod.msh"), text.ReplaceLineEndings("\r\n")));
        Assert.Equal(4, RunStudy.Run(problem, options with { Resume = true }).Steps);
    }

    private static void Folders(Ranks ranks, string[] folder)
    {
        StudyOptions In(string name) => Options(ranks, Path.Combine(folder[0], name)) with { Resume = true };
        Extending(In("short"), In("long"));
        Refusing(In("short"));
        ExtendingFormulas(In("formula"));
        Failing(In("failed"));
        LosingFiles(In("lossy"), In("long"));
        Allocating(In("counted") with { Report = true, WallTime = TimeSpan.FromHours(1) });
    }

    private static void Extending(StudyOptions part, StudyOptions whole)
    {
        var first = RunStudy.Run(Periods(2), part);
        var files = Contents(part);
        Assert.Equal(first.Seconds, RunStudy.Run(Periods(2), part).Seconds);
        Assert.Equal(files, Contents(part));

        // The case as run resumes too.
        var longer = RunStudy.Run(CaseFile.Load(Path.Combine(part.Output!, "case.toml"), "time.periods=3"), part);
        var unbroken = RunStudy.Run(Periods(3), whole);
        Assert.Equal((24, 36), (first.Steps, longer.Steps));
        Assert.True(longer.Seconds > first.Seconds);
        Assert.Equal(unbroken.Coefficients[0].Damping, longer.Coefficients[0].Damping, 1e-5);
        RestartCases.AssertSameSeries(whole.Output!, part.Output!);
    }

    private static void Refusing(StudyOptions done)
    {
        var files = Contents(done);
        string[] changes = ["fluid.density=999", "boundary.inner.amplitude=1e-3", "mesh.refinement=0.5", "method.limiter=minmod"];
        foreach (var setting in changes)
            Assert.Contains(setting.Split('=')[0], Refusal(Periods(4, setting), done));
        Assert.Contains("time.periods", Refusal(Periods(1), done));
        Assert.Contains("--overwrite", Refusal(Periods(3), done with { Resume = false }));

        // The last check of all is PETSc's.
        var again = done with { Resume = false, Overwrite = true, PetscOptions = ["-ksp_type", "nonsense"] };
        Assert.Contains("nonsense", Refusal(Periods(3), again));
        Assert.Equal(files, Contents(done));
    }

    private static void ExtendingFormulas(StudyOptions options)
    {
        var first = RunStudy.Run(CaseFile.Parse(RestartCases.Moving, "time.end=0.05"), options);
        foreach (var end in new[] { 0.07, 0.09 })
        {
            var longer = RunStudy.Run(CaseFile.Parse(RestartCases.Moving, $"time.end={end}"), options);
            Assert.Equal((end, first.Cells), (longer.Time, longer.Cells));
        }
    }

    private static void Failing(StudyOptions options)
    {
        var problem = Periods(3, "output.checkpoint_every=0");
        var steps = 0;
        var failing = options with
        {
            Progress = new AtEachStep(() => _ = ++steps == 4 ? throw new SimulationException("a made-up failure") : 0),
        };
        Assert.Throws<SimulationException>(() => RunStudy.Run(problem, failing));
        var summary = SummaryFiles.Read(options.Output!);
        Assert.Equal((RunStatus.Failed, "a made-up failure"), (summary.Status, summary.Error));
        Assert.Equal(4, RestartCases.Read(options.Output!).Rows);
        Assert.Equal(36, RunStudy.Run(Periods(3), options).Steps);
    }

    private static void LosingFiles(StudyOptions options, StudyOptions whole)
    {
        RunStudy.Run(Periods(3, "output.checkpoint_every=0"), StopAfter(4, options));
        File.Delete(Path.Combine(options.Output!, "stretches", "stretch-000002.h5"));
        File.Delete(Path.Combine(options.Output!, "results.h5"));
        Assert.Contains(RunStudy.Run(Periods(3), options).Warnings, warning => warning.Contains("stretch-000002.h5"));
        RestartCases.AssertSameSeries(whole.Output!, options.Output!);

        File.Delete(Path.Combine(options.Output!, "checkpoint.h5"));
        Assert.Contains("no checkpoint.h5", Refusal(Periods(4), options));
    }

    /// <summary>Keeping files adds no allocation to a step.</summary>
    private static void Allocating(StudyOptions options)
    {
        // Past the first steps, and before the report's instant.
        static long BytesOfSteps(StudyOptions options)
        {
            var bytes = new List<long>(100);
            var counter = new AtEachStep(() => bytes.Add(GC.GetAllocatedBytesForCurrentThread()));
            RunStudy.Run(Periods(2), options with { Progress = counter });
            return bytes[18] - bytes[8];
        }

        Assert.Equal(BytesOfSteps(new() { Ranks = options.Ranks }), BytesOfSteps(options));
    }

    private static Case Periods(int periods, params string[] settings) =>
        CaseFile.Parse(RestartCases.Oscillating, ["time.steps_per_period=12", $"time.periods={periods}", .. settings]);

    private static string Refusal(Case problem, StudyOptions options) =>
        Assert.Throws<InputException>(() => RunStudy.Run(problem, options)).Message;

    private static (string, DateTime)[] Contents(StudyOptions options) =>
    [
        .. Directory.GetFiles(options.Output!, "*", SearchOption.AllDirectories).Order()
            .Select(file => (file, File.GetLastWriteTimeUtc(file))),
    ];

    private static StudyOptions Options(Ranks ranks, string folder) => new() { Ranks = ranks, Output = folder, Report = false };

    /// <summary>Only the last rank hears of it.</summary>
    private static StudyOptions StopAfter(int steps, StudyOptions options)
    {
        if (options.Ranks.Rank < options.Ranks.Size - 1)
            return options;
        var stop = new CancellationTokenSource();
        if (steps == 0)
            stop.Cancel();
        return options with
        {
            Stop = stop.Token,
            Progress = new AtEachStep(() =>
            {
                if (--steps == 0)
                    stop.Cancel();
            }),
        };
    }

    private static void OnFirst(Ranks world, int size, Action<Ranks> work)
    {
        using var group = world.Split(world.Rank < size ? 0 : 1);
        if (world.Rank < size)
            work(group);
        world.Barrier();
    }

    private sealed class AtEachStep(Action action) : IProgress<Progress>
    {
        public void Report(Progress value)
        {
            if (value.Fraction is not null)
                action();
        }
    }
}
