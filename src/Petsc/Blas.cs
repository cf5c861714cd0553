using System.Runtime.InteropServices;
using static ParFsi.Petsc.PetscRuntime;

namespace ParFsi.Petsc;

/// <summary>
/// Dense kernels on real matrices that are stored by columns, from the BLAS and LAPACK that PETSc was built with.
/// </summary>
public static unsafe partial class Blas
{
    /// <summary>False where PETSc keeps them to itself.</summary>
    public static bool IsFound => Found() != 0;

    /// <summary>C = α A Bᵀ + β C, for A of m rows and k columns, and B of n rows.</summary>
    public static void Gemm(
        int m, int n, int k, double alpha, double* a, int lda, double* b, int ldb, double beta, double* c, int ldc) =>
        Multiply(m, n, k, alpha, a, lda, b, ldb, beta, c, ldc);

    /// <summary>In place, for up to 256 rows. False if it is singular.</summary>
    public static bool TryInvert(int size, double* matrix) => Invert(size, matrix) == 0;

    [LibraryImport(Library, EntryPoint = "parfsi_blas_gemm")]
    private static partial void Multiply(
        int m, int n, int k, double alpha, double* a, int lda, double* b, int ldb, double beta, double* c, int ldc);

    [LibraryImport(Library, EntryPoint = "parfsi_blas_invert")]
    private static partial int Invert(int size, double* matrix);

    [LibraryImport(Library, EntryPoint = "parfsi_blas_found")]
    private static partial int Found();
}
