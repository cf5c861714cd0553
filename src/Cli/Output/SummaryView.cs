using static ParFsi.Cli.Output.Format;

namespace ParFsi.Cli.Output;

/// <summary>What a run or a matrix found, on one screen.</summary>
internal static class SummaryView
{
    private const int MaxRows = 16;
    private const string Rest = "summary.json";

    public static void Print(Summary summary)
    {
        var steps = summary.Time > 0 ? $", {Count(summary.Steps, "step")} to t = {Number(summary.Time)} s"
            : summary.IsSteady ? $", {Count(summary.Steps, "iteration")} towards the steady flow"
            : "";
        if (summary.Cells > 0)
            Terminal.Line(
                $"\n{Count(summary.Cells, "cell")}, {Count(summary.Unknowns, "unknown")}, {Count(summary.Ranks, "rank")}{steps}");
        if (summary.Scales is { } scales)
            Terminal.Line(Describe(scales));
        CoefficientTable.Print(summary.Coefficients, summary.Theory);
        Checks(summary);
        Modes(summary);
        Forces(summary);
        Motion(summary);
        Probes(summary);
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

    private static Table Short(params string[] header) => new(header) { MaxRows = MaxRows, Rest = Rest };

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

    private static void Modes(Summary summary)
    {
        var table = Short("mode", "Hz", "damping ratio", "added mass", "added damping", "moves most");
        foreach (var (index, mode) in summary.Modes.Index())
        {
            var most = mode.Shape.MaxBy(part => double.Hypot(part.Real, part.Imaginary));
            table.Add(
                Count(index + 1), Number(mode.Frequency), Number(mode.DampingRatio, 4), Number(mode.AddedMass, 6),
                Number(mode.AddedDamping), $"{most?.Body} {most?.Direction}");
        }
        table.Print("Wet modes, each with the added mass and damping at its own frequency\n"
            + $"The coefficients above hold {CoefficientTable.Where(summary.Coefficients)}.");
    }

    private static void Forces(Summary summary)
    {
        // Among many walls, those with the largest forces matter.
        var walls = summary.Forces.ToList();
        var many = walls.Count * summary.Dimension > MaxRows;
        if (many)
            walls = [.. walls.OrderByDescending(wall => Peak(wall.Value)).Take(MaxRows / summary.Dimension)];
        static double Peak(ForceStatistics force) => force.Max.Concat(force.Min).Max(Math.Abs);

        var steady = summary.IsSteady;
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
                    name, Number(drag.Mean, 6), Number(lift?.Mean), Number(drag.Max, 6), Number(lift?.Max), Number(lift?.Rms),
                    force.Strouhal > 0 ? Number(force.Strouhal) : null);
            }
        }
        var choice = many ? $": the largest, of {Count(summary.Forces.Count, "wall")} in {Rest}" : "";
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
                    name, Vec3.AxisName(axis), Number(motion.Amplitude[axis], 4),
                    Number(motion.Amplitude[axis] / summary.Scales?.Diameter, 4),
                    Number(motion.Frequency[axis]), Number(motion.DampingRatio[axis], 4), motion.WhyNoRatio(axis));
            }
        }
        table.Print("Bodies on springs (a negative damping ratio means that the motion grows)");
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
