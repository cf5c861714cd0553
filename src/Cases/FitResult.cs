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

    /// <summary>The file's columns that were used. There are none for signals from memory.</summary>
    public IReadOnlyList<SignalColumn> Columns { get; init; } = [];

    /// <summary>Those of the record in air.</summary>
    public IReadOnlyList<SignalColumn> AirColumns { get; init; } = [];

    /// <summary>P in radians, where the motion was given as A sin(2πFt + P) and not recorded.</summary>
    public double? GivenPhase { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>A column of a file, and how it was read.</summary>
/// <param name="Quantity">time, displacement, acceleration or force.</param>
/// <param name="Number">From 1. Times that the format gives with each channel have none.</param>
/// <param name="Factor">The unit's value in SI.</param>
public sealed record SignalColumn(string Quantity, int? Number, string Name, string Unit, double Factor, UnitSource UnitSource)
{
    /// <summary>In a workbook.</summary>
    public string? Sheet { get; init; }
}

/// <summary>What told a column's unit. Where nothing did, SI is assumed.</summary>
public enum UnitSource { File, Option, Assumed }

/// <summary>A sinusoid in the record. Its amplitude in each channel is over that of the fundamental there.</summary>
/// <param name="Order">The multiple of the fundamental frequency, for a harmonic.</param>
public sealed record SpectralLine(double Frequency, int? Order, double Motion, double Force);
