using System.Numerics;
using ParFsi.IO.Results;

namespace ParFsi.Studies.Matrices;

/// <summary>The motion that one solve is for.</summary>
/// <param name="Frequency">In Hz; null in the inviscid limit.</param>
/// <param name="Stream">Null in a fluid at rest.</param>
internal sealed record Query(double? Frequency, StreamPoint? Stream = null)
{
    // Those of modes are computed, and another processor may round them otherwise.
    private const double RoundOff = 1e-9;

    /// <summary>That of the motion exp(st).</summary>
    public Complex S => new(Stream?.GrowthRate ?? 0, Math.Tau * Frequency ?? 0);

    public static Query InFlow(double factor, Complex s) => new(s.Imaginary / Math.Tau, new(factor, s.Real));

    public bool Is(Query other) => (S - other.S).Magnitude <= RoundOff * S.Magnitude
        && (Stream == other.Stream || Math.Abs(Stream?.Factor / other.Stream?.Factor - 1 ?? 1) < RoundOff);
}
