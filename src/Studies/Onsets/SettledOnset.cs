using System.Numerics;
using ParFsi.Analysis;
using ParFsi.IO.Results;
using ParFsi.Studies.Errors;
using ParFsi.Studies.Matrices;

namespace ParFsi.Studies.Onsets;

/// <summary>The least stable root at one speed, with the solves that gave it.</summary>
/// <param name="Modes">Null for the wake.</param>
/// <param name="Mode">The root's place among them.</param>
internal sealed record Leading(Complex Root, StoredSolve Solve, StreamModes.Found? Modes = null, int Mode = 0);

/// <summary>An onset that a scan has found, as the finer mesh has it.</summary>
/// <param name="Omega">Im s there.</param>
/// <param name="Last">At the nearest speed that was solved, on the mesh of <paramref name="Level"/>.</param>
/// <param name="Error">Of the factor; NaN if the finer mesh has no such onset.</param>
internal sealed record SettledOnset(double Factor, double Omega, Leading Last, MeshLevel Level, double? Error)
{
    // A correction of at most this share of the speed needs no further solve.
    private const double Slight = 0.01;

    // The two meshes disagree about the onset if it takes more solves than this, or moves by more than this factor.
    private const int MostSolves = 4;
    private const double MostShift = 1.5;

    /// <summary>Collective.</summary>
    /// <param name="scanned">At the crossing's nearest speed.</param>
    /// <param name="solve">Takes a mesh and a factor. Gives null if it finds no mode.</param>
    public static SettledOnset Of(
        Crossing crossing, Leading scanned, SpeedMeshes meshes, Func<MeshLevel, double, Leading?> solve)
    {
        var (factor, (coarse, fine, ratio)) = (crossing.Near.Factor, meshes.At(crossing.Near.Factor));
        var omega = scanned.Root.Imaginary + (crossing.Factor - factor) * (crossing.Slope?.Imaginary ?? 0);
        var own = new SettledOnset(crossing.Factor, Math.Max(0, omega), scanned, coarse, null);
        if (crossing.Slope is not { } slope || fine == coarse)
            return own;
        double Share(double order) => Convergence.AtOrder(order, ratio).OfDifference;
        var (before, moved) = (default((double Factor, Complex Root)?), 0.0);
        for (var count = 0; count < MostSolves && solve(fine, factor) is { } found; count++)
        {
            moved = before is null ? (found.Root - scanned.Root).Magnitude : moved;
            slope = before is var (at, root) ? (found.Root - root) / (factor - at) : slope;
            var change = -found.Root.Real / slope.Real;
            if (!(slope.Real > 0 && Math.Abs(Math.Log((factor + change) / crossing.Factor)) <= Math.Log(MostShift)))
                break;
            (before, factor) = ((factor, found.Root), factor + change);
            if (Math.Abs(change) <= Slight * factor)
            {
                // Two meshes may agree by chance in growth, but hardly in frequency too. The slope has its own error.
                var ofSpeed = Share(found.Solve.Order!.Value) * Math.Abs(factor - crossing.Factor);
                var error = Math.Max(ofSpeed, Share(2) * moved / slope.Real) + Math.Abs(change) / 10;
                return new(factor, found.Root.Imaginary > 0 ? (found.Root + change * slope).Imaginary : 0, found, fine, error);
            }
        }
        return own with { Error = double.NaN };
    }
}
