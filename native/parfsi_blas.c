/* The BLAS and LAPACK that PETSc itself calls, with 32-bit arguments whatever the width of their own integers. */
#include <petscsys.h>

#include <dlfcn.h>
#include <petscblaslapack.h>
#include <stdint.h>

#define TEXT(name) #name
#define FIND(name) ((__typeof__(&(name)))dlsym(RTLD_DEFAULT, SYMBOL(name)))
#define SYMBOL(name) TEXT(name)

static __typeof__(&BLASgemm_) gemm;
static __typeof__(&LAPACKgetrf_) getrf;
static __typeof__(&LAPACKgetri_) getri;

/* The loader finds them among PETSc's libraries, so the build need not know where the site keeps those. */
__attribute__((constructor)) static void find(void)
{
    gemm = FIND(BLASgemm_);
    getrf = FIND(LAPACKgetrf_);
    getri = FIND(LAPACKgetri_);
}

int parfsi_blas_found(void) { return gemm && getrf && getri; }

/* C = alpha A B^T + beta C, for A of m rows and k columns, and B of n rows. */
void parfsi_blas_gemm(int32_t m, int32_t n, int32_t k, double alpha, const double *a, int32_t lda, const double *b, int32_t ldb,
                      double beta, double *c, int32_t ldc)
{
    PetscBLASInt sizes[] = {m, n, k, lda, ldb, ldc};
    gemm("N", "T", sizes, sizes + 1, sizes + 2, &alpha, a, sizes + 3, b, sizes + 4, &beta, c, sizes + 5);
}

/* In place, for a small matrix. Returns 0 unless it is singular. */
int parfsi_blas_invert(int32_t size, double *a)
{
    enum { MOST = 256 };
    PetscBLASInt n = size;
    PetscBLASInt pivots[MOST];
    PetscBLASInt room = 16 * MOST;
    PetscBLASInt info = size > MOST;
    double work[16 * MOST];
    if (info == 0) {
        getrf(&n, &n, a, &n, pivots, &info);
    }
    if (info == 0) {
        getri(&n, a, &n, pivots, work, &room, &info);
    }
    return info != 0;
}
