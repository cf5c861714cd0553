namespace ParFsi.Cases;

/// <summary>What a measured motion and force give. Each error is half the width of a confidence interval.</summary>
public sealed record FitResult(string Source, Coefficient Coefficient, double Confidence)
{
    /// <summary>Of the displacement, in metres.</summary>
    public double Amplitude { get; init; }

    /// <summary>Of the recorded force, in its SI unit.</summary>
    public double ForceAmplitude { get; init; }

    /// <summary>Of the coefficient's phase, in radians.</summary>
    public double PhaseError { get; init; }

    public double KeuleganCarpenter { get; init; }

    public double? Stokes { get; init; }

    /// <summary>The first time used.</summary>
    public double From { get; init; }

    public double To { get; init; }

    public double Periods { get; init; }

    public int Samples { get; init; }

    /// <summary>The RMS of the motion that the fit does not explain, over its amplitude.</summary>
    public double MotionNoise { get; init; }

    public double ForceNoise { get; init; }

    public IReadOnlyList<SpectralLine> Harmonics { get; init; } = [];

    /// <summary>Lines at no multiple of the frequency, such as the mains or a resonance of the rig.</summary>
    public IReadOnlyList<SpectralLine> Tones { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>A sinusoid in the record. Its amplitude in each channel is over that of the fundamental there.</summary>
/// <param name="Order">The multiple of the fundamental frequency, for a harmonic.</param>
public sealed record SpectralLine(double Frequency, int? Order, double Motion, double Force);
