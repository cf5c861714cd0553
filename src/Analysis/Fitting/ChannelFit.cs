using System.Numerics;

namespace ParFsi.Analysis.Fitting;

/// <summary>One channel as Σ Re(a exp(iΩt)), with t from the middle of the record, plus a trend and a residual.</summary>
/// <param name="Lines">Each a.</param>
/// <param name="Shifts">Where they were fitted, what each iΩ lacks to be the line's root s, in 1/s.</param>
/// <param name="Rest">The residual. It costs a walk through the record, and most fits are only a step to the next.</param>
internal sealed record ChannelFit(Complex[] Lines, Complex[] Shifts, Lazy<(double[] Values, double Rms)> Rest)
{
    /// <summary>Of the first line.</summary>
    public double Amplitude => Lines[0].Magnitude;

    public double[] Residual => Rest.Value.Values;

    /// <summary>The residual's RMS.</summary>
    public double Noise => Rest.Value.Rms;
}
