#!/usr/bin/env bash
# Writes the archive of what a release stores: tests/Compatibility/pin.sh PATH/TO/ITS/parfsi VERSION.tar.gz
# Run it once for each release, and never write an archive again.
set -euo pipefail
parfsi=$(realpath "$1") archive=$(realpath -m "$2") cases=$(realpath "$(dirname "$0")/cases")

# Results name their mesh files by full paths, so the folder is one that tells nothing of whoever ran this.
mkdir /tmp/pinned
trap 'rm -rf /tmp/pinned' EXIT
cd /tmp/pinned
cp -r "$cases" cases

# Stores a run as NAME, and the forces of its extension by a longer duration as NAME-extended.csv. Those are solved
# tightly, so that they hold on any number of ranks.
pin() {
    local name=$1 ranks=$2 duration=$3
    mpiexec -n "$ranks" "$parfsi" run "cases/$name.toml" -o "$name" "${@:4}" </dev/null || (($? == 75))
    cp -r "$name" extended
    "$parfsi" run "cases/$name.toml" -o extended --resume --set "$duration" -- -ksp_rtol 1e-9
    mv extended/forces.csv "$name-extended.csv"
    rm -r extended
}

pin oscillating 1 time.steps=40
pin multigrid 2 time.steps=24
pin fve 1 time.steps=40
pin fve-multigrid 2 time.steps=24
pin spring 2 time.steps=30
pin formula 1 time.end=0.06
pin inflow 1 time.steps=26
pin fve-inflow 1 time.steps=26
pin steady 1 time.steady=true
pin slow-ramp 1 time.steps=12 --wall-time 0.01
pin one-column 1 time.steps=18
pin bending 1 time.steps=11
pin spheres 1 time.steps=11
pin mesh-file 2 time.steps=20
pin script 1 time.steps=20

"$parfsi" matrix cases/matrix.toml -o matrix
"$parfsi" sweep cases/sweep.toml -o sweep
"$parfsi" mesh cases/oscillating.toml -o mesh
"$parfsi" scaling cases/oscillating.toml -o scaling --ranks 1 --series strong --steps 3 --project 4
"$parfsi" run cases/oscillating.toml -o record --set time.steps= --set time.periods=6
"$parfsi" fit record/forces.csv -o fit --diameter 0.03 --length 1 --density 1000

# The tests draw the reports again.
find . -name report.html -delete
rm -r record cases
tar --sort=name --owner=0 --group=0 --numeric-owner -cf - -- * | gzip -9n >"$archive"
