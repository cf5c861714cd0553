using System.Numerics;
using ParFsi.Cases.Beams;
using ParFsi.IO.Results;
using ParFsi.Structures;
using ParFsi.Studies.Errors;
using ParFsi.Studies.Problems;

namespace ParFsi.Studies.Matrices;

/// <summary>The modes of the free bodies in a flow. All ranks solve for the fluid, and the root does the dense algebra.</summary>
internal sealed class StreamModes
{
    // The dry modes that a beam has beyond the reported ones, on strips and on 3D cells, where each costs more.
    private const int ExtraOnStrips = 4, ExtraOnCells = 2;

    // The share of a mode's strain energy that the last of them may hold.
    private const double MostTruncation = 0.01;

    // A steady deflection up to this share of the diameter is taken to leave the flow as it is.
    private const double SmallDeflection = 0.05;

    // See FlowModes.IsFast.
    private const double FastReynolds = 1000;

    private readonly StreamSolver solver;
    private readonly List<BodyMotion> motions;
    private readonly Excited excited;

    private StreamModes(StreamSolver solver, List<FreeBody> free, Problem problem)
    {
        // Strips do not couple the dry modes of beams that are all alike.
        var plan = solver.Plan;
        var isAlike = free.Select(own => own.Body.Condition is Beam ? BeamModel.Of(plan.Case, own.Body) : null).Distinct()
            .Count() == 1;
        (this.solver, motions) = (solver, problem.Free(!plan.IsOnSection ? ExtraOnCells : isAlike ? 0 : ExtraOnStrips));
        (Structure, excited) = (Structure.Of(motions), new(free.ConvertAll(own => own.Body), _ => motions));
    }

    public Structure Structure { get; }

    /// <summary>Null where no body is free. Collective.</summary>
    /// <param name="level">Any mesh of the case.</param>
    public static StreamModes? Of(StreamSolver solver, MeshLevel level) =>
        FreeBody.Of(solver.Plan.Case, solver.Plan.Boundaries) is [_, ..] free ? new(solver, free, solver.On(level).Problem)
            : null;

    /// <summary>Collective.</summary>
    /// <param name="precision">The share of its rate of decay to which each mode is found.</param>
    /// <param name="guesses">The roots at a speed nearby, or none.</param>
    /// <param name="wake">That of the fixed bodies at about this speed, if it is known.</param>
    public Found Find(MeshLevel level, double factor, double precision, Complex[] guesses, WakeMode? wake)
    {
        var (ranks, atRest) = (solver.Options.Ranks, solver.Solve(excited, level, factor, s: 0));
        var scales = solver.On(level).Scales;
        Complex[,] Stiffness(MatrixPair pair, Complex ofMass, Complex ofDamping)
        {
            var ((mass, damping), stiffness) =
                (pair.Of(Structure.Coordinates, scales.Volume), new Complex[Structure.Count, Structure.Count]);
            for (var i = 0; i < Structure.Count; i++)
            {
                for (var j = 0; j < Structure.Count; j++)
                    stiffness[i, j] = scales.Density * scales.Volume * (ofMass * mass[i, j] + ofDamping * damping[i, j]);
            }
            return stiffness;
        }
        var search = ranks.OnRoot(() => new FlowModes(
            Structure, scales.Density * scales.Volume,
            Stiffness(atRest, Math.Pow(factor * scales.Velocity!.Value / scales.Diameter, 2), 0),
            precision, guesses, wake is null ? 0 : new Complex(wake.GrowthRate, Math.Tau * wake.Frequency))
        {
            IsFast = factor * (scales.GapReynolds ?? scales.Reynolds) > FastReynolds,
        });
        T? OnRoot<T>(Func<FlowModes, T> work)
        {
            using var phase = solver.Timings.Enter("wet modes");
            return ranks.OnRoot(() => work(search!));
        }
        while (ranks.Broadcast(OnRoot(modes => modes.Wanted())) is [_, ..] wanted)
        {
            foreach (var s in wanted)
            {
                var pair = solver.Solve(excited, level, factor, s);
                ranks.OnRoot(() => search!.Add(s, Stiffness(pair, Complex.ImaginaryOne * s * s.Magnitude, s * s.Magnitude)));
            }
        }
        var own = OnRoot(modes => modes.Table());
        var table = new ModeTable(ranks.Broadcast(own?.Roots), [], ranks.Broadcast(own?.Shapes),
            ranks.BroadcastAll(own?.Warnings))
        {
            IsMixed = ranks.Broadcast(own?.IsMixed),
        };
        return new(this, table, atRest.Solve);
    }

    private IEnumerable<string> Truncation(ModeTable table) => Structure.Truncation(
        Enumerable.Range(0, table.Roots.Length), (i, mode) => Math.Pow(table.Shapes[mode * Structure.Count + i].Magnitude, 2))
        is > MostTruncation and var share
        ? [$"Doubtful: the beams have too few dry modes, so the frequencies may be off by {50 * share:G2}%. Raise modes of each "
            + "beam."]
        : [];

    /// <summary>A warning where the steady force would move a body far from where the flow was solved around it.</summary>
    private IEnumerable<string> Deflection(Summary steady)
    {
        var stiffness = Structure.Diagonal.ToDictionary(entry => entry.Row, entry => entry.Stiffness);
        var (body, share) = motions.Index().GroupBy(motion => motion.Item.Body.Name).Select(own => (own.Key, own.Aggregate(
            default(Vec3), (sum, q) =>
            {
                var (force, shape) = (steady.Forces[own.Key].Last, q.Item.Mode?.Shape);
                var load = force.Select((part, axis) => part * q.Item.Axis[axis]).Sum() * (shape?.Mean ?? 1);
                return sum + load / stiffness[q.Index] * (shape?.Peak ?? 1) * q.Item.Axis;
            }).Length / steady.Scales!.Diameter)).MaxBy(own => own.Item2);
        return share <= SmallDeflection ? [] :
        [
            $"The steady force would deflect {body} by about {share:G2} diameters. The modes are those of the bodies where the "
            + "case places them, so give the places that they have in the flow.",
        ];
    }

    /// <summary>The modes at one speed.</summary>
    /// <param name="Static">The solve for the static stiffness there.</param>
    internal sealed record Found(StreamModes Search, ModeTable Table, StoredSolve Static)
    {
        public Summary AddTo(Summary summary)
        {
            var modes = Table.Modes(Search.Structure);
            return summary with
            {
                Modes = modes,
                Bands = BeamSummaries.Bands(modes),
                Beams = BeamSummaries.Of(Search.solver.Plan.Case, Search.motions),
                Warnings = [.. summary.Warnings, .. Table.Warnings, .. Search.Deflection(Static.Summary),
                    .. Search.Truncation(Table)],
            };
        }
    }
}
