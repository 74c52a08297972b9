#!/bin/sh
# One shard of a batch per task of a Slurm job array. The array must run from 0 without gaps.
#
#   sbatch slurm.sbatch ./edges photos results
#   sbatch --array=0-63 --cpus-per-task=8 slurm.sbatch ./edges photos results
#
# The program and both folders must be on storage that every node sees.
# To finish an interrupted job, submit it again.

#SBATCH --job-name=vsc2rs-batch
#SBATCH --array=0-3
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00

set -eu
program=$1 photos=$2 results=$3
shift 3

# Where Slurm does not confine a task to its cores, this keeps it to its share.
export RAYON_NUM_THREADS="$SLURM_CPUS_PER_TASK"
exec "$program" --each "$photos" --out-dir "$results" --skip-existing \
    --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" "$@"
