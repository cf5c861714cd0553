# Sets `hdf5` to the target of a parallel HDF5.
include(CheckSymbolExists)

set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 1.10.2 QUIET COMPONENTS C)
if(HDF5_FOUND)
    # The header is asked, since HDF5_IS_PARALLEL misreads an HDF5 that was itself built by CMake.
    set(CMAKE_REQUIRED_LIBRARIES HDF5::HDF5)
    unset(hdf5_is_parallel CACHE)
    check_symbol_exists(H5_HAVE_PARALLEL H5pubconf.h hdf5_is_parallel)
    unset(CMAKE_REQUIRED_LIBRARIES)
    if(hdf5_is_parallel)
        set(hdf5 HDF5::HDF5)
        return()
    endif()
endif()

set(wanted "ParFsi needs a parallel HDF5, 1.10.2 or later")
if(HDF5_ROOT OR NOT "$ENV{HDF5_ROOT}" STREQUAL "")
    message(FATAL_ERROR "${wanted}, and HDF5_ROOT holds none. Set it anew, and delete build/.")
endif()

# Debian's. CMake asks HDF5's compiler wrapper, which fails in a folder whose name has a space.
pkg_search_module(PARALLEL_HDF5 IMPORTED_TARGET hdf5-openmpi hdf5-mpich)
set(hdf5 PkgConfig::PARALLEL_HDF5)
if(NOT PARALLEL_HDF5_FOUND)
    message(FATAL_ERROR "${wanted}, and none was found. Load its module, or set HDF5_ROOT.")
elseif(HDF5_C_COMPILER_EXECUTABLE AND NOT HDF5_C_COMPILER_EXECUTABLE MATCHES "^(/usr)?/bin/")
    message(WARNING "${wanted}, and ${HDF5_C_COMPILER_EXECUTABLE} gave none. The one in ${PARALLEL_HDF5_LIBRARY_DIRS} is used.")
endif()
