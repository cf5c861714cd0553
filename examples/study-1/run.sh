#!/usr/bin/env bash
# All of study 1. Usage: [LAUNCH="mpiexec -n 2"] run.sh [FOLDER] [OPTIONS]
# shellcheck source=../sweeps.sh
source "$(dirname "$(readlink -f "$0")")/../sweeps.sh"

for name in case scale symmetry mesh cfl; do
    solve sweep "$name"
done
solve run pressure
echo "Open $results/*/report.html"
