#!/usr/bin/env bash
# One search for onsets, which requeues itself until it is done:  jobs/submit --ntasks=8 stability CASE [OPTIONS]
#SBATCH --job-name=parfsi-stability
#SBATCH --output=parfsi-%j.log
#SBATCH --open-mode=append
#SBATCH --requeue
#SBATCH --signal=B:USR1@180
set -eo pipefail

# SLURM runs a copy of this script, but remembers the command that was submitted.
if [[ -z ${PARFSI_JOBS:-} ]]; then
    original=$(squeue --noheader --jobs "$SLURM_JOB_ID" --format %o)
    PARFSI_JOBS=${original%%/stability.sbatch*}
fi
# shellcheck source=common.sh
source "$PARFSI_JOBS/common.sh"

run_until_done stability "$@"
