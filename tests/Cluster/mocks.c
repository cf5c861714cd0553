/* Preloaded by the tests, to stand for faults of other clusters. Each is switched on by a variable of the environment. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statfs.h>

enum { PETSC_OUT_OF_MEMORY = 55 };

/* PETSc is loaded later than this library and for the adapter alone, so RTLD_NEXT does not reach it. */
static void *of_petsc(const char *name) { return dlsym(dlopen("libparfsi_petsc.so", RTLD_LAZY | RTLD_NOLOAD), name); }

static int names(const char *variable, const char *word)
{
    const char *value = getenv(variable);
    return value && word && strstr(value, word);
}

/* MOCK_WITHOUT: packages that PETSc says it lacks. */
int PetscHasExternalPackage(const char *package, int *has)
{
    int (*real)(const char *, int *) = of_petsc("PetscHasExternalPackage");
    *has = 0;
    return names("MOCK_WITHOUT", package) ? 0 : real(package, has);
}

/* MOCK_FAIL: a call that fails, on the ranks whose digits are in MOCK_RANKS, after MOCK_AFTER good ones. */
static int fails(const char *call)
{
    static long calls;
    const char *after = getenv("MOCK_AFTER");
    return names("MOCK_FAIL", call) && names("MOCK_RANKS", getenv("OMPI_COMM_WORLD_RANK")) &&
           calls++ >= (after ? strtol(after, NULL, 10) : 0);
}

int KSPSolve(void *solver, void *rhs, void *solution)
{
    int (*real)(void *, void *, void *) = of_petsc("KSPSolve");
    return fails("KSPSolve") ? PETSC_OUT_OF_MEMORY : real(solver, rhs, solution);
}

int MatAssemblyBegin(void *matrix, int kind)
{
    int (*real)(void *, int) = of_petsc("MatAssemblyBegin");
    return fails("MatAssemblyBegin") ? PETSC_OUT_OF_MEMORY : real(matrix, kind);
}

/* ParFsi expects no failure of MPI, so this one stands for a bug. */
int PMPI_Wait(void *request, void *status)
{
    int (*real)(void *, void *) = dlsym(RTLD_NEXT, "PMPI_Wait");
    return fails("PMPI_Wait") ? 1 : real(request, status);
}

/* MOCK_DISK: "lockless" refuses every lock, and "nfs" says that every disk is NFS. */
static int control(const char *name, int file, int command, void *argument)
{
    if (names("MOCK_DISK", "lockless") && (command == F_GETLK || command == F_SETLK || command == F_SETLKW)) {
        errno = ENOLCK;
        return -1;
    }
    int (*real)(int, int, ...) = dlsym(RTLD_NEXT, name);
    return real(file, command, argument);
}

#define CONTROL(name)                                                                                                            \
    int name(int file, int command, ...)                                                                                         \
    {                                                                                                                            \
        va_list rest;                                                                                                            \
        va_start(rest, command);                                                                                                 \
        void *argument = va_arg(rest, void *);                                                                                   \
        va_end(rest);                                                                                                            \
        return control(#name, file, command, argument);                                                                          \
    }

CONTROL(fcntl)
CONTROL(fcntl64)

int fstatfs(int file, struct statfs *disk)
{
    int (*real)(int, struct statfs *) = dlsym(RTLD_NEXT, "fstatfs");
    int code = real(file, disk);
    if (names("MOCK_DISK", "nfs")) {
        disk->f_type = NFS_SUPER_MAGIC;
    }
    return code;
}
