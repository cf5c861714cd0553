#!/usr/bin/env bash
# Builds, tests and installs ParFsi. CMake does the building; this script gets its prerequisites and gives the tasks names.
set -euo pipefail

usage() {
    cat <<'END'
Usage: ./build.sh [TASK]

  (none)             build build/bin/parfsi
  example            run the coaxial cylinders on two ranks
  test [FILTER]      run the tests, or those whose names contain FILTER
  validate [FILTER]  run the long comparisons with references, SLURM, the packages and conda-forge, and print their tables
  bench [ARGS]       run the benchmarks; --help lists them
  lint               check the format of all sources, and run the analyzers
  install PREFIX     install PREFIX/bin/parfsi, with the jobs, examples and docs
  package            write a .deb and a tarball to build/packages

  CMAKE_ARGS         options for CMake, such as -DMETIS_ROOT=/opt/metis
  PARFSI_NO_APT=1    install no Debian packages: the site's own libraries are to be used
END
}

caller=$PWD
cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")"
source scripts/prerequisites.sh

# No compiler or MSBuild server may outlive this script: login nodes are shared.
export MSBUILDDISABLENODEREUSE=1 UseSharedCompilation=false DOTNET_CLI_USE_MSBUILD_SERVER=0
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1 DOTNET_CLI_UI_LANGUAGE=en MSBUILDTERMINALLOGGER=off
export PARFSI_PROGRAM=$PWD/build/bin/parfsi

# CMake refuses a cache that was made before the checkout moved.
configure() {
    local options
    read -ra options <<<"${CMAKE_ARGS:-}"
    grep -qsxF "CMAKE_HOME_DIRECTORY:INTERNAL=$PWD" build/cmake/CMakeCache.txt || rm -rf build/cmake build/dotnet
    cmake -S . -B build/cmake --log-level=WARNING "${options[@]}"
}

# Takes the groups of prerequisites that a task needs beside the build's own.
build() {
    require build "$@"
    configure
    cmake --build build/cmake
}

example() {
    # Open MPI refuses root, and more ranks than cores, unless told otherwise. Other MPIs ignore these.
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
    (($(nproc) > 1)) || export OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_hwloc_base_binding_policy=none
    mpiexec -n 2 build/bin/parfsi run examples/coaxial/case.toml -o build/example --overwrite </dev/null
}

# A filter that matches no test is an error, not a pass.
run_tests() {
    local category=$1 name=$2
    shift 2
    unpack_paraview
    dotnet test tests --filter "$category${name:+&FullyQualifiedName~$name}" "$@" -- RunConfiguration.TreatNoTestsAsError=true
}

refuse() {
    printf 'build.sh: %s\n\n' "$1" >&2
    usage >&2
    exit 2
}

task=${1:-build}
shift || true
case $task:$# in
    build:0) build ;;
    example:0)
        build example
        example
        ;;
    test:[01])
        build test
        run_tests 'Category!=Validation' "${1:-}"
        ;;
    validate:[01])
        build test package validate
        run_tests 'Category=Validation' "${1:-}" --logger 'console;verbosity=detailed'
        ;;
    bench:*)
        build bench
        dotnet run --project benchmarks -- "$@"
        ;;
    lint:0)
        require build lint
        configure
        scripts/lint.sh
        ;;
    install:1)
        [[ -n $1 ]] || refuse "PREFIX is empty"
        build
        cmake --install build/cmake --prefix "$(cd "$caller" && realpath -ms -- "$1")"
        ;;
    package:0)
        build package
        cpack --config build/cmake/CPackConfig.cmake
        ;;
    help:* | --help:* | -h:*) usage ;;
    install:0) refuse "install needs a PREFIX, such as ~/.local" ;;
    *) refuse "no such task: $task $*" ;;
esac
