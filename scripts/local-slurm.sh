#!/usr/bin/env bash
# Runs a command with a one-node SLURM of its own on localhost, to try the job scripts without a cluster:
#
#     scripts/local-slurm.sh bash
#
# The daemons have their own key, ports and folder, touch nothing of the system's SLURM, and end with the command.
set -euo pipefail
(($#)) || {
    echo "Usage: $0 COMMAND [ARGUMENTS]" >&2
    exit 2
}
PATH=$PATH:/usr/sbin
for daemon in munged slurmctld slurmd; do
    command -v "$daemon" >/dev/null || {
        echo "$daemon is missing: install slurm-wlm and munge" >&2
        exit 1
    }
done

# Not under TMPDIR: the path of a socket must be short, and munged wants others to be able to reach it.
folder=$(mktemp -d /tmp/parfsi-slurm.XXXXXX)
chmod 755 "$folder"
daemons=()
export SLURM_CONF=$folder/slurm.conf

# Waits up to a number of seconds for a command to succeed.
await() {
    local deadline=$((SECONDS + $1))
    until "${@:2}" &>/dev/null; do
        ((SECONDS < deadline)) || return 1
        sleep 0.2
    done
}

is_idle() { [[ $(sinfo --noheader --format %T) == idle ]]; }
is_empty() { [[ -z $(squeue --noheader) ]]; }

stop() {
    local index
    if [[ -n ${ready:-} ]]; then
        scancel --partition local || true
        await 30 is_empty || true
    fi
    for ((index = ${#daemons[@]} - 1; index >= 0; index--)); do
        kill "${daemons[index]}" 2>/dev/null || true
        wait "${daemons[index]}" || true
    done
    rm -rf "$folder"
}
trap stop EXIT

start() {
    "$@" </dev/null &>"$folder/$1.log" &
    daemons+=($!)
}

fail() {
    tail -n 20 "$folder"/*.log >&2
    echo "$1 did not start" >&2
    exit 1
}

# Two ports that nothing uses, below those that the kernel hands out.
port=$((20000 + RANDOM % 10000))
while grep -qsE ":($(printf '%04X|%04X' "$port" $((port + 1)))) " /proc/net/tcp /proc/net/tcp6; do port=$((port + 2)); done

# The node claims two cores even where there is one, so that the jobs on two ranks can be tried.
cat >"$SLURM_CONF" <<END
ClusterName=parfsi
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/munge
AuthInfo=socket=$folder/munge.socket,cred_expire=10
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
TmpFS=$folder
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=pmix
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=$(($(nproc) > 2 ? $(nproc) : 2))
PartitionName=local Nodes=localhost Default=YES State=UP
END
mkdir "$folder/state" "$folder/spool"
(umask 077 && head -c 128 /dev/urandom >"$folder/munge.key")

# The variables of a surrounding job would lead the commands astray.
for name in "${!SLURM_@}" "${!SBATCH_@}"; do
    [[ $name == SLURM_CONF ]] || unset "$name"
done

start munged --foreground --origin 127.0.0.1 --socket "$folder/munge.socket" --key-file "$folder/munge.key" \
    --pid-file "$folder/munged.pid" --seed-file "$folder/munged.seed"
await 20 test -S "$folder/munge.socket" || fail munged
start slurmctld -D
start slurmd -D -N localhost
await 60 is_idle || fail SLURM
ready=1

"$@"
