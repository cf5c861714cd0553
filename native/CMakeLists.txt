# One small library for each dependency, so that a command loads only what it uses.
find_package(PkgConfig REQUIRED)
find_package(MPI REQUIRED COMPONENTS C)
pkg_search_module(PETSC REQUIRED IMPORTED_TARGET PETSc petsc)
set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 1.10.2 REQUIRED COMPONENTS C)
find_path(METIS_INCLUDE_DIR metis.h REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)

add_custom_target(native)

function(parfsi_library name)
    add_library(parfsi_${name} SHARED parfsi_${name}.c)
    target_link_libraries(parfsi_${name} PRIVATE ${ARGN})
    target_compile_options(parfsi_${name} PRIVATE -Wall -Wextra)
    set_target_properties(parfsi_${name} PROPERTIES C_STANDARD 11 LIBRARY_OUTPUT_DIRECTORY ${PROJECT_SOURCE_DIR}/build/native)
    add_dependencies(native parfsi_${name})
endfunction()

parfsi_library(mpi MPI::MPI_C)
parfsi_library(hdf5 HDF5::HDF5 MPI::MPI_C)
parfsi_library(metis ${METIS_LIBRARY})
target_include_directories(parfsi_metis PRIVATE ${METIS_INCLUDE_DIR})
parfsi_library(petsc PkgConfig::PETSC MPI::MPI_C)
