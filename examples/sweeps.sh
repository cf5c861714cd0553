# shellcheck shell=bash
# What the scripts of the two studies share. Each takes a result folder, and then options for every parfsi command.
#   PARFSI   the program: by default this checkout's, or else the one on the PATH
#   LAUNCH   what starts it, such as "mpiexec -n 2" or "srun": by default nothing, which is one rank
set -euo pipefail

cases=$(dirname "$(readlink -f "$0")")
results=$(basename "$cases")
if [[ $# -gt 0 && $1 != -* ]]; then
    results=$1
    shift
fi
options=("$@")
read -ra launch <<<"${LAUNCH:-}"
if [[ -z ${PARFSI:-} ]]; then
    PARFSI=$cases/../../build/bin/parfsi
    [[ -x $PARFSI ]] || PARFSI=parfsi
fi

# Takes a command and a case's name. A study that was cut short goes on where it stopped, unless told to --overwrite.
solve() {
    local resume=(--resume)
    [[ " ${options[*]} " != *" --overwrite "* ]] || resume=()
    printf '\n== %s\n' "$2"
    "${launch[@]}" "$PARFSI" "$1" "$cases/$2.toml" -o "$results/$2" "${resume[@]}" "${options[@]}"
}
