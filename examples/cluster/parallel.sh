#!/bin/sh
# One shard of a batch per GNU parallel job.
#
#   ./parallel.sh ./edges photos results
#   SHARDS=16 PARALLEL='--sshlogin a,b --workdir .' ./parallel.sh ./edges photos results
#
# With several hosts, the program and both folders must be on storage that they all see.
# To finish an interrupted job, run it again.

set -eu
program=$1 photos=$2 results=$3
shift 3
shards=${SHARDS:-4}

# Each shard uses every core of its host, so a host takes one at a time.
seq 0 $((shards - 1)) | parallel --jobs 1 --quote --tag \
    "$program" --each "$photos" --out-dir "$results" --skip-existing --shard "{}/$shards" "$@"
