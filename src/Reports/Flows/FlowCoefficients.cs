namespace ParFsi.Reports.Flows;

/// <summary>Coefficients against the reduced velocity, and as the unsteady forces that Tanaka and Takahara measured.</summary>
internal static class FlowCoefficients
{
    private const int MaxMotions = 3, MaxForces = 6, MaxNeighbours = 8;

    // A force below this share of the body's own is noise, as where symmetry forbids it.
    private const double LeastShare = 0.02;

    // Forces whose sizes agree to this share at every frequency are mirror images.
    private const double Alike = 0.02;

    public static string Definition(Scales scales) =>
        "A displacement X sin Ωt makes the force ½ρV² X C sin(Ωt + phase) on each metre of a body. "
        + $"V is the speed {(scales.GapVelocity is null ? "U" : "in the gaps")}. "
        + "A body's own force feeds its motion where it leads by 0° to 180°, which is where c is negative.";

    /// <summary>C: the amplitude of the force over ½ρV² X, and in 3D over the length too.</summary>
    public static double Force(Summary summary, Coefficient entry)
    {
        var scales = summary.Scales!;
        var length = summary.Dimension == 2 ? 1 : scales.FrontalArea / scales.Diameter;
        var mass = new SiUnits(summary).Of(entry with { Mass = double.Hypot(entry.Mass, entry.Damping) }).Mass?.Value;
        var rate = Math.Tau * entry.Frequency / scales.PassingSpeed();
        return 2 * mass * rate * rate / (scales.Density * length) ?? double.NaN;
    }

    /// <summary>For each translation of the most central body: its force on itself, and the largest on its neighbours.</summary>
    /// <param name="matrices">All of one size.</param>
    public static void Add(Page page, Summary summary, List<SquareMatrix> matrices)
    {
        var view = new CrossSectionView(summary);
        var translations = matrices[0].Coordinates.Index().Where(q => q.Item.Lever is null).ToList();
        if (translations.Count == 0)
            return;
        var centre = view.Known(translations.Select(q => q.Item.Body)) is [_, ..] known ? CrossSectionView.Central(known) : null;
        var near = centre is null ? null : view.Around(centre, MaxNeighbours + 1).Select(body => body.Name).ToHashSet();
        var first = translations.Find(q => q.Item.Body == (centre?.Name ?? q.Item.Body)).Item;
        var rows = translations.FindAll(q => (q.Item.DryMode, q.Item.Shape) == (first.DryMode, first.Shape)
            && near?.Contains(q.Item.Body) != false);
        foreach (var (column, _) in rows.Where(q => q.Item.Body == first.Body).Take(MaxMotions))
        {
            var forces = rows.Select(row => matrices.Select(matrix => matrix[row.Index, column]).OfType<Coefficient>().ToArray());
            Plot(page, $"moving {Comparison.Motion(matrices[0].Motions[column])}", [
                .. Largest(forces.Where(entries => entries.Length == matrices.Count))
                    .Select(entries => new Line($"on {Comparison.Force(entries[0])}", summary, entries))]);
        }
        page.Paragraph($"{Definition(summary.Scales!)} Of forces that mirror each other, one is drawn.");
    }

    /// <summary>Four charts: the force's amplitude and phase, the mass and the damping.</summary>
    public static void Plot(Page page, string subject, List<Line> lines, string note = "")
    {
        var across = new ChartAxis("reduced velocity V/(fD)") { Logarithmic = true };
        var forces = lines.ConvertAll(
            line => new Curve(line.Name, line.X, Array.ConvertAll(line.Entries, entry => Force(line.Summary, entry))));
        page.Chart(
            $"Amplitude of the force, {subject}", new(across, new("C (dimensionless)") { Logarithmic = true }, forces), note);
        var phases = lines.Select(line => new Curve(line.Name, line.X, Unwrapped(line.Entries)));
        page.Chart($"Phase of the force, {subject}", new(across, new(Ordinate.Phase.Title), phases) { ZeroLine = true });
        foreach (var quantity in Ordinate.Parts())
        {
            var curves = lines.Select(line => quantity.Curve(line.Name, line.X, line.Entries));
            page.Chart($"{quantity.Name}, {subject}", new(across, new(quantity.Title), curves) { ZeroLine = true });
        }
    }

    /// <summary>The body's own first.</summary>
    private static List<Coefficient[]> Largest(IEnumerable<Coefficient[]> forces)
    {
        List<Coefficient[]> chosen = [];
        var ranked = forces.OrderByDescending(entries => entries[0].IsSelf())
            .ThenByDescending(entries => entries.Sum(entry => Math.Log(entry.Amplitude)));
        foreach (var entries in ranked)
        {
            bool Mirrors(Coefficient[] other) =>
                entries.Zip(other).All(pair => Math.Abs(pair.First.Amplitude / pair.Second.Amplitude - 1) < Alike);
            bool Shows(Coefficient[] own) =>
                entries.Zip(own).Any(pair => pair.First.Amplitude > LeastShare * pair.Second.Amplitude);
            if (chosen.Count == 0 || (Shows(chosen[0]) && !chosen.Exists(Mirrors)))
                chosen.Add(entries);
            if (chosen.Count == MaxForces)
                break;
        }
        return chosen;
    }

    /// <summary>In degrees: with no jump of a whole turn between frequencies, and with their mean within half a turn.</summary>
    private static double[] Unwrapped(Coefficient[] entries)
    {
        var phases = Array.ConvertAll(entries, entry => Ordinate.Phase.Of(entry));
        for (var i = 1; i < phases.Length; i++)
            phases[i] -= 360 * Math.Round((phases[i] - phases[i - 1]) / 360);
        var turns = Math.Round(phases.DefaultIfEmpty().Average() / 360);
        return Array.ConvertAll(phases, phase => phase - 360 * turns);
    }

    /// <summary>One coefficient at several frequencies.</summary>
    internal sealed record Line(string Name, Summary Summary, Coefficient[] Entries)
    {
        /// <summary>By rising reduced velocity.</summary>
        public Coefficient[] Entries { get; } = [.. Entries.OrderByDescending(entry => entry.Frequency)];

        public double[] X => Array.ConvertAll(Entries, entry => Summary.Scales!.ReducedVelocity(entry.Frequency) ?? double.NaN);
    }
}
