using System.Numerics;

namespace ParFsi.Structures;

/// <summary>Wet modes as plain arrays, by rising frequency.</summary>
/// <param name="Roots">s of each motion exp(st).</param>
/// <param name="Added">The dimensionless m − i c of each, or NaN.</param>
/// <param name="Shapes">One after another, each with 1 for its largest component.</param>
public sealed record ModeTable(Complex[] Roots, Complex[] Added, Complex[] Shapes, string[] Warnings)
{
    /// <summary>
    /// The frequency is Im s/2π, and the damping ratio −Re s/|s|. A mode that creeps back without vibrating has the frequency 0
    /// and the ratio 1.
    /// </summary>
    public IReadOnlyList<WetMode> Modes(Coordinate[] coordinates) =>
    [
        .. Roots.Select((root, mode) => new WetMode(
            root.Imaginary / Math.Tau, 0.0 - root.Real / root.Magnitude,
            new ComputedList<ModeComponent>(coordinates.Length, i => Component(coordinates[i], Shapes[mode * Roots.Length + i])))
        {
            AddedMass = Complex.IsNaN(Added[mode]) ? null : Added[mode].Real,
            AddedDamping = Complex.IsNaN(Added[mode]) ? null : -Added[mode].Imaginary,
        }),
    ];

    private static ModeComponent Component(Coordinate q, Complex value) => new(q.Body, q.Label, value.Real, value.Imaginary);
}
