"""A thermal camera's whole recording, fitted from a file: the time and the memory.

Memory is the peak resident size of the whole process so far. That counts the libraries, and the
262 MB of the mapped file.
"""

import resource
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from timing import duration, table

import profidt as pf
from profidt import inverse

SHAPE, TIMES, NOISE = (512, 640), np.geomspace(0.01, 1, 200), 1e-5
START = {"d": inverse.Free(3e-4, 1e-6), "k": inverse.Free(1.0, 0.01)}


def coated_plate(d, k):
    coating = pf.Slab(d, conductivity=k, heat_capacity=2.5e6)
    steel = pf.Slab(3e-3, conductivity=15, heat_capacity=3.7e6)
    return pf.Stack([coating, steel], pf.Adiabatic())


def record(path):
    """Write noisy frames, and give the true thicknesses."""
    rng = np.random.default_rng(0)
    d, k = rng.uniform(2e-4, 4e-4, SHAPE), rng.uniform(0.8, 1.4, SHAPE)
    frames = np.lib.format.open_memmap(path, "w+", np.float32, (len(TIMES), *SHAPE))
    for row in range(SHAPE[0]):
        curves = coated_plate(d[row, :, None], k[row, :, None]).transient(TIMES)
        frames[:, row] = rng.normal(curves, NOISE).T
    frames.flush()
    return d


def fitted(frames):
    return inverse.fit_pixels(coated_plate, frames, START, t=TIMES, progress=sys.stderr.isatty())


def measured(source, frames, thickness):
    fitted(frames[:, :1])
    start = time.perf_counter()
    maps = fitted(frames)
    seconds = time.perf_counter() - start
    unit = 1 if sys.platform == "darwin" else 1024
    peak = unit * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    covered = np.mean(abs(maps.values["d"] - thickness) < 1.96 * maps.stderr["d"])
    costs = duration(seconds), f"{1e6 * seconds / thickness.size:.3g} µs", f"{peak / 1e6:.0f} MB"
    return source, *costs, maps.failed.sum(), f"{covered:.1%}"


def rows(path):
    thickness, frames = record(path), np.load(path, mmap_mode="r")
    yield measured("Memory-mapped", frames, thickness)
    try:
        import dask.array  # noqa: PLC0415 (optional)
    except ImportError:
        return
    yield measured("Dask", dask.array.from_array(frames, (-1, 32, -1), name=False), thickness)


if __name__ == "__main__":
    pf.set_threads(None)
    with tempfile.TemporaryDirectory() as folder:
        header = "640 by 512 by 200 | Time | A pixel | Memory | Failed | Within the 95 % interval"
        table(header, rows(Path(folder) / "frames.npy"))
