using System.Numerics;

namespace ParFsi.Analysis.Fitting;

/// <summary>One channel as Σ Re(a exp(iΩt)), with t from the middle of the record, plus a trend and a residual.</summary>
internal sealed class ChannelFit(Complex[] lines, Complex[] shifts, Func<(double[] Values, double Rms)> subtract)
{
    // It costs a walk through the record, and most fits are only a step to the next.
    private (double[] Values, double Rms)? residual;

    /// <summary>Each a.</summary>
    public Complex[] Lines => lines;

    /// <summary>Where they were fitted, what each iΩ lacks to be the line's root s, in 1/s.</summary>
    public Complex[] Shifts => shifts;

    /// <summary>Of the first line.</summary>
    public double Amplitude => lines[0].Magnitude;

    public double[] Residual => (residual ??= subtract()).Values;

    /// <summary>The residual's RMS.</summary>
    public double Noise => (residual ??= subtract()).Rms;
}
