namespace ParFsi.Cases;

/// <summary>The height of the first nodes above the walls, in units of ν/u_τ.</summary>
/// <param name="Wall">The one whose mean is greatest.</param>
/// <param name="Mean">Over that wall.</param>
/// <param name="Max">On any wall.</param>
public sealed record YPlus(string Wall, double Mean, double Max);

/// <summary>
/// The mean force on a bundle's tubes and sides, over the area of its inlet: the drop in pressure once the wakes have mixed.
/// </summary>
/// <param name="Pressure">In Pa.</param>
/// <param name="PerRow">Of one row, over ½ρV², with V the speed in the gaps.</param>
public sealed record PressureLoss(double Pressure, double PerRow);
