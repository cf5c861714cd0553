namespace ParFsi.Cases;

/// <summary>How far a study has come.</summary>
/// <param name="Stage">Such as "meshing" or "period 2".</param>
/// <param name="Fraction">Of the work now expected, from 0 to 1; null where that is unknown.</param>
public readonly record struct Progress(string Stage, double? Fraction = null);
