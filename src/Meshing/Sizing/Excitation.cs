using static ParFsi.Meshing.SizePolicy;

namespace ParFsi.Meshing;

/// <summary>What stirs the fluid, and how much, in a domain's units. Values are rounded, as the domain's are.</summary>
internal sealed class Excitation
{
    private readonly RoundWall[] sources;
    private readonly NearestBalls tree;

    public Excitation(MeshRequest request, PlaneDomain domain)
    {
        var scales = request.Flow();

        // A flow, or a moving enclosure, goes round every tube.
        var moving = domain.MovingWalls;
        Everywhere = scales.Inflow is not null || moving == 0 || scales.Motion.Count > moving
            || domain.Enclosure.Any(wall => wall.Role.Moves);
        sources = Array.FindAll(domain.Tubes, tube => Everywhere || tube.Role.Moves);
        tree = PlaneDomain.Tree(sources);
        Radius = sources.Length == 0 ? 0.5 : sources.Max(tube => tube.Radius);

        var smallest = sources.Length == 0 ? 1 : 2 * sources.Min(tube => tube.Radius);
        var blockage = request.Rules.WallUnits is null ? 1 : Blockage(domain, scales.Inflow?.Direction ?? default);
        Layer = Rounded(
            ViscousLayer.Thickness(request, scales, Math.Min(smallest, domain.Thinnest) * domain.Unit, blockage) / domain.Unit);
        Reynolds = Rounded(ViscousLayer.Speed(request, scales) * domain.Unit / request.Viscosity);
        Amplitude = Rounded(scales.Motion.Values.Select(motion => motion.Amplitude).DefaultIfEmpty().Max() / domain.Unit);
        if (scales.Inflow is not { } inflow)
            return;
        Stream = new(Math.Round(inflow.Direction.X, 3), Math.Round(inflow.Direction.Y, 3));
        MayShed = request is { IsSteady: false, IsLinearised: false } && Reynolds * 2 * Radius > InflowScale.SheddingReynolds;
        Sway = domain.Tubes.Any(tube => tube.Role.IsFree) ? WakePolicy.Swing * 2 * Radius : 0;
    }

    /// <summary>Whether all tubes stir the fluid, and not only those that move.</summary>
    public bool Everywhere { get; }

    /// <summary>That of the largest tube that stirs.</summary>
    public double Radius { get; }

    /// <summary>The thickness of the viscous layer; infinite in the inviscid limit.</summary>
    public double Layer { get; }

    /// <summary>On the unit of length.</summary>
    public double Reynolds { get; }

    /// <summary>The largest imposed displacement.</summary>
    public double Amplitude { get; }

    /// <summary>The displacement that a flow may add to it.</summary>
    public double Sway { get; }

    /// <summary>The direction of wakes: zero where the inflow has none, and null without an inflow.</summary>
    public Vec3? Stream { get; }

    /// <summary>Whether wakes may shed vortices, which a symmetric mesh would leave to round-off to start.</summary>
    public bool MayShed { get; }

    /// <summary>The nearest tube that stirs, if any does, and the distance to it.</summary>
    public (RoundWall? Tube, double Distance) Nearest(Vec3 point) =>
        tree.Find(point) is ( >= 0 and var tube, var distance) ? (sources[tube], Math.Max(0, distance)) : (null, 0);

    /// <summary>The width of the domain across a stream, over what the bodies leave of it beside some of them.</summary>
    private static double Blockage(PlaneDomain domain, Vec3 stream)
    {
        const int Samples = 400, Sections = 20;
        var across = new Vec3(-stream.Y, stream.X);
        var half = Math.Abs(across.X) * domain.Corner.X + Math.Abs(across.Y) * domain.Corner.Y;
        int Open(RoundWall tube) => Enumerable.Range(0, Samples).Count(i =>
            !domain.IsSolid(tube.Centre + ((2 * i + 1.0) / Samples * half - half - tube.Centre.Dot(across)) * across, 0));
        return half == 0 ? 1
            : Golden.Spread(domain.Tubes, Sections).Select(tube => (double)Samples / Math.Max(1, Open(tube))).Append(1).Max();
    }
}
