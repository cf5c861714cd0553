using ParFsi.Cases;

namespace ParFsi.IO.Reports;

/// <summary>A number that can be plotted for any coefficient.</summary>
/// <param name="Name">For a figure's caption.</param>
/// <param name="Title">For its axis.</param>
internal sealed record Quantity(string Name, string Title, Func<Coefficient, double> Of, Func<Coefficient, double?> ErrorOf)
{
    public static Quantity Mass { get; } = new("Added mass", "m (dimensionless)", entry => entry.Mass, entry => entry.MassError);

    public static Quantity Damping { get; } = new("Added damping", "c (dimensionless)", entry => entry.Damping, entry => entry.DampingError);

    public static Quantity Amplitude { get; } = new("Amplitude of the force", "π |m − ic| (dimensionless)", entry => entry.Amplitude, _ => null);

    public static Quantity Phase { get; } = new("Phase of the force", "phase (degrees)", entry => double.RadiansToDegrees(entry.Phase), _ => null);
}
