using ParFsi.Solver.Linearised;

namespace ParFsi.Solver.Steady;

/// <summary>
/// Newton's method, with continuation in a factor on the inflow: where it does not converge briskly from the last flow that it
/// found, it first finds one in between. So it follows the steady flow from rest, whether or not that is stable. Where that flow
/// ends in a fold, pseudo-time steps lead on to the next.
/// </summary>
internal sealed class Continuation(AleFlow flow) : NewtonSolver(flow)
{
    // Corrections that shrink more slowly may lead to another branch (Deuflhard's bound).
    private const double Contraction = 0.5;

    // Corrections, as shares of the velocity: one that is too small to tell of that, one that ends a stage on the way, one after
    // which the factors are made anew, and the one that pseudo-time steps aim at.
    private const double Slight = 1e-3, Rough = 0.01, Stale = 0.05, Stride = 0.08;

    // A stage that takes more iterations has failed, and one that takes few lets the next be longer.
    private const int MostIterations = 16, FewIterations = 2, MostPseudoSteps = 100;

    // Of the factor's logarithm: the first step, the one that shows a fold, how far to go past that, and how far a start from
    // rest falls back.
    private const double FirstStep = 0.7, LeastStep = 0.02, PastFold = 0.2, Retreat = 1.1;

    // A flow that turns unstable within a step this short has met a true bifurcation.
    private const double Bifurcation = 0.1;

    // A start from rest that fails even at this share of the inflow fails for another reason.
    private const double LeastFactor = 1e-7;

    private bool isFound;

    public override bool IsAmbiguous => Branch.Fork <= LastStep;

    /// <summary>The last step is the factor of the newest state, or 0 for 1.</summary>
    public override IEnumerable<FlowState> Towards(double target, bool isResumed = false)
    {
        double Next(double step) => Branch.Below(target) is > 0 and var from && Math.Log(target / from) > 1.2 * step
            ? from * Math.Exp(step)
            : target;
        var (step, hasFailed) = (FirstStep, false);
        var factor = isResumed && LastStep > 0 ? LastStep : Next(step);

        // A job that is stopped at the first chance must have got further than the one before.
        var reached = isResumed ? factor : 0;
        for (; ; isResumed = false)
        {
            var (from, count, isFold) = (Branch.Below(factor), 0, step < LeastStep);
            if (!isResumed)
                Branch.Predict(isFold ? from : factor, between: !hasFailed, Past[0].Fluid);
            foreach (var state in isFold ? March(factor, target) : Converge(factor, target, fromRest: from == 0))
            {
                count++;
                if (!isFound && (isResumed || reached == 0))
                    yield return state;
            }

            // A long step may pass a bend of the branch, and land on a flow that no real one would stay near.
            var swerves = isFound && Flow.Inverse is { } inverse
                && WakeModes.Swerves(inverse.System, inverse.Apply, Flow.Options);
            Branch.Fork = swerves || isFold ? Math.Min(Branch.Fork, factor) : Branch.Fork;
            isFound &= !swerves || isFold || Branch.Swerves(from) || Math.Log(factor / from) <= Bifurcation;
            if (isFound)
            {
                Branch.Add(factor, Past[0].Fluid, swerves);
                reached = factor > reached || factor == target || (isResumed && count > 1) ? 0 : reached;
                if (reached == 0)
                    yield return Past[0];
            }
            if (isFound && factor == target)
                yield break;
            if (!isFound && (isFold || factor < LeastFactor * target))
                Flow.Space.Ranks.Agree(from == 0 && Failure is not null ? Failure : Lost(from / target));

            hasFailed |= !isFound;
            step = isFound ? (isFold ? PastFold : count <= FewIterations ? 1.5 * step : step)
                : from > 0 ? Math.Log(factor / from) / 2
                : step;
            factor = !isFound && from == 0 ? factor / Math.Exp(Retreat) : Next(step < LeastStep ? PastFold : step);
        }
    }

    private static SimulationException Lost(double share) => new("no steady flow was found: it could be followed from rest only "
        + FormattableString.Invariant($"to {100 * share:0.#}% of the speed, and there may be none"));

    /// <param name="fromRest">Whether the first iteration gives Stokes flow, and so is no correction.</param>
    private IEnumerable<FlowState> Converge(double factor, double target, bool fromRest)
    {
        var last = double.PositiveInfinity;
        isFound = false;
        for (var count = 0; count < MostIterations && !isFound; count++)
        {
            LastStep = factor;
            var size = Iterate(factor, target, 0 * Flow.Equations.Mass, renews: last > Stale);
            if (!(size <= Math.Max(Contraction * last, Slight)))
                yield break;
            last = fromRest && count == 0 ? double.PositiveInfinity : size;
            isFound = factor == target ? Unsteadiness <= 1 : size < Rough;
            yield return Past[0];
        }
    }

    /// <summary>Backward Euler steps, each so long that it changes the flow by about as much, until they are Newton's.</summary>
    private IEnumerable<FlowState> March(double factor, double target)
    {
        var (equations, space) = (Flow.Equations, Flow.Space);
        Vectors.Scale(Past[0].Fluid, factor / Branch.Below(factor));
        equations.Linearise(Past[0].Fluid);
        double Size(FlowOperator part)
        {
            using var product = space.Scratch.Take();
            part.Apply(Past[0].Fluid, product);
            return Vectors.Norm(space.Ranks, product.Values.AsSpan(space.OwnedPart(0)));
        }
        var shift = Size(equations.Convection) / Size(equations.GalerkinMass);
        isFound = false;
        for (var count = 0; count < MostPseudoSteps && !isFound; count++)
        {
            LastStep = factor;
            var size = Iterate(factor, target, shift * equations.Mass, renews: true);
            shift *= double.IsFinite(size) ? Math.Clamp(size / Stride, 0.5, 3) : 3;
            if (!(size <= 3 * Stride))
            {
                Past[1].Fluid.CopyTo(Past[0].Fluid);
                continue;
            }
            isFound = factor == target ? Unsteadiness <= 1 : size < Slight;
            yield return Past[0];
        }
    }
}
