namespace ParFsi.Analysis;

/// <summary>Which of a study's coefficients to lead with, and what to compare them with.</summary>
public static class Coefficients
{
    /// <summary>Whether it is the force on all that moves, along its motion.</summary>
    public static bool IsSelf(this Coefficient entry) => entry.On == entry.Moving && entry.Force == entry.Motion;

    /// <summary>Likewise, or one body's share of that where several move as one.</summary>
    public static bool IsOwn(this Coefficient entry) =>
        entry.IsSelf() || (entry.Force == entry.Motion && entry.Moving.Split('+').Contains(entry.On));

    public static bool HasLabelsOf(this Coefficient a, Coefficient b) =>
        a.Moving == b.Moving && a.Motion == b.Motion && a.On == b.On && a.Force == b.Force;

    /// <summary>
    /// The first motion's own coefficient. Results of version 0.1.0 have no totals, and give the first body's share.
    /// </summary>
    public static Coefficient? Principal(this IReadOnlyList<Coefficient> entries) =>
        entries.FirstOrDefault(IsSelf) ?? entries.FirstOrDefault(IsOwn);

    /// <summary>The most accurate first, as <see cref="Theory"/> lists them.</summary>
    public static IEnumerable<Coefficient> ClosedForms(this Coefficient entry, IEnumerable<Coefficient> theory) =>
        theory.Where(model => model.HasLabelsOf(entry) && model.Frequency == entry.Frequency);
}
