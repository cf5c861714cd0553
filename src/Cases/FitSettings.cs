namespace ParFsi.Cases;

/// <summary>What turns a measured motion and force into coefficients, in SI units.</summary>
/// <param name="Diameter">The tube's.</param>
/// <param name="Density">The fluid's.</param>
public sealed record FitSettings(double Diameter, double Density)
{
    /// <summary>The length that bears the force. A record of forces per metre needs none.</summary>
    public double? Length { get; init; }

    /// <summary>V, for a body that is not a tube.</summary>
    public double? Volume { get; init; }

    /// <summary>Kinematic. It serves only to give the Stokes number.</summary>
    public double? Viscosity { get; init; }

    /// <summary>
    /// In Hz. With <see cref="Amplitude"/> it is exact. Without, it only tells which line of the motion is meant.
    /// </summary>
    public double? Frequency { get; init; }

    /// <summary>A, for a record of force alone, made with the displacement A sin(2πFt + P).</summary>
    public double? Amplitude { get; init; }

    /// <summary>P, in radians; by default 0.</summary>
    public double? Phase { get; init; }

    /// <summary>With <see cref="To"/>, the times to use. By default, all in which the motion is steady.</summary>
    public double? From { get; init; }

    public double? To { get; init; }

    /// <summary>Whether the record holds the force on the fluid, or that of the shaker, and not the fluid's.</summary>
    public bool ReverseForce { get; init; }

    /// <summary>How much later the force is recorded than the motion.</summary>
    public double Delay { get; init; }

    /// <summary>The mass whose inertia the force includes; per metre if the force is.</summary>
    public double? TubeMass { get; init; }

    /// <summary>The path of a record of the same motion without the fluid.</summary>
    public string? Air { get; init; }

    /// <summary>Its sheet in a workbook, if not <see cref="SignalFormat.Sheet"/>.</summary>
    public string? AirSheet { get; init; }

    /// <summary>The probability that an interval holds the true value.</summary>
    public double Confidence { get; init; } = 0.95;

    public SignalFormat Format { get; init; } = new();
}

/// <summary>What a file of signals does not tell by itself. A column is given by its name, or its number from 1.</summary>
public sealed record SignalFormat
{
    public string? TimeColumn { get; init; }

    public string? DisplacementColumn { get; init; }

    public string? AccelerationColumn { get; init; }

    public string? ForceColumn { get; init; }

    /// <summary>Each unit overrides the header's.</summary>
    public string? TimeUnit { get; init; }

    public string? MotionUnit { get; init; }

    public string? ForceUnit { get; init; }

    /// <summary>The sheet of a workbook, by its name or its number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>A point or a comma.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>Whether rows that lack a number are left out, and not refused.</summary>
    public bool SkipBadRows { get; init; }

    /// <summary>The moving body to take from a run's <c>forces.csv</c>.</summary>
    public string? Body { get; init; }
}
