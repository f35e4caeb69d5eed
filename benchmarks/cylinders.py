"""The hardened rod of Xie et al. at 50 frequencies, beside a SciPy Bessel staircase."""

from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy.special import ive, kve
from timing import duration, error, fewest, race, table

import profidt as pf

RADIUS, CASE, CAPACITY = 5e-3, 1e-3, 3.8246e6
CONDUCTIVITY = pf.Hardening(surface=36.05, core=51.9, decay=4000, thickness=CASE)
F = np.geomspace(1, 1e4, 50)


def ours(rtol: float) -> NDArray:
    case = pf.Graded(CASE, conductivity=CONDUCTIVITY, heat_capacity=CAPACITY, rtol=rtol)
    core = pf.Material(conductivity=51.9, heat_capacity=CAPACITY)
    return pf.Cylinder(RADIUS, [case], core, rtol=rtol).periodic(F)


def staircase(slices: int, modes: int) -> NDArray:
    """On a graded mesh, with only the orders that the beam holds, and a tapered series."""
    m = np.append([0, 1], np.arange(2, modes + 2, 2))
    light = (np.sinc((m - 1) / 2) + np.sinc((m + 1) / 2)) / 2 * np.where(m, 1, 0.5)
    light[-1] /= 2  # The terms alternate, so this is the mean of the last two sums.
    depths = CASE * np.linspace(1, 0, slices + 1) ** 2.5

    def bessel(k: float, depth: float) -> tuple[NDArray, ...]:
        z = np.sqrt(2j * np.pi * F * CAPACITY / k)[:, None] * (RADIUS - depth)
        I, K = ive(m, z), kve(m, z)
        return z, I, K, k * (m + z * ive(m + 1, z) / I), k * (m - z * kve(m + 1, z) / K)

    admittance = bessel(51.9, CASE)[3]
    for inner, outer in zip(depths, depths[1:], strict=False):  # noqa: RUF007
        k = CONDUCTIVITY((inner + outer) / 2)
        (z1, I1, K1, i1, k1), (z0, I0, K0, i0, k0) = bessel(k, inner), bessel(k, outer)
        echo = (i1 - admittance) / (admittance - k1) * (I1 / I0) * (K0 / K1)
        echo *= np.exp(z1 - z0 + (z1 - z0).real)
        admittance = (i0 + k0 * echo) / (1 + echo)
    return RADIUS / admittance @ light


def row(rtol: float) -> list[object]:
    exact = ours(1e-8)
    tolerance = error(ours(rtol), exact)
    modes = fewest(lambda n: error(staircase(4, 2 * n), staircase(4, 160)) < tolerance / 3, 64) * 2
    slices = fewest(lambda n: error(staircase(n, modes), exact) < tolerance, 512)
    rivals = partial(ours, rtol), partial(staircase, slices, modes)
    fast, slow = race(*rivals)
    errors = [f"{error(rival(), exact):.0e}" for rival in rivals]
    return [
        f"{rtol:.0e}",
        duration(fast),
        errors[0],
        f"{slices} × {modes}",
        duration(slow),
        errors[1],
        f"{slow / fast:.0f}",
    ]


if __name__ == "__main__":
    table(
        "rtol | profidt, with its build | Error | Slices × orders | SciPy | Error | Ratio",
        map(row, (1e-3, 1e-4)),
    )
