namespace ParFsi.Cases;

/// <summary>
/// In a flow, a lasting displacement X of body <paramref name="Moving"/> along <paramref name="Motion"/> changes the force on
/// body <paramref name="On"/> along <paramref name="Force"/> by −stiffness · (ρVU²/D²) X.
/// </summary>
public sealed record StaticStiffness(string Moving, string Motion, string On, string Force, double Stiffness)
{
    /// <summary>The estimated absolute error.</summary>
    public double? StiffnessError { get; init; }
}

/// <summary>A disturbance exp(st) of the steady flow past the bodies held fixed.</summary>
/// <param name="Frequency">Im s/2π, in Hz.</param>
/// <param name="GrowthRate">Re s, in 1/s.</param>
public sealed record WakeMode(double Frequency, double GrowthRate);

public enum InstabilityKind
{
    /// <summary>A vibration grows.</summary>
    Flutter,

    /// <summary>The flow overcomes the stiffness, and the bodies move off without vibrating.</summary>
    Divergence,
}

/// <summary>The lowest speed at which a mode grows.</summary>
/// <param name="Factor">Of the case's inflow.</param>
/// <param name="Velocity">The mean inflow, in m/s.</param>
/// <param name="Frequency">Of that mode, in Hz.</param>
public sealed record Instability(double Factor, double Velocity, double Frequency)
{
    /// <summary>Of a mode of the bodies.</summary>
    public InstabilityKind? Kind { get; init; }

    /// <summary>Whether it grows from the start of the range, so that the true onset is lower.</summary>
    public bool BelowRange { get; init; }

    /// <summary>The estimated absolute error that the mesh gives the velocity.</summary>
    public double? VelocityError { get; init; }

    /// <summary>V/(fD), with the speed V between the tubes and the frequency f of <see cref="Summary.StillFluid"/>.</summary>
    public double? ReducedVelocity { get; init; }

    /// <summary>Of a mode of the bodies: its place, from 1, in <see cref="Summary.Modes"/>.</summary>
    public int? Mode { get; init; }
}

/// <summary>One of the speeds that a search for an onset has solved.</summary>
/// <param name="Factor">Of the case's inflow.</param>
/// <param name="Velocity">The mean inflow, in m/s.</param>
/// <param name="Modes">Of the bodies; none where only the wake was solved.</param>
public sealed record StabilityPoint(double Factor, double Velocity, IReadOnlyList<FollowedMode> Modes)
{
    /// <summary>The least stable one, where that was sought.</summary>
    public WakeMode? Wake { get; init; }
}

/// <param name="Branch">The same, from 1, for one mode at every speed.</param>
/// <param name="GrowthRate">In 1/s.</param>
public sealed record FollowedMode(int Branch, double Frequency, double DampingRatio, double GrowthRate);

/// <summary>A tube's lowest vibration in still fluid, by the handbook formulas that design rules go with.</summary>
/// <param name="Frequency">The wet one, in Hz.</param>
/// <param name="Mass">Per metre, with the added mass.</param>
/// <param name="Decrement">The logarithmic one, of the structure and the fluid together.</param>
/// <param name="MassDamping">m δ/(ρD²).</param>
public sealed record StillFluidEstimate(string Body, double Frequency, double Mass, double Decrement, double MassDamping);

/// <summary>Connors' design rule: tubes are taken to be stable up to a pitch velocity of K f √(m δ/ρ).</summary>
/// <param name="Constant">K.</param>
/// <param name="PitchVelocity">The case's: its mean inflow times P/(P − D), in m/s.</param>
/// <param name="CriticalVelocity">The pitch velocity that the rule allows.</param>
/// <param name="Ratio">Of the two.</param>
public sealed record ConnorsCriterion(double Constant, double PitchVelocity, double CriticalVelocity, double Ratio);
