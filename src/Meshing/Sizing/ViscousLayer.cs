namespace ParFsi.Meshing;

/// <summary>The layer in which the fluid's velocity goes over to a wall's.</summary>
internal static class ViscousLayer
{
    // At the front of a cylinder the velocity relaxes over about this many D/√Re, as it does over δ in a Stokes layer.
    private const double Stagnation = 0.4;

    // τ/(ρV²) Re^0.2 on the flank of a tube: that of a turbulent plate, 0.03, half a diameter from its edge and at 1.3 V.
    private const double PeakFriction = 0.055;

    /// <summary>
    /// In metres: the thinnest of the Stokes layer, that of the flow past a body of the diameter, and any turbulent sublayer.
    /// </summary>
    /// <returns>Infinity where nothing has a speed or a frequency.</returns>
    /// <param name="blockage">
    /// The speed between the bodies over that of the inflow, where more is known than the request says.
    /// </param>
    public static double Thickness(MeshRequest request, FlowScales scales, double diameter, double blockage = 1)
    {
        var stokes = Math.Sqrt(request.Viscosity / (Math.PI * scales.Frequency));
        var (speed, rules) = (Math.Max(Speed(request, scales), blockage * scales.Inflow?.Speed ?? 0), request.Rules);
        var laminar = Math.Min(stokes, Stagnation * Math.Sqrt(request.Viscosity * diameter / speed));
        var friction = speed * Math.Sqrt(PeakFriction * Math.Pow(speed * diameter / request.Viscosity, -0.2));
        return Math.Min(laminar, rules.WallUnits * request.Viscosity / friction / rules.WallCell ?? laminar);
    }

    /// <summary>The highest speed past a body. In a bundle, the inflow must pass between the tubes.</summary>
    public static double Speed(MeshRequest request, FlowScales scales) =>
        Math.Max(scales.Speed, request.GapSpeedRatio * scales.Inflow?.Speed ?? 0);
}
