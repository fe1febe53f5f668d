#!/usr/bin/env bash
# A long run that outlives the queue's time limit: sbatch run.sh CASE DIRECTORY
#SBATCH --ntasks=32 --time=24:00:00 --requeue --open-mode=append

status=0
srun teplo run "$1" -o "$2" --resume --wall-time "${WALL_TIME:-23:45:00}" || status=$?
# 3 is a stop with a checkpoint.
if ((status == 3)); then exec scontrol requeue "$SLURM_JOB_ID"; fi
exit "$status"
