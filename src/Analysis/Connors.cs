namespace ParFsi.Analysis;

/// <summary>Connors' design rule for the fluid-elastic instability of tubes in a cross-flow. It needs no mesh.</summary>
public static class Connors
{
    /// <summary>Null unless the case is a bundle with free tubes, and no fluid comes in along them.</summary>
    /// <param name="meanInflow">The speed at which the flow approaches the bundle, in m/s.</param>
    public static ConnorsCriterion? Of(Case problem, double meanInflow)
    {
        if (problem.Geometry is not Bundle bundle || StillFluid(problem, bundle.Diameters.Keys) is not { } tube)
            return null;

        // A lone column between near walls has narrower gaps than its pitch tells.
        var pitchVelocity = meanInflow * Math.Max(bundle.Pitch / (bundle.Pitch - bundle.Diameter), bundle.GapSpeedRatio);
        var critical = problem.Stability.ConnorsConstant * CriticalOverConstant(problem, tube);
        return new(problem.Stability.ConnorsConstant, pitchVelocity, critical, pitchVelocity / critical);
    }

    /// <summary>
    /// Of the round tube on springs or beam that the rule finds unstable first. Null if there is none, or the flow is axial.
    /// </summary>
    /// <param name="length">That of the tubes of a 3D mesh file, which the case does not tell.</param>
    public static StillFluidEstimate? StillFluid(Case problem, IEnumerable<string> boundaries, double? length = null) =>
        problem.Geometry.Annulus is not null || IsAxial(problem) ? null
        : FreeBody.Of(problem, boundaries)
            .Where(free => free.Body.Walls.All(wall => problem.TubeDiameter(wall) is not null))
            .Select(free => Estimate(problem, free, problem.Geometry.Length ?? length ?? 1))
            .MinBy(tube => CriticalOverConstant(problem, tube));

    private static bool IsAxial(Case problem) =>
        problem.Geometry.Length is not null && (problem.ConditionOf("front") is Inflow || problem.ConditionOf("back") is Inflow);

    private static double CriticalOverConstant(Case problem, StillFluidEstimate tube) =>
        tube.Frequency * Math.Sqrt(tube.Mass * tube.Decrement / problem.Fluid.Density);

    /// <summary>For a metre of one tube: the members of a group share its mass.</summary>
    private static StillFluidEstimate Estimate(Case problem, FreeBody free, double length)
    {
        var (density, viscosity) = problem.Fluid;
        var diameters = free.Body.Walls.Select(wall => problem.TubeDiameter(wall)!.Value).ToList();
        var ratio = problem.Geometry is Bundle bundle
            ? Pettigrew.EquivalentDiameter(bundle) / bundle.Diameter
            : double.PositiveInfinity;
        var own = free.Mass / diameters.Count / length;
        double Displaced(double diameter) => density * Math.PI / 4 * diameter * diameter;
        var mass = own + diameters.Average(Displaced) * Concentric.Potential(2, ratio);
        var slowing = Math.Sqrt(own / mass);
        var frequency = slowing * free.Lowest;

        // The structure's damper stays as it is in vacuum, while the critical damping 2√(k m) grows with the added mass.
        var structural = slowing * ((free.Body.Condition as Spring)?.DampingRatio ?? ((Beam)free.Body.Condition).DampingRatio);
        var viscous = diameters.Average(diameter =>
            -Pettigrew.Coefficient(ratio, diameter * diameter * frequency / viscosity).Imaginary * Displaced(diameter));
        var decrement = Math.Tau * (structural + viscous / (2 * mass));
        var massDamping = mass * decrement / (density * diameters.Average(diameter => diameter * diameter));
        return new(free.Body.Name, frequency, mass, decrement, massDamping);
    }
}
