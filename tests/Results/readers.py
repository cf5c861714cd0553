"""Opens ParFsi's results with other people's readers: readers.py CHECK ARGUMENTS. The samples are those of Samples.cs."""

import csv
import math
import resource
import sys
from itertools import product
from pathlib import Path
from typing import Any, Callable, Iterator
from urllib.parse import unquote

import h5py
import numpy as np

NAMES = ["=1+1", "a,b", "<b>", "a/b", "100%", '"é" & 管', ".", "two\nlines", "'@x", "-x"]
VTK_CELLS = {3: 5, 6: 22, 4: 10, 10: 24}
MISSING = 77


def table(path: Path) -> list[list[str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def grids(reader: Any, folder: Path) -> Iterator[tuple[float, Any]]:
    reader.SetFileName(str(folder / "results.xdmf"))
    reader.UpdateInformation()
    for time in reader.GetOutputInformation(0).Get(reader.GetExecutive().TIME_STEPS()):
        reader.UpdateTimeStep(time)
        yield time, reader.GetOutputDataObject(0)


def paraview(*folders: str) -> None:
    """Both of ParaView's XDMF readers show, cell for cell, what results.h5 holds."""
    try:
        from vtkmodules.util.numpy_support import vtk_to_numpy as array
        from vtkmodules.vtkIOXdmf2 import vtkXdmfReader
        from vtkmodules.vtkIOXdmf3 import vtkXdmf3Reader
    except ImportError:
        sys.exit(MISSING)

    for folder, reader in product(map(Path, folders), (vtkXdmfReader, vtkXdmf3Reader)):
        with h5py.File(folder / "results.h5") as file:
            frames: list[Any] = []
            file["fields"].visititems(lambda _, item: frames.append(item) if "time" in item.attrs else None)
            frames.sort(key=lambda frame: float(frame.attrs["time"]))
            for frame, (time, grid) in zip(frames, grids(reader(), folder), strict=True):
                assert time == frame.attrs["time"]
                cells = frame["cells"][:]
                assert set(array(grid.GetCellTypesArray())) == {VTK_CELLS[cells.shape[1]]}
                assert np.array_equal(array(grid.GetCells().GetConnectivityArray()), cells.ravel())
                assert np.allclose(array(grid.GetPoints().GetData()), frame["points"], rtol=1e-7, atol=0)
                assert np.array_equal(array(grid.GetCellData().GetArray("partition")), frame["partition"])
                for name in set(frame) - {"cells", "points", "partition"}:
                    assert np.array_equal(array(grid.GetPointData().GetArray(name)), frame[name])


def check_frame(frame: Any, time: float, cells: int, owners: set[int]) -> None:
    points, nodes = frame["points"][:], frame["cells"][:]
    assert np.array_equal(frame["pressure"], points @ [1, 2, 3] + time)
    assert np.array_equal(frame["velocity"], -time * points)
    assert sorted(nodes.ravel()) == list(range(len(points)))
    assert sorted(points[nodes[:, 0], 0]) == list(range(0, 2 * cells, 2))
    assert np.all(points[nodes[:, 1]] - points[nodes[:, 0]] == [1, 0, 0])
    assert set(frame["partition"]) == owners


def sample_run(owners: str, *folders: str) -> None:
    columns = ["time"] + [f"{name}.fx" for name in NAMES]
    values = np.arange(7)[:, None] + np.arange(len(columns)) / 16
    for folder in map(Path, folders):
        with h5py.File(folder / "results.h5") as file:
            assert (file.attrs["format"], file.attrs["format_version"]) == ("parfsi-results", 1)
            assert (file.attrs["case"], file.attrs["mesh_identity"]) == ("# é\n[fluid]\n", "fedcba9876543210")
            assert list(file["table/columns"].asstr()) == columns
            assert np.array_equal(file["table/values"], values)
            series = {unquote(name): list(column) for name, column in file["series"].items()}
            assert series == dict(zip(columns, values.T.tolist()))
            assert list(file["fields"]) == [f"step-{step:09}" for step in (1, 2, 7)]
            for step in (1, 2, 7):
                check_frame(file[f"fields/step-{step:09}"], step / 4, 6, set(map(int, owners.split(","))))
        header, *rows = table(folder / "forces.csv")
        assert header == ["'" + name if name[0] in "='-" else name for name in columns]
        assert np.array_equal(np.array(rows, dtype=float), values)


def sample_matrix(path: str) -> None:
    from scipy.io import mmread

    folder = Path(path)
    labels = [f"{name}.{axis}" for name in NAMES[:4] for axis in "xy"]
    guarded = ["'" + label if label[0] == "=" else label for label in labels]
    mass = 10.0 * np.arange(8)[:, None] + np.arange(8)
    with h5py.File(folder / "results.h5") as file:
        for group, omega in (("2.5Hz", 5 * math.pi), ("inviscid", 0)):
            assert list(file[f"matrices/{group}/labels"].asstr()) == labels
            expected = {"mass": mass, "damping": mass / 100, "mass_error": mass / 1000, "damping_error": mass / 1000}
            expected |= {f"{name}_si": 0.3 * (omega if "damping" in name else 1) * values for name, values in expected.items()}
            for name, values in expected.items():
                stored = file[f"matrices/{group}/{name}"][:]
                assert np.allclose(stored, values, rtol=1e-14, atol=0)
                header, *rows = table(folder / f"matrices/{name}-{group}.csv")
                assert header[1:] == [row[0] for row in rows] == guarded
                assert np.array_equal(np.array([row[1:] for row in rows], dtype=float), stored)
                if "error" not in name:
                    market = folder / f"matrices/{name}-{group}.mtx"
                    assert np.array_equal(mmread(market), stored)
                    assert [unquote(line.split()[2]) for line in market.read_text("ascii").splitlines()[2:10]] == labels
        assert file["matrices/2.5Hz/damping_si"].attrs["unit"] == "kg/s/m"
        check_frame(file["fields/2.5Hz/a%2Fb.x"], 3, 12, {0, 1})
        check_frame(file["fields/2.5Hz/<b>.y"], 2, 6, {0, 1})


def many_stretches(folder: str, rows: str) -> None:
    resource.setrlimit(resource.RLIMIT_NOFILE, (80, 80))
    with h5py.File(Path(folder) / "results.h5") as file:
        assert list(file["series/time"][:]) == list(range(int(rows)))


def whole(*folders: str) -> None:
    """Whatever a run has left opens, has no gap, and reaches its checkpoint."""
    for folder in map(Path, folders):
        steps = 0
        if (folder / "checkpoint.h5").exists():
            with h5py.File(folder / "checkpoint.h5") as checkpoint:
                saved = checkpoint["table/values"][:]
                steps = len(saved)
                assert all(np.isfinite(field).all() for field in checkpoint["state"].values())
        if steps or (folder / "results.h5").exists():
            with h5py.File(folder / "results.h5") as file:
                assert np.all(np.diff(file["series/time"]) > 0)
                assert np.isfinite(file["table/values"]).all()
                for frame in file.get("fields", {}).values():
                    assert np.isfinite(frame["pressure"]).all() and np.min(frame["cells"]) == 0
                if steps:
                    assert np.array_equal(file["table/values"][:steps], saved)
                    assert np.array_equal(np.array(table(folder / "forces.csv")[1:steps + 1], dtype=float), saved)


def finished(*folders: str) -> None:
    """A finished run's files agree. Prints the names of each one's frames."""
    whole(*folders)
    for folder in map(Path, folders):
        with h5py.File(folder / "results.h5") as file:
            assert np.array_equal(np.array(table(folder / "forces.csv")[1:], dtype=float), file["table/values"])
            print(*file["fields"])


if __name__ == "__main__":
    checks: list[Callable[..., None]] = [paraview, sample_run, sample_matrix, many_stretches, whole, finished]
    {check.__name__: check for check in checks}[sys.argv[1]](*sys.argv[2:])
