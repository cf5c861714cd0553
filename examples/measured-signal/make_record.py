#!/usr/bin/env python3
"""Prints a synthetic record of a shaken tube, with known coefficients and the faults of a real one. Nothing is measured."""

import math
import random

MASS, DAMPING = 1.25, 0.025
DIAMETER, LENGTH, DENSITY, TUBE_MASS = 0.03, 0.3, 1000.0, 0.4
AMPLITUDE, OMEGA = 0.003, 2 * math.pi * 19.87
DISPLACED = DENSITY * math.pi * DIAMETER**2 / 4 * LENGTH
PEAK = (DISPLACED * MASS + TUBE_MASS) * OMEGA**2 * AMPLITUDE

noise = random.Random(1)
print(f"Synthetic record: m = {MASS} and c = {DAMPING}\n\nTime (s);Displacement (mm);Force (N)")
for row in range(20_000):
    time = row / 10_000
    displacement = AMPLITUDE * (math.sin(OMEGA * time) + noise.gauss(0, 0.01))
    force = PEAK * math.sin(OMEGA * time) - DISPLACED * DAMPING * OMEGA**2 * AMPLITUDE * math.cos(OMEGA * time)
    mains, harmonic, drift = 0.3 * math.sin(2 * math.pi * 50 * time), 0.02 * math.sin(3 * OMEGA * time), 0.1 + 0.1 * time
    force += PEAK * (mains + harmonic + drift + noise.gauss(0, 0.01))
    print(f"{time:.4f};{1000 * displacement:.4f};{force:.4f}".replace(".", ","))
