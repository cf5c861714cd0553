/* PETSc's matrices and Krylov solvers behind plain C types. Every function returns PETSc's error code. */
#include <petscksp.h>
#include <stdint.h>
#include <stdlib.h>

#if PETSC_VERSION_LT(3, 17, 0)
#error "ParFsi needs PETSc 3.17 or later"
#endif

#if defined(PETSC_USE_COMPLEX) || !defined(PETSC_USE_REAL_DOUBLE)
#error "ParFsi needs a PETSc with real numbers in double precision"
#endif

/* Applies a linear map to a rank's part of a vector. */
typedef int (*Map)(void *context, const double *in, double *out);

typedef struct {
    Map apply;
    void *context;
} Callback;

typedef struct {
    KSP ksp;
    Mat shell;
    Vec rhs, solution;
    Callback product, preconditioner;
    PetscReal absolute;
} Solver;

static char last_error[1024];

/* Keeps the message for the caller to show once, in place of PETSc's trace. */
static PetscErrorCode remember(MPI_Comm comm, int line, const char *function, const char *file, PetscErrorCode code,
                               PetscErrorType type, const char *message, void *context)
{
    (void)comm, (void)line, (void)file, (void)context;
    if (type == PETSC_ERROR_INITIAL) {
        PetscSNPrintf(last_error, sizeof last_error, "%s (in %s)", message ? message : "", function);
    }
    return code;
}

const char *parfsi_petsc_error(void) { return last_error; }

int parfsi_petsc_version(void) { return PETSC_VERSION_MAJOR * 10000 + PETSC_VERSION_MINOR * 100 + PETSC_VERSION_SUBMINOR; }

int parfsi_petsc_has(const char *package)
{
    PetscBool has = PETSC_FALSE;
    return PetscHasExternalPackage(package, &has) == 0 && has;
}

/* Each rank starts PETSc by itself, unless all of them are here and none has yet. The arguments must outlive PETSc. */
int parfsi_petsc_start(int comm, int first, int count, char **arguments)
{
    int same = MPI_UNEQUAL;
    MPI_Comm_compare(MPI_Comm_f2c(comm), MPI_COMM_WORLD, &same);
    PETSC_COMM_WORLD = first && same == MPI_IDENT ? MPI_COMM_WORLD : MPI_COMM_SELF;
    PetscCall(PetscInitialize(&count, &arguments, NULL, NULL));
    return PetscPushErrorHandler(remember, NULL);
}

int parfsi_petsc_finish(void) { return PetscFinalize(); }

/* Hands over each option that PETSc finds in .petscrc, PETSC_OPTIONS, the arguments and the files that they name.
 * This rank reads them alone, into a table of its own. */
int parfsi_petsc_read_options(int count, char **arguments, void (*take)(void *, const char *, const char *), void *context)
{
    PetscOptions table = NULL;
    PetscInt found = 0;
    char **names = NULL;
    char **values = NULL;
    MPI_Comm world = PETSC_COMM_WORLD;
    PetscCall(PetscOptionsCreate(&table));
    PETSC_COMM_WORLD = MPI_COMM_SELF;
    PetscErrorCode code = PetscOptionsInsert(table, &count, &arguments, NULL);
    PETSC_COMM_WORLD = world;
    PetscCall(code);
    PetscCall(PetscOptionsLeftGet(table, &found, &names, &values));
    for (PetscInt i = 0; i < found; i++) {
        take(context, names[i], values[i]);
    }
    PetscCall(PetscOptionsLeftRestore(table, &found, &names, &values));
    return PetscOptionsDestroy(&table);
}

int parfsi_petsc_set_option(const char *name, const char *value) { return PetscOptionsSetValue(NULL, name, value); }

int parfsi_petsc_clear_option(const char *name) { return PetscOptionsClearValue(NULL, name); }

int parfsi_petsc_option_used(const char *name, int *used)
{
    PetscBool flag = PETSC_FALSE;
    PetscCall(PetscOptionsUsed(NULL, name + 1, &flag));
    *used = flag;
    return 0;
}

/* With room in each row for so many entries in the rank's own columns, and so many in the others'. */
int parfsi_mat_create(int comm, int32_t rows, const int32_t *own, const int32_t *foreign, Mat *matrix)
{
    PetscInt *near = NULL;
    PetscInt *far = NULL;
    PetscCall(PetscMalloc2(rows, &near, rows, &far));
    for (int32_t k = 0; k < rows; k++) {
        near[k] = own[k];
        far[k] = foreign[k];
    }
    PetscCall(MatCreateAIJ(MPI_Comm_f2c(comm), rows, rows, PETSC_DETERMINE, PETSC_DETERMINE, 0, near, 0, far, matrix));
    return PetscFree2(near, far);
}

