namespace ParFsi.Reports;

/// <summary>A number that can be plotted for any coefficient.</summary>
internal sealed record Ordinate(string Name, string Symbol, Func<Coefficient, double> Of, Func<Coefficient, double?> ErrorOf)
{
    public static Ordinate Mass { get; } = new("Added mass", "m", entry => entry.Mass, entry => entry.MassError);

    public static Ordinate Damping { get; } = new("Added damping", "c", entry => entry.Damping, entry => entry.DampingError);

    /// <summary>Of the entries of a static matrix.</summary>
    public static Ordinate Stiffness { get; } = Mass with { Name = "Static stiffness", Symbol = "k" };

    public static Ordinate Amplitude { get; } = new("Amplitude of the force", "π |m − ic|", entry => entry.Amplitude, _ => null);

    public static Ordinate Phase { get; } = new("Phase of the force", "phase", entry => entry.Phase * 180 / Math.PI, _ => null);

    /// <summary>For an axis.</summary>
    public string Title => $"{Symbol} ({(this == Phase ? "degrees" : "dimensionless")})";

    /// <summary>The mass and, unless the fluid is inviscid, the damping.</summary>
    public static Ordinate[] Parts(bool viscous = true) => viscous ? [Mass, Damping] : [Mass];

    /// <summary>With the entries' error bars.</summary>
    public Curve Curve(string? name, double[] x, Coefficient?[] entries) =>
        new(name, x, Array.ConvertAll(entries, entry => entry is null ? double.NaN : Of(entry)))
        {
            Errors = Array.ConvertAll(entries, entry => (entry is null ? null : ErrorOf(entry.Rounded())) ?? double.NaN),
        };
}
