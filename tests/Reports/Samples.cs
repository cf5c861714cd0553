using ParFsi.Analysis;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Studies;

namespace ParFsi.Tests.Reports;

/// <summary>Made-up results, of sizes and with names that real runs would take too long to give.</summary>
internal static class Samples
{
    public static readonly string[] Names = ["<b>", "a/b", "=1+1", "</svg><script>alert(1)</script>", "x_{1} & \"é\" 'q'"];

    public const string Coaxial = CaseFiles.Samples.Coaxial;

    private static Summary Blank => new()
    {
        Ranks = 2,
        Dimension = 2,
        Cells = 1024,
        Unknowns = 4512,
        Scales = new(1000, 0.03, 7e-4),
        Timing = [new("mesh", 0.1), new("assemble", 0.3), new("solve", 0.7)],
        Partition = new(1.01, 32, 1, 90_000_000, 170_000_000),
    };

    /// <summary>Walls on springs in a flow, whose motion decays at the given ratio.</summary>
    public static Summary Springs(IReadOnlyList<string> walls, double dampingRatio = 0.01, double speed = 1) => Blank with
    {
        Steps = 300,
        Time = 1,
        Scales = Blank.Scales! with { Velocity = speed, Reynolds = 100 * speed },
        Forces = walls.ToDictionary(
            wall => wall, _ => new ForceStatistics([1, 0], [speed, 0], [0, -1], [2, 1], [0.1, 0.7 * speed], [0, 5])
            {
                Drag = new(1.3 / Math.Sqrt(speed), 1.2, 1.4, 0.05),
                Lift = new(0, -0.3, 0.3, 0.2),
                Strouhal = 0.17,
            }),
        // The first body is the one that was plucked, and it drives the others, which so have no damping ratio.
        Motion = walls.ToDictionary(wall => wall, wall => wall == walls[0]
            ? new MotionStatistics([0, 1e-3], [0, 5], [0, dampingRatio])
            : new MotionStatistics([0, 1e-4], [0, 5], [0, double.NaN])),
        Probes = [new([0.15, 0.2], 0.13, [0.3, 0])],
        Warnings = [$"the layer of {walls[0]} is too thin"],
    };

    public static TimeSeries Series(IReadOnlyList<string> walls, int steps)
    {
        string[] parts = ["fx", "fy", "fy_pressure", "fy_viscous", "x", "y"];
        var series = new TimeSeries(["time", .. from wall in walls from part in parts select $"{wall}.{part}"]);
        var row = new double[series.Columns.Count];
        for (var step = 1; step <= steps; step++)
        {
            var time = row[0] = step / 300.0;
            for (var column = 1; column < row.Length; column++)
                row[column] = Math.Exp(-0.3 * time / (1 + time / 5)) * Math.Sin(Math.Tau * 5 * time + column);
            series.Add(row);
        }
        return series;
    }

    /// <summary>Tubes on a square grid, coupled as dipoles.</summary>
    public static Summary Matrix(IReadOnlyList<string> names, params double[] frequencies)
    {
        var columns = (int)Math.Ceiling(Math.Sqrt(names.Count));
        List<Tube> tubes = [.. names.Select((name, i) => new Tube(name, 0.045 * new Vec3(i % columns, i / columns), 0.03))];
        var freedoms = (from tube in tubes from axis in new[] { 0, 1 } select (Tube: tube, Axis: axis, Name: Vec3.AxisName(axis)))
            .ToList();
        static double Coupling(Vec3 gap, int a, int b) =>
            gap.Length == 0
                ? (a == b ? 1.25 : 0)
                : 4.5e-4 * ((a == b ? 1 : 0) - 2 * gap[a] * gap[b] / gap.Dot(gap)) / gap.Dot(gap);
        return Blank with
        {
            Command = "matrix",
            Bodies = tubes,
            Coefficients =
            [
                .. from frequency in frequencies
                   from motion in freedoms
                   from force in freedoms
                   let mass = Coupling(force.Tube.Centre - motion.Tube.Centre, motion.Axis, force.Axis)
                   let damping = mass * 0.08 / Math.Sqrt(frequency)
                   select new Coefficient(
                       frequency, motion.Tube.Name, motion.Name, force.Tube.Name, force.Name, mass + damping, damping)
                   {
                       MassError = 1e-4 * Math.Abs(mass),
                       DampingError = 1e-3 * Math.Abs(damping),
                   },
            ],
            Checks = [.. frequencies.Select(frequency => new MatrixCheck(frequency, 1e-9, 2e-8, 0.3, 0.2))],
            Modes = [.. Enumerable.Range(1, freedoms.Count).Select(mode => new WetMode(
                6 + 0.01 * mode, 0.012 - 1e-5 * mode,
                [.. freedoms.Select((freedom, i) =>
                    new ModeComponent(freedom.Tube.Name, freedom.Name, Math.Cos(i * mode), 0))]))],
        };
    }

    /// <summary>A coaxial run whose mass is 0.1% above the exact one, and whose damping is 2% above.</summary>
    public static Summary Oscillating(Case problem)
    {
        var theory = Theory.For(problem);
        List<Coefficient> found = [.. from entry in theory where entry.Model == "exact"
            select entry with { Model = null, Mass = 1.001 * entry.Mass, Damping = 1.02 * entry.Damping }];
        return Blank with
        {
            Scales = Blank.Scales! with
            {
                Stokes = 9e-4 * found[0].Frequency / problem.Fluid.KinematicViscosity,
                KeuleganCarpenter = 0.01,
            },
            Coefficients = found,
            Theory = theory,
            Periods = [new(0.2, [found[0] with { Damping = 1.01 * found[0].Damping }]), new(0.3, [found[0]])],
        };
    }

    /// <summary>Writes the points' cases, as a sweep does. The fourth point failed.</summary>
    public static SweepSummary CoaxialSweep(string folder)
    {
        string[] keys = ["geometry.outer_diameter", "boundary.inner.frequency"];
        var points = new List<SweepPoint>();
        string[] diameters = ["0.0375", "0.045", "0.06"], frequencies = ["0.01", "0.1", "1", "10"];
        foreach (var values in from outer in diameters from frequency in frequencies select new[] { outer, frequency })
        {
            var (problem, name) =
                (CaseFile.Parse(Coaxial, keys.Zip(values, (key, value) => $"{key}={value}")), $"point #{points.Count + 1}");
            AtomicFile.Write(Path.Combine(folder, name, ResultFolder.CaseFile), CaseFile.ToToml(problem));
            points.Add(new(values, name, RunStatus.Finished, Oscillating(problem)));
        }
        var failure = Blank with { Status = RunStatus.Failed, Error = $"{Names[0]} touched {Names[3]}" };
        points[3] = points[3] with { Status = RunStatus.Failed, Summary = failure };
        return new(keys, points);
    }

    /// <summary>The plucked body's damping ratio is 0.01 (2.5 − U), so that it turns negative at 2.5 m/s.</summary>
    public static SweepSummary SpeedSweep(IEnumerable<double> speeds) => new(
        ["boundary.<b>.velocity"],
        [.. speeds.Select((speed, i) =>
            new SweepPoint([$"[0, {speed}]"], $"p{i}", RunStatus.Finished, Springs(Names[..2], 0.01 * (2.5 - speed), speed)))]);
}
