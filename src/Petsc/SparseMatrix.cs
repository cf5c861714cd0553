using System.Runtime.InteropServices;
using ParFsi.Parallel;
using static ParFsi.Petsc.PetscRuntime;

namespace ParFsi.Petsc;

/// <summary>A PETSc matrix. All but adding to it is collective.</summary>
public sealed partial class SparseMatrix : BlockMatrix, IDisposable
{
    private readonly Ranks ranks;
    private Pattern? pattern;

    private SparseMatrix(Ranks ranks, int rows) => (this.ranks, Rows) = (ranks, rows);

    /// <summary>How many rows this rank owns.</summary>
    public int Rows { get; }

    public override bool IsPattern => pattern is not null;

    internal nint Handle { get; private set; }

    /// <summary>Calls <paramref name="fill"/> twice: for the places of the entries, then for their values.</summary>
    public static SparseMatrix Assemble(Ranks ranks, int rows, Action<SparseMatrix> fill)
    {
        var matrix = new SparseMatrix(ranks, rows);
        matrix.Allocate(fill);
        matrix.Refill(fill);
        return matrix;
    }

    /// <summary>New values in the same places.</summary>
    public void Refill(Action<SparseMatrix> fill)
    {
        ranks.Check(Zero(Handle));
        fill(this);
        ranks.Check(Finish(Handle));
    }

    public override void Add(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        if (pattern is null)
            ranks.Check(AddBlock(Handle, rows.Length, rows, columns.Length, columns, values));
        else
            pattern.Add(rows, columns);
    }

    /// <summary>Zeros join them in a chain. MUMPS's dissection would sweep the whole matrix for each that stood alone.</summary>
    public override void Isolate(ReadOnlySpan<int> rows)
    {
        for (var i = 1; i < rows.Length; i++)
            Add(rows.Slice(i - 1, 2), rows.Slice(i - 1, 2), [0, 0, 0, 0]);
    }

    public void DeclareSymmetric(bool definite) => ranks.Check(Declare(Handle, definite ? 1 : 0));

    /// <summary>This rank's rows and all that they reach, as a matrix of its own, with their global indices in order.</summary>
    public (SparseMatrix Matrix, int[] Rows) Overlap()
    {
        ranks.Check(Overlap(Handle, out var local, out var set, out var count));
        var rows = new int[count];
        ranks.Check(TakeIndices(set, count, rows));
        return (new(ranks, count) { Handle = local }, rows);
    }

    /// <summary>Copies out a row of such a matrix, and gives its length. Not collective.</summary>
    /// <param name="columns">Room for as many as there are rows.</param>
    public int Row(int row, Span<int> columns, Span<double> values)
    {
        ranks.Check(Row(Handle, row, columns[..Rows], values[..Rows], out var count));
        return count;
    }

    public void Dispose()
    {
        ranks.Check(Destroy(Handle));
        Handle = 0;
    }

    private void Allocate(Action<SparseMatrix> fill)
    {
        pattern = new Pattern(ranks, Rows);
        fill(this);
        var (own, foreign) = pattern.Count();
        pattern = null;
        ranks.Check(Create(ranks.Handle, Rows, own, foreign, out var handle));
        Handle = handle;
    }

    [LibraryImport(Library, EntryPoint = "parfsi_mat_create")]
    private static partial int Create(
        int communicator, int rows, ReadOnlySpan<int> own, ReadOnlySpan<int> foreign, out nint matrix);

    [LibraryImport(Library, EntryPoint = "parfsi_mat_add")]
    private static partial int AddBlock(
        nint matrix, int height, ReadOnlySpan<int> rows, int width, ReadOnlySpan<int> columns, ReadOnlySpan<double> values);

    [LibraryImport(Library, EntryPoint = "parfsi_mat_overlap")]
    private static partial int Overlap(nint matrix, out nint local, out nint rows, out int count);

    [LibraryImport(Library, EntryPoint = "parfsi_take_indices")]
    private static partial int TakeIndices(nint set, int count, Span<int> indices);

    [LibraryImport(Library, EntryPoint = "parfsi_mat_row")]
    private static partial int Row(nint matrix, int row, Span<int> columns, Span<double> values, out int count);

    [LibraryImport(Library, EntryPoint = "parfsi_mat_zero")]
    private static partial int Zero(nint matrix);

    [LibraryImport(Library, EntryPoint = "parfsi_mat_assemble")]
    private static partial int Finish(nint matrix);

    [LibraryImport(Library, EntryPoint = "parfsi_mat_declare_symmetric")]
    private static partial int Declare(nint matrix, int definite);

    [LibraryImport(Library, EntryPoint = "parfsi_mat_destroy")]
    private static partial int Destroy(nint matrix);
}
