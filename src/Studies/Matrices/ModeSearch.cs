using ParFsi.Parallel;
using ParFsi.Structures;

namespace ParFsi.Studies.Matrices;

/// <summary>The wet modes of a case. All ranks solve for the fluid, and the root does the dense algebra.</summary>
internal static class ModeSearch
{
    // With fewer coordinates solves are cheap, and the band of modes is narrow: it is best served by frequencies of its own.
    private const int LeastForReuse = 50;

    /// <summary>Collective.</summary>
    /// <param name="reported">The matrices that the study has already.</param>
    public static (IReadOnlyList<WetMode> Modes, string[] Warnings) Run(
        MatrixPlan plan, MatrixSolver solver, IEnumerable<MatrixPair> reported, StudyOptions options, Timings timings)
    {
        var (structure, scales, ranks) = (Structure.Of(plan.Case, plan.Boundaries), solver.Last!.Summary.Scales!, options.Ranks);
        if (structure.Count == 0)
            return ([], []);
        var bodies = structure.Coordinates.Select(coordinate => coordinate.Body).Distinct().ToList();

        // Only those on the case's own mesh, so that all that are interpolated err alike.
        var atHand = reported
            .Where(pair => structure.Count >= LeastForReuse && pair.Solve is { Frequency: not null, Level: 0 })
            .Where(pair => pair.Solve.Bodies.ToHashSet().SetEquals(bodies)).ToDictionary(pair => pair.Frequency!.Value);
        var search = ranks.IsRoot ? new WetModes(structure, scales.Density * scales.Volume) : null;
        T? OnRoot<T>(Func<WetModes, T> work)
        {
            using var phase = timings.Enter("wet modes");
            options.Progress?.Report(new("finding the wet modes"));
            return ranks.OnRoot(() => work(search!));
        }

        while (ranks.Broadcast(OnRoot(modes => modes.Wanted(atHand.Keys))) is { Length: > 0 } wanted)
        {
            foreach (var frequency in wanted)
            {
                var pair = atHand.GetValueOrDefault(frequency) ?? solver.Solve(frequency, bodies, 0, reported: false);
                ranks.OnRoot(() =>
                {
                    var (mass, damping) = pair.Of(structure.Coordinates, scales.Volume);
                    search!.Add(frequency, mass, damping);
                });
            }
        }
        var own = OnRoot(modes => modes.Table());
        var table = new ModeTable(
            ranks.Broadcast(own?.Roots), ranks.Broadcast(own?.Added), ranks.Broadcast(own?.Shapes),
            ranks.BroadcastAll(own?.Warnings));
        return (table.Modes(structure.Coordinates), table.Warnings);
    }
}
