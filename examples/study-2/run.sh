#!/usr/bin/env bash
# All of study 2. Usage: [LAUNCH="mpiexec -n 2"] run.sh [FOLDER] [OPTIONS]
# shellcheck source=../sweeps.sh
source "$(dirname "$(readlink -f "$0")")/../sweeps.sh"

solve sweep case
"$PARFSI" report "$results/case" --measured "$cases/measured.json"
solve sweep margins
solve sweep mesh
solve run pressure
echo "Open $results/*/report.html"
