namespace ParFsi.Reports;

/// <summary>Computed coefficients beside the closed forms and the measurements.</summary>
internal static class Comparison
{
    public const string Definition =
        "When a body is displaced by X(t) at angular frequency Ω, the fluid's force is −ρV (m Ẍ + c Ω Ẋ). "
        + "The deviation is ι = |reference − computed| / |reference|.";

    private const int MaxRows = 60;

    /// <summary>ι; null where the reference vanishes.</summary>
    public static double? Deviation(double? reference, double computed) =>
        reference is { } value && Math.Abs(value) > 1e-12 ? Math.Abs((value - computed) / value) : null;

    public static string Motion(Coefficient entry) => $"{Cut(entry.Moving)}, {entry.Motion}";

    public static string Force(Coefficient entry) => $"{Cut(entry.On)}, {entry.Force}";

    /// <summary>The totals of groups, or else the first body's own coefficients.</summary>
    public static IEnumerable<Fact> Headline(Summary summary) =>
        GroupTotals.Headline(summary).ToList() is { Count: > 0 } totals ? totals : Principal(summary);

    public static void AddTables(Page page, Summary summary, IReadOnlyList<Coefficient> measured)
    {
        var (entries, units) = (new Grouping(summary).WithoutShares(), new SiUnits(summary));
        if (entries.Count == 0)
            return;
        var shown = entries.Count <= MaxRows ? entries : Largest(entries);
        var table = new HtmlTable(
            entries.Count <= MaxRows ? "Coefficients" : "The largest coefficients",
            "f (Hz)", "V/(fD)", "moving", "force on", "m", "error", "theory", "ι", "c", "error", "theory", "ι", "model",
            "added mass", "added damping", "doubtful");
        var (theory, size) = (summary.Theory.ToLookup(model => model.On), entries.Principal()?.Mass ?? 0);
        foreach (var entry in shown)
        {
            var model = entry.ClosedForms(theory[entry.On]).FirstOrDefault();
            var (known, compared) = (entry.Rounded(), entry.IsUncertain ? null : model);
            known = known with { Mass = Number.Clean(known.Mass, size), Damping = Number.Clean(known.Damping, size) };
            var (mass, damping) = units.Of(known);
            table.Add(
                entry.Frequency, Cell.Of(summary.HoldsFlowMatrices ? summary.Scales!.ReducedVelocity(entry.Frequency) : null, 3),
                Motion(entry), Force(entry), Cell.Of(known.Mass, 5), Cell.Of(known.MassError, 2),
                Cell.Of(model?.Mass, 5), Cell.Percent(Deviation(compared?.Mass, entry.Mass)),
                known.Damping, Cell.Of(known.DampingError, 2), model?.Damping,
                Cell.Percent(Deviation(compared?.Damping, entry.Damping)), model?.Model,
                Cell.Of(mass, 5), Cell.Of(damping), entry.Doubt?.Label());
        }
        page.Table(table, entries.Count, "coefficients.csv");
        if (entries.Count < summary.Coefficients.Count)
            page.Paragraph("The force on each member of a group is in coefficients.csv.");

        if (entries.Principal() is { } principal && principal.ClosedForms(summary.Theory).ToList() is { Count: > 1 } models)
            AddReferences(page, $"Closed forms for {Motion(principal)}", models, _ => principal.Rounded());
        AddMeasured(page, measured, frequency => [.. summary.Coefficients.Where(entry => IsNear(entry.Frequency, frequency))]);
        page.Paragraph(Definition);
        if (summary.Coordinates.Any(coordinate => coordinate.Lever is not null))
            page.Paragraph("For a rotation θ, X is θ D/2, and the force is the torque over D/2. SI values are true inertias.");
        if (summary.Coordinates.Any(coordinate => coordinate.DryMode is not null))
            page.Paragraph("A beam's x1 is its first dry mode along x, and so on. Each shape has a mean square of 1.");
    }

    /// <summary>Whether a computed frequency is the one at which a rig was meant to run.</summary>
    public static bool IsNear(double? computed, double measured) =>
        computed is { } value && Math.Abs(value - measured) <= 0.02 * measured;

    /// <summary>Each beside the computed entry that has its labels, or else beside the principal one.</summary>
    public static void AddMeasured(
        Page page, IReadOnlyList<Coefficient> measured, Func<double, IReadOnlyList<Coefficient>> computedAt) =>
        AddReferences(page, "Measured", measured, value =>
        {
            var entries = computedAt(value.Frequency!.Value);
            return entries.FirstOrDefault(value.HasLabelsOf) ?? entries.Principal();
        });

    private static IEnumerable<Fact> Principal(Summary summary)
    {
        if (summary.Coefficients.Principal() is not { } entry)
            yield break;
        var model = entry.ClosedForms(summary.Theory).FirstOrDefault();
        var (shown, subject) = (entry.Rounded(), entry.IsSelf() ? $"of {Motion(entry)}" : $"on {Force(entry)}");
        Fact Figure(Ordinate part, int digits, Quantity? inSi)
        {
            var reference = model is null ? 0 : part.Of(model);
            string[] notes =
            [
                part.ErrorOf(shown) is { } error ? $"± {Number.Text(error, 2)}" : "",
                entry.Doubt is { } doubt ? $"doubtful: {doubt.Label()}" : "",
                reference == 0 ? "" : $"{model!.Model} {Number.Text(reference, digits)}",
                Deviation(reference, part.Of(entry)) is { } deviation && !entry.IsUncertain
                    ? $"ι = {Number.Percent(deviation)}" : "",
                inSi?.Text(digits) ?? "",
            ];
            return new($"{part.Name} {part.Symbol} {subject}", Number.Text(part.Of(shown), digits),
                string.Join(" · ", notes.Where(note => note.Length > 0)));
        }
        var (mass, damping) = new SiUnits(summary).Of(shown);
        yield return Figure(Ordinate.Mass, 5, mass);
        if (entry.Frequency is not null)
            yield return Figure(Ordinate.Damping, 4, damping);
        yield return new("Frequency", entry.Frequency is null ? "inviscid" : Number.With(entry.Frequency, "Hz"));
    }

    private static void AddReferences(
        Page page, string caption, IEnumerable<Coefficient> references, Func<Coefficient, Coefficient?> computedFor)
    {
        var table = new HtmlTable(caption, "source", "f (Hz)", "m", "±", "computed", "ι", "c", "±", "computed", "ι");
        foreach (var value in references.Take(200))
        {
            var computed = computedFor(value);
            table.Add(
                value.Model, value.Frequency,
                Cell.Of(value.Mass, 5), Cell.Of(value.MassError, 2), Cell.Of(computed?.Mass, 5),
                Cell.Percent(Deviation(value.Mass, computed?.Mass ?? double.NaN)),
                value.Damping, Cell.Of(value.DampingError, 2), computed?.Damping,
                Cell.Percent(Deviation(value.Damping, computed?.Damping ?? double.NaN)));
        }
        page.Table(table);
    }

    /// <summary>The name of a joint motion may list a whole bundle.</summary>
    private static string Cut(string name) => name.Length > 60 ? name[..59] + "…" : name;

    /// <summary>In their own order.</summary>
    private static List<Coefficient> Largest(IReadOnlyList<Coefficient> entries) =>
    [
        .. Enumerable.Range(0, entries.Count).OrderByDescending(i => Math.Abs(entries[i].Mass)).Take(MaxRows).Order()
            .Select(i => entries[i]),
    ];
}
