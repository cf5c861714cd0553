namespace ParFsi.Analysis;

/// <summary>Which of a study's coefficients to lead with, and what to compare them with.</summary>
public static class Coefficients
{
    /// <summary>Whether it is the force on all that moves, along its motion.</summary>
    public static bool IsSelf(this Coefficient entry) => entry.On == entry.Moving && entry.Force == entry.Motion;

    /// <summary>Likewise, or one body's share of that where several move as one.</summary>
    public static bool IsOwn(this Coefficient entry) =>
        entry.IsSelf() || (entry.Force == entry.Motion && entry.Moving.Split('+').Contains(entry.On));

    /// <summary>What tells it from the others of a result.</summary>
    public static (double? Frequency, string Moving, string Motion, string On, string Force) Key(this Coefficient entry) =>
        (entry.Frequency, entry.Moving, entry.Motion, entry.On, entry.Force);

    /// <summary>Whether they are the same entry, at any frequency.</summary>
    public static bool HasLabelsOf(this Coefficient a, Coefficient b) => a.Key() with { Frequency = b.Frequency } == b.Key();

    /// <summary>
    /// The first motion's own coefficient. Results of version 0.1.0 have no totals, and give the first body's share.
    /// </summary>
    public static Coefficient? Principal(this IReadOnlyList<Coefficient> entries) =>
        entries.FirstOrDefault(IsSelf) ?? entries.FirstOrDefault(IsOwn);

    /// <summary>The most accurate first, as <see cref="Theory"/> lists them.</summary>
    public static IEnumerable<Coefficient> ClosedForms(this Coefficient entry, IEnumerable<Coefficient> theory) =>
        theory.Where(model => model.Key() == entry.Key());
}
