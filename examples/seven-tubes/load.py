import sys

import h5py
import numpy as np

with h5py.File(f"{sys.argv[1]}/results.h5") as results:
    matrices = results["matrices/10Hz"]
    labels = list(matrices["labels"].asstr())
    mass, damping = matrices["mass_si"][:], matrices["damping_si"][:]

force, motion = labels.index("t1.x"), labels.index("t0.x")
print(f"t0 on t1: {mass[force, motion]:.4f} kg/m, {damping[force, motion]:.3f} kg/m/s")
print(f"largest effective mass: {np.linalg.eigvals(mass).real.max():.3f} kg/m")
