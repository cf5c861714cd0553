# shellcheck shell=bash
# What the job scripts share. They set PARFSI_JOBS to this folder first.

# shellcheck source=site.sh
source "$PARFSI_JOBS/site.sh"
# shellcheck source=/dev/null
[[ -z ${PARFSI_SITE:-} ]] || source "$PARFSI_SITE"

find_program() {
    local candidate
    for candidate in "$PARFSI_JOBS/../build/bin/parfsi" "$PARFSI_JOBS/../../../bin/parfsi"; do
        [[ -n $program || ! -x $candidate ]] || program=$candidate
    done
    program=${program:-parfsi}
}
find_program

# Runs parfsi on the job's ranks and hands it SLURM's warning. Sets `status`, `warned` and `cancelled`.
launch() {
    local child=
    warned='' cancelled=''
    trap 'warned=1; [[ -z $child ]] || kill -USR1 "$child" 2>/dev/null || true' USR1
    # The ranks get SIGTERM from SLURM itself. Ending before them would cut their checkpoint short.
    trap 'cancelled=1' TERM
    "${launcher[@]}" "$program" "$@" </dev/null &
    child=$!
    # A signal ends a wait early.
    while kill -0 "$child" 2>/dev/null; do wait "$child" || true; done
    wait "$child" && status=0 || status=$?
}

# Runs `parfsi COMMAND ARGUMENTS` from its last checkpoint, and puts the job back in the queue if it stopped early.
run_until_done() {
    local command=$1 restarts=${SLURM_RESTART_COUNT:-0} start=--resume argument arguments=()
    for argument in "${@:2}"; do
        if [[ $argument == --overwrite ]]; then
            # Only the first start may discard results.
            ((restarts > 0)) || start=--overwrite
        elif [[ $argument != --resume ]]; then
            arguments+=("$argument")
        fi
    done
    load_modules
    launch "$command" "$start" "${arguments[@]}"

    # A warning that comes while the program is starting kills it, so that counts as an early stop too.
    [[ -z $cancelled && ($status == 75 || ($status != 0 && -n $warned)) ]] || exit "$status"
    if ((restarts >= max_requeues)); then
        echo "Not done after $restarts requeues. Submit it again, without --overwrite, to go on." >&2
        exit 75
    fi
    echo "Stopped early: requeueing job $SLURM_JOB_ID."
    # SLURM_JOB_ID of an array's last task stands for the whole array.
    scontrol requeue "${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}"
}
