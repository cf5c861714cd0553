#!/usr/bin/env python3
"""Draws the pictures of the examples from their result folders. Needs matplotlib and h5py, and Chromium for reports."""

import argparse
import html
import io
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.tri import Triangulation
from PIL import Image, ImageChops

# The label and the colour map of each field.
FIELDS = {
    "pressure": ("pressure (Pa)", "RdBu_r"),
    "vorticity": ("vorticity (1/s)", "RdBu_r"),
    "speed": ("speed (m/s)", "viridis"),
}
QUARTERS = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]


def save(image: Image.Image, path: Path) -> None:
    """Without its white margin, and in 256 colours, which keeps it small."""
    image = image.convert("RGB")
    content = ImageChops.difference(image, Image.new("RGB", image.size, "white")).getbbox()
    framed = image.crop(content)
    canvas = Image.new("RGB", (framed.width + 24, framed.height + 24), "white")
    canvas.paste(framed, (12, 12))
    canvas.quantize(256, Image.Quantize.MAXCOVERAGE).save(path, optimize=True)


def drawn(figure: Figure) -> Image.Image:
    png = io.BytesIO()
    figure.savefig(png, format="png", bbox_inches="tight")
    return Image.open(png)


def edges(triangles: Any) -> tuple[Any, Any]:
    """Each edge once, and whether it lies on the boundary."""
    pairs, counts = np.unique(np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)), axis=0, return_counts=True)
    return pairs, counts == 1


def field(arguments: argparse.Namespace) -> None:
    with h5py.File(arguments.folder / "results.h5") as results:
        frame = results["fields"][max(results["fields"])]
        points, cells = frame["points"][:, :2], frame["cells"][:]
        values = np.linalg.norm(frame["velocity"][:], axis=1) if arguments.show == "speed" else frame[arguments.show][:]
    values = values[:, -1] if values.ndim == 2 else values
    triangles = cells[:, QUARTERS].reshape(-1, 3) if cells.shape[1] == 6 else cells
    x0, y0, x1, y1 = arguments.window or [*points.min(axis=0), *points.max(axis=0)]
    if arguments.turn:
        points, (x0, y0, x1, y1) = np.column_stack([points[:, 1], -points[:, 0]]), (y0, -x1, y1, -x0)

    label, colours = FIELDS[arguments.show]
    top = arguments.limit or np.abs(values).max()
    levels = np.linspace(0 if arguments.show == "speed" else -top, top, 62)
    figure = Figure(figsize=(11, min(6, 10 * (y1 - y0) / (x1 - x0))), dpi=110)
    axes, margin = figure.add_axes((0.01, 0.02, 0.88, 0.96)), 0.003 * (x1 - x0)
    mesh = Triangulation(points[:, 0], points[:, 1], triangles)
    filled = axes.tricontourf(mesh, values.clip(-0.999 * top, 0.999 * top), levels, cmap=colours)
    if arguments.show == "pressure":
        axes.tricontour(mesh, values, levels, colors="#26313d", linewidths=0.35, linestyles="solid", alpha=0.45)
    if arguments.mesh:
        axes.triplot(points[:, 0], points[:, 1], cells[:, :3], color="#26313d", linewidth=0.2, alpha=0.5)
    pairs, on_boundary = edges(triangles)
    axes.add_collection(LineCollection(points[pairs[on_boundary]], colors="#26313d", linewidths=1))
    axes.set(xlim=(x0 - margin, x1 + margin), ylim=(y0 - margin, y1 + margin), aspect="equal")
    axes.set_axis_off()
    bar = figure.colorbar(filled, cax=axes.inset_axes((1.02, 0.15, 0.018, 0.7)), label=label)
    bar.set_ticks([tick for tick in MaxNLocator(5).tick_values(levels[0], top) if levels[0] <= tick <= top])
    save(drawn(figure), arguments.picture)


def report(arguments: argparse.Namespace) -> None:
    page = (arguments.folder / "report.html").read_text(encoding="utf-8")
    figures = [(html.unescape(found[1]), found[0]) for found in re.finditer("<figure><figcaption>(.*?)<.*?</figure>", page, re.S)]
    chosen = [next((figure for caption, figure in figures if words in caption), "") for words in arguments.words]
    if not all(chosen):
        sys.exit("The report's figures are:\n" + "\n".join(caption for caption, _ in figures))
    layout = "<body style='background:#fff'><section style='border:0;margin:0'>"
    with tempfile.TemporaryDirectory() as folder:
        shown, shot = Path(folder, "figures.html"), Path(folder, "figures.png")
        shown.write_text(page[:page.index("<body>")] + layout + "".join(chosen), encoding="utf-8")
        # Chromium will not start its sandbox as root.
        subprocess.run(
            ["chromium", "--headless", "--disable-gpu", "--disable-background-networking", "--hide-scrollbars",
             *(["--no-sandbox"] if os.geteuid() == 0 else []), f"--user-data-dir={folder}/profile",
             f"--window-size=1040,{400 + 400 * len(chosen)}", f"--screenshot={shot}", shown.as_uri()],
            check=True, capture_output=True)
        save(Image.open(shot), arguments.picture)


def record(arguments: argparse.Namespace) -> None:
    names, *rows = [line.replace(",", ".").split(";") for line in arguments.file.read_text().splitlines() if ";" in line]
    time, *channels = np.array(rows[:3000], dtype=float).T
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    for axes, name, channel in zip(figure.subplots(len(channels), sharex=True), names[1:], channels):
        axes.plot(time, channel, color="#0072b2", linewidth=0.8)
        axes.set_ylabel(name)
    axes.set_xlabel(names[0])
    save(drawn(figure), arguments.picture)


def main() -> None:
    paths = argparse.ArgumentParser(add_help=False)
    paths.add_argument("folder", type=Path)
    paths.add_argument("picture", type=Path)
    parser = argparse.ArgumentParser(description=__doc__)
    kinds = parser.add_subparsers(required=True)

    of_field = kinds.add_parser("field", parents=[paths], help="the last field of a plane run")
    of_field.add_argument("--show", choices=FIELDS, default="pressure")
    of_field.add_argument("--window", nargs=4, type=float, metavar=("X0", "Y0", "X1", "Y1"))
    of_field.add_argument("--limit", type=float, help="the value at which the colours end")
    of_field.add_argument("--turn", action="store_true", help="draw y to the right")
    of_field.add_argument("--mesh", action="store_true", help="draw the cells")
    of_field.set_defaults(draw=field)

    of_report = kinds.add_parser("report", parents=[paths], help="figures of report.html, side by side")
    of_report.add_argument("words", nargs="+", help="a part of each figure's caption")
    of_report.set_defaults(draw=report)

    of_record = kinds.add_parser("record", help="the start of a record whose columns are parted by semicolons")
    of_record.add_argument("file", type=Path)
    of_record.add_argument("picture", type=Path)
    of_record.set_defaults(draw=record)

    arguments = parser.parse_args()
    arguments.draw(arguments)


if __name__ == "__main__":
    main()
