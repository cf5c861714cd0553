using ParFsi.Cases;

namespace ParFsi.Benchmarks;

/// <summary>What one start of a <see cref="Job"/> took and gave.</summary>
/// <param name="Seconds">Of the whole process, with its start-up, its files and its report.</param>
/// <param name="Gigabytes">The sum of its ranks' peaks.</param>
internal sealed record Trial(Summary Summary, double Seconds, double Gigabytes)
{
    public double Step => Summary.Seconds / Summary.Steps;

    /// <summary>Cells × steps in a second of the time loop.</summary>
    public double Rate => Summary.Cells / Step;

    /// <summary>The first moving body's own coefficients.</summary>
    public Coefficient Own => Summary.Coefficients.First(entry => entry.On == entry.Moving && entry.Force == entry.Motion);

    /// <summary>What shows its accuracy. A run that is too short for coefficients has only its forces.</summary>
    public string Result =>
        Summary.Coefficients.Count > 0 ? $"m = {Own.Mass:F5}, c = {Own.Damping:F6}"
        : Summary.Forces.Values.FirstOrDefault(force => force.Drag is not null)?.Drag is { } drag ? $"peak drag {drag.Max:F5}"
        : Summary.Forces.Count > 0 ? $"largest last Fx = {Summary.Forces.Values.Max(force => Math.Abs(force.Last[0])):G6}"
        : "";

    /// <summary>As if it had taken so many steps, at the mean pace of those that it did take.</summary>
    public Trial Extended(int steps) => this with { Seconds = Seconds + (steps - Summary.Steps) * Step };
}
