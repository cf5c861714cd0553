#!/usr/bin/env bash
# Writes the tables and plots of a scaling study. `parfsi scaling --submit` queues it behind the points, through submit.
#SBATCH --job-name=parfsi-gather
#SBATCH --output=parfsi-%j.log
set -eo pipefail

# shellcheck source=common.sh
source "${PARFSI_JOBS:?queue this with jobs/submit}/common.sh"

load_modules
exec "$program" scaling --gather "$@"
