/* SLEPc's Krylov-Schur method on a linear map of the caller's. PETSc must have started. */
#include <slepceps.h>
#include <stdint.h>

typedef struct {
    int (*apply)(void *context, const double *in, double *out);
    double (*priority)(void *context, double real, double imaginary);
    double (*allowed)(void *context, double real, double imaginary);
    void *context;
} Callbacks;

/* Any will do: the caller's own tolerances are measured against it. */
static const double tolerance = 1e-8;

static PetscErrorCode multiply(Mat shell, Vec x, Vec y)
{
    Callbacks *callbacks = NULL;
    const PetscScalar *in = NULL;
    PetscScalar *out = NULL;
    PetscCall(MatShellGetContext(shell, &callbacks));
    PetscCall(VecGetArrayRead(x, &in));
    PetscCall(VecGetArrayWrite(y, &out));
    int code = callbacks->apply(callbacks->context, in, out);
    PetscCall(VecRestoreArrayWrite(y, &out));
    PetscCall(VecRestoreArrayRead(x, &in));
    return code;
}

static PetscErrorCode compare(PetscScalar ar, PetscScalar ai, PetscScalar br, PetscScalar bi, PetscInt *order, void *context)
{
    const Callbacks *callbacks = context;
    double first = callbacks->priority(callbacks->context, ar, ai);
    double second = callbacks->priority(callbacks->context, br, bi);
    *order = (first < second) - (first > second);
    return 0;
}

static PetscErrorCode judge(EPS eps, PetscScalar real, PetscScalar imaginary, PetscReal residual, PetscReal *error, void *context)
{
    const Callbacks *callbacks = context;
    (void)eps;
    *error = tolerance * residual / callbacks->allowed(callbacks->context, real, imaginary);
    return 0;
}

/* Writes the eigenvalues that converged, as pairs of doubles: at most `basis` of them. Returns PETSc's error code. */
int parfsi_slepc_solve(int comm, int32_t size, const double *start, int32_t wanted, int32_t basis, int32_t restarts,
                       Callbacks *callbacks, double *values, int32_t *count)
{
    MPI_Comm group = MPI_Comm_f2c(comm);
    Mat shell = NULL;
    Vec first = NULL;
    EPS eps = NULL;
    PetscInt total = 0;
    PetscInt found = 0;
    PetscScalar *entries = NULL;
    PetscCall(SlepcInitializeNoArguments());
    PetscCall(MatCreateShell(group, size, size, PETSC_DETERMINE, PETSC_DETERMINE, callbacks, &shell));
    PetscCall(MatShellSetOperation(shell, MATOP_MULT, (void (*)(void))multiply));
    PetscCall(MatGetSize(shell, &total, NULL));
    PetscCall(MatCreateVecs(shell, &first, NULL));
    PetscCall(VecGetArrayWrite(first, &entries));
    PetscCall(PetscArraycpy(entries, start, size));
    PetscCall(VecRestoreArrayWrite(first, &entries));

    PetscCall(EPSCreate(group, &eps));
    PetscCall(EPSSetOperators(eps, shell, NULL));
    PetscCall(EPSSetProblemType(eps, EPS_NHEP));
    PetscCall(EPSSetType(eps, EPSKRYLOVSCHUR));
    PetscCall(EPSKrylovSchurSetLocking(eps, PETSC_FALSE));
    PetscCall(EPSSetDimensions(eps, wanted, PetscMin(basis, total), PETSC_DEFAULT));
    PetscCall(EPSSetTolerances(eps, tolerance, restarts));
    PetscCall(EPSSetEigenvalueComparison(eps, compare, callbacks));
    PetscCall(EPSSetConvergenceTestFunction(eps, judge, callbacks, NULL));
    PetscCall(EPSSetInitialSpace(eps, 1, &first));
    PetscCall(EPSSetFromOptions(eps));
    PetscCall(EPSSolve(eps));
    PetscCall(EPSGetConverged(eps, &found));
    *count = (int32_t)PetscMin(found, basis);
    for (int32_t k = 0; k < *count; k++, values += 2) {
        PetscCall(EPSGetEigenvalue(eps, k, values, values + 1));
    }
    PetscCall(EPSDestroy(&eps));
    PetscCall(VecDestroy(&first));
    return MatDestroy(&shell);
}
