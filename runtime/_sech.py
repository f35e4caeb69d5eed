"""Find the shapes of many sech layers at once, from two conditions on each.

ξc and τ are poor unknowns: both run to infinity as a layer straightens. Newton's method works on
the level U and the tilt U' of the potential instead, in which the conditions are nearly linear.
All layers here have b0 = xi = 1, and the kernels evaluate the conditions.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ._checks import Floats
from ._kernels import kernels_of

Conditions = Callable[[Floats], Floats]
"""Two rows of values, from the rows of ``Kernels.summaries``."""


def shapes(unknowns: Floats) -> tuple[Floats, Floats]:
    """ξc and τ, from the rows U and U'."""
    from ._sech_chart import chart  # noqa: PLC0415 (numba is slow to import)

    xi_c, tau = chart(np.ascontiguousarray(unknowns))
    return xi_c, tau


def summaries(b1: Floats, flux: bool, unknowns: Floats) -> Floats:
    return kernels_of("sech").summaries(flux, b1, *shapes(unknowns))


def solve(
    b1: Floats,
    flux: bool,
    conditions: Conditions,
    targets: Floats,
    start: Floats,
    tolerance: float,
    iterations: int = 40,
) -> tuple[Floats, Floats]:
    """(U, U') for each layer, and the largest miss of its conditions, which may be infinite."""
    best, misses = start.copy(), np.full(len(b1), np.inf)
    active, steps = np.arange(len(b1)), np.zeros_like(start)
    with np.errstate(all="ignore"):
        for _ in range(iterations):
            trial = best[:, active] + steps[:, active]
            nudges = 1e-7 * (1 + abs(trial))
            points = np.hstack([trial, trial + nudges * [[1], [0]], trial + nudges * [[0], [1]]])
            values = conditions(summaries(np.tile(b1[active], 3), flux, points)).reshape(2, 3, -1)
            residual = values[:, 0] - targets[:, active]
            newton = _newton_step((values[:, 1:] - values[:, :1]) / nudges, residual)
            miss = np.hypot(*residual)
            better = (miss < misses[active]) & np.isfinite(newton).all(axis=0)
            best[:, active[better]], misses[active[better]] = trial[:, better], miss[better]
            reach = np.minimum(1.0, ((8 + 2 * abs(trial)) * [[1], [8]] / abs(newton)).min(axis=0))
            steps[:, active] = np.where(better, reach * newton, steps[:, active] / 4)
            moving = (abs(steps[:, active]) > 1e-15 * (1 + abs(trial))).any(axis=0)
            active = active[(misses[active] > tolerance) & moving]
            if not len(active):
                break
    return best, misses


def _newton_step(jacobian: Floats, residual: Floats) -> Floats:
    (a, b), (c, d) = jacobian
    first, second = residual
    return np.asarray(np.array([b * second - d * first, c * first - a * second]) / (a * d - b * c))
