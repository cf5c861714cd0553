/* The program `parfsi`: it starts the .NET runtime that lies beside it. .NET's own host would do, but that it links the
 * system's C++ library. A process has only one of those, and a site's PETSc or MPI may need a newer one. */
#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef int (*Start)(int count, char **arguments, const char *host, const char *runtime, const char *assembly);

/* The text lasts until the next call. */
static const char *beside(const char *folder, const char *name)
{
    static char path[2 * PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    return path;
}

int main(int count, char **arguments)
{
    static char host[PATH_MAX];
    static char folder[PATH_MAX];
    if (!realpath("/proc/self/exe", host)) {
        perror("error: parfsi cannot find its own folder");
        return EXIT_FAILURE;
    }
    (void)snprintf(folder, sizeof folder, "%.*s", (int)(strrchr(host, '/') - host), host);

    /* The build makes these links where they are needed: see cmake/SiteLibraries.cmake. */
    dlopen(beside(folder, "site/libgcc_s.so.1"), RTLD_LAZY);
    dlopen(beside(folder, "site/libstdc++.so.6"), RTLD_LAZY);

    void *runtime = dlopen(beside(folder, "libhostfxr.so"), RTLD_LAZY);
    Start start = runtime ? (Start)dlsym(runtime, "hostfxr_main_startupinfo") : NULL;
    if (!start) {
        (void)fprintf(stderr, "error: %s. Build or install ParFsi again.\n", dlerror());
        return EXIT_FAILURE;
    }
    return start(count, arguments, host, folder, beside(folder, "parfsi.dll"));
}
