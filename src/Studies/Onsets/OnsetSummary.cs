using System.Numerics;
using ParFsi.Analysis;
using ParFsi.IO.Results;
using ParFsi.Studies.Errors;
using ParFsi.Studies.Matrices;
using ParFsi.Studies.Problems;

namespace ParFsi.Studies.Onsets;

/// <summary>What a scan of speeds has found. Every method is collective.</summary>
internal sealed class OnsetSummary(StreamSolver solver, SpeedScan scan)
{
    private readonly Case problem = solver.Plan.Case;

    /// <summary>The speeds alone, which is all that a scan that stopped short can give.</summary>
    public Summary SoFar()
    {
        var summary = solver.Describe() with { Coordinates = [], Forces = new Dictionary<string, ForceStatistics>() };
        static FollowedMode Mode(Complex s, int branch) =>
            new(branch, s.Imaginary / Math.Tau, 0.0 - s.Real / s.Magnitude, s.Real);
        var followed = scan.Bodies.Zip(scan.Branches).ToDictionary(
            point => point.First.Key,
            point => point.First.Value.Table.Roots.Zip(point.Second, Mode).OrderBy(mode => mode.Branch).ToList());
        return summary with
        {
            Speeds =
            [
                .. scan.Bodies.Keys.Union(scan.Wakes.Keys).Order().Select(factor =>
                    new StabilityPoint(factor, Velocity(factor), followed.GetValueOrDefault(factor, []))
                    {
                        Wake = scan.Wakes.GetValueOrDefault(factor)?.Summary.Wake,
                    }),
            ],
        };
    }

    /// <summary>With the onsets, and the modes at the critical speed, or else at the highest.</summary>
    public Summary Complete()
    {
        var shedding = OnsetSearch.Find(scan.OfWake()) is { } wake
            ? SettledOnset.Of(wake, OfWake(scan.Wakes[wake.Near.Factor])!, scan.Meshes, (level, at) =>
                OfWake(solver.SolveWake(level, at)))
            : null;
        var critical = OnsetSearch.Find(scan.OfBodies()) is { } crossing ? Settle(crossing) : null;
        var highest = (scan.Bodies.Count > 0 ? scan.Bodies.Keys : scan.Wakes.Keys).Max();
        var shown = scan.Bodies.Count > 0 ? critical : shedding;
        var (modes, level) =
            (critical?.Last.Modes ?? scan.Bodies.GetValueOrDefault(highest), shown?.Level ?? scan.Meshes.At(highest).Coarse);
        solver.Report(shown?.Last.Solve ?? modes?.Static ?? scan.Wakes[highest], level, solver.On(level));

        var summary = WithRules(SoFar(), solver.On(level).Problem, critical?.Last);
        summary = summary with { Critical = Describe(critical, summary), Shedding = Describe(shedding, summary) };
        summary = modes?.AddTo(summary) ?? summary;
        var (nominal, reached) = Regime(level, shown?.Factor ?? highest);
        var doubts = new OnsetDoubts(scan, summary).All();
        return summary with { Warnings = [.. summary.Warnings.Except(nominal).Concat(reached).Union(doubts)] };
    }

    private static Leading? OfWake(StoredSolve solve) =>
        solve.Summary.Wake is { } mode ? new(new(mode.GrowthRate, Math.Tau * mode.Frequency), solve) : null;

    private double Velocity(double factor) => factor * scan.MeanInflow;

    private SettledOnset Settle(Crossing crossing)
    {
        var scanned = scan.Bodies[crossing.Near.Factor];
        var root = crossing.Near.Roots[crossing.Branch];
        var near = new Leading(root, scanned.Static, scanned, Array.IndexOf(scanned.Table.Roots, root));
        return SettledOnset.Of(crossing, near, scan.Meshes, (level, factor) =>
        {
            // Of like modes, another may be the first on this mesh.
            var found = scan.Modes(level, factor);
            var counted = scan.Counted(found.Table, crossing.Near.Factor).ToList();
            var same = counted.MinBy(mode => (mode.Root - root).Magnitude);
            var (index, own) = counted.Where(mode => mode.Root.Real > 0).Append(same).MaxBy(mode => mode.Root.Real);
            return new(own, found.Static, found, index);
        });
    }

    /// <summary>Among unlike tubes, the reduced velocity and the mass-damping are those of the one that moves most.</summary>
    private Summary WithRules(Summary summary, Problem meshed, Leading? critical)
    {
        var mover = critical?.Modes?.Table.Modes(critical.Modes.Search.Structure)[critical.Mode].Shape
            .MaxBy(part => double.Hypot(part.Real, part.Imaginary))!.Body;
        var walls = solver.Plan.Vibrating.FirstOrDefault(body => body.Name == mover)?.Walls;
        var length = meshed.Domain.Dimension == 3 ? meshed.Scales.FrontalArea / meshed.Scales.Diameter : null;
        return meshed.Scales.HydraulicReynolds is not null ? summary : summary with
        {
            Connors = Connors.Of(problem, scan.MeanInflow * InflowSpeed.Approach(problem)),
            StillFluid = Connors.StillFluid(problem, walls ?? solver.Plan.Boundaries, length),
        };
    }

    private Instability? Describe(SettledOnset? onset, Summary summary)
    {
        if (onset is null)
            return null;
        var found = new Instability(onset.Factor, Velocity(onset.Factor), onset.Omega / Math.Tau)
        {
            BelowRange = onset.Factor == problem.Stability.Factors.Least,
            VelocityError = onset.Error * scan.MeanInflow,
        };
        var between = summary.Connors?.PitchVelocity ?? summary.Scales!.GapVelocity ?? scan.MeanInflow;
        return onset.Last.Modes is null ? found : found with
        {
            Kind = onset.Omega > 0 ? InstabilityKind.Flutter : InstabilityKind.Divergence,
            Mode = onset.Last.Mode + 1,
            ReducedVelocity = summary.StillFluid is { } tube
                ? onset.Factor * between / tube.Frequency
                    / problem.TubeDiameter(solver.Plan.Vibrating.First(body => body.Name == tube.Body).Walls[0])
                : null,
        };
    }

    /// <summary>The warnings of turbulence at the case's own inflow, and those at a factor on it.</summary>
    private (string[], string[]) Regime(MeshLevel level, double factor)
    {
        var regime = solver.On(level).Regime;
        return (solver.Options.Ranks.BroadcastAll(regime?.Warnings()),
            solver.Options.Ranks.BroadcastAll(regime?.Warnings(factor)));
    }
}
