using ParFsi.Cases;

namespace ParFsi.Analysis.Fitting;

/// <summary>
/// Picks the part of a record that is worth fitting, says what it leaves out, and refuses a record that has none.
/// </summary>
internal sealed class Selection(Measurement record, FitSettings settings, List<string> warnings)
{
    private const int LeastSamples = 12;

    private string Motion => record.IsAcceleration ? "acceleration" : "displacement";

    private bool HasRamp => record.StartsFromRest && settings.From is null;

    public Response Respond()
    {
        var usable = Usable();
        var guess = Strongest(usable);
        var steady = Steadiness.Trim(usable, guess, HasRamp);
        steady = usable.Between(settings.From ?? steady.Start, settings.To ?? steady.End);
        if (steady.Count < LeastSamples)
            throw NoPeriod();
        if (steady.Count < usable.Count / 2 && steady.Duration * guess > 4)
            guess = Strongest(steady);

        var response = new Response(steady, guess, record.IsAcceleration);
        var (mayCutStart, mayCutEnd) = (settings.From is null, settings.To is null);
        if (!record.StartsFromRest && Steadiness.WithoutBrokenEnds(response, mayCutStart, mayCutEnd) is { } sound)
            (steady, response) = (sound, new Response(sound, response.Frequency, record.IsAcceleration));
        Judge(response);
        if (!record.StartsFromRest && steady.Count < usable.Count)
            warnings.Add($"{record.Source}: used only the steady part, from {steady.Start:G6} to {steady.End:G6} s.");
        return response;
    }

    private Stretch Usable()
    {
        var all = new Stretch(record.Times, record.Motion, record.Force);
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
        if (!chosen.Motion.AsSpan().ContainsAnyExcept(chosen.Motion[0]))
            throw Refusal($"the {Motion} is constant. Name the right column with --{Motion}-column.");
        if (!chosen.Force.AsSpan().ContainsAnyExcept(chosen.Force[0]))
            throw Refusal("the force is constant. Name the right column with --force-column.");
        if (settings.Frequency >= chosen.Nyquist)
            throw Refusal($"--frequency must be below half the rate of sampling, {chosen.Nyquist:G4} Hz.");
        return chosen;
    }

    /// <summary>The frequency of the motion's highest peak, within a tenth of the one given if there is one.</summary>
    private double Strongest(Stretch part)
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
        if (!(response.MotionError < 0.125 && motion.Noise < Math.Max(0.3, response.Periods / 20) * motion.Amplitude))
            throw Refusal($"the {Motion} has no clear frequency. Check its column, or give --frequency, or --from and --to.");
    }

    private InputException NoPeriod() =>
        Refusal($"the {Motion} holds no whole period of steady oscillation. Use a longer record.");

    private InputException Refusal(string reason) => new($"{record.Source}: {reason}");
}
