#!/bin/bash
# Runs both examples for real, and compares their results with those of one plain batch.
#
#   apt-get install slurmctld slurmd slurm-client munge parallel iproute2
#   sudo examples/cluster/try.sh path/to/vsc2rs
#
# Slurm runs as a single node with a throwaway configuration, in namespaces of its own: its only
# network is a private loopback, and its daemons end with this script.

set -euo pipefail
here=$(dirname "$(realpath "$0")")

make_photos() {
    mkdir -p photos/{spring,"late summer"}
    for number in $(seq 20); do
        for folder in photos/*/; do
            { printf 'P6 64 48 255\n'; head -c $((64 * 48 * 3)) /dev/urandom; } >"$folder/$number.ppm"
        done
    done
}

start_slurm() {
    hostname localhost
    ip link set lo up
    # Slurm's look-ups fail on a host whose only address is 127.0.0.1.
    ip address add 127.0.0.2/8 dev lo
    mkdir slurm
    export SLURM_CONF=$PWD/slurm/slurm.conf
    cat >"$SLURM_CONF" <<END
ClusterName=trial
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$PWD/slurm/munge.socket
StateSaveLocation=$PWD/slurm/state
SlurmdSpoolDir=$PWD/slurm/spool
SlurmctldPidFile=$PWD/slurm/slurmctld.pid
SlurmdPidFile=$PWD/slurm/slurmd.pid
SlurmctldLogFile=$PWD/slurm/slurmctld.log
SlurmdLogFile=$PWD/slurm/slurmd.log
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=localhost Default=YES State=UP
END
    mungekey --keyfile slurm/munge.key
    munged --force --key-file "$PWD/slurm/munge.key" --socket "$PWD/slurm/munge.socket" \
        --pid-file "$PWD/slurm/munged.pid" --log-file "$PWD/slurm/munged.log" \
        --seed-file "$PWD/slurm/munged.seed"
    slurmctld
    slurmd
}

if [[ ${1:-} == --inside-namespaces ]]; then
    start_slurm
    timeout 180 sbatch --wait "$here/slurm.sbatch" ./edges photos by-slurm --format png ||
        { tail slurm/*.log slurm-*.out; exit 1; }
    exit
fi

vsc2rs=$(realpath "$(command -v "${1:-vsc2rs}")")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
make_photos
"$vsc2rs" build "$here/edges.vsc" -o edges
./edges --each photos --out-dir expected --format png

parallel --version | sed -n 1p
"$here/parallel.sh" ./edges photos by-parallel --format png
diff -r expected by-parallel

unshare --net --uts --pid --fork --kill-child --mount-proc "$here/try.sh" --inside-namespaces
dpkg-query --show slurmctld
grep '' slurm-*.out
diff -r expected by-slurm
echo "Both examples gave the same $(find expected -type f | wc -l) files as one batch."