/* Negative indices are passed over. */
int parfsi_mat_add(Mat matrix, int32_t height, const int32_t *rows, int32_t width, const int32_t *columns, const double *values)
{
    enum { MOST = 512 };
    PetscInt i[MOST];
    PetscInt j[MOST];
    PetscCheck(height <= MOST && width <= MOST, PETSC_COMM_SELF, PETSC_ERR_ARG_SIZ, "block too large");
    for (int32_t k = 0; k < height; k++) {
        i[k] = rows[k];
    }
    for (int32_t k = 0; k < width; k++) {
        j[k] = columns[k];
    }
    return MatSetValues(matrix, height, i, width, j, values, ADD_VALUES);
}

int parfsi_mat_zero(Mat matrix) { return MatZeroEntries(matrix); }

int parfsi_mat_assemble(Mat matrix)
{
    PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY);
}

int parfsi_mat_declare_symmetric(Mat matrix, int definite)
{
    PetscCall(MatSetOption(matrix, MAT_SYMMETRIC, PETSC_TRUE));
    PetscCall(MatSetOption(matrix, MAT_SYMMETRY_ETERNAL, PETSC_TRUE));
    return MatSetOption(matrix, MAT_SPD, definite ? PETSC_TRUE : PETSC_FALSE);
}

int parfsi_mat_row(Mat matrix, int32_t row, int32_t *columns, double *values, int32_t *count)
{
    PetscInt found = 0;
    const PetscInt *indices = NULL;
    const PetscScalar *entries = NULL;
    PetscCall(MatGetRow(matrix, row, &found, &indices, &entries));
    for (PetscInt k = 0; k < found; k++) {
        columns[k] = (int32_t)indices[k];
        values[k] = entries[k];
    }
    *count = (int32_t)found;
    return MatRestoreRow(matrix, row, &found, &indices, &entries);
}

/* A matrix of this rank alone, on its rows and all that they reach. On one rank it is the matrix itself. */
int parfsi_mat_overlap(Mat matrix, Mat *local, IS *rows, int32_t *count)
{
    PetscInt first = 0;
    PetscInt end = 0;
    int ranks = 1;
    MPI_Comm_size(PetscObjectComm((PetscObject)matrix), &ranks);
    PetscCall(MatGetOwnershipRange(matrix, &first, &end));
    PetscCall(ISCreateStride(PETSC_COMM_SELF, end - first, first, 1, rows));
    Mat *parts = NULL;
    if (ranks > 1) {
        PetscCall(MatIncreaseOverlap(matrix, 1, rows, 1));
        PetscCall(ISSort(*rows));
        PetscCall(MatCreateSubMatrices(matrix, 1, rows, rows, MAT_INITIAL_MATRIX, &parts));
    }
    *local = parts ? parts[0] : matrix;
    PetscCall(PetscObjectReference((PetscObject)*local));
    PetscCall(ISGetLocalSize(*rows, &end));
    *count = (int32_t)end;
    return parts ? MatDestroySubMatrices(1, &parts) : 0;
}

/* Hands over the indices of a set, and destroys it. */
int parfsi_take_indices(IS set, int32_t count, int32_t *indices)
{
    const PetscInt *own = NULL;
    PetscCall(ISGetIndices(set, &own));
    for (int32_t k = 0; k < count; k++) {
        indices[k] = (int32_t)own[k];
    }
    PetscCall(ISRestoreIndices(set, &own));
    return ISDestroy(&set);
}

int parfsi_mat_destroy(Mat matrix) { return MatDestroy(&matrix); }

static PetscErrorCode call(const Callback *callback, Vec x, Vec y)
{
    const PetscScalar *in = NULL;
    PetscScalar *out = NULL;
    PetscCall(VecGetArrayRead(x, &in));
    PetscCall(VecGetArrayWrite(y, &out));
    int code = callback->apply(callback->context, in, out);
    PetscCall(VecRestoreArrayWrite(y, &out));
    PetscCall(VecRestoreArrayRead(x, &in));
    return code;
}

