using System.Diagnostics;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Tests.Results;

namespace ParFsi.Tests.Restart;

/// <summary>
/// The program under real signals and real disks. It checkpoints at every step, so most breaks fall within a write.
/// </summary>
public sealed class BreakTests : IDisposable
{
    private const string Output = "output = { fields_every = 2, checkpoint_every = 0 }";

    private readonly Scratch scratch = new();
    private readonly Random random = new(4);
    private readonly List<string> remains = [];
    private string[] settings = [];

    public BreakTests() => scratch.Write("annulus.toml", RestartCases.Oscillating + Output);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_run_survives_every_kind_of_break()
    {
        Assert.Equal(RunStatus.Interrupted, Signal("USR1", ranks: 2, status: 75));
        Assert.Equal(RunStatus.Interrupted, Signal("TERM", ranks: 1, status: 75));
        Kill(ranks: 2);
        Assert.Equal(RunStatus.Interrupted, Signal("INT", ranks: 1, status: 75));
        Kill(ranks: 1, meanwhile: () => Assert.Contains("Another run", Parfsi(Endless("--overwrite")).Expect(2).Error));
        Parfsi(Endless("--resume", "--wall-time", "1")).Expect(75);
        LimitFiles(ranks: 2, 100_000);
        Finish();
    }

    [Theory, Trait("Category", "Validation")]
    [InlineData("taylor-hood", false), InlineData("fve", false), InlineData("taylor-hood", true), InlineData("fve", true)]
    public void A_run_survives_kills_at_many_moments(string method, bool springs)
    {
        if (springs)
            scratch.Write("annulus.toml", RestartCases.Spring + Output);
        settings = ["--set", $"method.discretization={method}"];
        Kill(ranks: 1, once: "case.toml", longest: 0);
        for (var trial = 0; trial < 12; trial++)
            Kill(ranks: 1 + trial % 3);
        Finish();
    }

    /// <summary>The disk is a tmpfs that only the run sees. Its sizes are such that it fills in different files.</summary>
    [SkippableTheory, Trait("Category", "Validation"), InlineData(1), InlineData(2)]
    public void A_run_survives_a_full_disk(int ranks)
    {
        string[] apart = ["--mount", "--map-root-user", "sh", "-c"];
        Directory.CreateDirectory(scratch["disk"]);
        Skip.If(Tool("unshare", [.. apart, "mount -t tmpfs none disk"]).Status != 0, "no tmpfs can be mounted");
        const string Script = """
            mount -t tmpfs -o size="$0" none disk
            [ ! -d out ] || cp -r out disk
            (cd disk && "$@"); status=$?
            rm -rf out && cp -r disk/out . && exit $status
            """;
        string[] launcher = ranks == 1 ? [] : ["mpiexec", "--oversubscribe", "-n", $"{ranks}"];
        foreach (var kilobytes in new[] { 60, 200, 330, 470, 610, 760, 920, 1090 })
        {
            string[] run = [.. launcher, Command.Program, .. Endless("--resume")];
            var outcome = Tool("unshare", [.. apart, Script, $"{kilobytes}k", .. run]);
            Assert.Single(outcome.Expect(1).Error.Split('\n'), line => line.Contains("No space left on device"));
            KeepRemains();
        }
        Assert.True(File.Exists(scratch["out/checkpoint.h5"]));
        Finish();
    }

    private static int[] ChildrenOf(int process) =>
    [
        .. Directory.GetDirectories($"/proc/{process}/task")
            .SelectMany(task => File.ReadAllText($"{task}/children").Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Select(int.Parse),
    ];

    private Outcome Tool(string program, params string[] arguments) => Command.Run(1, scratch.Folder, program, arguments);

    private Outcome Parfsi(string[] arguments) => Tool(Command.Program, arguments);

    private string[] Arguments(int steps, params string[] more) =>
        ["run", scratch["annulus.toml"], "--set", $"time.steps={steps}", .. settings, .. more];

    private string[] Endless(params string[] more) => Arguments(5000, ["-o", "out", .. more]);

    /// <summary>Resumes the run, and returns at a random moment after it has written a file anew.</summary>
    private Process Start(int ranks, string once = "checkpoint.h5", int longest = 80)
    {
        var (path, before) = (scratch[$"out/{once}"], File.GetLastWriteTimeUtc(scratch[$"out/{once}"]));
        var process = Command.Start(ranks, scratch.Folder, Command.Program, Endless("--resume"));
        while (File.GetLastWriteTimeUtc(path) == before)
        {
            if (process.WaitForExit(2))
                Assert.Fail($"it ended by itself: {Command.Finish(process)}");
        }
        Thread.Sleep(random.Next(longest));
        return process;
    }

    private void Send(string signal, int process) => Tool("sh", "-c", $"kill -s {signal} {process}").Expect(0);

    private RunStatus Signal(string signal, int ranks, int status)
    {
        using var process = Start(ranks);
        Send(signal, process.Id);
        Command.Finish(process).Expect(status);
        KeepRemains();
        var summary = SummaryFiles.Read(scratch["out"]);
        Assert.Equal(summary.Steps, RestartCases.Read(scratch["out"]).Rows);
        return summary.Status;
    }

    /// <summary>Kills one rank, as the loss of a node does. The launcher ends the others.</summary>
    private void Kill(int ranks, string once = "checkpoint.h5", int longest = 80, Action? meanwhile = null)
    {
        using var process = Start(ranks, once, longest);
        var victim = ranks == 1 ? process.Id : ChildrenOf(process.Id)[random.Next(ranks)];
        if (meanwhile is not null)
        {
            Send("STOP", victim);
            try
            {
                meanwhile();
            }
            finally
            {
                process.Kill();
            }
        }
        else
            Send("KILL", victim);
        Command.Finish(process).Expect(128 + 9);
        KeepRemains();
    }

    private void LimitFiles(int ranks, int bytes)
    {
        using var process = Start(ranks);
        foreach (var rank in ChildrenOf(process.Id))
            Tool("prlimit", "--pid", $"{rank}", $"--fsize={bytes}");
        Assert.Single(Command.Finish(process).Expect(1).Error.Split('\n'), line => line.Contains("File too large"));
        Assert.Equal(RunStatus.Failed, SummaryFiles.Read(scratch["out"]).Status);
        KeepRemains();
    }

    private void KeepRemains()
    {
        remains.Add(scratch[$"remains-{remains.Count}"]);
        Tool("cp", "-r", "out", remains[^1]).Expect(0);
    }

    /// <summary>What each break left must open, and the run must end as one that was never broken.</summary>
    private void Finish()
    {
        Readers.Check(["whole", .. remains]);
        var steps = 2 * (RestartCases.Read(scratch["out"]).Rows / 2 + 2);
        Parfsi(Arguments(steps, "-o", "out", "--resume")).Expect(0);
        Parfsi(Arguments(steps, "-o", "unbroken", "--set", "output.checkpoint_every=600", "--no-report")).Expect(0);
        RestartCases.AssertSameSeries(scratch["unbroken"], scratch["out"]);
        Assert.Single(Readers.Check("finished", scratch["unbroken"], scratch["out"]).Trim().Split('\n').Distinct());
        Assert.Empty(Directory.GetFiles(scratch["out"], "*.part", SearchOption.AllDirectories));
        Assert.True(File.Exists(scratch["out/report.html"]));
    }
}
