using System.Numerics;
using MathNet.Numerics.Distributions;

namespace ParFsi.Analysis.Fitting;

/// <summary>
/// Tanaka's direct method: the coefficients of a body from the force measured while it is shaken at one frequency.
/// </summary>
public static class DirectMethod
{
    /// <param name="air">A record of the same motion without the fluid.</param>
    public static FitResult Fit(Measurement record, Measurement? air, FitSettings settings)
    {
        var warnings = new List<string>(record.Warnings);
        var wet = new Selection(record, settings, warnings).Respond();
        var fluidMass = settings.Density * Volume(record, settings);
        var (mass, error, freedom) = (Corrected(wet, record, settings) - (settings.TubeMass ?? 0), wet.Error, wet.Freedom);
        if (air is not null)
        {
            if (air.IsPerLength != record.IsPerLength)
                throw new InputException($"{air.Source} and {record.Source} must both have forces per metre, or neither.");
            warnings.AddRange(air.Warnings);
            var dry = new Selection(air, settings with { From = null, To = null }, warnings).Respond();
            if (Math.Abs(dry.Frequency / wet.Frequency - 1) > 0.02)
            {
                warnings.Add($"The record in air is at {dry.Frequency:G5} Hz, and the other at {wet.Frequency:G5} Hz. "
                    + "That is sound only if the force in air is pure inertia, with no stiffness or damping of the support.");
            }
            (mass, error) = (mass - Corrected(dry, air, settings), double.Hypot(wet.Error, dry.Error));
            // Welch and Satterthwaite's rule.
            if (error > 0)
                freedom = 1 / (Math.Pow(wet.Error / error, 4) / wet.Freedom + Math.Pow(dry.Error / error, 4) / dry.Freedom);
        }

        var halfWidth = StudentT.InvCDF(0, 1, freedom, (1 + settings.Confidence) / 2) * error / fluidMass;
        var (moving, motion, on, force) = record.Labels;
        var result = new FitResult(
            record.Source,
            new(wet.Frequency, moving, motion, on, force, mass.Real / fluidMass, -mass.Imaginary / fluidMass)
            {
                MassError = halfWidth,
                DampingError = halfWidth,
            },
            settings.Confidence)
        {
            Amplitude = wet.Amplitude,
            ForceAmplitude = wet.Force.Amplitude,
            PhaseError = Math.Atan2(halfWidth, mass.Magnitude / fluidMass),
            KeuleganCarpenter = wet.Amplitude / settings.Diameter,
            Stokes = settings.Diameter * settings.Diameter * wet.Frequency / settings.Viscosity,
            From = wet.Record.Start,
            To = wet.Record.End,
            Periods = wet.Periods,
            Samples = wet.Record.Count,
            MotionNoise = wet.Motion.Noise / wet.Motion.Amplitude,
            ForceNoise = wet.Force.Noise / wet.Force.Amplitude,
            Columns = record.Columns,
            AirColumns = air?.Columns ?? [],
            GivenPhase = settings.Amplitude is null ? null : settings.Phase ?? 0,
            Harmonics = [.. wet.Lines.Where(line => line.Order is not null)],
            Tones = [.. wet.Lines.Where(line => line.Order is null && Math.Max(line.Motion, line.Force) > ToneSearch.Negligible)],
        };
        return result with { Warnings = [.. warnings, .. FitDoubts.Of(result, record)] };
    }

    private static double Volume(Measurement record, FitSettings settings) =>
        settings.Volume ?? Math.PI / 4 * settings.Diameter * settings.Diameter * (record.IsPerLength ? 1
            : settings.Length ?? throw new InputException(
                $"{record.Source}: give --length, the metres of tube that bear the force (1 if the force is per metre)."));

    private static Complex Corrected(Response response, Measurement record, FitSettings settings) =>
        response.Mass * Complex.FromPolarCoordinates(
            settings.ReverseForce ? -1 : 1, Math.Tau * response.Frequency * (settings.Delay - record.ForceSkew));
}
