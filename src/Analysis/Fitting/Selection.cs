namespace ParFsi.Analysis.Fitting;

/// <summary>
/// Picks the part of a record that is worth fitting, says what it leaves out, and refuses a record that has none.
/// </summary>
internal sealed class Selection(Measurement record, FitSettings settings, List<string> warnings)
{
    private const int LeastSamples = 12;

    /// <summary>A line whose standard error is a larger share of its amplitude may be noise.</summary>
    private const double MostError = 0.125;

    /// <summary>In radians. A smaller slip of the phase moves c by less than a thousandth of m.</summary>
    private const double LeastSlip = 0.002;

    private string Motion => record.IsAcceleration ? "acceleration" : "displacement";

    private bool HasRamp => record.StartsFromRest && settings.From is null;

    /// <summary>Whether the motion is a formula, so that only the force can tell how the test went.</summary>
    private bool IsGiven => settings.Amplitude is not null;

    public Response Respond()
    {
        var usable = Usable();
        var guess = IsGiven ? settings.Frequency!.Value : Strongest(usable);
        var steady = Steadiness.Trim(IsGiven ? usable with { Motion = usable.Force } : usable, guess, HasRamp);
        steady = usable.Between(settings.From ?? steady.Start, settings.To ?? steady.End);
        if (steady.Count < LeastSamples)
            throw NoPeriod();
        if (!IsGiven && steady.Count < usable.Count / 2 && steady.Duration * guess > 4)
            guess = Strongest(steady);

        var response = new Response(steady, guess, record.IsAcceleration);
        var (mayCutStart, mayCutEnd) = (settings.From is null, settings.To is null);
        if (!record.StartsFromRest && Steadiness.WithoutBrokenEnds(response, mayCutStart, mayCutEnd) is { } sound)
            (steady, response) = (sound, new Response(sound, response.Frequency, record.IsAcceleration));
        Judge(response);
        if (IsGiven)
            JudgeGivenFrequency(response);
        if (!record.StartsFromRest && steady.Count < usable.Count)
            warnings.Add($"{record.Source}: used only the steady part, from {steady.Start:G6} to {steady.End:G6} s.");
        return response;
    }

    private Excerpt Usable()
    {
        var all = new Excerpt(record.Times, record.Motion, record.Force);
        if (all.Count < LeastSamples)
            throw Refusal($"a fit needs at least {LeastSamples} rows over more than a period, and there are {all.Count}.");
        var chosen = all.Between(settings.From ?? all.Start, settings.To ?? all.End);
        if (chosen.Count < LeastSamples)
            throw Refusal($"--from and --to leave {chosen.Count} rows. The record runs from {all.Start:G6} to {all.End:G6} s.");
        if (chosen.Unbroken() is { Count: >= LeastSamples } piece && piece.Count < chosen.Count)
        {
            warnings.Add($"{record.Source} has long gaps: used only the piece from {piece.Start:G6} to {piece.End:G6} s.");
            chosen = piece;
        }
        chosen = chosen.WithoutSpikes(out var spikes);
        if (spikes.Count > 0)
            warnings.Add($"{record.Source}: left out {spikes.Count} wild sample(s), the first at {spikes[0]:G6} s.");
        if (!IsGiven && !chosen.Motion.AsSpan().ContainsAnyExcept(chosen.Motion[0]))
            throw Refusal($"the {Motion} is constant. Name the right column with --{Motion}-column.");
        if (!chosen.Force.AsSpan().ContainsAnyExcept(chosen.Force[0]))
            throw Refusal("the force is constant. Name the right column with --force-column.");
        if (settings.Frequency >= chosen.Nyquist)
            throw Refusal($"--frequency must be below half the rate of sampling, {chosen.Nyquist:G4} Hz.");
        return chosen;
    }

    /// <summary>The frequency of the motion's highest peak, within a tenth of the one given if there is one.</summary>
    private double Strongest(Excerpt part)
    {
        double Peak(int trend)
        {
            var residual = new LineFit(part, [], trend, taper: 0).Motion.Residual;
            var spectrum = new Spectrum(part.Times, residual, padding: part.Count < 100_000 ? 4 : 1);
            return settings.Frequency is { } near ? spectrum.Peak(0.9 * near, 1.1 * near) : spectrum.Peak(0.5 / part.Duration);
        }
        // A supple trend removes any drift, but would swallow an oscillation of a few periods.
        var frequency = Peak(trend: 6);
        if (frequency * part.Duration <= 5)
            frequency = Peak(trend: 2);
        // Over a single period, a spectrum's peak is too wide to start from.
        var isShort = settings.Frequency is null && frequency * part.Duration < 1.8;
        var root = isShort ? Oscillation.Dominant(part.Times, part.Motion) : 0;
        return root == 0 ? frequency : root.Imaginary / Math.Tau;
    }

    private void Judge(Response response)
    {
        var (part, motion) = (response.Record, response.Motion);
        if (response.Periods < 0.9 || (HasRamp && (part.Start - record.Times[0]) * response.Frequency < 0.7))
            throw NoPeriod();
        if (response.Freedom == 0 || response.Frequency > 0.9 * part.Nyquist)
            throw Refusal($"{part.Count} rows over {response.Periods:0.#} periods are too few to tell signal from noise.");
        // Over a few periods, slow noise can pass for an oscillation, and leaves few neighbours to judge it by.
        if (!(response.MotionError < MostError && motion.Noise < Math.Max(0.3, response.Periods / 20) * motion.Amplitude))
            throw Refusal($"the {Motion} has no clear frequency. Check its column, or give --frequency, or --from and --to.");
    }

    /// <summary>A frequency that is a little out turns the phase through the record, and so turns mass into damping.</summary>
    private void JudgeGivenFrequency(Response response)
    {
        // The force is fitted at a frequency of its own, since at a wrong one the misfit would pass for noise.
        var (part, given) = (response.Record, response.Frequency);
        var own = new Response(part with { Motion = part.Force }, given, isAcceleration: false);
        var (slip, phaseError) = (Math.Tau * Math.Abs(own.Frequency - given) * part.Duration, own.MotionError);
        var strongest = response.Lines.MaxBy(line => line.Force);
        if (!(phaseError < MostError && slip < 1) || strongest?.Force * ToneSearch.Negligible > 1)
        {
            var peak = new Spectrum(part.Times, new LineFit(part, [], trend: 2, taper: 0).Force.Residual, padding: 4)
                .Peak(0.5 / part.Duration);
            throw Refusal($"the force has no clear line at {given:G6} Hz, and is strongest near {peak:G4} Hz. "
                + "Check --frequency, which must be exact, and the force's column.");
        }
        if (strongest?.Force > 1)
            warnings.Add($"{record.Source}: the force is stronger at {strongest.Frequency:G5} Hz. Check --frequency.");
        // The slope of a phase is known to √12 times the phase's error. Four such deviations are seldom noise.
        if (slip > Math.Max(4 * Math.Sqrt(12) * phaseError, LeastSlip))
        {
            warnings.Add($"{record.Source}: the force's phase slips by {double.RadiansToDegrees(slip):G2}° over the record, "
                + $"as if it were at {own.Frequency:G7} Hz, which spoils the damping. "
                + "Check --frequency, or leave out a transient with --from.");
        }
    }

    private InputException NoPeriod() =>
        Refusal($"the {Motion} holds no whole period of steady oscillation. Use a longer record.");

    private InputException Refusal(string reason) => new($"{record.Source}: {reason}");
}
