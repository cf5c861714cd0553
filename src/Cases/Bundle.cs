namespace ParFsi.Cases;

public enum BundlePattern { Square, Triangular, RotatedSquare, RotatedTriangular }

/// <summary>A regular array of tubes, centred on the origin. The pitch is the distance between nearest centres.</summary>
public sealed record Bundle(BundlePattern Pattern, double Diameter, double Pitch, int Columns, int Rows) : Geometry
{
    /// <summary>Whether the side walls carry half tubes.</summary>
    public bool HalfTubes { get; init; }

    /// <summary>From the centres of the last rows to <c>bottom</c> and <c>top</c>; 0 cuts those rows in half.</summary>
    public double? Margin { get; init; }

    public override IReadOnlyList<Tube> Bodies() =>
    [
        .. from row in Enumerable.Range(1, Rows)
           from column in Enumerable.Range(1, Columns)
           select new Tube($"tube_{column}_{row}", Pitch * new Vec3(column - (Columns + 1) / 2.0, row - (Rows + 1) / 2.0), Diameter),
    ];
}
