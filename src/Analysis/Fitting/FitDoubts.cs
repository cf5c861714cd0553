namespace ParFsi.Analysis.Fitting;

/// <summary>What an experimenter should hear before trusting a fit.</summary>
internal static class FitDoubts
{
    public static IEnumerable<string> Of(FitResult result, Measurement record)
    {
        var found = result.Coefficient;
        var (error, frequency) = (found.DampingError ?? 0, found.Frequency ?? 0);
        if (error > Math.Abs(found.Damping) / 4)
        {
            var angle = double.RadiansToDegrees(Math.Atan2(Math.Abs(found.Damping), Math.Abs(found.Mass)));
            yield return $"The phase is too uncertain for the damping to mean much: it rests on an angle of {angle:G2}°, "
                + $"known to ±{double.RadiansToDegrees(result.PhaseError):G2}°. Record more periods, or shake harder.";
        }

        // Only a body's own coefficients have a known sign.
        var orPhase = result.GivenPhase is null ? "" : " Check --phase too.";
        if (found.Moving == found.On && found.Motion == found.Force)
        {
            if (found.Mass < -error)
            {
                yield return "The added mass is negative. Check the sign of the force (--reverse-force), "
                    + "and what is subtracted from it (--tube-mass, --air)." + orPhase;
            }
            else if (found.Damping < -error)
            {
                yield return "The damping is negative, which still fluid cannot give. "
                    + "Check for a delay between the channels (--delay)." + orPhase;
            }
        }

        foreach (var line in result.Tones.Concat(result.Harmonics))
        {
            if (line.Motion > 0.5)
            {
                yield return $"The motion is strong at {line.Frequency:G5} Hz too, and {frequency:G5} Hz was taken. "
                    + "If the other is meant, give --frequency.";
            }
            else if (line.Order is null && line.Force > 0.05 && Math.Abs(line.Frequency / frequency - 1) * result.Periods < 3)
            {
                yield return $"A tone at {line.Frequency:G5} Hz is hard to tell from the motion in so short a record.";
            }
            else if (line.Order is not null && line.Force > 0.02 && IsMains(line.Frequency, result) && !record.StartsFromRest)
            {
                yield return $"Harmonic {line.Order}, at {line.Frequency:G4} Hz, may be a tone from the mains. "
                    + "The coefficients do not depend on which it is.";
            }
        }
        if (record.StartsFromRest)
            yield break;
        if (result.KeuleganCarpenter > 3)
            yield return $"The amplitude is {result.KeuleganCarpenter:G3} diameters. Check the units: the default is SI.";
        if (IsMains(frequency, result))
            yield return $"The motion, at {frequency:G4} Hz, cannot be told from the mains: any hum counts as force.";
        if (result.Periods < 4)
            yield return $"Over only {result.Periods:0.#} periods, drift and tones may remain, and the intervals are rough.";
    }

    private static bool IsMains(double frequency, FitResult result) =>
        Math.Min(Math.Abs(frequency - 50), Math.Abs(frequency - 60)) < Math.Min(1, 0.1 + 1 / (result.To - result.From));
}
