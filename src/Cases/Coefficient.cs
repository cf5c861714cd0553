namespace ParFsi.Cases;

/// <summary>
/// When body <paramref name="Moving"/> is displaced by X(t) along <paramref name="Motion"/>, the force on body
/// <paramref name="On"/> along <paramref name="Force"/> is −ρV (mass · Ẍ + damping · Ω Ẋ).
/// </summary>
/// <param name="Frequency">In Hz; null in the inviscid limit.</param>
public sealed record Coefficient(
    double? Frequency, string Moving, string Motion, string On, string Force, double Mass, double Damping)
{
    /// <summary>The closed form that it comes from, if it does.</summary>
    public string? Model { get; init; }

    /// <summary>The estimated absolute error of <see cref="Mass"/>.</summary>
    public double? MassError { get; init; }

    public double? DampingError { get; init; }

    /// <summary>For a displacement sin Ωt, the dimensionless force is amplitude · sin(Ωt + phase).</summary>
    public double Amplitude => Math.PI * double.Hypot(Mass, Damping);

    /// <summary>In radians.</summary>
    public double Phase => Math.Atan2(0.0 - Damping, Mass);
}
