/* Whole dense matrices, stored by columns, in the LAPACK that PETSc itself calls. Complex numbers are pairs of doubles. */
#include <petscsys.h>

#include <dlfcn.h>
#include <petscblaslapack.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define TEXT(name) #name
#define SYMBOL(name) TEXT(name)

typedef PetscBLASInt Int;

static __typeof__(&BLASgemm_) dgemm, zgemm;
static __typeof__(&LAPACKgesv_) zgesv;
static __typeof__(&LAPACKsyev_) dsyev;
static void (*zgeev)(const char *, const char *, const Int *, double *, const Int *, double *, double *, const Int *, double *,
                     const Int *, double *, const Int *, double *, Int *);

/* A real PETSc spells the names of the real routines only. */
static void *complex_twin(const char *real)
{
    char name[64];
    (void)snprintf(name, sizeof name, "%c%s", real[0] == 'D' ? 'Z' : 'z', real + 1);
    return dlsym(RTLD_DEFAULT, name);
}

__attribute__((constructor)) static void find(void)
{
    dgemm = (__typeof__(dgemm))dlsym(RTLD_DEFAULT, SYMBOL(BLASgemm_));
    dsyev = (__typeof__(dsyev))dlsym(RTLD_DEFAULT, SYMBOL(LAPACKsyev_));
    zgemm = (__typeof__(zgemm))complex_twin(SYMBOL(BLASgemm_));
    zgesv = (__typeof__(zgesv))complex_twin(SYMBOL(LAPACKgesv_));
    zgeev = (__typeof__(zgeev))complex_twin(SYMBOL(LAPACKgeev_));
}

int parfsi_lapack_found(void) { return dgemm && dsyev && zgemm && zgesv && zgeev; }

/* C = A B, for a square A. */
void parfsi_lapack_multiply(int32_t is_complex, int32_t size, int32_t columns, const double *a, const double *b, double *c)
{
    Int n = size;
    Int m = columns;
    const double one[] = {1, 0};
    const double zero[] = {0, 0};
    (is_complex ? zgemm : dgemm)("N", "N", &n, &m, &n, one, a, &n, b, &n, zero, c, &n);
}

/* These three spoil A, and return 0 on success. */

/* Replaces the square, complex B by A^-1 B. */
int parfsi_lapack_solve(int32_t size, double *a, double *b)
{
    Int n = size;
    Int info = -1;
    Int *pivots = malloc(sizeof(Int) * size);
    if (pivots) {
        zgesv(&n, &n, a, &n, pivots, b, &n, &info);
    }
    free(pivots);
    return info != 0;
}

/* The eigenvalues and right eigenvectors of a complex A. */
int parfsi_lapack_eigenvectors(int32_t size, double *a, double *values, double *vectors)
{
    Int n = size;
    Int room = -1;
    Int info = -1;
    double wanted[2] = {0, 0};
    double unused[2];
    zgeev("N", "V", &n, a, &n, values, unused, &n, vectors, &n, wanted, &room, unused, &info);
    room = (Int)wanted[0];
    double *work = malloc(2 * sizeof(double) * ((size_t)room + size));
    if (work && info == 0) {
        zgeev("N", "V", &n, a, &n, values, unused, &n, vectors, &n, work, &room, work + 2 * (size_t)room, &info);
    }
    int failed = !work || info != 0;
    free(work);
    return failed;
}

/* The eigenvalues of a real, symmetric A, rising. */
int parfsi_lapack_eigenvalues(int32_t size, double *a, double *values)
{
    Int n = size;
    Int room = 66 * n;
    Int info = -1;
    double *work = malloc(sizeof(double) * room);
    if (work) {
        dsyev("N", "L", &n, a, &n, values, work, &room, &info);
    }
    free(work);
    return info != 0;
}
