#!/usr/bin/env bash
# One task of a sweep's job array, which runs its share of the points:  jobs/submit --array=1-8 sweep CASE [OPTIONS]
#SBATCH --job-name=parfsi-sweep
#SBATCH --output=parfsi-%A_%a.log
#SBATCH --open-mode=append
#SBATCH --requeue
#SBATCH --signal=B:USR1@180
set -eo pipefail

# SLURM runs a copy of this script, but remembers the command that was submitted.
if [[ -z ${PARFSI_JOBS:-} ]]; then
    original=$(squeue --noheader --jobs "$SLURM_JOB_ID" --format %o)
    PARFSI_JOBS=${original%%/sweep.sbatch*}
fi
# shellcheck source=common.sh
source "$PARFSI_JOBS/common.sh"

run_until_done sweep "$@"
