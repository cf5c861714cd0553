namespace ParFsi.Data;

/// <summary>All that a simulation needs to go on, in a form that does not depend on the partition.</summary>
/// <param name="Shared">Small arrays that every rank has alike.</param>
public sealed record SavedState(IReadOnlyDictionary<string, double[]> Shared, IReadOnlyList<SavedField> Fields);

/// <summary>One rank's rows of a field. Saving reads <paramref name="Values"/>, and restoring fills them.</summary>
/// <param name="Total">The number of rows over all ranks.</param>
/// <param name="Ids">The number of each row, from 0 to Total − 1 and the same on any partition. Each is on one rank.</param>
/// <param name="Values"><paramref name="Width"/> for each row.</param>
public sealed record SavedField(string Name, int Width, long Total, ReadOnlyMemory<long> Ids, Memory<double> Values);
