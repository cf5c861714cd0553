using System.Text.RegularExpressions;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Studies;
using ParFsi.Tests.Reports;

namespace ParFsi.Tests.Cli;

/// <summary>A finished study that is resumed solves nothing, and prints what its folder holds.</summary>
public sealed class FlowPrintoutTests : IDisposable
{
    private const string Channel = """
        fluid = { density = 1000, kinematic_viscosity = 1e-4 }
        geometry = { shape = "bundle", pattern = "square", diameter = 0.02, pitch = 0.03, columns = 1, rows = 1 }
        boundary.bottom = { type = "inflow", velocity = [0, 0.1] }
        boundary.top = { type = "outflow" }
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_stability_gives_its_verdict_beside_Connors_rule()
    {
        var text = Printed(FlowSamples.Stability(["a", "b\e[2J"]));
        Assert.Contains("Critical speed 0.15 +/- 0.002 m/s; flutter at 1.02 Hz", text);
        Assert.Contains("Moving most a x, b?[2J x (60%)", text);
        Assert.Contains("Onset of shedding 0.3 m/s; vortices at 2.5 Hz", text);
        Assert.Contains("critical pitch velocity 0.6 m/s", text);
        Assert.Contains(" 2 0.2 2 1.02 -0.0078 0.05 2.5 -1 4 0.4 2.5 1 ", text);
    }

    [Fact]
    public void A_matrix_gives_reduced_velocities_stiffness_drag_and_growth()
    {
        var text = Printed(FlowSamples.Matrix(["a", "b"]));
        Assert.Contains("moves most 2 2 -0.03976 0.5 flutter a x 1 0 -1 0.1 divergence a x", text);
        Assert.Contains(" 10 1.5 b x a x 0.6 -0.8 ", text);
        Assert.Contains(" b x a x 1 0.01 50 kg/s^2/m ", text);
        Assert.Contains("wall drag a 7 b 7", text);
        Assert.Contains("sheds vortices", text);
        Assert.DoesNotContain("definite", text);
    }

    private string Printed(Summary summary)
    {
        scratch.Write("rig.toml", Channel);
        SummaryFiles.Write(scratch["rig"], summary);
        scratch.Write("rig/case.toml", CaseFile.ToToml(CaseFile.Parse(Channel)));
        var output = Command.Parfsi(1, scratch.Folder, summary.Command, "rig.toml", "--resume", "--no-report").Expect(0).Output;
        return Regex.Replace(output, @"\s+", " ");
    }
}
