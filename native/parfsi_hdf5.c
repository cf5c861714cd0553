/* HDF5, by path names: no handle but the file's leaves here. A negative result is a failure, told by parfsi_hdf5_error.
 * A function makes all its calls even after one fails, so that a rank that fails alone leaves no other waiting. */
#include <errno.h>
#include <fcntl.h>
#include <hdf5.h>
#include <limits.h>
#include <linux/magic.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statfs.h>
#include <sys/statvfs.h>
#include <unistd.h>

#ifndef H5_HAVE_PARALLEL
#error "ParFsi needs an HDF5 that was built with MPI: point HDF5_ROOT at one."
#endif

/* A positive type is UTF-8 text of that many bytes. */
enum { REAL64 = -1, INTEGER32 = -2, INTEGER64 = -3 };

/* A table has two axes; a width of 0 makes it a list. */
typedef struct {
    int64_t rows;
    int64_t width;
} shape;

static char message[256];

/* Of the last file that ranks created together. ROMIO locks in a collective write, and aborts where it cannot. The hint that
 * should stop it is lost in Open MPI 5. */
static int lacks_locks;

static herr_t keep_innermost(unsigned depth, const H5E_error2_t *error, void *unused)
{
    (void)unused;
    if (depth == 0 && !message[0] && error->desc) {
        (void)snprintf(message, sizeof message, "%s", error->desc);
    }
    return 0;
}

static herr_t on_error(hid_t stack, void *unused) { return H5Ewalk2(stack, H5E_WALK_UPWARD, keep_innermost, unused); }

/* The first failure since the last call. */
void parfsi_hdf5_error(char *text, int size)
{
    (void)snprintf(text, (size_t)size, "%s", message);
    message[0] = 0;
}

int parfsi_hdf5_version(void)
{
    unsigned major = 0;
    unsigned minor = 0;
    unsigned release = 0;
    H5get_libversion(&major, &minor, &release);
    return (int)(major * 10000 + minor * 100 + release);
}

static hid_t access_list(void)
{
    /* At exit, HDF5 would try again to close a file that a full disk kept open, and crash. */
    H5dont_atexit();
    H5Eset_auto2(H5E_DEFAULT, on_error, NULL);
    message[0] = 0;
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    /* Checksums on all metadata, in a form that HDF5 1.10 and later read. */
    H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V110);
#if H5_VERSION_GE(1, 12, 1) || (H5_VERS_MINOR == 10 && H5_VERS_RELEASE >= 7)
    /* No file changes once it has its name, and cluster file systems may have no locks. */
    H5Pset_file_locking(access, 0, 1);
#endif
    return access;
}

/* The lock ends as the file is closed. */
static int refuses_locks(int file)
{
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_len = 1};
    return fcntl(file, F_SETLK, &lock) != 0 && errno != EAGAIN && errno != EACCES;
}

static void learn_of_locks(MPI_Comm group, const char *path)
{
    int rank = 0;
    MPI_Comm_rank(group, &rank);
    int file = rank == 0 ? open(path, O_WRONLY | O_CLOEXEC) : -1;
    lacks_locks = file >= 0 && refuses_locks(file);
    if (file >= 0) {
        close(file);
    }
    MPI_Bcast(&lacks_locks, 1, MPI_INT, 0, group);
}