static PetscErrorCode multiply(Mat shell, Vec x, Vec y)
{
    Callback *callback = NULL;
    PetscCall(MatShellGetContext(shell, &callback));
    return call(callback, x, y);
}

static PetscErrorCode precondition(PC pc, Vec x, Vec y)
{
    Callback *callback = NULL;
    PetscCall(PCShellGetContext(pc, &callback));
    return call(callback, x, y);
}

/* The operator is `product` if given, and else `matrix`. Preconditioners are `preconditioner`, or built from `matrix`. */
int parfsi_ksp_create(int comm, int32_t size, const char *prefix, Mat matrix, Map product, Map preconditioner, void *context,
                      Solver **made)
{
    MPI_Comm group = MPI_Comm_f2c(comm);
    PetscCall(PetscNew(made));
    Solver *solver = *made;
    solver->product = (Callback){product, context};
    solver->preconditioner = (Callback){preconditioner, context};
    PetscCall(KSPCreate(group, &solver->ksp));
    PetscCall(KSPSetOptionsPrefix(solver->ksp, prefix));
    if (product) {
        PetscCall(MatCreateShell(group, size, size, PETSC_DETERMINE, PETSC_DETERMINE, &solver->product, &solver->shell));
        PetscCall(MatShellSetOperation(solver->shell, MATOP_MULT, (void (*)(void))multiply));
    }
    PetscCall(KSPSetOperators(solver->ksp, product ? solver->shell : matrix, matrix ? matrix : solver->shell));
    if (preconditioner) {
        PC pc = NULL;
        PetscCall(KSPGetPC(solver->ksp, &pc));
        PetscCall(PCSetType(pc, PCSHELL));
        PetscCall(PCShellSetContext(pc, &solver->preconditioner));
        PetscCall(PCShellSetApply(pc, precondition));
    }
    int ranks = 1;
    MPI_Comm_size(group, &ranks);
    Vec *vectors[] = {&solver->rhs, &solver->solution};
    for (int i = 0; i < 2; i++) {
        PetscCall(ranks == 1 ? VecCreateSeqWithArray(group, 1, size, NULL, vectors[i])
                             : VecCreateMPIWithArray(group, 1, size, PETSC_DECIDE, NULL, vectors[i]));
    }
    PetscCall(KSPSetFromOptions(solver->ksp));
    return KSPGetTolerances(solver->ksp, NULL, &solver->absolute, NULL, NULL);
}

/* In PETSc 3.26, though not yet in 3.23, the shifted ILU of a matrix with inodes crashes unless its diagonal has been read. */
static PetscErrorCode read_diagonals(PC pc)
{
    PetscBool overlapping = PETSC_FALSE;
    PetscBool blocks = PETSC_FALSE;
    KSP *inner = NULL;
    PetscInt count = 0;
    PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCASM, &overlapping));
    PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCBJACOBI, &blocks));
    if (overlapping || blocks) {
        PetscCall((overlapping ? PCASMGetSubKSP : PCBJacobiGetSubKSP)(pc, &count, NULL, &inner));
    }
    for (PetscInt i = 0; i < count; i++) {
        Mat matrix = NULL;
        Vec diagonal = NULL;
        PetscCall(KSPGetOperators(inner[i], NULL, &matrix));
        PetscCall(MatCreateVecs(matrix, NULL, &diagonal));
        PetscCall(MatGetDiagonal(matrix, diagonal));
        PetscCall(VecDestroy(&diagonal));
    }
    return 0;
}

/* Factorises, or builds the multigrid levels, if the matrix has changed. */
int parfsi_ksp_prepare(Solver *solver, int *failure)
{
    PC pc = NULL;
    PCFailedReason reason = PC_NOERROR;
    PetscCall(KSPSetUp(solver->ksp));
    PetscCall(KSPGetPC(solver->ksp, &pc));
    if (PETSC_VERSION_GE(3, 24, 0)) {
        PetscCall(read_diagonals(pc));
    }
#if PETSC_VERSION_LT(3, 22, 0)
    PetscCall(PCGetFailedReasonRank(pc, &reason));
#else
    PetscCall(PCGetFailedReason(pc, &reason));
#endif
    *failure = reason;
    return 0;
}

