using System.Numerics;

namespace ParFsi.Analysis.Fitting;

/// <summary>
/// The force's response to the motion in a steady stretch of a record, with all else that the two channels hold.
/// </summary>
internal sealed class Response
{
    private const int MostTones = 10, Orders = 5, MostProbes = 24;

    private readonly int trend;
    private readonly double taper;

    // The fundamental comes first.
    private readonly List<double> frequencies;
    private readonly LineFit fit;

    public Response(Excerpt record, double guess, bool isAcceleration)
    {
        (Record, frequencies) = (record, [guess]);
        // The drift's polynomials stay well below the fundamental. The taper keeps what is not fitted from leaking into it.
        trend = Periods < 1.5 ? 1 : Math.Min(2 + (int)(Periods / 4), 7);
        taper = Periods < 4 ? 0 : Math.Max(1 / Periods, 0.03);
        var tuned = Tune();
        // A strong tone hides weak ones beside it. In a large record, looking again costs much and seldom finds any.
        for (var round = 0; round < (record.Count < 200_000 ? 3 : 1) && Periods >= 3 && AddTones(tuned); round++)
            tuned = Tune();
        for (var order = 2; order <= Orders && frequencies.Count < record.Count / 6; order++)
        {
            if (IsFree(order * Frequency, 0.7))
                frequencies.Add(order * Frequency);
        }
        fit = new LineFit(record, [.. frequencies], trend, taper);

        // An amplitude that grows or decays puts some of the inertia in phase with the velocity.
        var root = new Complex(Periods < 4 ? 0 : tuned.Motion.Shifts[0].Real, Math.Tau * Frequency);
        var toAcceleration = isAcceleration ? 1 : root * root;
        var ratio = fit.Force.Lines[0] / fit.Motion.Lines[0];
        Mass = -ratio / toAcceleration;
        Amplitude = fit.Motion.Amplitude / (isAcceleration ? Math.Pow(Math.Tau * Frequency, 2) : 1);

        // Noise at the fundamental is like that at the frequencies beside it, whatever its colour. What shakes both channels
        // alike, such as a wandering frequency, cancels in the ratio and must not count.
        var probes = fit.Probe(Probes());
        double Deviation(Func<(Complex Motion, Complex Force), Complex> part) =>
            Math.Sqrt(probes.Sum(probe => Math.Pow(part(probe).Magnitude, 2)) / (2 * probes.Length)) / fit.Motion.Amplitude;
        Error = Deviation(probe => probe.Force - ratio * probe.Motion) / toAcceleration.Magnitude;
        MotionError = Deviation(probe => probe.Motion);
        Freedom = 2 * probes.Length * (1 - taper);
    }

    public Excerpt Record { get; }

    public double Frequency => frequencies[0];

    public double Periods => Frequency * Record.Duration;

    /// <summary>−force/acceleration, which for the fluid alone is ρV (m − i c).</summary>
    public Complex Mass { get; }

    /// <summary>The standard error of each part of <see cref="Mass"/>.</summary>
    public double Error { get; }

    /// <summary>The degrees of freedom with which <see cref="Error"/> is known.</summary>
    public double Freedom { get; }

    /// <summary>Of the displacement.</summary>
    public double Amplitude { get; }

    /// <summary>The standard error of <see cref="Amplitude"/>, over it.</summary>
    public double MotionError { get; }

    public ChannelFit Motion => fit.Motion;

    public ChannelFit Force => fit.Force;

    /// <summary>Every sinusoid but the fundamental, by rising frequency.</summary>
    public IEnumerable<SpectralLine> Lines =>
        from k in Enumerable.Range(1, frequencies.Count - 1)
        let order = (int)Math.Round(frequencies[k] / Frequency)
        let isHarmonic = order > 1 && Math.Abs(frequencies[k] - order * Frequency) * Record.Duration < 0.1
        orderby frequencies[k]
        select new SpectralLine(frequencies[k], isHarmonic ? order : null, Share(Motion, k), Share(Force, k));

    private static double Share(ChannelFit channel, int line) =>
        channel.Amplitude > 0 ? channel.Lines[line].Magnitude / channel.Amplitude : 0;

    /// <summary>
    /// Gauss–Newton steps on the frequencies: the fundamental's from the motion, a tone's from where it is stronger.
    /// </summary>
    private LineFit Tune()
    {
        for (var iteration = 0; ; iteration++)
        {
            var trial = new LineFit(Record, [.. frequencies], trend, taper, withShifts: true);
            var isSettled = true;
            for (var k = 0; k < frequencies.Count; k++)
            {
                var inMotion = k == 0 || Share(trial.Motion, k) > Share(trial.Force, k);
                var cycles = (inMotion ? trial.Motion : trial.Force).Shifts[k].Imaginary / Math.Tau * Record.Duration;
                var next = frequencies[k] + Math.Clamp(cycles, -0.25, 0.25) / Record.Duration;
                if (!IsFree(next, 0.5, but: k))
                    continue;
                frequencies[k] = next;
                // The step just taken leaves an error of about its square.
                isSettled &= Math.Abs(cycles) < (k == 0 ? 0.02 / Math.Max(1, 100 / Periods) : 0.03);
            }
            if (isSettled || iteration == 7)
                return trial;
        }
    }

    private bool AddTones(LineFit tuned)
    {
        var before = frequencies.Count;
        var tones = ToneSearch.Find(Record, tuned.Motion).Concat(ToneSearch.Find(Record, tuned.Force));
        foreach (var tone in tones.OrderByDescending(tone => tone.Share))
        {
            if (frequencies.Count <= Math.Min(MostTones, Record.Count / 12) && IsFree(tone.Frequency, 1))
                frequencies.Add(tone.Frequency);
        }
        return frequencies.Count > before;
    }

    /// <summary>
    /// Whether a frequency is so many cycles over the record away from every line, and clear of the drift and of aliasing.
    /// </summary>
    private bool IsFree(double frequency, double cycles, int but = -1) =>
        frequency * Record.Duration > 0.2 * trend && frequency < Record.Nyquist - 0.5 / Record.Duration
        && frequencies.Index().All(line => line.Index == but || Math.Abs(line.Item - frequency) * Record.Duration >= cycles);

    /// <summary>
    /// The nearest frequencies at which noise is independent of that at the fundamental, and has not been fitted away.
    /// </summary>
    private double[] Probes() =>
    [
        .. Enumerable.Range(2, 200).Select(k => Frequency + k / 2 * (k % 2 == 0 ? 1 : -1) / Record.Duration)
            .Where(probe => probe * Record.Duration > 0.5 * trend + 0.4 && IsFree(probe, 0.75))
            .Take(Math.Clamp(2 * (int)(Periods / 3), 4, MostProbes)),
    ];
}
