# shellcheck shell=bash
# What each task of build.sh needs. Debian's packages are installed; elsewhere, what is missing is named.

declare -A packages=(
    [build]="cmake make gcc libc6-dev pkg-config openmpi-bin libopenmpi-dev libpetsc-real-dev libhdf5-openmpi-dev
             libmetis-dev libopenblas0-serial gmsh"
    [test]="python3-h5py python3-vtk9 python3-matplotlib chromium"
    [lint]="git shellcheck clang-format clang-tidy mypy flake8"
    [package]="dpkg-dev file"
    [validate]="git slurm-wlm munge"
)

# The libraries are left to CMake, which knows where sites keep them.
declare -A programs=(
    [build]="cmake pkg-config mpiexec gmsh"
    [test]="python3"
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
            command -v "$program" >/dev/null || missing+=("$program")
        done
    done
    ((${#missing[@]})) || return 0
    echo "build.sh: install these, or load their modules, so that they are on PATH (see docs/cluster.md):" >&2
    printf '  %s\n' "${missing[@]}" >&2
    exit 1
}
