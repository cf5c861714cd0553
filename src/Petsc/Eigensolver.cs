using System.Numerics;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace ParFsi.Petsc;

/// <param name="Wanted">It ends once so many eigenvalues have converged.</param>
/// <param name="Basis">How many vectors it keeps before it restarts.</param>
public readonly record struct EigenSearch(int Wanted, int Basis, int MostRestarts);

/// <summary>A few eigenvalues of a real linear map, by SLEPc's Krylov–Schur method.</summary>
public sealed unsafe partial class Eigensolver
{
    private const string Library = "parfsi_slepc";

    private readonly LinearMap map;
    private readonly Func<Complex, double> priority, allowed;
    private readonly int size;
    private ExceptionDispatchInfo? thrown;

    private Eigensolver(int size, LinearMap map, Func<Complex, double> priority, Func<Complex, double> allowed) =>
        (this.size, this.map, this.priority, this.allowed) = (size, map, priority, allowed);

    /// <summary>Whether ParFsi was built with SLEPc.</summary>
    public static bool IsFound => File.Exists(Path.Combine(AppContext.BaseDirectory, $"lib{Library}.so"));

    /// <summary>Those that converged, which may be fewer or more than are wanted. Collective.</summary>
    /// <param name="start">This rank's part of the first vector.</param>
    /// <param name="priority">The eigenvalues for which it is greatest are sought.</param>
    /// <param name="allowed">The residual that an eigenvalue's unit vector may keep.</param>
    public static Complex[] Solve(
        PetscOptions options, double[] start, LinearMap map, EigenSearch search, Func<Complex, double> priority,
        Func<Complex, double> allowed)
    {
        var (solver, values) = (new Eigensolver(start.Length, map, priority, allowed), new Complex[search.Basis]);
        using var self = new GCHandle<Eigensolver>(solver);
        nint[] callbacks =
        [
            (nint)(delegate* unmanaged<nint, double*, double*, int>)&OnApply,
            (nint)(delegate* unmanaged<nint, double, double, double>)&OnPriority,
            (nint)(delegate* unmanaged<nint, double, double, double>)&OnAllowed,
            GCHandle<Eigensolver>.ToIntPtr(self),
        ];
        var code = Solve(
            options.Ranks.Handle, start.Length, start, search.Wanted, search.Basis, search.MostRestarts, callbacks,
            MemoryMarshal.Cast<Complex, double>(values.AsSpan()), out var count);
        solver.thrown?.Throw();
        options.Ranks.Check(code);
        return values[..count];
    }

    private static Eigensolver Of(nint context) => GCHandle<Eigensolver>.FromIntPtr(context).Target;

    // An exception cannot pass through SLEPc's frames, so it waits for the solve to return.
    [UnmanagedCallersOnly]
    private static int OnApply(nint context, double* x, double* y)
    {
        var solver = Of(context);
        try
        {
            solver.map(new(x, solver.size), new(y, solver.size));
            return 0;
        }
        catch (Exception exception)
        {
            solver.thrown = ExceptionDispatchInfo.Capture(exception);
            return 1;
        }
    }

    [UnmanagedCallersOnly]
    private static double OnPriority(nint context, double real, double imaginary) => Of(context).priority(new(real, imaginary));

    [UnmanagedCallersOnly]
    private static double OnAllowed(nint context, double real, double imaginary) => Of(context).allowed(new(real, imaginary));

    [LibraryImport(Library, EntryPoint = "parfsi_slepc_solve")]
    private static partial int Solve(
        int communicator, int size, ReadOnlySpan<double> start, int wanted, int basis, int restarts, ReadOnlySpan<nint> callbacks,
        Span<double> values, out int count);
}
