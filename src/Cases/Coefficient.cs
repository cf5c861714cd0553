namespace ParFsi.Cases;

/// <summary>Why a coefficient's mass or damping may be more than 5% off.</summary>
public enum Doubt
{
    /// <summary>It is so small a part of the force that the solver's noise shows in it.</summary>
    Small,

    /// <summary>Another motion, or a harmonic of one, makes a force at its frequency.</summary>
    SharedFrequency,

    /// <summary>It changes from one period to the next.</summary>
    Unsettled,

    /// <summary>The case has a closed form, which says otherwise.</summary>
    FarFromTheory,

    /// <summary>The cells on the body that it acts on are too coarse for that body's wall layer.</summary>
    CoarseWall,
}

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

    /// <summary>
    /// In a run, how far either part may be off through noise, other motions and a coarse wall layer. It is no estimate of all
    /// the errors of the mesh and the step.
    /// </summary>
    public double? Uncertainty { get; init; }

    /// <summary>Null unless it is doubtful.</summary>
    public Doubt? Doubt { get; init; }

    /// <summary>For a displacement sin Ωt, the dimensionless force is amplitude · sin(Ωt + phase).</summary>
    public double Amplitude => Math.PI * double.Hypot(Mass, Damping);

    /// <summary>In radians.</summary>
    public double Phase => Math.Atan2(0.0 - Damping, Mass);

    /// <summary>
    /// As people should read it: both parts end at the first digit of the uncertainty, which is their error if it is the reason
    /// for a doubt.
    /// </summary>
    internal Coefficient Rounded()
    {
        if (Uncertainty is not (> 0 and < double.PositiveInfinity and var uncertainty))
            return this;
        var place = Math.Pow(10, Math.Floor(Math.Log10(uncertainty)));
        double? error = IsUncertain ? uncertainty : null;
        return this with
        {
            Mass = Math.Round(Mass / place) * place,
            Damping = Math.Round(Damping / place) * place,
            MassError = MassError ?? error,
            DampingError = DampingError ?? error,
        };
    }

    /// <summary>Whether its uncertainty makes it doubtful.</summary>
    internal bool IsUncertain => Doubt is not (null or Cases.Doubt.FarFromTheory);
}
