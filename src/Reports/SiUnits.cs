namespace ParFsi.Reports;

/// <param name="Unit">In ASCII, as the terminal shows it.</param>
internal readonly record struct Quantity(double Value, string Unit)
{
    /// <summary>For a page.</summary>
    public string Text(int digits = 4) => Number.With(Value, Unit.Replace("^2", "²"), digits);
}

/// <summary>Takes a result's dimensionless added mass and damping to SI units.</summary>
internal sealed class SiUnits(Summary summary)
{
    private readonly Grouping grouping = new(summary);
    private readonly ILookup<(string, string), MatrixCoordinate> coordinates =
        summary.Coordinates.ToLookup(coordinate => (coordinate.Body, coordinate.Direction));

    private string PerLength => summary.Dimension == 2 ? "/m" : "";

    /// <summary>Both are null where the scale is not known, and the damping is in the inviscid limit.</summary>
    public (Quantity? Mass, Quantity? Damping) Of(Coefficient entry)
    {
        if (coordinates.Count == 0)
            return Scaled(entry.Mass, entry.Damping, entry.Frequency, summary.Scales?.Volume, 0);
        if (Find(entry.Moving, entry.Motion) is not { } column || Row(entry) is not { } row)
            return default;
        return Scaled(
            entry.Mass, entry.Damping, entry.Frequency,
            Math.Sqrt(row.Volume * column.Volume) * (row.Lever ?? 1) * (column.Lever ?? 1),
            (row.Lever is null ? 0 : 1) + (column.Lever is null ? 0 : 1));
    }

    /// <summary>Those of one body: of a beam, over its whole length.</summary>
    public (Quantity? Mass, Quantity? Damping) Of(WetMode mode) =>
        mode is { AddedMass: { } mass, AddedDamping: { } damping }
            ? Scaled(mass, damping, mode.Frequency, summary.Scales?.Volume, 0)
            : default;

    /// <summary>K of F = −K X, which is the mass of that size times U²/D².</summary>
    public Quantity? Of(StaticStiffness entry) =>
        Of(new Coefficient(null, entry.Moving, entry.Motion, entry.On, entry.Force, entry.Stiffness, 0)).Mass is var (mass, unit)
        && summary.Scales is { Velocity: { } speed, Diameter: var diameter }
            ? new(mass * Math.Pow(speed / diameter, 2), unit.Insert(unit.Length - PerLength.Length, "/s^2"))
            : null;

    private MatrixCoordinate? Find(string body, string direction) => coordinates[(body, direction)].FirstOrDefault();

    // A member has its group's scale, unless a given shape makes its volume its own.
    private MatrixCoordinate? Row(Coefficient entry) => Find(entry.On, entry.Force)
        ?? (grouping.GroupOf(entry.On) is { } group && Find(group, entry.Force) is { Shape: null } whole ? whole : null);

    private (Quantity?, Quantity?) Scaled(double mass, double damping, double? frequency, double? volume, int rotations)
    {
        if (summary.Scales?.Density * volume is not { } scale)
            return default;
        var unit = rotations switch { 0 => "kg", 1 => "kg m", _ => "kg m^2" };
        return (
            new(scale * mass, unit + PerLength),
            frequency is { } hertz ? new(scale * Math.Tau * hertz * damping, $"{unit}/s{PerLength}") : null);
    }
}
