#!/usr/bin/env bash
# Runs a study under a private Slurm on this machine, kills one shard, and compares the rows with those of a whole run.
# Needs root, and Debian's slurmctld, slurmd, slurm-client and munge. The daemons listen on loopback only.
set -euo pipefail

# Slurm listens at the address of the host's name, so it gets a name of its own.
if [ "$(hostname)" != localhost ]; then
  exec unshare --uts bash -c 'hostname localhost && exec bash "$0"' "$0"
fi

home=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
chmod 755 "$work"
# Without this, Slurm's commands would look for a controller by DNS.
export SLURM_CONF=$work/slurm.conf

stop() {
  kill $(jobs -p) 2>/dev/null || true
  wait
  rm -rf "$work"
}
trap stop EXIT

mkdir "$work/state" "$work/spool"
cat >"$SLURM_CONF" <<CONF
ClusterName=phdmd
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=localhost Default=YES
CONF

(umask 077 && head -c 1024 /dev/urandom >"$work/munge.key")
munged --foreground --key-file="$work/munge.key" --socket="$work/munge.socket" --pid-file="$work/munge.pid" \
  --seed-file="$work/munge.seed" 2>"$work/munged.log" &

# Waits up to five minutes for a condition.
await() {
  for _ in $(seq 1500); do
    if eval "$1" 2>/dev/null; then return; fi
    sleep 0.2
  done
  tail "$work"/*.log >&2
  echo "error: this did not come true: $1" >&2
  exit 1
}

await '[ -S "$work/munge.socket" ]'
slurmctld -D >"$work/slurmctld.log" 2>&1 &
slurmd -D >"$work/slurmd.log" 2>&1 &
await '[ "$(sinfo --noheader --format=%t)" = idle ]'
if ss -Hltn '( sport = 16817 or sport = 16818 )' | grep -v ' 127.0.0.1:'; then
  echo "error: a daemon listens beyond loopback" >&2
  exit 1
fi

study=("$home/experiments/configs/paper/mimo-msd.yaml" --set 'sweep.order={from: 2, to: 60, by: 2}')
"$home/phdmd" run "${study[@]}" --out "$work/whole" >/dev/null 2>&1
"$home/phdmd" submit "${study[@]}" --out "$work/sharded" --shards 4 | tee "$work/submitted"
array=$(sed -n 's/^Shards: job \([0-9]*\).*/\1/p' "$work/submitted")

await 'ls "$work"/sharded/.phdmd/shards/*-2-of-4/.phdmd/cases/*.json >/dev/null'
scancel --full --signal=KILL "${array}_2"
await '[ -z "$(squeue --noheader)" ]'
grep -h -E 'shard [0-9]|already done|^error' "$work"/sharded/.phdmd/slurm/*.log

python3 - "$work" <<'PYTHON'
import csv, sys

whole, sharded = (
    [dict(row, fit_seconds="") for row in csv.DictReader(open(f"{sys.argv[1]}/{name}/results.csv", encoding="utf-8"))]
    for name in ("whole", "sharded")
)
if not whole or whole != sharded:
    sys.exit("error: the rows differ")
print(f"All {len(whole)} rows are those of the whole run, to the last digit.")
PYTHON