/* On the ranks of a communicator, given as a Fortran handle, or by this process alone if that is null. */
int64_t parfsi_hdf5_open(const char *folder, const char *name, const int *communicator, int create)
{
    hid_t access = access_list();
    if (communicator) {
        /* Open MPI's own MPI-IO overruns a buffer on a long path, and takes a semaphore that a killed run may leave held
         * for the whole node. ROMIO, which it ships too, does neither. */
        setenv("OMPI_MCA_io_ompio_priority", "1", 0);
        H5Pset_fapl_mpio(access, MPI_Comm_f2c(*communicator), MPI_INFO_NULL);
    }
    /* ROMIO takes what stands before a colon for the name of a file system, so such a folder goes by its descriptor. */
    char path[PATH_MAX];
    int descriptor = strchr(folder, ':') ? open(folder, O_PATH | O_CLOEXEC) : -1;
    if (descriptor < 0) {
        (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    } else {
        (void)snprintf(path, sizeof path, "/proc/self/fd/%d/%s", descriptor, name);
    }
    hid_t file = create ? H5Fcreate(path, H5F_ACC_TRUNC, H5P_DEFAULT, access) : H5Fopen(path, H5F_ACC_RDONLY, access);
    H5Pclose(access);
    if (communicator && create) {
        learn_of_locks(MPI_Comm_f2c(*communicator), path);
    }
    if (descriptor >= 0) {
        close(descriptor);
    }
    return file;
}

int64_t parfsi_hdf5_create_in_memory(void)
{
    hid_t access = access_list();
    H5Pset_fapl_core(access, 1 << 16, 0);
    /* HDF5 1.10 spoils the checksum of the newer superblock when it copies an image. */
    H5Pset_libver_bounds(access, H5F_LIBVER_EARLIEST, H5F_LIBVER_V110);
    hid_t file = H5Fcreate("/dev/null/memory", H5F_ACC_TRUNC, H5P_DEFAULT, access);
    H5Pclose(access);
    return file;
}

/* Gives the size of a file in memory, and its bytes too unless there is nowhere to put them. */
int64_t parfsi_hdf5_image(int64_t file, void *bytes, int64_t size)
{
    return H5Fflush(file, H5F_SCOPE_LOCAL) < 0 ? -1 : H5Fget_file_image(file, bytes, (size_t)size);
}

/* Brings every rank's writes to the disk. */
int parfsi_hdf5_flush(int64_t file) { return H5Fflush(file, H5F_SCOPE_LOCAL); }

int parfsi_hdf5_close(int64_t file) { return H5Fclose(file); }

/* On NFS, ROMIO locks for every transfer, and aborts if that is refused. */
static int is_nfs_without_locks(int file)
{
    struct statfs disk;
    return fstatfs(file, &disk) == 0 && disk.f_type == NFS_SUPER_MAGIC && refuses_locks(file);
}

/* Claims disk space for a file up to a length, or where that cannot be done, sees that it is free. Returns an errno. */
int parfsi_hdf5_reserve(const char *path, int64_t from, int64_t to)
{
    int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0) {
        return errno;
    }
    int code = is_nfs_without_locks(file) ? ENOLCK : EINTR;
    while (code == EINTR) {
        code = fallocate(file, 0, from, to - from) == 0 ? 0 : errno;
    }
    struct statvfs disk;
    if (code == EOPNOTSUPP || code == ENOSYS) {
        code =
            fstatvfs(file, &disk) == 0 && disk.f_blocks > 0 && disk.f_bavail * disk.f_frsize < (uint64_t)(to - from) ? ENOSPC : 0;
    }
    close(file);
    return code;
}

static int is_parallel(hid_t file)
{
    hid_t access = H5Fget_access_plist(file);
    int parallel = H5Pget_driver(access) == H5FD_MPIO;
    H5Pclose(access);
    return parallel;
}

static hid_t text_type(size_t size)
{
    hid_t text = H5Tcopy(H5T_C_S1);
    H5Tset_size(text, size);
    H5Tset_strpad(text, H5T_STR_NULLPAD);
    H5Tset_cset(text, H5T_CSET_UTF8);
    return text;
}

static hid_t type_of(int type)
{
    return type > 0 ? text_type((size_t)type)
                    : H5Tcopy(type == REAL64      ? H5T_NATIVE_DOUBLE
                              : type == INTEGER32 ? H5T_NATIVE_INT32
                                                  : H5T_NATIVE_INT64);
}

static int code_of(hid_t type)
{
    int size = (int)H5Tget_size(type);
    H5T_class_t kind = H5Tget_class(type);
    H5Tclose(type);
    return kind == H5T_STRING ? size : kind == H5T_FLOAT ? REAL64 : size == 4 ? INTEGER32 : INTEGER64;
}

static hid_t space_of(shape size)
{
    return H5Screate_simple(size.width ? 2 : 1, (hsize_t[]){(hsize_t)size.rows, (hsize_t)size.width}, NULL);
}

static hid_t select_block(hid_t space, int64_t row, int64_t column, shape size)
{
    hsize_t start[] = {(hsize_t)row, (hsize_t)column};
    hsize_t count[] = {(hsize_t)size.rows, (hsize_t)size.width};
    if (size.rows == 0) {
        H5Sselect_none(space);
    } else {
        H5Sselect_hyperslab(space, H5S_SELECT_SET, start, NULL, count, NULL);
    }
    return space;
}

static int create_dataset(hid_t file, const char *name, int type, shape size, hid_t creation)
{
    hid_t links = H5Pcreate(H5P_LINK_CREATE);
    H5Pset_create_intermediate_group(links, 1);
    H5Pset_char_encoding(links, H5T_CSET_UTF8);
    H5Pset_obj_track_times(creation, 0);
    hid_t stored = type_of(type);
    hid_t space = space_of(size);
    int status = H5Dclose(H5Dcreate2(file, name, stored, space, links, creation, H5P_DEFAULT));
    return status | H5Sclose(space) | H5Tclose(stored) | H5Pclose(links) | H5Pclose(creation);
}

int parfsi_hdf5_create(int64_t file, const char *name, int type, shape size)
{
    hid_t creation = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER);
    return create_dataset(file, name, type, size, creation);
}

