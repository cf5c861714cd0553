namespace ParFsi.Petsc;

/// <summary>
/// A square matrix over the ranks, which own its rows in turn. It is filled twice with the same dense blocks: for their places,
/// and then for their values.
/// </summary>
public abstract class BlockMatrix
{
    /// <summary>Whether only the places count.</summary>
    public abstract bool IsPattern { get; }

    /// <summary>What its factors need on the diagonal of a row that has none, where the others have 1.</summary>
    public virtual double LeastPivot => 1e-10;

    /// <summary>Adds a dense block, row by row, at global indices. A negative index leaves its row or column out.</summary>
    public abstract void Add(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, ReadOnlySpan<double> values);

    /// <summary>On the diagonal, or within a block that this rank adds too.</summary>
    public virtual void Add(int row, int column, double value) => Add([row], [column], [value]);

    /// <summary>Tells of rows that have nothing but their diagonal.</summary>
    public virtual void Isolate(ReadOnlySpan<int> rows)
    {
    }
}
