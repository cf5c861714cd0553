using ParFsi.Parallel;
using ParFsi.Structures;
using ParFsi.Studies.Problems;

namespace ParFsi.Studies.Matrices;

/// <summary>
/// The wet modes in a fluid at rest. All ranks solve for the fluid, and the root does the dense algebra. Collective.
/// </summary>
/// <param name="reported">The matrices that the study has already.</param>
internal sealed class ModeSearch(MatrixPlan plan, StillSolver solver, IEnumerable<MatrixPair> reported, StudyOptions options,
    Timings timings)
{
    // With fewer coordinates solves are cheap, and the band of modes is narrow: it is best served by frequencies of its own.
    private const int LeastForReuse = 50;

    // The most dry modes that a beam gets beyond the reported ones.
    private const int MostExtra = 64;

    private readonly Ranks ranks = options.Ranks;

    // The dry modes to add at first, and the share of a wet mode's strain energy that the last two may hold. On 3D cells each
    // costs a solve, and the mesh's own error is larger.
    private readonly (int Extra, double Share) truncation = plan.IsOnSection ? (4, 2e-4) : (2, 2e-3);

    /// <summary>The summary with its modes.</summary>
    public Summary Complete(Func<Summary> summary)
    {
        var free = FreeBody.Of(plan.Case, plan.Boundaries);
        if (free.Count == 0)
            return summary();
        for (var extra = truncation.Extra; ; extra *= 2)
        {
            var motions = solver.Meshed().Problem.Free(extra);
            var (structure, share) = (Structure.Of(motions), extra < MostExtra ? truncation.Share : double.PositiveInfinity);
            var excited = new Excited(free.ConvertAll(body => body.Body), _ => motions)
            {
                // No wet frequency is higher.
                MeshFrequency = structure.HasBeams ? motions.Where((_, k) => !structure.IsAuxiliary[k]).Max(DryFrequency) : null,
            };
            if (Search(structure, excited, share) is not var (table, left))
                continue;
            var (whole, modes) = (summary(), table.Modes(structure));
            string[] doubt = left <= truncation.Share ? [] :
                [$"Doubtful: with {extra} more dry modes than are reported, the wet frequencies may still be off by "
                    + $"{50 * left:G2}%."];
            return whole with
            {
                Modes = modes,
                Bands = BeamSummaries.Bands(modes),
                Beams = BeamSummaries.Of(plan.Case, motions),
                Warnings = [.. whole.Warnings, .. table.Warnings, .. doubt],
            };
        }
    }

    private static double DryFrequency(BodyMotion motion) =>
        motion.Mode?.Frequency ?? ((Spring)motion.Body.Condition).NaturalFrequency;

    /// <summary>With <see cref="WetModes.Truncation"/>; null as soon as that shows to be more than a share.</summary>
    private (ModeTable Table, double Truncation)? Search(Structure structure, Excited excited, double share)
    {
        // Those of rigid bodies, whatever shape the reported matrices have.
        var scales = solver.Meshed().Problem.Scales;

        // Only those on the case's own mesh, so that all that are interpolated err alike.
        var atHand = reported
            .Where(pair => structure is { Count: >= LeastForReuse, HasBeams: false }
                && pair.Solve is { Frequency: not null, Level: 0 })
            .Where(pair => plan.Bodies.Count == excited.Bodies.Count && pair.Has(structure.Coordinates))
            .ToDictionary(pair => pair.Frequency!.Value);
        var search = ranks.IsRoot ? new WetModes(structure, scales.Density * scales.Volume) : null;
        T? OnRoot<T>(Func<WetModes, T> work)
        {
            using var phase = timings.Enter("wet modes");
            options.Progress?.Report(new("finding the wet modes"));
            return ranks.OnRoot(() => work(search!));
        }
        while (true)
        {
            var (wanted, left) =
                (ranks.Broadcast(OnRoot(modes => modes.Wanted(atHand.Keys))), ranks.Max(OnRoot(modes => modes.Truncation)));
            if (left > share)
                return null;
            if (wanted.Length == 0)
            {
                var own = OnRoot(modes => modes.Table());
                return (new(
                    ranks.Broadcast(own?.Roots), ranks.Broadcast(own?.Added), ranks.Broadcast(own?.Shapes),
                    ranks.BroadcastAll(own?.Warnings)), left);
            }
            foreach (var frequency in wanted)
            {
                var pair = atHand.GetValueOrDefault(frequency) ?? solver.Solve(frequency, excited);
                ranks.OnRoot(() =>
                {
                    var (mass, damping) = pair.Of(structure.Coordinates, scales.Volume);
                    search!.Add(frequency, mass, damping);
                });
            }
        }
    }
}
