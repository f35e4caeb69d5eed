"""Reflectance to 1e-6, with the build, beside staircases on the fewest slices that reach it.

The ratio is to the staircase in NumPy, which is far quicker than those of tmm and pyElli.
"""

import time
from collections.abc import Iterator
from functools import partial

import elli
import numpy as np
import tmm
from numpy.typing import NDArray
from timing import duration, fewest, race, table

from profidt import waves

FILMS = {
    "ramp": (5e-7, lambda z: np.sqrt(2.25 + 4 * z / 5e-7)),
    "rugate": (1.7e-6, lambda z: 1.8 + 0.3 * np.sin(2 * np.pi * z / 170e-9)),
}


def ours(name: str, wavelengths: NDArray, rtol: float = 1e-6) -> NDArray:
    return waves.spectrum([waves.Film(*FILMS[name], rtol=rtol)], wavelengths, substrate=1.52).R


def slices(name: str, count: int) -> tuple[float, NDArray]:
    thickness, index = FILMS[name]
    return thickness / count, index((np.arange(count) + 0.5) * thickness / count)


def with_tmm(name: str, wavelengths: NDArray, count: int) -> NDArray:
    step, indices = slices(name, count)
    stack = [1, *indices, 1.52], [np.inf, *[step] * count, np.inf]
    return np.array([tmm.coh_tmm("s", *stack, 0, each)["R"] for each in wavelengths])


def with_pyelli(name: str, wavelengths: NDArray, count: int) -> NDArray:
    step, indices = slices(name, count)
    first, *inner, last = (elli.ConstantRefractiveIndex(n).get_mat() for n in (1, *indices, 1.52))
    structure = elli.Structure(first, [elli.Layer(each, step * 1e9) for each in inner], last)
    return structure.evaluate(wavelengths * 1e9, 0, solver=elli.Solver2x2).R_matrix[:, 1, 1]


def sliced(name: str, wavelengths: NDArray, count: int) -> NDArray:
    """The same staircase in NumPy, with the tangents of all slices taken at once."""
    step, indices = slices(name, count)
    n, admittance = indices[::-1, None], np.full(len(wavelengths), 1.52 + 0j)
    turns = 1j * np.tan(2 * np.pi * step * n / wavelengths)
    for B, C in zip(turns / n, turns * n, strict=True):
        admittance = (admittance + C) / (1 + admittance * B)
    return abs((1 - admittance) / (1 + admittance)) ** 2


def rows() -> Iterator[list[object]]:
    for name in FILMS:
        few = np.linspace(400e-9, 900e-9, 101)
        exact = ours(name, few, 1e-10)
        count = fewest(lambda n: abs(sliced(name, few, n) - exact).max() <= 1e-6)  # noqa: B023
        for wavelengths in (few, np.linspace(400e-9, 900e-9, 1000)):
            fast, plain, slow = race(
                partial(ours, name, wavelengths),
                partial(sliced, name, wavelengths, count),
                partial(with_pyelli, name, wavelengths, count),
            )
            # tmm takes one wavelength a call, so five of them give its time for all.
            start = time.perf_counter()
            with_tmm(name, wavelengths[:5], count)
            slowest = (time.perf_counter() - start) * len(wavelengths) / 5
            miss = abs(ours(name, wavelengths) - ours(name, wavelengths, 1e-10)).max()
            times = [duration(fast), f"{miss:.0e}", count, *map(duration, (plain, slow, slowest))]
            yield [name, len(wavelengths), *times, f"{plain / fast:.1f}"]


if __name__ == "__main__":
    table(
        "Film | Wavelengths | profidt | Its error | Slices | NumPy | pyElli | tmm, from 5 | Ratio",
        rows(),
    )
