using ParFsi.Solver.Steady;

namespace ParFsi.Solver.Turbulence;

/// <summary>
/// Steps in a pseudo-time, each of which lets the fluid cross so many of the local cells. That Courant number rises while the steps
/// change little, until they are Newton's. The last step is that number.
/// </summary>
internal sealed class PseudoTimeSolver(AleFlow flow) : NewtonSolver(flow)
{
    public static double X(string n, double d) => Environment.GetEnvironmentVariable("X" + n) is { } v ? double.Parse(v) : d;

    // From rest, and from the flow at another speed or on another mesh.
    private static readonly double FirstCourant = X("C", 10), GuessCourant = 100;

    // The change in a step that is aimed at, as a share of the velocity or of ν̃. One so many times larger is taken back.
    private static readonly double Stride = X("S", 0.15), MostStride = X("M", 3);

    // No step changes ν̃ at a vertex by more than this factor, but for the fluid's own viscosity.
    private static readonly double MostRatio = X("R", 3);

    // A thin layer holds little of the residual, so the last step must also have changed no more than this.
    private const double Settled = 1e-3;

    private const int MostIterations = 200;

    protected override double Strictness => 1e-3;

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
            Flow.Space.Ranks.Agree(new SimulationException(
                $"no steady flow was found in {MostIterations} iterations, and there may be none: use 'parfsi run' without steady"));
        }
    }

    /// <summary>Those that succeed, until the flow is steady or too many have been tried.</summary>
    public IEnumerable<FlowState> Steps(double target, bool isResumed)
    {
        var isGuess = Branch.Below(target) > 0;
        if (!isResumed)
        {
            LastStep = isGuess ? GuessCourant : FirstCourant;
            Branch.Predict(target, between: true, Past[0].Fluid);
        }
        if (!isResumed && !isGuess)
        {
            // The first flow is that of the eddy viscosity alone, which stays as it is.
            Stir(Past[0].Fluid);
            Iterate(target, target, 1 / LastStep * Flow.Equations.PseudoMass, renews: true);
            Past[1].Fluid[Eddies].CopyTo(Past[0].Fluid[Eddies]);
            Flow.Space.Exchange.Update(Past[0].Fluid);
        }
        var last = 1.0;
        for (var count = 0; count < MostIterations; count++)
        {
            var ofFlow = Iterate(target, target, 1 / LastStep * Flow.Equations.PseudoMass, renews: last > X("N", 0.01));
            var ofEddies = Limit();
            var peak = Peak();
            last = Math.Max(Math.Max(ofFlow / X("U", 0.5), ofEddies), peak / X("V", 2));
            if (Flow.Space.Ranks.IsRoot && X("D", 0) > 0) Console.Error.WriteLine($"DBG {count} cfl {LastStep:G3} u {ofFlow:G3} n {ofEddies:G3} peak {peak:G3} defect {Unsteadiness:G3} its {Flow.Iterations}");
            if (!(last <= MostStride * Stride))
            {
                Past[1].Fluid.CopyTo(Past[0].Fluid);
                (LastStep, last, Unsteadiness) = (LastStep / 4, 1, double.PositiveInfinity);
                continue;
            }
            if (peak > X("W", 0.3))
                Vectors.Blend(Past[0].Fluid, 1 - X("W", 0.3) / peak, Past[1].Fluid);
            LastStep *= Math.Clamp(Stride / last, 0.5, X("G", 2));
            Unsteadiness = Math.Max(Unsteadiness, last / Settled);
            if (Unsteadiness <= 1)
                Branch.Add(target, Past[0].Fluid, swerves: false);
            yield return Past[0];
            if (Unsteadiness <= 1)
                yield break;
        }
        }

    private Range Eddies => Flow.Space.OwnedPart(Flow.Space.EddyField!.Value);

    /// <summary>The last step's greatest change of a velocity, over the greatest speed.</summary>
    private double Peak()
    {
        using var change = Flow.Space.Scratch.Take();
        Past[0].Fluid.CopyTo(change);
        Vectors.AddScaled(change, -1, Past[1].Fluid);
        return Flow.Space.GreatestSpeed(change) / Flow.Space.GreatestSpeed(Past[1].Fluid);
    }

    /// <summary>Gives a fluid at rest the ν̃ of wall layers and wakes, so that the first steps are those of a thick fluid.</summary>
    private void Stir(Span<double> state)
    {
        var (space, problem, corners) = ((TurbulentSpace)Flow.Space, Flow.Problem, Flow.Space.Dimension + 1);
        var (distances, length) = (space.Distance(problem).Values, TurbulentSpace.MixingLength * problem.Diameter);
        for (var i = 0; i < space.Domain.CellCount * corners; i++)
        {
            var (cell, k) = Math.DivRem(i, corners);
            var distance = distances[space.Domain.Nodes.Of(cell)[k]];
            state[space.Pressures(cell)[corners + k]] = problem.Speed * Math.Min(X("K", 0.1) * distance, X("L", 1) * length);
        }
        foreach (var (index, patch, rest) in Flow.Equations.Constraints.Eddies)
            state[index] = problem.Patches[patch].Eddies?.Invoke(rest, 0) ?? 0;
        space.Exchange.Update(state);
    }

    /// <summary>Bounds the last step's change of ν̃ at each vertex. Gives its size before that, over that of ν̃.</summary>
    private double Limit()
    {
        Span<double> now = Past[0].Fluid[Eddies], before = Past[1].Fluid[Eddies];
        var (viscosity, sum) = (Flow.Problem.Fluid.KinematicViscosity, 0.0);
        var floor = viscosity * X("F", 3) + X("E", 0.02) * Flow.Space.Ranks.Max(System.Numerics.Tensors.TensorPrimitives.Max<double>(before));
        var own = viscosity * X("F", 3);
        for (var i = 0; i < now.Length; i++)
        {
            var (size, change) = (Math.Abs(before[i]), now[i] - before[i]);
            sum += Math.Pow(change / (size + floor), 2);
            now[i] = before[i] + Math.Clamp(change, -(1 - 1 / MostRatio) * size - own, (MostRatio - 1) * size + floor);
        }
        Flow.Space.Exchange.Update(Past[0].Fluid);
        return Math.Sqrt(Flow.Space.Ranks.Sum(sum) / Flow.Space.Domain.Vertices.Map.Total);
    }
}
