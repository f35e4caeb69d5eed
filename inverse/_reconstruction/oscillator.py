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
from .._measurements import Scan

_UNIFORM = 1e-9  # Ends this close make the paper's formula 0/0, and the plate uniform.
_SURFACE_POINTS = 5  # The highest frequencies, whose median stands for the surface.
_PULL = 3e-3  # Towards the previous solution: below a usual noise, so it acts where data do not.
_LOG_RANGE = 5  # Keeps the deep value and the decay within a factor of 150 of their scales.
_FIRST_TRIALS = (-0.3, 0.3)  # ln(deep/surface): a falling and a rising profile.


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

    Parameters
    ----------
    f : array_like
        Frequencies, in Hz.
    surface, deep : float
        The diffusivity at the front, and at the rear or at great depth, in m²/s.
    decay : float
        In 1/m.
    heat_capacity : float
        In J/m³/K, the same at every depth.
    thickness : float
        In m. By default the sample is a half-space.
    back_effusivity : float
        Of what lies behind a plate, in W s^½/m²/K.

    Returns
    -------
    ndarray
        The complex temperature at each frequency.

    Examples
    --------
    >>> from profidt import inverse
    >>> steel = {"surface": 7e-6, "deep": 5e-6, "decay": 3000, "heat_capacity": 3.6e6}
    >>> np.angle(inverse.approximate_field([1e-6, 1e6], **steel), deg=True).round()
    array([-45., -45.])
    """
    root = np.sqrt(2j * math.pi * checks.positive_array("f", f))
    # The symbols are the paper's. first and last are the roots of the diffusivity at the two ends.
    first, last = checks.positive("surface", surface) ** 0.5, checks.positive("deep", deep) ** 0.5
    c, q = checks.positive("heat_capacity", heat_capacity), checks.positive("decay", decay)
    e_back, R = checks.non_negative("back_effusivity", back_effusivity), first / last
    if checks.number("thickness", thickness) == math.inf:
        echo = (R - 1) * np.exp(-root * abs(math.log(R)) / (q * last))
        return np.asarray((1 + echo) / (c * first * root))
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
    if abs(R - 1) < _UNIFORM:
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

    Parameters
    ----------
    scan : Scan
        The front temperature of a plane sample, with both amplitude and phase.
    heat_capacity : float
        In J/m³/K, the same at every depth.
    thickness : float
        In m. By default the sample is a half-space.
    back_effusivity : float
        Of what lies behind a plate, in W s^½/m²/K.
    surface : float, optional
        The diffusivity at the front, in m²/s.

    Returns
    -------
    depth, diffusivity : ndarray
        In m and m²/s, from the front down.

    Examples
    --------
    >>> from profidt import inverse
    >>> f = np.geomspace(1, 1e4, 20)
    >>> field = inverse.approximate_field(f, surface=7e-6, deep=5e-6, decay=3e3, heat_capacity=4e6)
    >>> scan = inverse.Scan(f, abs(field), np.angle(field))
    >>> depth, diffusivity = inverse.approximate_profile(scan, heat_capacity=4e6)
    >>> (1e6 * diffusivity[[0, -1]]).round()
    array([7., 5.])
    """
    checks.instance("scan", scan, Scan, "a Scan")
    if scan.amplitude is None or scan.phase is None:
        raise ValueError("the slice-by-slice inversion needs both amplitude and phase")
    c, f = checks.positive("heat_capacity", heat_capacity), scan.f[::-1]
    measured = (scan.amplitude * np.exp(1j * scan.phase))[::-1]
    apparent = 1 / (2 * math.pi * f * (c * abs(measured)) ** 2)
    if surface is None:
        first = float(np.median(apparent[:_SURFACE_POINTS]))
    else:
        first = checks.positive("surface", surface)
    plate = {"heat_capacity": c, "thickness": thickness, "back_effusivity": back_effusivity}
    scale = min(thickness, math.sqrt(first / (math.pi * f[-1])))

    def misses(trial: Floats, rows: slice, last: Floats) -> Floats:
        """A trial is ln(deep / first) and ln(decay * scale)."""
        deep, decay = np.exp(trial) * [first, 1 / scale]
        field = approximate_field(f[rows], surface=first, deep=deep, decay=decay, **plate)
        return np.append(np.log(field / measured[rows]).view(float), _PULL * (trial - last))

    def solved(start: Floats, rows: slice) -> Any:
        bounds = (-_LOG_RANGE, _LOG_RANGE)
        return scipy.optimize.least_squares(misses, start, bounds=bounds, args=(rows, start))

    # Step one of the paper: one exponential through the whole scan.
    whole = (solved(np.array([side, 0.0]), slice(None)) for side in _FIRST_TRIALS)
    x = min(whole, key=lambda fit: fit.cost).x
    depths, values = [0.0], [first]
    length = 0.0  # 1/√f at the previous slice, to which its diffusion length is proportional.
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
