using System.Numerics.Tensors;
using ParFsi.Solver.Steady;

namespace ParFsi.Solver.Turbulence;

/// <summary>
/// Steps in a pseudo-time, each of which lets the fluid cross so many of the local cells. That Courant number rises while the
/// steps change little, until they are Newton's. The last step is that number.
/// </summary>
internal sealed class PseudoTimeSolver(AleFlow flow) : NewtonSolver(flow)
{
    // From rest, and from the flow at another speed or on another mesh.
    private const double FirstCourant = 10, GuessCourant = 100;

    // The changes in a step that are aimed at: of the velocity and of ν̃ as root mean squares, and of any one velocity.
    private const double OfFlow = 0.075, OfEddies = 0.15, AtPeak = 0.3;

    // As shares of those: a step that is taken back, and one that has settled. A thin layer holds too little of the residual
    // for that alone to tell.
    private const double Rejected = 3, Settled = 0.007;

    // Factors cost about 15 of GMRES's iterations, whose number doubles with each step that the factors are old.
    private const int FewIterations = 3;

    // No step changes ν̃ at a vertex by more than a factor, which is higher once the steps are long, but for a few ν and a share
    // of its greatest value.
    private const double MostRatio = 3, MostRatioIfLong = 10, FewViscosities = 3, OfGreatest = 0.02;

    public int MostIterations { get; init; } = 200;

    protected override double Strictness => 1e-3;

    protected override double Reduction => 1e-2;

    private Range Eddies => Flow.Space.OwnedPart(Flow.Space.EddyField!.Value);

    public override void Prepare()
    {
        Flow.Place(Past[0]);
        if (Flow.Space.GreatestSpeed(Past[0].Fluid) == 0)
            Stir(Past[0].Fluid);
        base.Prepare();
    }

    public override IEnumerable<FlowState> Towards(double target, bool isResumed = false)
    {
        foreach (var state in Steps(target, isResumed))
            yield return state;
        if (!(Unsteadiness <= 1))
        {
            Flow.Space.Ranks.Agree(new SimulationException($"no steady flow was found in {MostIterations} iterations, "
                + "and there may be none: use 'parfsi run' without steady"));
        }
    }

    /// <summary>Those that succeed, until the flow is steady or too many have been tried.</summary>
    public IEnumerable<FlowState> Steps(double target, bool isResumed)
    {
        if (!isResumed)
            Begin(target);
        var renews = true;
        for (var count = 0; count < MostIterations; count++)
        {
            var ofFlow = Iterate(target, target, 1 / LastStep * Flow.Equations.PseudoMass, renews) / OfFlow;
            var (ofEddies, atPeak) = (Limit() / OfEddies, Peak() / AtPeak);
            var stride = Math.Max(Math.Max(ofFlow, ofEddies), atPeak);
            renews = LinearIterations > FewIterations;
            if (!(stride <= Rejected))
            {
                Past[1].Fluid.CopyTo(Past[0].Fluid);
                (LastStep, Unsteadiness, renews) = (LastStep / 4, double.PositiveInfinity, true);
                continue;
            }
            if (atPeak > 1)
                Vectors.Blend(Past[0].Fluid, 1 - 1 / atPeak, Past[1].Fluid);
            (LastStep, Unsteadiness) = (LastStep * Math.Clamp(1 / stride, 0.5, 2), Math.Max(Unsteadiness, stride / Settled));
            if (Unsteadiness <= 1)
                Branch.Add(target, Past[0].Fluid, swerves: false);
            yield return Past[0];
            if (Unsteadiness <= 1)
                yield break;
        }
    }

    /// <summary>Without a guess, the first flow is that of a thick fluid, whose eddy viscosity stays as it is.</summary>
    private void Begin(double target)
    {
        LastStep = Branch.Below(target) > 0 ? GuessCourant : FirstCourant;
        Branch.Predict(target, between: true, Past[0].Fluid);
        if (Branch.Below(target) > 0)
            return;
        Stir(Past[0].Fluid);
        Iterate(target, target, 1 / LastStep * Flow.Equations.PseudoMass, renews: true);
        Past[1].Fluid[Eddies].CopyTo(Past[0].Fluid[Eddies]);
        Flow.Space.Exchange.Update(Past[0].Fluid);
    }

    /// <summary>Gives a fluid at rest about the ν̃ of wall layers and wakes.</summary>
    private void Stir(Span<double> state)
    {
        // κ u_τ over the speed, on the high side.
        const double Slope = 0.1;
        var (space, problem, corners) = ((TurbulentSpace)Flow.Space, Flow.Problem, Flow.Space.Dimension + 1);
        var (distances, length) = (space.Distance(problem).Values, TurbulentSpace.MixingLength * problem.Diameter);
        for (var i = 0; i < space.Domain.CellCount * corners; i++)
        {
            var (cell, k) = Math.DivRem(i, corners);
            var distance = distances[space.Domain.Nodes.Of(cell)[k]];
            state[space.Pressures(cell)[corners + k]] = problem.Speed * Math.Min(Slope * distance, length);
        }
        foreach (var (index, patch, rest) in Flow.Equations.Constraints.Eddies)
            state[index] = problem.Patches[patch].Eddies?.Invoke(rest, 0) ?? 0;
        space.Exchange.Update(state);
    }

    /// <summary>The last step's greatest change of a velocity, over the greatest speed.</summary>
    private double Peak() => Flow.Space.GreatestChange(Past[1].Fluid, Past[0].Fluid) / Flow.Space.GreatestSpeed(Past[1].Fluid);

    /// <summary>Bounds the last step's change of ν̃ at each vertex. Gives its size before that, over that of ν̃.</summary>
    private double Limit()
    {
        Span<double> now = Past[0].Fluid[Eddies], before = Past[1].Fluid[Eddies];
        var (least, sum) = (FewViscosities * Flow.Problem.Fluid.KinematicViscosity, 0.0);
        var floor = least + OfGreatest * Flow.Space.Ranks.Max(before.IsEmpty ? 0 : TensorPrimitives.Max<double>(before));
        var fall = 1 - 1 / (LastStep > GuessCourant ? MostRatioIfLong : MostRatio);
        for (var i = 0; i < now.Length; i++)
        {
            var (size, change) = (Math.Abs(before[i]), now[i] - before[i]);
            sum += Math.Pow(change / (size + floor), 2);
            now[i] = before[i] + Math.Clamp(change, -fall * size - least, (MostRatio - 1) * size + floor);
        }
        Flow.Space.Exchange.Update(Past[0].Fluid);
        return Math.Sqrt(Flow.Space.Ranks.Sum(sum) / Flow.Space.Domain.Vertices.Map.Total);
    }
}
