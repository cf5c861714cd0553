using System.Numerics;
using MathNet.Numerics.Distributions;
using ParFsi.Cases;

namespace ParFsi.Analysis.Fitting;

/// <summary>Tanaka's direct method: the coefficients of a body from the force measured while it is shaken at one frequency.</summary>
public static class DirectMethod
{
    private const int LeastSamples = 12;

    /// <param name="air">A record of the same motion without the fluid.</param>
    public static FitResult Fit(Measurement record, Measurement? air, FitSettings settings)
    {
        var warnings = new List<string>(record.Warnings);
        var wet = Respond(record, settings, warnings);
        var fluidMass = settings.Density * Volume(record, settings);
        var (mass, error, freedom) = (Corrected(wet, settings) - (settings.TubeMass ?? 0), wet.Error, wet.Freedom);
        if (air is not null)
        {
            if (air.IsPerLength != record.IsPerLength)
                throw new InputException($"{air.Source}: its force and that of {record.Source} must both be per metre, or neither.");
            warnings.AddRange(air.Warnings);
            var dry = Respond(air, settings with { From = null, To = null }, warnings);
            if (Math.Abs(dry.Frequency / wet.Frequency - 1) > 0.02)
            {
                warnings.Add($"The record in air is at {dry.Frequency:G5} Hz, and the other at {wet.Frequency:G5} Hz. "
                    + "That is sound only if the force in air is pure inertia, with no stiffness or damping of the support.");
            }
            (mass, error) = (mass - Corrected(dry, settings), double.Hypot(wet.Error, dry.Error));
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
            Harmonics = [.. wet.Lines.Where(line => line.Order is not null)],
            Tones = [.. wet.Lines.Where(line => line.Order is null && Math.Max(line.Motion, line.Force) > ToneSearch.Negligible)],
        };
        return result with { Warnings = [.. warnings, .. FitDoubts.Of(result, record)] };
    }

    private static double Volume(Measurement record, FitSettings settings) =>
        settings.Volume ?? Math.PI / 4 * settings.Diameter * settings.Diameter * (record.IsPerLength ? 1
            : settings.Length ?? throw new InputException(
                $"{record.Source}: give --length, the length of tube in metres that bears the force (1 if the force is per metre)."));

    private static Complex Corrected(Response response, FitSettings settings) =>
        response.Mass * Complex.FromPolarCoordinates(settings.ReverseForce ? -1 : 1, Math.Tau * response.Frequency * settings.Delay);

    private static Response Respond(Measurement record, FitSettings settings, List<string> warnings)
    {
        InputException Refusal(string reason) => new($"{record.Source}: {reason}");
        var all = new Stretch(record.Times, record.Motion, record.Force);
        if (all.Count < LeastSamples)
            throw Refusal($"a fit needs at least {LeastSamples} rows over more than a period, and there are {all.Count}.");
        var chosen = all.Between(settings.From ?? all.Start, settings.To ?? all.End);
        if (chosen.Count < LeastSamples)
            throw Refusal($"--from and --to leave {chosen.Count} rows of a record that runs from {all.Start:G6} to {all.End:G6} s.");
        chosen = chosen.WithoutSpikes(out var spikes);
        if (spikes.Count > 0)
            warnings.Add($"{record.Source}: left out {spikes.Count} wild sample(s), the first at {spikes[0]:G6} s.");

        var motion = record.IsAcceleration ? "acceleration" : "displacement";
        if (!chosen.Motion.AsSpan().ContainsAnyExcept(chosen.Motion[0]))
            throw Refusal($"the {motion} is constant. Name the right column with --{motion}-column.");
        if (!chosen.Force.AsSpan().ContainsAnyExcept(chosen.Force[0]))
            throw Refusal("the force is constant. Name the right column with --force-column.");
        if (settings.Frequency >= chosen.Nyquist)
            throw Refusal($"--frequency must be below half the rate of sampling, {chosen.Nyquist:G4} Hz. Check the unit of time.");
        var guess = Strongest(chosen, settings.Frequency);
        var steady = settings.From is not null && settings.To is not null
            ? chosen
            : Steadiness.Trim(chosen, guess, record.StartsFromRest && settings.From is null);
        steady = chosen.Between(settings.From ?? steady.Start, settings.To ?? steady.End);
        if (steady.Count < chosen.Count / 2 && steady.Duration * guess > 4)
            guess = Strongest(steady, settings.Frequency);

        var response = new Response(steady, guess, record.IsAcceleration);
        if (!record.StartsFromRest && Steadiness.WithoutBrokenEnds(response, settings.From is null, settings.To is null) is { } sound)
            (steady, response) = (sound, new Response(sound, response.Frequency, record.IsAcceleration));
        if (response.Periods < 0.9 || (record.StartsFromRest && settings.From is null && (steady.Start - all.Start) * response.Frequency < 0.7))
            throw Refusal($"the {motion} holds no whole period of a steady oscillation. Use a longer record.");
        if (response.Freedom == 0 || response.Frequency > 0.9 * steady.Nyquist)
            throw Refusal($"{steady.Count} rows over {response.Periods:0.#} periods are too few to tell the signal from the noise.");
        // Over a few periods, slow noise can pass for an oscillation, and leaves few neighbours to judge it by.
        if (!(response.MotionError < 0.125 && response.Motion.Noise < Math.Max(0.3, response.Periods / 20) * response.Motion.Amplitude))
            throw Refusal($"the {motion} holds no clear oscillation at one frequency. Check its column, or give --from and --to.");
        if (!record.StartsFromRest && steady.Count < chosen.Count)
            warnings.Add($"{record.Source}: the signals are steady only from {steady.Start:G6} to {steady.End:G6} s, and the rest was left out.");
        return response;
    }

    /// <summary>The frequency of the motion's highest peak, within a tenth of the one given if there is one.</summary>
    private static double Strongest(Stretch record, double? near)
    {
        double Peak(int trend)
        {
            var residual = new LineFit(record, [], trend, taper: 0).Motion.Residual;
            var spectrum = new Spectrum(record.Times, residual, padding: record.Count < 100_000 ? 4 : 1);
            return near is { } given ? spectrum.Peak(0.9 * given, 1.1 * given) : spectrum.Peak(0.5 / record.Duration);
        }
        // A supple trend removes any drift, but would swallow an oscillation of a few periods.
        var frequency = Peak(trend: 6);
        return frequency * record.Duration > 5 ? frequency : Peak(trend: 2);
    }
}
