namespace ParFsi.Cases;

/// <summary>Marks the types that are public only since ParFsi's own projects pass them to each other.</summary>
internal static class Unpromised
{
    /// <summary>The compiler's error for code outside ParFsi that uses one.</summary>
    public const string Id = "PARFSI001";
}
