/* Stands between HDF5 and MPI-IO, by MPI's profiling interface. HDF5 does not survive a write that fails: the rank skips
 * collective calls that the others wait in, and a file that failed to close crashes the end of MPI. So under a guard every
 * write seems to succeed, and the first failure is told afterwards. */
#include <dlfcn.h>
#include <mpi.h>
#include <stddef.h>

static int guarded;
static int failure;

/* Puts the calls below before MPI's own for every library. It must precede MPI's start, which does the same for those. */
void parfsi_mpiio_install(void)
{
    Dl_info self;
    if (dladdr(&guarded, &self)) {
        dlopen(self.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_GLOBAL);
    }
}

void parfsi_mpiio_guard(void)
{
    guarded = 1;
    failure = MPI_SUCCESS;
}

/* Ends the guard, and gives its first failure or null. */
const char *parfsi_mpiio_release(void)
{
    static char text[MPI_MAX_ERROR_STRING];
    int length = 0;
    guarded = 0;
    PMPI_Error_string(failure, text, &length);
    return failure == MPI_SUCCESS ? NULL : text;
}

static int hide(int code)
{
    if (!guarded) {
        return code;
    }
    failure = failure == MPI_SUCCESS ? code : failure;
    return MPI_SUCCESS;
}

/* HDF5 also counts the bytes that were written. */
static int hide_write(int code, int count, MPI_Datatype type, MPI_Status *status)
{
    if (guarded && status != MPI_STATUS_IGNORE) {
        MPI_Count size = 0;
        MPI_Count written = 0;
        PMPI_Type_size_x(type, &size);
        PMPI_Get_elements_x(status, MPI_BYTE, &written);
        PMPI_Status_set_elements_x(status, MPI_BYTE, size * count);
        code = code == MPI_SUCCESS && written < size * count ? MPI_ERR_IO : code;
    }
    return hide(code);
}

int MPI_File_write_at(MPI_File file, MPI_Offset at, const void *values, int count, MPI_Datatype type, MPI_Status *status)
{
    return hide_write(PMPI_File_write_at(file, at, values, count, type, status), count, type, status);
}

int MPI_File_write_at_all(MPI_File file, MPI_Offset at, const void *values, int count, MPI_Datatype type, MPI_Status *status)
{
    return hide_write(PMPI_File_write_at_all(file, at, values, count, type, status), count, type, status);
}

int MPI_File_set_size(MPI_File file, MPI_Offset size) { return hide(PMPI_File_set_size(file, size)); }

int MPI_File_sync(MPI_File file) { return hide(PMPI_File_sync(file)); }

int MPI_File_close(MPI_File *file) { return hide(PMPI_File_close(file)); }
