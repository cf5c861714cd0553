# shellcheck shell=bash disable=SC2034
# Everything that differs from one cluster to another. Change it here, or put your changes in a file of your own and
# name that in PARFSI_SITE: it is read after this one.

# Given to every sbatch, such as (--account=fsi --partition=cpu --time=12:00:00). Options given to submit win.
sbatch_options=(--time=01:00:00)

# Added for the points of a scaling study, whose times mean little on a shared node.
scaling_options=(--exclusive)

# Starts the ranks of a job: srun, perhaps with --mpi=pmix, or (mpiexec). Once one rank has ended, the rest get a minute.
launcher=(srun --wait=60)

# Seconds before the time limit at which a run is asked to stop. It must cover a time step and a checkpoint.
warning_seconds=180

# A job that is still not done after so many requeues stops, and can be submitted again.
max_requeues=100

# The program. By default the one that these scripts were built or installed with, or else the one on PATH.
program=${PARFSI_PROGRAM:-}

# Runs at the start of every job.
load_modules() {
    : # module load openmpi petsc slepc hdf5 metis gmsh
}
