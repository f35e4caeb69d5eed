"""The approximate method of Mandelis, Funak and Munidasa, J. Appl. Phys. 80, 5570 (1996).

It is here for comparison. ``Graded`` and ``reconstruct`` do the same jobs without its error.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from ..._numerics import checks
from ..._numerics.arrays import Complexes, Floats
from .._measurements.curve import Scan


def approximate_field(
    f: ArrayLike,
    *,
    surface: float,
    deep: float,
    decay: float,
    heat_capacity: float,
    thickness: float = math.inf,
    back_effusivity: float = 0.0,
) -> Complexes:
    """The paper's APPROXIMATE front temperature, in K per W/m²: its (58), or (24) for a half-space.

    The root of the diffusivity relaxes as exp(-decay z) from the surface's value to the deep one.
    Where it rises, the printed formulas diverge. The paper's (59) takes one difference of exponents
    by its magnitude; here all three are.
    """
    root = np.sqrt(2j * math.pi * checks.positive_array("f", f))
    first, last = (checks.positive(n, x) ** 0.5 for n, x in (("surface", surface), ("deep", deep)))
    c, q = checks.positive("heat_capacity", heat_capacity), checks.positive("decay", decay)
    e_back, R = checks.non_negative("back_effusivity", back_effusivity), first / last
    if checks.number("thickness", thickness) == math.inf:
        return np.asarray(
            (1 + (R - 1) * np.exp(-root * abs(math.log(R)) / (q * last))) / (c * first * root)
        )
    L = checks.positive("thickness", thickness)
    # Times to cross the plate, each as a ξ: graded, and uniform at either end's diffusivity.
    xi_0, xi_L, xi = L / first, L / last, _crossing(R, q, L) / last

    def uniform(speed: float) -> tuple[Complexes, Complexes]:
        """The bracket of (50), and the last square bracket of (58)."""
        ratio = e_back / (c * speed)
        gamma, damping = (1 - ratio) / (1 + ratio), np.exp(-root * L / speed)
        below = 1 - gamma * damping**2
        return (1 + gamma * damping**2) / below, 1 - ratio * (1 + gamma) * damping / below

    (X_0, _), (X_L, Y) = uniform(first), uniform(last)
    if abs(R - 1) < 1e-9:
        return np.asarray(X_0 / (c * first * root))
    ahead, lag = np.exp(-root * abs(xi - xi_0)), np.expm1(-root * abs(xi_L - xi))
    d = (X_0 - R * X_L) * ahead / ((R - 1) * np.expm1(-root * abs(xi_L - xi_0)) * Y)
    d += np.exp(-root * (xi_0 + xi)) - ahead
    return np.asarray(
        ((R - 1) * lag * (1 + d - np.exp(-2 * root * xi)) * Y + R * X_L) / (c * first * root)
    )


def _crossing(R: float, q: float, L: float) -> float:
    """The paper's (60). It is 0/0 where the root of the diffusivity is a pure exponential."""
    excess = q * L - math.log(R)
    return -math.expm1(-q * L) / q * (excess / -math.expm1(-excess) if excess else 1.0)


def approximate_profile(
    scan: Scan,
    *,
    heat_capacity: float,
    thickness: float = math.inf,
    back_effusivity: float = 0.0,
    surface: float | None = None,
) -> tuple[Floats, Floats]:
    """Depths and diffusivities by the paper's APPROXIMATE slice-by-slice inversion.

    The amplitude is in K per W/m². From the highest frequency down, each one fixes a deep value
    and a decay, whose profile is read at that slice's depth. Three steps that the paper leaves
    open are chosen so: the surface's diffusivity, unless given, is the median apparent one at the
    five highest frequencies; each slice adds the growth of the diffusion length at the previous
    slice's diffusivity; and a weak pull towards the previous solution replaces its retries.
    """
    checks.instance("scan", scan, Scan, "a Scan")
    if scan.amplitude is None or scan.phase is None:
        raise ValueError("the slice-by-slice inversion needs both amplitude and phase")
    c, f = checks.positive("heat_capacity", heat_capacity), scan.f[::-1]
    measured = (scan.amplitude * np.exp(1j * scan.phase))[::-1]
    apparent = 1 / (2 * math.pi * f * (c * abs(measured)) ** 2)
    first = (
        float(np.median(apparent[:5])) if surface is None else checks.positive("surface", surface)
    )
    plate = {"heat_capacity": c, "thickness": thickness, "back_effusivity": back_effusivity}
    scale = min(thickness, math.sqrt(first / (math.pi * f[-1])))

    def misses(trial: Floats, rows: slice, last: Floats) -> Floats:
        deep, decay = np.exp(trial) * [first, 1 / scale]
        field = approximate_field(f[rows], surface=first, deep=deep, decay=decay, **plate)
        return np.append(np.log(field / measured[rows]).view(float), 3e-3 * (trial - last))

    def solved(start: Floats, rows: slice) -> Any:
        return scipy.optimize.least_squares(misses, start, bounds=(-5, 5), args=(rows, start))

    # Step one of the paper: one exponential through the whole scan.
    whole = (solved(np.array([side, 0.0]), slice(None)) for side in (-0.3, 0.3))
    x, depths, values, length = min(whole, key=lambda fit: fit.cost).x, [0.0], [first], 0.0
    for k, frequency in enumerate(f):
        x = solved(x, slice(k, k + 1)).x
        step = math.sqrt(values[-1] / math.pi) * (frequency**-0.5 - length)
        if depths[-1] + step > thickness:
            break
        depths.append(depths[-1] + step)
        decay, length = math.exp(x[1]) / scale, frequency**-0.5
        share = math.expm1(-decay * depths[-1]) / math.expm1(-decay * thickness)
        values.append(first * (1 + share * math.expm1(x[0] / 2)) ** 2)
    return np.array(depths), np.array(values)
