/* MPI.NET calls Microsoft's MPI, whose handles are integers. This library exports the calls that ParFsi uses under
 * those names, and hands them to the MPI it was compiled against. Handles that MPI makes travel as Fortran handles.
 * It must stay apart from the libraries that link PETSc and HDF5, which have to see the real MPI. */
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* mpi.h declares these names with other types, so they get their symbols by label. */
#define EXPORT(name, ...)                                                                                                        \
    int adapter_##name(__VA_ARGS__) __asm__("MPI_" #name);                                                                       \
    int adapter_##name(__VA_ARGS__)

enum {
    MS_COMM_WORLD = 0x44000000,
    MS_BYTE = 0x4c00010d,
    MS_DOUBLE = 0x4c00080b,
    MS_LONG_LONG = 0x4c000809,
    MS_MAX = 0x58000001,
    MS_MIN = 0x58000002,
    MS_SUM = 0x58000003,
};

static MPI_Comm comm_of(int handle) { return handle == MS_COMM_WORLD ? MPI_COMM_WORLD : MPI_Comm_f2c(handle); }

static MPI_Datatype type_of(int handle)
{
    switch (handle) {
    case MS_BYTE: return MPI_BYTE;
    case MS_DOUBLE: return MPI_DOUBLE;
    case MS_LONG_LONG: return MPI_LONG_LONG;
    default: return MPI_Type_f2c(handle);
    }
}

static MPI_Op op_of(int handle)
{
    switch (handle) {
    case MS_MAX: return MPI_MAX;
    case MS_MIN: return MPI_MIN;
    case MS_SUM: return MPI_SUM;
    default: return MPI_OP_NULL;
    }
}

/* Open MPI spends most of a short run starting a daemon and probing networks. A lone process needs neither.
 * Under a launcher the choice of a network is the site's, even on one node. Whatever the user has set wins. */
void parfsi_mpi_prepare(int launched)
{
    if (!launched) {
        setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
        setenv("OMPI_MCA_pml", "ob1", 0);
        setenv("OMPI_MCA_btl", "self", 0);
        setenv("HWLOC_PLUGINS_PATH", "", 0);
        setenv("HWLOC_COMPONENTS", "-linuxio,-pci", 0);
    }
    /* The ranks already fill the cores. */
    setenv("OPENBLAS_NUM_THREADS", "1", 0);
    setenv("OMP_NUM_THREADS", "1", 0);
}

int parfsi_mpi_fortran_handle(int comm) { return MPI_Comm_c2f(comm_of(comm)); }

const char *parfsi_mpi_version(void)
{
    static char text[MPI_MAX_LIBRARY_VERSION_STRING];
    int length = 0;
    PMPI_Get_library_version(text, &length);
    return text;
}

/* A barrier that gives up: unless every rank comes within so many seconds, it prints the last words and ends the job. */
int parfsi_mpi_meet_or_abort(int comm, double seconds, const char *last_words)
{
    MPI_Request request = MPI_REQUEST_NULL;
    double deadline = PMPI_Wtime() + seconds;
    int met = 0;
    int code = PMPI_Ibarrier(comm_of(comm), &request);
    while (code == MPI_SUCCESS && !met) {
        if (PMPI_Wtime() > deadline) {
            (void)fputs(last_words, stderr);
            return PMPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
        }
        (void)nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
        code = PMPI_Test(&request, &met, MPI_STATUS_IGNORE);
    }
    return code;
}

/* The levels of threading have the same values in every MPI. */
EXPORT(Init_thread, int *argc, char ***argv, int required, int *provided)
{
    (void)argc;
    (void)argv;
    return PMPI_Init_thread(NULL, NULL, required, provided);
}

EXPORT(Finalize, void) { return PMPI_Finalize(); }

EXPORT(Abort, int comm, int code) { return PMPI_Abort(comm_of(comm), code); }

EXPORT(Comm_rank, int comm, int *rank) { return PMPI_Comm_rank(comm_of(comm), rank); }

EXPORT(Comm_size, int comm, int *size) { return PMPI_Comm_size(comm_of(comm), size); }

EXPORT(Comm_split, int comm, int colour, int key, int *part)
{
    MPI_Comm made = MPI_COMM_NULL;
    int code = PMPI_Comm_split(comm_of(comm), colour, key, &made);
    *part = MPI_Comm_c2f(made);
    return code;
}

EXPORT(Comm_free, int *comm)
{
    MPI_Comm real = comm_of(*comm);
    return PMPI_Comm_free(&real);
}

EXPORT(Type_contiguous, int count, int item, int *type)
{
    MPI_Datatype made = MPI_DATATYPE_NULL;
    int code = PMPI_Type_contiguous(count, type_of(item), &made);
    *type = MPI_Type_c2f(made);
    return code;
}

EXPORT(Type_commit, int *type)
{
    MPI_Datatype real = type_of(*type);
    int code = PMPI_Type_commit(&real);
    *type = MPI_Type_c2f(real);
    return code;
}

EXPORT(Type_free, int *type)
{
    MPI_Datatype real = type_of(*type);
    return PMPI_Type_free(&real);
}

EXPORT(Isend, const void *data, int count, int type, int to, int tag, int comm, int *request)
{
    MPI_Request made = MPI_REQUEST_NULL;
    int code = PMPI_Isend(data, count, type_of(type), to, tag, comm_of(comm), &made);
    *request = MPI_Request_c2f(made);
    return code;
}

EXPORT(Irecv, void *data, int count, int type, int from, int tag, int comm, int *request)
{
    MPI_Request made = MPI_REQUEST_NULL;
    int code = PMPI_Irecv(data, count, type_of(type), from, tag, comm_of(comm), &made);
    *request = MPI_Request_c2f(made);
    return code;
}

/* Every message has a size that both sides know, so the status is not filled in. */
EXPORT(Wait, int *request, void *status)
{
    (void)status;
    MPI_Request real = MPI_Request_f2c(*request);
    return PMPI_Wait(&real, MPI_STATUS_IGNORE);
}

EXPORT(Barrier, int comm) { return PMPI_Barrier(comm_of(comm)); }

EXPORT(Bcast, void *data, int count, int type, int root, int comm)
{
    return PMPI_Bcast(data, count, type_of(type), root, comm_of(comm));
}

/* Equal buffers stand for MPI_IN_PLACE, whose value differs between MPIs. */
EXPORT(Allreduce, const void *in, void *out, int count, int type, int op, int comm)
{
    return PMPI_Allreduce(in == out ? MPI_IN_PLACE : in, out, count, type_of(type), op_of(op), comm_of(comm));
}

EXPORT(Allgather, const void *in, int sent, int sent_type, void *out, int got, int got_type, int comm)
{
    return PMPI_Allgather(in, sent, type_of(sent_type), out, got, type_of(got_type), comm_of(comm));
}

EXPORT(Alltoall, const void *in, int sent, int sent_type, void *out, int got, int got_type, int comm)
{
    return PMPI_Alltoall(in, sent, type_of(sent_type), out, got, type_of(got_type), comm_of(comm));
}

EXPORT(Alltoallv, const void *in, const int *sent, const int *sent_at, int sent_type, void *out, const int *got,
       const int *got_at, int got_type, int comm)
{
    return PMPI_Alltoallv(in, sent, sent_at, type_of(sent_type), out, got, got_at, type_of(got_type), comm_of(comm));
}
