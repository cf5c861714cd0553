using ParFsi.Analysis;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Studies;
using ParFsi.Tests.Reports;
using ParFsi.Tests.Solver;
using ParFsi.Tests.Studies;

namespace ParFsi.Tests.Cli;

public sealed class MatrixCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    private StudyOptions Options => new() { Output = scratch["c"] };

    public void Dispose() => scratch.Dispose();

    [Theory, InlineData(1), InlineData(2)]
    public void A_wet_mode_has_the_coefficients_of_its_own_frequency(int ranks)
    {
        scratch.Write("c.toml", """
            fluid = { density = 1000, kinematic_viscosity = 4e-6 }
            geometry = { shape = "coaxial", inner_diameter = 0.02, outer_diameter = 0.04 }
            boundary.inner = { type = "spring", mass = 0.2, natural_frequency = 12 }
            matrix.error_estimate = false
            """);
        var printed = Command.Parfsi(ranks, scratch.Folder, "matrix", "c.toml").Expect(0).Output;
        var (modes, report) = (SummaryFiles.Read(scratch["c"]).Modes, ReportTests.TextOf(scratch["c/report.html"]));
        Assert.Equal(2, modes.Count);
        foreach (var mode in modes)
        {
            // At 12 Hz the mass is 3% less, and the damping 30% less.
            var exact = Concentric.Exact(2, 2, 100 * mode.Frequency);
            Expect.Close(exact.Real, mode.AddedMass!.Value, 0.001);
            Expect.Close(-exact.Imaginary, mode.AddedDamping!.Value, 0.005);
            Assert.Contains($"{mode.AddedMass:G6}", printed);
            Assert.Contains($"{mode.AddedMass:G5} {mode.AddedDamping:G4}", report);
            Assert.Contains($",{mode.AddedMass},{mode.AddedDamping}", File.ReadAllText(scratch["c/matrices/modes.csv"]));
        }
        Assert.All([printed, report], text => Assert.Contains("hold at 12 Hz.", text));
    }

    [Theory, InlineData(1), InlineData(2)]
    public void A_matrix_that_is_stopped_at_once_says_that_it_left_none(int ranks)
    {
        scratch.Write("c.toml", SmallCases.CoaxialText + "\n[mesh]\nrefinement = 0.4");
        var printed = Command.Parfsi(ranks, scratch.Folder, "matrix", "c.toml", "--wall-time", "0").Expect(75).Output;
        Assert.Contains("No matrix was finished, so c holds none; the same command with --resume goes on", printed);
        Assert.Empty(SummaryFiles.Read(scratch["c"]).Coefficients);
        Assert.Contains("no matrix finished", ReportTests.TextOf(ReportStudy.Run(scratch["c"])));
    }

    [Fact]
    public void A_matrix_that_is_stopped_later_keeps_the_frequencies_that_it_finished()
    {
        using var stop = new CancellationTokenSource();
        var problem = SmallCases.Coaxial("mesh.refinement=0.4", "matrix.frequencies=[1, 7]");
        var summary = MatrixStudy.Run(problem, Options with { Stop = stop.Token, Progress = new StopAt("7 Hz", stop) });
        Assert.Equal(RunStatus.Interrupted, summary.Status);
        Assert.Equal([1], SummaryFiles.Read(scratch["c"]).Coefficients.Select(entry => entry.Frequency).Distinct());
        Assert.True(File.Exists(scratch["c/matrices/mass-1Hz.csv"]));
        Assert.Contains("with only these matrices. Continue it with --resume", ReportTests.TextOf(scratch["c/report.html"]));
    }

    [Fact]
    public void Resuming_draws_the_report_of_a_matrix_that_was_killed_after_its_summary()
    {
        var problem = SmallCases.Coaxial("mesh.refinement=0.4", "matrix.error_estimate=false");
        MatrixStudy.Run(problem, Options);
        var report = File.ReadAllText(scratch["c/report.html"]);
        File.Delete(scratch["c/report.html"]);
        MatrixStudy.Run(problem, Options with { Resume = true });
        Assert.Equal(report, File.ReadAllText(scratch["c/report.html"]));
    }

    private sealed class StopAt(string stage, CancellationTokenSource stop) : IProgress<Progress>
    {
        public void Report(Progress value)
        {
            if (value.Stage.Contains(stage, StringComparison.Ordinal))
                stop.Cancel();
        }
    }
}
