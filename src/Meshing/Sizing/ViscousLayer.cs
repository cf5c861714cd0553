namespace ParFsi.Meshing;

/// <summary>The layer in which the fluid's velocity goes over to a wall's.</summary>
internal static class ViscousLayer
{
    // At the front of a cylinder the velocity relaxes over about this many D/√Re, as it does over δ in a Stokes layer.
    private const double Stagnation = 0.4;

    /// <summary>In metres: the thinner of the Stokes layer and that of the flow past a body of the diameter.</summary>
    /// <returns>Infinity where nothing has a speed or a frequency.</returns>
    public static double Thickness(MeshRequest request, FlowScales scales, double diameter)
    {
        var stokes = Math.Sqrt(request.Viscosity / (Math.PI * scales.Frequency));
        return Math.Min(stokes, Stagnation * Math.Sqrt(request.Viscosity * diameter / Speed(request, scales)));
    }

    /// <summary>The highest speed past a body. In a bundle, the inflow must pass between the tubes.</summary>
    public static double Speed(MeshRequest request, FlowScales scales) =>
        Math.Max(scales.Speed, request.GapSpeedRatio * scales.Inflow?.Speed ?? 0);
}
