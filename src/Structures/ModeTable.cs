using System.Numerics;

namespace ParFsi.Structures;

/// <summary>Wet modes as plain arrays, by rising frequency.</summary>
/// <param name="Roots">s of each motion exp(st).</param>
/// <param name="Added">The dimensionless m − i c of each, or NaN. In a flow there are none.</param>
/// <param name="Shapes">One after another, each with 1 for its largest component.</param>
public sealed record ModeTable(Complex[] Roots, Complex[] Added, Complex[] Shapes, string[] Warnings)
{
    /// <summary>
    /// In a flow: whether each is mainly a mode of the wake, which is listed because it grows and moves the bodies.
    /// </summary>
    public bool[] IsMixed { get; init; } = [];

    /// <summary>
    /// The frequency is Im s/2π, and the damping ratio −Re s/|s|. A mode that creeps back without vibrating has the frequency 0
    /// and the ratio 1.
    /// </summary>
    public IReadOnlyList<WetMode> Modes(Structure structure) =>
    [
        .. Roots.Select((root, mode) => new WetMode(
            root.Imaginary / Math.Tau, 0.0 - root.Real / root.Magnitude,
            new ComputedList<ModeComponent>(structure.Count, i =>
                Component(structure.Coordinates[i], Shapes[mode * structure.Count + i])))
        {
            AddedMass = AddedOf(mode)?.Real,
            AddedDamping = -AddedOf(mode)?.Imaginary,
            GrowthRate = IsMixed.Length > 0 ? root.Real : null,
            DryMode = structure.HasBeams ? DryModeOf(structure, mode) : null,
        }),
    ];

    private Complex? AddedOf(int mode) => mode < Added.Length && !Complex.IsNaN(Added[mode]) ? Added[mode] : null;

    /// <summary>Null where springs hold most of the strain energy.</summary>
    private int? DryModeOf(Structure structure, int mode)
    {
        var energies = new double[structure.DryModes.Max() + 1];
        foreach (var entry in structure.Diagonal)
            energies[structure.DryModes[entry.Row]] += entry.Stiffness
                * Math.Pow(Shapes[mode * structure.Count + entry.Row].Magnitude, 2);
        return Array.IndexOf(energies, energies.Max()) is > 0 and var number ? number : null;
    }

    private static ModeComponent Component(Coordinate q, Complex value) => new(q.Body, q.Label, value.Real, value.Imaginary);
}
