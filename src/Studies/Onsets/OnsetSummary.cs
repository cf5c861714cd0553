using System.Numerics;
using ParFsi.Analysis;
using ParFsi.Solver;
using ParFsi.Studies.Errors;
using ParFsi.Studies.Matrices;

namespace ParFsi.Studies.Onsets;

/// <summary>What a scan of speeds has found, and how far that can be trusted. Every method is collective.</summary>
internal sealed class OnsetSummary(StreamSolver solver, SpeedScan scan)
{
    // An onset whose estimated error is above this share of it gets a warning.
    private const double MostError = 0.05;

    private readonly Case problem = solver.Plan.Case;

    /// <summary>The speeds alone, which is all that a scan that stopped short can give.</summary>
    public Summary SoFar()
    {
        var summary = solver.Describe() with { Coordinates = [], Forces = new Dictionary<string, ForceStatistics>() };
        var followed = scan.Bodies.Zip(scan.Branches).ToDictionary(point => point.First.Key, point => point.First.Value.Table.Roots
            .Zip(point.Second, (s, branch) => new FollowedMode(branch, s.Imaginary / Math.Tau, 0.0 - s.Real / s.Magnitude, s.Real))
            .OrderBy(mode => mode.Branch).ToList());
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
        var (critical, shedding) = (scan.Critical, scan.Shedding);
        var onset = critical is null ? null : OfBodies(critical);
        var wake = shedding is null ? null : OfWake(shedding);
        var at = critical?.Near ?? (scan.Bodies.Count > 0 ? scan.Bodies.Keys.Max() : shedding?.Near ?? scan.Wakes.Keys.Max());
        var (modes, level) = (scan.Bodies.GetValueOrDefault(at), scan.LevelOf(at));
        solver.Report(modes?.Static ?? scan.Wakes[at], level, solver.On(level));
        var summary = SoFar() with { Critical = onset, Shedding = wake };
        summary = modes?.AddTo(summary) ?? summary;
        var (nominal, reached) = Regime(level, at);
        return summary with { Warnings = [.. summary.Warnings.Except(nominal).Concat(reached).Union(Doubts(onset, wake, at))] };
    }

    private double Velocity(double factor) => factor * scan.MeanInflow;

    private Instability OfBodies(Crossing crossing)
    {
        var table = scan.Bodies[crossing.Near].Table;
        var mode = Array.IndexOf(scan.Branches[scan.Bodies.Keys.ToList().IndexOf(crossing.Near)], crossing.Branch);
        var root = table.Roots[mode];
        Complex Nearest(MeshLevel level) => scan.Modes(level, crossing.Near).Table.Roots.MinBy(other => (other - root).Magnitude);
        return Onset(crossing, root, level => Nearest(level).Real) with
        {
            Kind = root.Imaginary > 0 ? InstabilityKind.Flutter : InstabilityKind.Divergence,
            Mode = mode + 1,
        };
    }

    private Instability OfWake(Crossing crossing)
    {
        var mode = scan.Wakes[crossing.Near].Summary.Wake!;
        return Onset(
            crossing, new(mode.GrowthRate, Math.Tau * mode.Frequency),
            level => solver.SolveWake(level, crossing.Near).Summary.Wake?.GrowthRate);
    }

    /// <param name="growth">That of the same mode at the same speed, on another mesh.</param>
    private Instability Onset(Crossing crossing, Complex root, Func<MeshLevel, double?> growth)
    {
        var (velocity, own) = (Velocity(crossing.Factor), scan.LevelOf(crossing.Near));
        var onset = new Instability(crossing.Factor, velocity, root.Imaginary / Math.Tau)
        {
            BelowRange = crossing.Factor == problem.Stability.Factors.Least,
        };
        if (crossing.Slope is not { } slope || !problem.Stability.ErrorEstimate)
            return onset;

        // A user's own cells can only be split, so this mesh is then the coarser, and errs by the difference too.
        var (other, ratio, more) = problem.MakesItsMesh
            ? (new MeshLevel(-own.Number, own.Sizes.Finer(1 / MeshLevel.Apart)) { Factor = own.Factor }, MeshLevel.Apart, 0)
            : (own.Split(-own.Number), 2, 1);
        var share = more + Convergence.AtOrder(SpatialScheme.Of(problem.Method).ConvergenceOrder, ratio).OfDifference;
        return onset with { VelocityError = share * Math.Abs(growth(other) - root.Real ?? double.NaN) / slope * velocity / crossing.Factor };
    }

    /// <summary>The warnings of turbulence at the case's own inflow, and those at a factor on it.</summary>
    private (string[], string[]) Regime(MeshLevel level, double factor)
    {
        var regime = solver.On(level).Regime;
        return (solver.Options.Ranks.BroadcastAll(regime?.Warnings()), solver.Options.Ranks.BroadcastAll(regime?.Warnings(factor)));
    }

    private IEnumerable<string> Doubts(Instability? critical, Instability? shedding, double at)
    {
        string Speed(double factor) => $"{Velocity(factor):G4} m/s";
        foreach (var (factor, found) in scan.Bodies.Where(point => point.Key < at))
        {
            foreach (var doubt in found.Table.Warnings)
                yield return $"{doubt[..^1]} (at {Speed(factor)}).";
        }
        foreach (var doubt in scan.Wakes.Values.SelectMany(solve => solve.Summary.Warnings).Where(StreamSolver.IsAboutWake))
            yield return doubt;
        foreach (var (from, to) in OnsetSearch.Humps(scan.OfBodies()))
        {
            yield return $"Doubtful: a mode all but grows between {Speed(from)} and {Speed(to)}, so an onset there may have been missed.";
        }
        if (scan.Bodies.FirstOrDefault(point => point.Key <= at && point.Key >= shedding?.Factor && point.Value.Table.IsMixed.Contains(true))
            is { Key: > 0 and var locked })
        {
            yield return $"From {Speed(locked)} on, the vortices that are shed move the bodies markedly. That is vortex-induced "
                + "vibration, which is no mode of the bodies, and only 'parfsi run' gives its amplitude.";
        }
        if (critical is { BelowRange: false } && scan.Critical!.Slope is null)
        {
            yield return "At the critical speed no damping passes through zero: a mode of the wake that already grows takes over "
                + "the bodies. That is lock-in, whose beginning is gradual.";
        }
        if (critical?.Factor > shedding?.Factor)
        {
            yield return "The flow is unstable by itself below the critical speed. The modes are those about a steady flow that "
                + "would not last, so check the onset with 'parfsi run'.";
        }
        foreach (var (name, onset) in new[] { ("critical speed", critical), ("onset of shedding", shedding) })
        {
            if (onset is { BelowRange: true })
                yield return $"The {name} is below the range, which starts at {Speed(onset.Factor)}. Lower range in [stability].";
            else if (onset?.VelocityError is { } error && !(error <= MostError * onset.Velocity))
                yield return $"Doubtful: the {name} changes much with the mesh. Raise refinement in [mesh].";
        }
    }
}
