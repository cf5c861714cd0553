using ParFsi.Solver.TaylorHood;

namespace ParFsi.Solver.Turbulence;

/// <summary>Taylor–Hood elements with the model of Spalart and Allmaras, resolved to the wall.</summary>
internal sealed class TurbulentScheme : TaylorHoodScheme
{
    // Its factors have about so many more entries than a laminar flow's.
    private const double Fuller = 1.4;

    // The first nodes lie well within the sublayer. A linear ν̃ and thin shear layers need layers that grow slowly.
    public override SizeRules SizeRules => base.SizeRules with { WallUnits = 8, LayerSlope = 0.25, Angle = Math.Tau / 48 };

    public override ResidualWeights? Residual => null;

    public override double UnknownsPerCell(int dimension) => base.UnknownsPerCell(dimension) + (dimension == 2 ? 0.5 : 0.2);

    internal override bool NeedsFactors => true;

    internal override double Bytes(Footprint footprint) => Fuller * base.Bytes(footprint);

    internal override FlowSolver CreateSteadySolver(AleFlow flow) => new PseudoTimeSolver(flow);

    internal override FlowSolver CreateTransientSolver(AleFlow flow, Schedule schedule, Timings timings) =>
        new TurbulentStepper(flow, schedule, timings);

    internal override FlowSpace CreateSpace(Subdomain domain) => new TurbulentSpace(domain);
}
