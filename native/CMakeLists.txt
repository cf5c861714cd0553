# One small library for each dependency, so that a command loads only what it uses.
find_package(PkgConfig REQUIRED)
find_package(MPI REQUIRED COMPONENTS C)
pkg_search_module(PETSC REQUIRED IMPORTED_TARGET PETSc petsc)
if(PETSC_VERSION VERSION_LESS 3.17)
    message(FATAL_ERROR "ParFsi needs PETSc 3.17 or later, and the one in ${PETSC_PREFIX} is ${PETSC_VERSION}.")
endif()
include(${PROJECT_SOURCE_DIR}/cmake/ParallelHdf5.cmake)
find_path(METIS_INCLUDE_DIR metis.h REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)

# A call that a library has dropped must fail the build, not the first solve.
set(CMAKE_C_STANDARD 11)
add_compile_options(-Wall -Wextra -Werror=implicit-function-declaration)
add_link_options(LINKER:--no-undefined)

add_custom_target(native)

function(parfsi_library name)
    add_library(parfsi_${name} SHARED parfsi_${name}.c)
    target_link_libraries(parfsi_${name} PRIVATE ${ARGN})
    set_target_properties(parfsi_${name} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_SOURCE_DIR}/build/native)
    add_dependencies(native parfsi_${name})
endfunction()

parfsi_library(mpi MPI::MPI_C)
parfsi_library(mpiio MPI::MPI_C ${CMAKE_DL_LIBS})
target_compile_definitions(parfsi_mpiio PRIVATE _GNU_SOURCE)
parfsi_library(hdf5 ${hdf5} MPI::MPI_C)
target_compile_definitions(parfsi_hdf5 PRIVATE _GNU_SOURCE)
parfsi_library(metis ${METIS_LIBRARY})
target_include_directories(parfsi_metis PRIVATE ${METIS_INCLUDE_DIR})
parfsi_library(petsc PkgConfig::PETSC MPI::MPI_C ${CMAKE_DL_LIBS})
target_sources(parfsi_petsc PRIVATE parfsi_blas.c parfsi_lapack.c)
target_compile_definitions(parfsi_petsc PRIVATE _GNU_SOURCE)

# Only the modes of a wake need SLEPc, so a site without it still gets the rest.
pkg_search_module(SLEPC IMPORTED_TARGET SLEPc slepc)
if(SLEPC_FOUND)
    parfsi_library(slepc PkgConfig::SLEPC PkgConfig::PETSC MPI::MPI_C)
else()
    file(REMOVE ${PROJECT_SOURCE_DIR}/build/native/libparfsi_slepc.so ${PROJECT_SOURCE_DIR}/build/bin/libparfsi_slepc.so)
    message(WARNING "pkg-config finds no SLEPc, so ParFsi will not tell whether a steady flow sheds vortices.")
endif()

add_executable(parfsi_host parfsi_host.c)
target_link_libraries(parfsi_host PRIVATE ${CMAKE_DL_LIBS})
