#!/usr/bin/env python3
"""Plots the velocities at the probes of this example on those that Dütsch et al. measured, and prints how far apart they are."""

import argparse
import json
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

# The case's diameter and peak speed are 1, so its values are those of the measurements' axes.
PERIOD = 5.0
PHASES = (180, 210, 330)
LINES = (-0.6, 0.0, 0.6, 1.2)
HEIGHTS = np.arange(-10, 11) / 10


def computed(folder: Path, phase: int) -> dict[str, dict[tuple[float, float], float]]:
    """Each component of the velocity by place, at that phase of the last period. Probes inside the cylinder are left out."""
    series: NDArray[Any] = np.genfromtxt(folder / "forces.csv", delimiter=",", names=True, deletechars="")
    points = [probe["point"] for probe in json.loads((folder / "summary.json").read_text())["probes"]]
    time = (round(series["time"][-1] / PERIOD) - 1 + phase / 360) * PERIOD

    def at(column: str) -> float:
        return float(np.interp(time, series["time"], series[column]))

    wet = {(x, y): number for number, (x, y) in enumerate(points, 1) if np.hypot(x - at("inner.x"), y) > 0.499}
    return {name: {place: at(f"probe_{number}.v{axis}") for place, number in wet.items()} for name, axis in zip("uv", "xy")}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="the folder that parfsi run wrote")
    parser.add_argument("measured", type=Path, help="the folder of files such as u_phi=180_x=0.6.csv")
    parser.add_argument("picture", type=Path)
    arguments = parser.parse_args()

    figure, differences = Figure(figsize=(10, 6), dpi=90, layout="constrained"), []
    for phase, column in zip(PHASES, figure.subplots(2, 3, sharex="row", sharey=True).T):
        flow = computed(arguments.results, phase)
        for component, axes in zip("uv", column):
            for index, line in enumerate(LINES):
                values = [flow[component].get((line, height), np.nan) for height in HEIGHTS]
                path = arguments.measured / f"{component}_phi={phase}_x={line}.csv"
                measured, at = np.loadtxt(path, delimiter=",", unpack=True)
                axes.plot(values, HEIGHTS, color=f"C{index}", label=f"x/D = {line:g}")
                axes.plot(measured, at, "o", color=f"C{index}", markerfacecolor="none", markersize=4)
                differences.extend(np.interp(at, HEIGHTS, values) - measured)
            axes.set(xlabel=f"{component} / U", title=f"phase {phase}°" if component == "u" else "")
            axes.set_ylabel("y / D" if phase == PHASES[0] else "")
    figure.axes[0].legend(loc="center left", frameon=False, fontsize="small")
    figure.supxlabel("Lines: ParFsi. Circles: measured by Dütsch, Durst, Becker and Lienhart (1998), "
                     "as digitised by O. Mesnard for barbagroup/petibm-examples.", fontsize="small")
    figure.savefig(arguments.picture)
    print(f"RMS difference over U: {np.sqrt(np.nanmean(np.square(differences))):.4f}")


if __name__ == "__main__":
    main()
