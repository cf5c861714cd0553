using ParFsi.Reports;
using ParFsi.Reports.Flows;
using static ParFsi.Cli.Output.Format;
using static ParFsi.Cli.Output.Table;

namespace ParFsi.Cli.Output;

/// <summary>What a study found, on one screen.</summary>
internal static class SummaryView
{
    public static void Print(Summary summary)
    {
        var steps = summary.Time > 0 ? $", {Count(summary.Steps, "step")} to t = {Number(summary.Time)} s"
            : summary.IsSteady ? $", {Count(summary.Steps, "iteration")} towards the steady flow"
            : "";
        if (summary.Cells > 0)
            Terminal.Line(
                $"\n{Count(summary.Cells, "cell")}, {Count(summary.Unknowns, "unknown")}, {Count(summary.Ranks, "rank")}{steps}");
        if (summary.Scales is { } scales)
            Terminal.Line(Describe(scales) + (summary.HoldsOnsets ? ", at the case's own inflow" : ""));
        if (summary.Span is { } span)
            Terminal.Line($"span = {span.Key()}: {span.Meaning()}");
        if (summary.HoldsOnsets)
            StabilityView.Print(summary);
        else
            Results(summary);
        FactView.Print("The flow", FlowFacts.Of(summary));
        Timing(summary);
        Terminal.Warnings(summary.Warnings);
    }

    public static string Describe(Scales scales)
    {
        static string Item(string name, double? value) => value is null or 0 ? "" : $", {name} = {Number(value, 6)}";
        return $"D = {Number(scales.Diameter)} m"
            + $"{Item("Sk", scales.Stokes)}{Item("KC", scales.KeuleganCarpenter)}{Item("Re", scales.Reynolds)}"
            + $"{Item("gap Re", scales.GapReynolds)}{Item("hydraulic Re", scales.HydraulicReynolds)}";
    }

    private static void Results(Summary summary)
    {
        FactView.Print("Stability at this speed", Growth.Facts(summary));
        ModeView.Print(summary);
        PeakView.Print(summary);
        CoefficientView.Print(summary);
        StiffnessView.Print(summary);
        Checks(summary);
        Forces(summary);
        Motion(summary);
        Probes(summary);
    }

    private static void Checks(Summary summary)
    {
        var table = Short("Hz", "mass asymmetry", "least eigenvalue", "damping asymmetry", "least eigenvalue");
        foreach (var check in summary.Checks)
        {
            var viscous = check.Frequency is not null;
            table.Add(
                viscous ? Number(check.Frequency) : "inviscid", Number(check.MassAsymmetry, 2),
                Number(check.MassLeastEigenvalue, 3),
                viscous ? Number(check.DampingAsymmetry, 2) : null, viscous ? Number(check.DampingLeastEigenvalue, 3) : null);
        }
        table.Print("Checks, relative to the largest value: the matrices should be positive definite\n"
            + "They are symmetric however coarse the mesh, so a small asymmetry is no sign of accuracy.");
    }

    private static void Forces(Summary summary)
    {
        // Among many walls, the totals of groups matter, and then those with the largest forces.
        var walls = summary.Forces.OrderBy(wall => !summary.Groups.ContainsKey(wall.Key)).ToList();
        var many = walls.Count * summary.Dimension > ShortRows;
        if (many)
        {
            var grouping = new Grouping(summary);
            walls =
            [
                .. walls.Where(wall => grouping.GroupOf(wall.Key) is null).OrderBy(wall => !summary.Groups.ContainsKey(wall.Key))
                    .ThenByDescending(wall => Peak(wall.Value)).Take(ShortRows / summary.Dimension),
            ];
        }
        static double Peak(ForceStatistics force) => force.Max.Concat(force.Min).Max(Math.Abs);

        var steady = summary.IsSteady || summary.HoldsFlowMatrices;
        var forces = new Table(steady ? ["wall", "", "force"] : ["wall", "", "last", "mean", "min", "max", "rms", "Hz"]);
        var numbers = new Table(
            steady ? ["wall", "drag", "lift"]
            : ["wall", "mean drag", "mean lift", "peak drag", "peak lift", "rms lift", "Strouhal"]);
        foreach (var (name, force) in walls)
        {
            IReadOnlyList<double>[] columns = [force.Last, force.Mean, force.Min, force.Max, force.Rms];
            for (var axis = 0; axis < force.Last.Count; axis++)
            {
                var values = columns.Select(column => Number(Tidy(column[axis], Peak(force))));
                var frequency = force.Frequency[axis] > 0 ? Number(force.Frequency[axis]) : null;
                forces.Add([axis == 0 ? name : "", Vec3.AxisName(axis), .. values, frequency]);
            }
            if (force is { Drag: { } drag, Lift: var lift })
            {
                numbers.Add(
                    name, Number(drag.Mean, 6), Number(lift is null ? null : Tidy(lift.Mean, drag.Mean)), Number(drag.Max, 6),
                    Number(lift?.Max), Number(lift?.Rms), force.Strouhal > 0 ? Number(force.Strouhal) : null);
            }
        }
        var choice = !many ? ""
            : summary.Groups.Count > 0 ? $": groups, and the largest others; the members are in {SummaryFile}"
            : $": the largest, of {Count(summary.Forces.Count, "wall")} in {SummaryFile}";
        forces.Print($"Forces of the fluid, in {(summary.Dimension == 3 ? "N" : "N/m")}{choice}");
        numbers.Print($"Drag and lift numbers, with U = {Number(summary.Scales?.Velocity)} m/s");
    }

    private static void Motion(Summary summary)
    {
        var table = Short("body", "", "amplitude (m)", "over D", "Hz", "damping ratio", "no damping ratio, since");
        foreach (var (name, motion) in summary.Motion)
        {
            foreach (var axis in Enumerable.Range(0, motion.Amplitude.Count).Where(axis => motion.Amplitude[axis] != 0))
            {
                table.Add(
                    name, motion.Label(axis), Number(motion.Amplitude[axis], 4),
                    Number(motion.Amplitude[axis] / summary.Scales?.Diameter, 4),
                    Number(motion.Frequency[axis]), Number(motion.DampingRatio[axis], 4), motion.WhyNoRatio(axis));
            }
        }
        var title = summary.Beams.Count > 0 ? "The coordinate that moves most along each axis" : "Bodies on springs";
        table.Print($"{title} (a negative damping ratio means that the motion grows)");
    }

    private static void Probes(Summary summary)
    {
        var table = Short("point", "pressure (Pa)", "velocity (m/s)");
        foreach (var probe in summary.Probes)
        {
            var velocity = probe.Velocity.Select(part => Tidy(part, summary.Scales?.Velocity ?? 0));
            table.Add(Vector(probe.Point), Number(probe.Pressure, 6), Vector(velocity));
        }
        table.Print("Probes, at the end");
    }

    private static void Timing(Summary summary)
    {
        var total = summary.Timing.Sum(phase => phase.Seconds);
        var table = new Table("phase", "time", "share");
        foreach (var (phase, seconds) in summary.Timing.Where(phase => phase.Seconds >= 0.005 * total))
            table.Add(phase, Duration(seconds), $"{100 * seconds / total:0}%");
        table.Print($"Where {Duration(total)} went");
        if (summary is { HasMarched: true, Seconds: > 0 })
        {
            var rate = (double)summary.Unknowns * summary.Steps / summary.Seconds / summary.Ranks;
            Terminal.Line(
                $"  {Number(summary.IterationsPerStep, 3)} iterations a step; "
                + $"{Number(rate, 3)} unknowns x steps per second per core");
        }
    }
}
