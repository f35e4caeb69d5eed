"""Integrate and invert smooth functions, at many points at once."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .arrays import Floats

Function = Callable[[Floats], Floats]

_GAUSS_NODES, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(12)
_INTEGRAL_RTOL = 1e-13  # A few hundred roundings: what the samples of a profile are good to.
_MOST_HALVINGS = 60  # An interval has no floats left inside it by then.
_MOST_INTERVALS = 1000  # For each integral. More than that means noise, and not a feature.
_ROOT_RTOL = 1e-14  # Of the function's value, whose own rounding is a few times smaller.
_ROOT_FLOOR = 1e-18  # Of the function's largest value, so that a root at zero settles too.
_CLOSED_BRACKET = 4e-16  # Two floats apart.
_MOST_NEWTON_STEPS = 200  # Enough for plain bisection, should every Newton step fail.


class NoConvergenceError(ValueError):
    """A function is too steep or too noisy for the method."""


def primitive(function: Function, x: Floats) -> Floats:
    """The integral of a smooth positive function from 0 to each x.

    The gaps between the sorted x are integrated apart and summed. An interval is halved until a
    Gauss rule on it agrees with the same rule on its two halves.
    """
    stops, order = np.unique(np.append(x, 0.0), return_inverse=True)
    left, right = stops[:-1], stops[1:]
    gap = np.arange(1, len(stops))  # The gap to which each interval belongs.
    totals = np.zeros(len(stops))
    whole = _gauss(function, left, right)
    for _ in range(_MOST_HALVINGS):
        middle = (left + right) / 2
        first, second = _gauss(function, left, middle), _gauss(function, middle, right)
        halves = first + second
        integrals = np.cumsum(totals + np.bincount(gap, halves, len(stops)))
        done = abs(halves - whole) <= _INTEGRAL_RTOL * integrals[gap]
        totals += np.bincount(gap[done], halves[done], len(stops))
        if done.all():
            return np.cumsum(totals)[order[:-1]]
        left, right = np.append(left[~done], middle[~done]), np.append(middle[~done], right[~done])
        whole, gap = np.append(first[~done], second[~done]), np.tile(gap[~done], 2)
        if len(left) > _MOST_INTERVALS * len(stops):
            break
    raise NoConvergenceError("the integral does not converge")


def _gauss(function: Function, left: Floats, right: Floats) -> Floats:
    half = (right - left) / 2
    points = (left + half)[:, None] + half[:, None] * _GAUSS_NODES
    return np.asarray(half * (function(points.ravel()).reshape(points.shape) @ _GAUSS_WEIGHTS))


def inverse(rising: Function, slope: Function, grid: Floats, y: Floats) -> Floats:
    """Where a rising function takes the values y, between the ends of the grid.

    Newton's method starts from the function's values on the grid. It is kept inside a bracket,
    which is bisected whenever a step would leave it.
    """
    table = rising(grid)
    cell = np.clip(np.searchsorted(table, y), 1, len(grid) - 1)
    low, high, x = grid[cell - 1], grid[cell], np.interp(y, table, grid)
    for _ in range(_MOST_NEWTON_STEPS):
        excess = rising(x) - y
        low, high = np.where(excess <= 0, x, low), np.where(excess >= 0, x, high)
        newton = x - excess / slope(x)
        met = abs(excess) <= _ROOT_RTOL * y + _ROOT_FLOOR * table[-1]
        settled = met | (high - low <= _CLOSED_BRACKET * high)
        if settled.all():
            return np.asarray(np.where((low <= newton) & (newton <= high), newton, x))
        inside = (low < newton) & (newton < high)
        x = np.where(settled, x, np.where(inside, newton, (low + high) / 2))
    raise NoConvergenceError("no root was found")


def root_between(function: Callable[[float], float], low: float, high: float) -> float:
    """A root to the last bit, by Brent's method. The caller judges whether it is a true one."""
    from scipy.optimize import brentq  # noqa: PLC0415 (slow to import)

    # SciPy's tightest tolerances. The root may be of any size, so only the relative one acts.
    return float(brentq(function, low, high, xtol=1e-300, rtol=1e-15, maxiter=300, disp=False))
