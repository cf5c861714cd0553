#!/usr/bin/env bash
# Runs every check, even after one has failed. `./build.sh lint` installs the tools and configures CMake first.
set -uo pipefail
cd "$(dirname "$0")/.." || exit
failed=()

check() {
    echo "== $1"
    "${@:2}" || failed+=("$1")
}

# Runs a command on the project's files that match the patterns before "--", if there are any.
on_files() {
    local patterns=()
    while [[ $1 != -- ]]; do
        patterns+=("$1")
        shift
    done
    git ls-files -z --cached --others --exclude-standard -- "${patterns[@]}" | xargs -0 --no-run-if-empty "${@:2}"
}

# dotnet format leaves long lines alone. The locale makes grep count characters, not bytes.
short_lines() {
    ! LC_ALL=C.UTF-8 git grep --untracked -nE '^.{131}' -- '*.cs'
}

check "C# lines of at most 130 columns" short_lines
check "C# analyzers" dotnet build ParFsi.sln --no-incremental -p:Lint=true -v quiet
check "C# format" dotnet format ParFsi.sln --verify-no-changes --no-restore
check "C format" on_files '*.c' '*.h' -- clang-format --dry-run --Werror
check "C analyzers" on_files '*.c' -- clang-tidy --quiet -p build/cmake
check "shell" on_files '*.sh' '*.sbatch' .ci/run jobs/submit jobs/bundle-scaling -- shellcheck --external-sources --source-path=SCRIPTDIR
check "Python style" on_files '*.py' -- flake8 --max-line-length 130
check "Python types" on_files '*.py' -- -n 1 mypy --strict --ignore-missing-imports --cache-dir build/mypy

((${#failed[@]} == 0)) || {
    printf 'lint failed: %s\n' "${failed[@]}" >&2
    exit 1
}
