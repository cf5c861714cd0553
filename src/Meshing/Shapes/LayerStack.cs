using ParFsi.Cases;

namespace ParFsi.Meshing;

/// <summary>The layers over one point of a wall. Their heights grow geometrically, until they match the cells beyond.</summary>
/// <param name="Ratio">Of the height at the top of the stack to that at the wall.</param>
/// <param name="Count">The number of layers that the heights ask for.</param>
internal readonly record struct LayerStack(double Thickness, double Ratio, double Count)
{
    public static LayerStack Of(SizeField sizing, WallCurve wall, Vec3 point)
    {
        var local = sizing.At(point);
        var (first, slope) = sizing.Layers(local);
        var last = 0.8 * local.Size;
        first = Math.Min(first, last);

        // Two stacks leave a strip of the gap for Gmsh, and one that grows slowly still ends near its wall.
        var room = local.Gap * (0.5 - 0.14 / Math.Max(1, sizing.Refinement));
        room = Math.Min(room, 1.5 * (wall as RoundWall)?.Radius ?? room);
        var thickness = Math.Min(Math.Max((last - first) / slope, last), room);
        var ratio = Math.Min(last / first, 1 + slope * thickness / first);
        return new(thickness, ratio, thickness / first * (ratio > 1.001 ? Math.Log(ratio) / (ratio - 1) : 1));
    }

    /// <summary>The height above the wall after a fraction of the layers.</summary>
    public double Height(double fraction) =>
        Thickness * (Ratio > 1.001 ? (Math.Pow(Ratio, fraction) - 1) / (Ratio - 1) : fraction);
}
