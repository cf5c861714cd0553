namespace ParFsi.Cases;

/// <summary>A body's motion and the force on it, in SI units, at increasing times.</summary>
/// <param name="Source">What messages call it.</param>
/// <param name="Motion">The displacement, or the acceleration. Empty with <see cref="FitSettings.Amplitude"/>.</param>
public sealed record Measurement(string Source, double[] Times, double[] Motion, double[] Force)
{
    public bool IsAcceleration { get; init; }

    /// <summary>Whether the force is in N/m.</summary>
    public bool IsPerLength { get; init; }

    /// <summary>Whether the fluid is known to start from rest, so that the first period is no use.</summary>
    public bool StartsFromRest { get; init; }

    /// <summary>The labels of its coefficient.</summary>
    public (string Moving, string Motion, string On, string Force) Labels { get; init; } = ("tube", "x", "tube", "x");

    public IReadOnlyList<string> Warnings { get; init; } = [];

    internal IReadOnlyList<SignalColumn> Columns { get; init; } = [];

    /// <summary>How much later than its time each sample of the force was taken, in seconds.</summary>
    internal double ForceSkew { get; init; }
}
