using System.Runtime.InteropServices;
using ParFsi.Parallel;
using static ParFsi.Petsc.PetscRuntime;

namespace ParFsi.Petsc;

/// <summary>
/// A distributed PETSc matrix.
/// All but <see cref="Add(ReadOnlySpan{int}, ReadOnlySpan{int}, ReadOnlySpan{double})"/> is collective.
/// </summary>
public sealed partial class SparseMatrix : IDisposable
{
    private SparseMatrix(nint handle, int rows) => (Handle, Rows) = (handle, rows);

    /// <summary>How many rows this rank owns.</summary>
    public int Rows { get; }

    /// <summary>Whether only the places of the entries count, as in the first pass of <see cref="Assemble"/>.</summary>
    public bool IsPattern { get; private init; }

    internal nint Handle { get; private set; }

    /// <summary>Calls <paramref name="fill"/> twice: for the places of the entries, then for their values.</summary>
    public static SparseMatrix Assemble(Ranks ranks, int rows, int columns, Action<SparseMatrix> fill)
    {
        Check(CreatePattern(ranks.Handle, rows, columns, out var handle));
        using (var pattern = new SparseMatrix(handle, rows) { IsPattern = true })
        {
            fill(pattern);
            Check(Finish(pattern.Handle));
            Check(FromPattern(pattern.Handle, out handle));
        }
        var matrix = new SparseMatrix(handle, rows);
        matrix.Refill(fill);
        return matrix;
    }

    /// <summary>New values in the same places.</summary>
    public void Refill(Action<SparseMatrix> fill)
    {
        Check(Zero(Handle));
        fill(this);
        Check(Finish(Handle));
    }

    /// <summary>Adds a dense block, row by row, at global indices. A negative index leaves its row or column out.</summary>
    public void Add(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, ReadOnlySpan<double> values) =>
        Check(AddBlock(Handle, rows.Length, rows, columns.Length, columns, values));

    public void Add(int row, int column, double value) => Add([row], [column], [value]);

    public void DeclareSymmetric(bool definite) => Check(Declare(Handle, definite ? 1 : 0));

    public void Dispose()
    {
        Check(Destroy(Handle));
        Handle = 0;
    }

    [LibraryImport(Library, EntryPoint = "parfsi_mat_pattern")]
    private static partial int CreatePattern(int communicator, int rows, int columns, out nint pattern);

    [LibraryImport(Library, EntryPoint = "parfsi_mat_from_pattern")]
    private static partial int FromPattern(nint pattern, out nint matrix);

    [LibraryImport(Library, EntryPoint = "parfsi_mat_add")]
    private static partial int AddBlock(
        nint matrix, int height, ReadOnlySpan<int> rows, int width, ReadOnlySpan<int> columns, ReadOnlySpan<double> values);

    [LibraryImport(Library, EntryPoint = "parfsi_mat_zero")]
    private static partial int Zero(nint matrix);

    [LibraryImport(Library, EntryPoint = "parfsi_mat_assemble")]
    private static partial int Finish(nint matrix);

    [LibraryImport(Library, EntryPoint = "parfsi_mat_declare_symmetric")]
    private static partial int Declare(nint matrix, int definite);

    [LibraryImport(Library, EntryPoint = "parfsi_mat_destroy")]
    private static partial int Destroy(nint matrix);
}
