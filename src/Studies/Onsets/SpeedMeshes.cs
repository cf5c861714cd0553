using ParFsi.Parallel;
using ParFsi.Studies.Errors;
using ParFsi.Studies.Matrices;

namespace ParFsi.Studies.Onsets;

/// <summary>
/// The meshes of a range of speeds. Each span of the range has the two of a matrix at its highest speed: the scan takes the
/// coarser, and an onset is settled on the finer. Every method is collective.
/// </summary>
internal sealed class SpeedMeshes(MatrixPlan plan, Ranks ranks)
{
    // As a ratio of speeds. Cell sizes go as its square root at most.
    private const double MostSpan = 5;

    private readonly (double Least, double Most) range = plan.Case.Stability.Factors;
    private readonly Dictionary<int, (MeshLevel Coarse, MeshLevel Fine, double Ratio)> spans = [];

    /// <summary>Without an estimate of errors, both are the case's own.</summary>
    public (MeshLevel Coarse, MeshLevel Fine, double Ratio) At(double factor)
    {
        var whole = Math.Log(range.Most / range.Least);
        var count = plan.Case.MakesItsMesh ? (int)Math.Ceiling(whole / Math.Log(MostSpan)) : 1;
        var number = (int)ranks.Max(Math.Clamp(Math.Ceiling(count * Math.Log(factor / range.Least) / whole - 1e-9), 1, count));
        if (spans.TryGetValue(number, out var pair))
            return pair;
        var own = new MeshLevel(number, plan.Case.Mesh) { Factor = range.Least * Math.Exp(whole * number / count) };
        return spans[number] = plan.Case.Stability.ErrorEstimate ? ErrorControl.Pair(plan, number, own.Factor, ranks)
            : (own, own, 1);
    }
}
