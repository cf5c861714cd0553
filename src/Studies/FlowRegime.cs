using ParFsi.Meshing;

namespace ParFsi.Studies;

/// <summary>
/// Whether a flow is likely to be laminar or turbulent, as it is computed. It goes by the true speeds and sizes, not by
/// [reference].
/// </summary>
internal sealed class FlowRegime
{
    public const string Ambiguous =
        "This case has more than one steady flow, as jets between tubes may. The one that was followed "
        + "from rest is taken. Another mesh may lead to another, and a run in time shows which lasts.";

    // Where a cylinder's wake turns three-dimensional, a duct's flow turbulent, and a Stokes layer turbulent.
    private const double WakeLimit = 200, DuctLimit = 2000, LayerLimit = 500;

    // The mean y⁺ of first nodes that lie at the edge of the viscous sublayer.
    private const double Sublayer = 5;

    private const string Model = "turbulence = \"spalart-allmaras\" in [method]";

    private readonly Method method;
    private readonly FlowScales flow;
    private readonly double viscosity;
    private readonly (string Name, double Value, double Limit)? reynolds;

    /// <param name="diameter">Stands in for that of a body, where there is none.</param>
    public FlowRegime(Case problem, Inlet inlet, FlowScales flow, IReadOnlyList<Tube> bodies, double diameter)
    {
        (this.flow, viscosity, method) = (flow, problem.Fluid.KinematicViscosity, problem.Method);
        if (flow.Inflow is null)
            return;
        var solid = bodies.Where(body => !problem.ConditionOf(body.Name).IsOpen).ToList();
        MeanInflow = InflowSpeed.Over(problem, inlet.Samples(), flow.End);
        var perMetre = MeanInflow.Value / viscosity;
        HydraulicReynolds = perMetre * inlet.HydraulicDiameter([.. solid.Select(body => body.Name)]);
        if (HydraulicReynolds is null && problem.Geometry is Bundle bundle)
        {
            GapVelocity = MeanInflow * InflowSpeed.Approach(problem) * bundle.GapSpeedRatio;
            GapReynolds = GapVelocity * bundle.Diameter / viscosity;
        }
        reynolds = HydraulicReynolds is { } along ? (" on the hydraulic diameter", along, DuctLimit)
            : GapReynolds is { } between ? (" in the gaps between the tubes", between, WakeLimit)
            : solid.Count > 0 ? ("", perMetre * solid.Max(body => body.Diameter), WakeLimit)
            : ("", perMetre * diameter, DuctLimit);
    }

    /// <summary>The mean speed over the inlet, at the time in the run when that is greatest.</summary>
    public double? MeanInflow { get; }

    /// <inheritdoc cref="Scales.GapVelocity"/>
    public double? GapVelocity { get; }

    /// <inheritdoc cref="Scales.GapReynolds"/>
    public double? GapReynolds { get; }

    /// <inheritdoc cref="Scales.HydraulicReynolds"/>
    public double? HydraulicReynolds { get; }

    public static IEnumerable<string> Unresolved(YPlus? units) => units is not { Mean: > Sublayer } ? [] :
    [
        $"Doubtful: y+ is {units.Mean:G3} on {units.Wall}, on average. The model needs under {Sublayer}, so the friction and the "
        + "separation may be far off. The cells on the walls must be thinner: raise refinement in [mesh], and for a plane "
        + "mesh file set remesh = true.",
    ];

    public static IEnumerable<string> Unstable(WakeMode? wake, string advice) => wake is not { GrowthRate: > 0 } ? [] :
    [
        "The steady flow is itself unstable: "
        + (wake.Frequency > 0 ? $"it sheds vortices at about {wake.Frequency:G3} Hz" : "it swerves to one side")
        + $", and that grows at {wake.GrowthRate:G3} 1/s. {advice}",
    ];

    /// <param name="factor">On the inflow.</param>
    public IEnumerable<string> Warnings(double factor = 1)
    {
        if (reynolds is var (where, value, limit) && factor * value > limit == method.Turbulence is null)
        {
            yield return $"The Reynolds number{where} is {factor * value:F0}, " + (method.Turbulence is null
                ? $"which is past laminar flow, so the result may be far from a real flow's. Set {Model}"
                    + (method.Discretization == Discretization.Fve ? ", with taylor-hood." : ".")
                : "at which a real flow is laminar. Leave out turbulence in [method].");
        }
        var vibrating = flow.Motion.Where(wall => wall.Value.Frequency > 0);
        foreach (var (name, motion) in vibrating.OrderByDescending(wall => wall.Value.Speed).Take(1))
        {
            var layer = 2 * motion.Speed / Math.Sqrt(Math.PI * motion.Frequency * viscosity);
            if (layer > LayerLimit)
                yield return $"The wall layer of {name} has a Reynolds number of {layer:G3}, "
                    + $"and turns turbulent near {LayerLimit}. "
                    + (method.Turbulence is null ? "It is taken as laminar." : "The model is not made for such a layer.");
        }
    }
}
