# shellcheck shell=bash
# What each task of build.sh needs. Debian's packages are installed; elsewhere, what is missing is named.

declare -A packages=(
    [build]="cmake make gcc libc6-dev pkg-config openmpi-bin libopenmpi-dev libpetsc-real-dev libhdf5-openmpi-dev
             libslepc-real-dev libmetis-dev libopenblas0-serial gmsh"
    [example]=""
    [test]="python3-h5py python3-scipy libdouble-conversion3 libxml2 python3-matplotlib chromium python3-meshio meshio-tools"
    [bench]="time"
    [lint]="git shellcheck clang-format clang-tidy mypy flake8"
    [package]="dpkg-dev file"
    [validate]="git slurm-wlm munge"
)

# The libraries are left to CMake, which knows where sites keep them. Building needs no mpiexec, which some sites lack.
declare -A programs=(
    [build]="cmake pkg-config gmsh"
    [example]="mpiexec"
    [test]="mpiexec python3"
    [bench]="mpiexec"
    [lint]="git shellcheck clang-format clang-tidy"
    [package]=""
    [validate]="git sbatch"
)

install_packages() {
    local package missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) =~ (^|$'\n')installed ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || apt=(sudo "${apt[@]}")
    echo "Installing ${missing[*]}"
    # One unreachable source fails the update, though the others may hold all that is needed.
    "${apt[@]}" update || true
    "${apt[@]}" install -y --no-install-recommends "${missing[@]}" </dev/null >/dev/null ||
        echo "build.sh: could not install ${missing[*]}. Going on with what this system has." >&2
}

# Takes names of groups, and ends the script if a program of theirs is still missing.
require() {
    local group program names wanted=() missing=()
    if [[ -z ${PARFSI_NO_APT:-} ]] && command -v apt-get >/dev/null; then
        for group; do
            read -rd '' -a names <<<"${packages[$group]}" || true
            wanted+=("${names[@]}")
        done
        install_packages "${wanted[@]}"
    fi
    [[ $(dotnet --list-sdks 2>/dev/null) =~ (^|$'\n')[1-9][0-9]\. ]] ||
        missing+=("the .NET SDK, 10 or later (https://dotnet.microsoft.com/download)")
    for group; do
        for program in ${programs[$group]}; do
            [[ $program != gmsh ]] || program=${PARFSI_GMSH:-gmsh}
            command -v "$program" >/dev/null || missing+=("$program")
        done
    done
    ((${#missing[@]})) || return 0
    echo "build.sh: install these, or load their modules, so that they are on PATH (see docs/cluster.md):" >&2
    printf '  %s\n' "${missing[@]}" >&2
    exit 1
}

# The tests open results with ParaView's readers, which Debian's VTK lacks. Installing ParaView would remove that VTK, so
# its libraries are only unpacked. Where that fails, those tests are skipped.
unpack_paraview() {
    [[ -z ${PARFSI_NO_APT:-} && ! -d build/paraview ]] && command -v apt-get >/dev/null || return 0
    local archive
    rm -rf build/paraview.part && mkdir -p build/paraview.part
    if (cd build/paraview.part && apt-get -qq download paraview python3-paraview 2>/dev/null); then
        for archive in build/paraview.part/*.deb; do
            dpkg-deb --fsys-tarfile "$archive" | tar -x -C build/paraview.part --wildcards './usr/lib/*' && rm "$archive"
        done
        mv build/paraview.part build/paraview
    else
        echo "build.sh: could not download ParaView. The tests that need its readers will be skipped." >&2
    fi
}