/* Puts an empty matrix in the place of one that neither the solver nor its preconditioner will read again. */
static PetscErrorCode let_go(KSP ksp, const char *kind, PetscBool *done)
{
    PC pc = NULL;
    Mat matrix = NULL;
    PetscBool alone = PETSC_FALSE;
    PetscInt size = 0;
    PetscCall(KSPGetPC(ksp, &pc));
    PetscCall(PetscObjectTypeCompare((PetscObject)ksp, KSPPREONLY, &alone));
    PetscCall(PetscObjectTypeCompareAny((PetscObject)pc, done, PCHYPRE, PCICC, PCILU, kind, ""));
    *done = (PetscBool)(*done && alone);
    if (!*done) {
        return 0;
    }
    PetscCall(KSPGetOperators(ksp, NULL, &matrix));
    PetscCall(MatGetLocalSize(matrix, &size, NULL));
    PetscCall(MatCreateShell(PetscObjectComm((PetscObject)ksp), size, size, PETSC_DETERMINE, PETSC_DETERMINE, NULL, &matrix));
    PetscCall(KSPSetReusePreconditioner(ksp, PETSC_TRUE));
    PetscCall(KSPSetOperators(ksp, matrix, matrix));
    return MatDestroy(&matrix);
}

/* Multigrid and incomplete factors keep what they need of their matrix, so its memory can go. Others are left alone. */
int parfsi_ksp_release_matrix(Solver *solver)
{
    PC pc = NULL;
    PetscBool blocks = PETSC_FALSE;
    PetscBool done = PETSC_FALSE;
    PetscCall(KSPGetPC(solver->ksp, &pc));
    PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCBJACOBI, &blocks));
    if (blocks) {
        KSP *inner = NULL;
        PetscInt count = 0;
        PetscCall(KSPSetUpOnBlocks(solver->ksp));
        PetscCall(PCBJacobiGetSubKSP(pc, &count, NULL, &inner));
        if (count == 1) {
            PetscCall(let_go(inner[0], "", &done));
        }
    }
    return let_go(solver->ksp, done ? PCBJACOBI : "", &done);
}

static PetscErrorCode lend(Solver *solver, const double *rhs, double *solution)
{
    PetscCall(VecPlaceArray(solver->rhs, rhs));
    return VecPlaceArray(solver->solution, solution);
}

static PetscErrorCode take_back(Solver *solver)
{
    PetscCall(VecResetArray(solver->rhs));
    return VecResetArray(solver->solution);
}

/* Stops once the residual is below the relative tolerance times `scale`, or times the right-hand side if that is more. */
int parfsi_ksp_solve(Solver *solver, const double *rhs, double *solution, double scale, int32_t *iterations, const char **failure)
{
    PetscReal relative = 0;
    PetscInt count = 0;
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    PetscCall(KSPGetTolerances(solver->ksp, &relative, NULL, NULL, NULL));
    PetscReal absolute = PetscMax(solver->absolute, relative * scale);
    PetscCall(KSPSetTolerances(solver->ksp, relative, absolute, PETSC_DEFAULT, PETSC_DEFAULT));
    PetscCall(lend(solver, rhs, solution));
    PetscCall(KSPSolve(solver->ksp, solver->rhs, solver->solution));
    PetscCall(take_back(solver));
    PetscCall(KSPGetIterationNumber(solver->ksp, &count));
    PetscCall(KSPGetConvergedReason(solver->ksp, &reason));
    *iterations = (int32_t)count;
    *failure = reason < 0 ? KSPConvergedReasons[reason] : NULL;
    return 0;
}

int parfsi_ksp_precondition(Solver *solver, int32_t count, double *inputs, double *outputs)
{
    MPI_Comm group = PetscObjectComm((PetscObject)solver->ksp);
    PC pc = NULL;
    Mat in = NULL;
    Mat out = NULL;
    PetscInt size = 0;
    PetscCall(VecGetLocalSize(solver->rhs, &size));
    PetscCall(MatCreateDense(group, size, PETSC_DECIDE, PETSC_DETERMINE, count, inputs, &in));
    PetscCall(MatCreateDense(group, size, PETSC_DECIDE, PETSC_DETERMINE, count, outputs, &out));
    PetscCall(KSPGetPC(solver->ksp, &pc));
    PetscCall(PCMatApply(pc, in, out));
    PetscCall(MatDestroy(&in));
    return MatDestroy(&out);
}

int parfsi_ksp_destroy(Solver *solver)
{
    PetscCall(KSPDestroy(&solver->ksp));
    PetscCall(MatDestroy(&solver->shell));
    PetscCall(VecDestroy(&solver->rhs));
    PetscCall(VecDestroy(&solver->solution));
    return PetscFree(solver);
}
