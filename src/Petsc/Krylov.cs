using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using static ParFsi.Petsc.PetscRuntime;

namespace ParFsi.Petsc;

/// <summary>A linear map on a rank's part of a vector. Collective.</summary>
public delegate void LinearMap(ReadOnlySpan<double> input, Span<double> output);

/// <param name="Failure">PETSc's reason, where it did not converge.</param>
public readonly record struct Convergence(int Iterations, string? Failure);

/// <summary>A PETSc solver that works on the caller's memory. Every method is collective.</summary>
public sealed unsafe partial class Krylov : IDisposable
{
    private readonly PetscOptions options;
    private readonly SparseMatrix? matrix;
    private readonly LinearMap? product, preconditioner;
    private readonly int size;
    private GCHandle<Krylov> self;
    private nint handle;
    private ExceptionDispatchInfo? thrown;

    /// <summary>Solves with a matrix, which it disposes.</summary>
    /// <param name="prefix">Of its options: <c>pressure_</c> for <c>-pressure_pc_type</c>.</param>
    /// <param name="product">The true operator, where the matrix only serves the preconditioner.</param>
    public Krylov(PetscOptions options, string prefix, string defaults, SparseMatrix matrix, LinearMap? product = null)
        : this(options, prefix, defaults, matrix.Rows, matrix, product, null)
    {
    }

    /// <summary>Solves with no matrix.</summary>
    public Krylov(PetscOptions options, string prefix, string defaults, int size, LinearMap product, LinearMap preconditioner)
        : this(options, prefix, defaults, size, null, product, preconditioner)
    {
    }

    private Krylov(
        PetscOptions options, string prefix, string defaults, int size,
        SparseMatrix? matrix, LinearMap? product, LinearMap? preconditioner)
    {
        this.options = options;
        this.size = size;
        this.matrix = matrix;
        this.product = product;
        this.preconditioner = preconditioner;
        self = new(this);
        options.Default(prefix, defaults);
        Check(Create(
            options.Ranks.Handle, size, prefix, matrix?.Handle ?? 0, product is null ? null : &OnMultiply,
            preconditioner is null ? null : &OnPrecondition, GCHandle<Krylov>.ToIntPtr(self), out handle));
        Prepare();
    }

    /// <summary>Gives the matrix new values, and builds the preconditioner again.</summary>
    public void Refill(Action<SparseMatrix> fill)
    {
        matrix!.Refill(fill);
        Prepare();
    }

    /// <summary>Frees the matrix, which must not be refilled after this, unless the solver still reads it.</summary>
    public Krylov ReleaseMatrix()
    {
        Check(ReleaseMatrix(handle));
        matrix!.Dispose();
        return this;
    }

    /// <summary>Starts from zero. Allocates nothing.</summary>
    /// <param name="scale">What the relative tolerance refers to, where that is more than the right-hand side's norm.</param>
    public Convergence Solve(ReadOnlySpan<double> rhs, Span<double> solution, double scale = 0)
    {
        var code = Solve(handle, rhs[..size], solution[..size], scale, out var iterations, out var failure);
        thrown?.Throw();
        Check(code);
        return new(iterations, Marshal.PtrToStringUTF8(failure));
    }

    /// <summary>
    /// Applies the preconditioner to several vectors, stored one after another. A factorisation is read once for all.
    /// </summary>
    public void Precondition(int count, ReadOnlySpan<double> inputs, Span<double> outputs) =>
        Check(PreconditionMany(handle, count, inputs[..(count * size)], outputs[..(count * size)]));

    public void Dispose()
    {
        if (handle == 0)
            return;
        Check(Destroy(handle));
        handle = 0;
        matrix?.Dispose();
        self.Dispose();
    }

    private void Check(int code) => options.Ranks.Check(code);

    private void Prepare()
    {
        Check(Prepare(handle, out var failure));
        if (options.Ranks.Any(failure != 0))
            throw new PetscException("the preconditioner could not be built: the matrix is singular, or memory ran out");
    }

    [UnmanagedCallersOnly]
    private static int OnMultiply(nint context, double* x, double* y) => Call(context, x, y, isProduct: true);

    [UnmanagedCallersOnly]
    private static int OnPrecondition(nint context, double* x, double* y) => Call(context, x, y, isProduct: false);

    // An exception cannot pass through PETSc's frames, so it waits for the solve to return.
    private static int Call(nint context, double* input, double* output, bool isProduct)
    {
        var solver = GCHandle<Krylov>.FromIntPtr(context).Target;
        try
        {
            (isProduct ? solver.product : solver.preconditioner)!(new(input, solver.size), new(output, solver.size));
            return 0;
        }
        catch (Exception exception)
        {
            solver.thrown = ExceptionDispatchInfo.Capture(exception);
            return 1;
        }
    }

    [LibraryImport(Library, EntryPoint = "parfsi_ksp_create", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Create(
        int communicator, int size, string prefix, nint matrix, delegate* unmanaged<nint, double*, double*, int> product,
        delegate* unmanaged<nint, double*, double*, int> preconditioner, nint context, out nint solver);

    [LibraryImport(Library, EntryPoint = "parfsi_ksp_prepare")]
    private static partial int Prepare(nint solver, out int failure);

    [LibraryImport(Library, EntryPoint = "parfsi_ksp_release_matrix")]
    private static partial int ReleaseMatrix(nint solver);

    [LibraryImport(Library, EntryPoint = "parfsi_ksp_solve")]
    private static partial int Solve(
        nint solver, ReadOnlySpan<double> rhs, Span<double> solution, double scale, out int iterations, out nint failure);

    [LibraryImport(Library, EntryPoint = "parfsi_ksp_precondition")]
    private static partial int PreconditionMany(nint solver, int count, ReadOnlySpan<double> inputs, Span<double> outputs);

    [LibraryImport(Library, EntryPoint = "parfsi_ksp_destroy")]
    private static partial int Destroy(nint solver);
}
