namespace ParFsi.Meshing;

/// <summary>
/// By how much curved cells must be finer than <see cref="SizeRules"/> makes them, which is for a thin, linear layer in a fluid
/// at rest. Every result divides a size. Straight cells get none of this.
/// </summary>
internal static class CurvedCellPolicy
{
    // A steady plane flow costs little, and is expected to give the pressure at a point of a wall to three digits.
    private const double AlongWallsInSteadyFlow = 3;

    // In any other open flow.
    private const double AlongWallsInFlow = 1.5, BeyondLayersInFlow = 1.25;

    // Over δ/(R/5): a thick viscous layer reaches beyond the curved ones.
    private const double ThickLayersInRadius = 5;
    private static readonly Ramp ThickLayer = new(Gain: 0.5, Start: 0, Span: 1);

    // Over A/δ: an amplitude of many layers drives a streaming, whose jets leave the wall.
    private static readonly Ramp Streaming = new(Gain: 0.5, Start: 2, Span: 8);

    // Over δ/G: where the layer fills a gap, the mass is a small part of the force, and needs all of it more exactly.
    private static readonly Ramp FilledGap = new(Gain: 0.8, Start: 0.4, Span: 1.2);

    // Over A/δ: stabilised convection dissipates a share of the inertial force that grows with the amplitude. That rivals the
    // true damping where δ is under R/150, and counts in full where δ is 5 times thinner still.
    private const double ThinLayersInRadius = 150, ThinLayerRange = 5;
    private static readonly Ramp Dissipation = new(Gain: 0.7, Start: 2, Span: 12);

    /// <summary>For every size of a plane mesh.</summary>
    public static double Everywhere(Excitation flow)
    {
        var thinness = Math.Log(flow.Radius / flow.Layer / ThinLayersInRadius) / Math.Log(ThinLayerRange);
        return flow.Stream is null ? Dissipation.At(flow.Amplitude / flow.Layer, Math.Clamp(thinness, 0, 1)) : 1;
    }

    public static (double AlongWalls, double BeyondLayers) NearWalls(Excitation flow, bool isSteadyPlane, bool isNarrowAnnulus)
    {
        var thick = double.IsFinite(flow.Layer) ? ThickLayer.At(ThickLayersInRadius * flow.Layer / flow.Radius) : 1;
        if (flow.Stream is not null)
            return (isSteadyPlane ? AlongWallsInSteadyFlow : AlongWallsInFlow, Math.Max(thick, BeyondLayersInFlow));

        // A thick layer fills a narrow annulus too, where no cell is sized by the gap.
        return (Math.Max(isNarrowAnnulus ? thick * thick : thick, Streaming.At(flow.Amplitude / flow.Layer)), thick);
    }

    public static double InGap(Excitation flow, double gap) =>
        flow.Stream is null && double.IsFinite(flow.Layer) ? FilledGap.At(flow.Layer / gap) : 1;

    /// <summary>A factor that rises from 1 by its gain, as a measure rises from the start by the span.</summary>
    private readonly record struct Ramp(double Gain, double Start, double Span)
    {
        public double At(double measure, double weight = 1) => 1 + Gain * Math.Clamp((measure - Start) / Span, 0, 1) * weight;
    }
}
