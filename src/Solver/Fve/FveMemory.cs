namespace ParFsi.Solver.Fve;

/// <summary>
/// The peak memory of fve's solvers. The figures are bytes, measured by <c>./build.sh bench compare/memory</c>.
/// </summary>
internal static class FveMemory
{
    // For each unknown of the projection, and of the longer basis that all but the largest meshes have.
    private const double PlaneProjection = 410, SolidProjection = 300, Basis = 140;

    // With factors: for each unknown, and for each entry of the vertices' fill.
    private const double PlaneUnknown = 360, PlaneFill = 330, SolidUnknown = 900, SolidFill = 970;

    // Convection takes LU for Cholesky, or has the projection keep the velocity's matrix.
    private const double ConvectiveFactors = 1.45, ConvectiveProjection = 1.25;

    // A complex matrix is factorised as a real one of twice the size.
    private const double Complex = 3.9;

    public static double Bytes(Footprint footprint, bool isLarge)
    {
        var (work, choice, fill, isWhole) = footprint;
        var (projection, unknown, entry) = work.Dimension == 2
            ? (PlaneProjection, PlaneUnknown, PlaneFill)
            : (SolidProjection, SolidUnknown, SolidFill);
        var real = choice.IsDirect
            ? unknown * work.Unknowns + entry * fill.Entries
            : (projection + (isLarge || work.IsComplex ? 0 : Basis)) * work.Unknowns;
        var convective = choice.IsDirect ? ConvectiveFactors : ConvectiveProjection;
        return !work.IsComplex ? (choice.IsConvective ? convective : 1) * real
            : isWhole ? Complex * real
            : real + work.Unknowns * (choice.IsDirect ? Footprint.ShortBasis : Footprint.LongBasis);
    }
}