/* A dataset that shows the same dataset of several files, one under another: all of it, or else one column of a table. */
int parfsi_hdf5_create_view(int64_t file, const char *name, int type, const char *source, int64_t width, int64_t column,
                            int count, const char *const *files, const int64_t *rows)
{
    shape size = {0, column < 0 ? width : 0};
    for (int i = 0; i < count; i++) {
        size.rows += rows[i];
    }
    hid_t creation = H5Pcreate(H5P_DATASET_CREATE);
    /* What a missing file leaves must not pass for a result. */
    int status = H5Pset_fill_value(creation, H5T_NATIVE_DOUBLE, &(double){type == REAL64 ? NAN : -1});
    int64_t row = 0;
    for (int i = 0; i < count; row += rows[i++]) {
        hid_t to = select_block(space_of(size), row, 0, (shape){rows[i], size.width});
        hid_t from =
            select_block(space_of((shape){rows[i], width}), 0, column < 0 ? 0 : column, (shape){rows[i], column < 0 ? width : 1});
        status |= H5Pset_virtual(creation, to, files[i], source, from);
        status |= H5Sclose(from) | H5Sclose(to);
    }
    return status | create_dataset(file, name, type, size, creation);
}

/* Gives the type and the shape of a dataset. */
int parfsi_hdf5_describe(int64_t file, const char *name, int *type, shape *size)
{
    hid_t dataset = H5Dopen2(file, name, H5P_DEFAULT);
    hid_t space = H5Dget_space(dataset);
    hsize_t axes[H5S_MAX_RANK] = {0};
    int count = H5Sget_simple_extent_dims(space, axes, NULL);
    *size = (shape){(int64_t)axes[0], (int64_t)axes[1]};
    *type = code_of(H5Dget_type(dataset));
    return (count == 1 || count == 2 ? 0 : -1) | H5Sclose(space) | H5Dclose(dataset);
}

/* Writes or reads a run of whole rows, which may be empty. In a file of several ranks it is one collective transfer,
 * unless that would need a lock that cannot be had. */
int parfsi_hdf5_transfer(int64_t file, const char *name, int type, int64_t first, shape size, void *values, int write)
{
    hid_t transfer = H5Pcreate(H5P_DATASET_XFER);
    if (is_parallel(file) && !(write && lacks_locks)) {
        H5Pset_dxpl_mpio(transfer, H5FD_MPIO_COLLECTIVE);
    }
    hid_t dataset = H5Dopen2(file, name, H5P_DEFAULT);
    hid_t held = type_of(type);
    hid_t here = select_block(space_of(size), 0, 0, size);
    hid_t there = select_block(H5Dget_space(dataset), first, 0, size);
    void *buffer = values ? values : &(double){0};
    int status = H5Sget_simple_extent_npoints(there) == 0 ? 0
                 : write                                  ? H5Dwrite(dataset, held, here, there, transfer, buffer)
                                                          : H5Dread(dataset, held, here, there, transfer, buffer);
    return status | H5Sclose(there) | H5Sclose(here) | H5Tclose(held) | H5Dclose(dataset) | H5Pclose(transfer);
}

/* Text ends in a zero. It is stored with a free length, which h5py gives as a str, wherever HDF5 allows: not in parallel. */
int parfsi_hdf5_set_attribute(int64_t file, const char *object, const char *name, int type, const void *value)
{
    int free_length = type > 0 && !is_parallel(file);
    hid_t stored = free_length ? text_type(H5T_VARIABLE) : type_of(type);
    hid_t space = H5Screate(H5S_SCALAR);
    hid_t owner = H5Oopen(file, object, H5P_DEFAULT);
    hid_t attribute = H5Acreate2(owner, name, stored, space, H5P_DEFAULT, H5P_DEFAULT);
    int status = H5Awrite(attribute, stored, free_length ? (const void *)&value : value);
    status |= H5Aclose(attribute);
    return status | H5Oclose(owner) | H5Sclose(space) | H5Tclose(stored);
}

int parfsi_hdf5_has_attribute(int64_t file, const char *object, const char *name)
{
    return H5Aexists_by_name(file, object, name, H5P_DEFAULT);
}

/* Gives the size of a single value of fixed length, and the value too unless there is nowhere to put it. */
int parfsi_hdf5_get_attribute(int64_t file, const char *object, const char *name, int type, void *value)
{
    hid_t attribute = H5Aopen_by_name(file, object, name, H5P_DEFAULT, H5P_DEFAULT);
    hid_t space = H5Aget_space(attribute);
    hid_t held = type_of(type);
    int status = H5Sget_simple_extent_npoints(space) != 1 ? -1 : value ? H5Aread(attribute, held, value) : 0;
    int size = (int)H5Aget_storage_size(attribute);
    return (status | H5Tclose(held) | H5Sclose(space) | H5Aclose(attribute)) < 0 ? -1 : size;
}
