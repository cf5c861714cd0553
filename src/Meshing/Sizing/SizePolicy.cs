namespace ParFsi.Meshing;

/// <summary>What holds for the sizes of any discretisation, and for the user's own.</summary>
internal static class SizePolicy
{
    /// <summary>Whatever is asked, fewer edges would not fit a circle.</summary>
    public const int LeastEdgesOnCircle = 8;

    /// <summary>Nor would a larger <see cref="SizeRules.Neck"/> or gap fit, and a larger slope grades too steeply.</summary>
    public const double CoarsestNeck = 0.35, CoarsestGap = 2.5, SteepestSlope = 0.5;

    /// <summary>Along the distance from the middle of a domain to its corner, unless the refinement is below 1.</summary>
    public const double LeastCellsToCorner = 4;

    /// <summary>The share of its width that a gap is taken to keep, whatever the amplitude.</summary>
    public const double LeastGapLeft = 0.25;

    /// <summary>A motion narrows the gaps within one width of its tube in full, and none beyond so many.</summary>
    public const double NarrowedWidths = 2;

    /// <summary>The most of a gap's width that the first layer takes, however thick the viscous layer is.</summary>
    public const double FirstLayerInGap = 0.3;

    /// <summary>Below this ratio of their diameters, concentric walls have a narrow gap.</summary>
    public const double NarrowRatio = 1.5;

    /// <summary>Every plane cell becomes many tetrahedra, so an extrusion settles for a few times the error.</summary>
    public const double ExtrudedRefinement = 0.6;

    /// <summary>1 on a body that stirs the fluid, and 1 more a radius away. The flow decays as its square.</summary>
    public static double Remoteness(double distance, double radius) => 1 + Math.Max(0, distance) / radius;

    /// <summary>To six digits, so that a case gives the very same mesh in any unit of length.</summary>
    public static double Rounded(double value)
    {
        var scale = Math.Pow(10, 6 - Math.Ceiling(Math.Log10(value * 1.234567)));
        return value > 0 && double.IsFinite(value) ? Math.Round(value * scale) / scale : value;
    }
}
