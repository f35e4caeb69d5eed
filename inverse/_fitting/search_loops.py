"""The compiled arithmetic of ``search.py``. Importing this loads numba.

The matrices have a row for each unknown, so they are tiny, and NumPy would spend far longer on
being called than on them.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ..._numerics.arrays import Floats, Indices
from ...generated._shared.compiling import helper, kernel
from .resolution import BLIND

FINGERPRINT = str(BLIND)  # What it takes from another file, for the cache to watch.

RADIUS, DRIFT, FAILED, CHI_SQUARED, PROMISED, LENGTH, MOVE = range(7)
"""The ledger's columns: the trusted radius; the relative move since the slopes were taken; whether
the last trial failed; χ²; and the trial's promised gain, its length and its relative move."""
ENTRIES = 7
# The search ends when the minimum is this many standard errors away. A model with a mesh jitters,
# so it also ends when a step fails that could have gained little.
_CLOSE, _CLOSE_ENOUGH = 0.02, 0.3
# Data without noise have no standard error. There it ends on a relative step, or on a change of
# the weighted residuals, that is little more than rounding.
_ROUNDED_STEP, _ROUNDING = 1e-13, 1e-10
_LEAST_RADIUS = 1e-14
# Slopes are kept while no unknown has moved by this share. No step or standard error feels that.
_SLIGHT_MOVE = 3e-3
# A step that gains a poor share of what it promised shrinks the region, and a good one widens it.
_POOR, _GOOD, _SHRINK, _WIDEN = 0.25, 0.75, 0.35, 2.5
_MOST_HALVINGS = 100


@helper
def _damped_step(
    normal: Floats, damping: float, free: NDArray[np.bool_], work: Floats, step: Floats
) -> float:
    """Solve (JᵀJ + damping) step = -Jᵀr by elimination, and give the length of the step.

    ``normal`` is JᵀJ with Jᵀr as a last column. An unknown stays where it is if it is not free,
    or if those before it can do all that it does, which leaves it no pivot.
    """
    count = len(step)
    for i in range(count):
        for j in range(count + 1):
            work[i, j] = normal[i, j]
        work[i, i] += damping
    for i in range(count):
        if not (free[i] and work[i, i] > BLIND**2 * normal[i, i]):
            work[i, i] = math.inf
        for k in range(i + 1, count):
            for j in range(k, count + 1):
                work[k, j] -= work[i, k] / work[i, i] * work[i, j]
    square = 0.0
    for i in range(count - 1, -1, -1):
        rest = work[i, count]
        for j in range(i + 1, count):
            rest += work[i, j] * step[j]
        step[i] = -rest / work[i, i]
        square += step[i] ** 2
    return math.sqrt(square)


@helper
def _product(rows: Floats, i: int, j: int) -> float:
    """Of two rows. It is summed in four parts, so that no addition waits for the one before."""
    a = b = c = d = 0.0
    length = rows.shape[1]
    for quarter in range(length // 4):
        n = 4 * quarter
        a += rows[i, n] * rows[j, n]
        b += rows[i, n + 1] * rows[j, n + 1]
        c += rows[i, n + 2] * rows[j, n + 2]
        d += rows[i, n + 3] * rows[j, n + 3]
    for n in range(length - length % 4, length):
        a += rows[i, n] * rows[j, n]
    return (a + b) + (c + d)


@helper
def _gain(normal: Floats, step: Floats) -> float:
    """By how much the step lowers χ², if the model is linear."""
    gain = 0.0
    for i in range(len(step)):
        gain -= 2 * normal[i, len(step)] * step[i]
        for j in range(len(step)):
            gain -= step[i] * normal[i, j] * step[j]
    return gain


@kernel
def propose(
    members: Indices,
    x: Floats,
    limits: Floats,
    residuals: Floats,
    slopes: Floats,
    weights: Floats,
    ledger: Floats,
    trials: Floats,
    resloped: NDArray[np.bool_],
) -> int:
    """Drop the members that have arrived, and give the count of the others, which now come first.

    For each of those, fill in its trial, and whether it needs new slopes there. ``limits`` is
    that of ``Scaling``.
    """
    count, points, going = x.shape[1], residuals.shape[1], 0
    weighted = np.empty((count + 1, points))  # The slopes, and then the residuals.
    normal, work = np.empty((count, count + 1)), np.empty((count, count + 1))
    step, free = np.empty(count), np.empty(count, np.bool_)
    low, high, least_size = limits[0], limits[1], limits[2]
    for m in members:
        here, book, steepness = x[m], ledger[m], 0.0
        for n in range(points):
            weighted[count, n] = residuals[m, n] * weights[m, n]
        for i in range(count):
            for n in range(points):
                weighted[i, n] = slopes[m, i, n] * weights[m, n]
            for j in range(i + 1):
                normal[i, j] = normal[j, i] = _product(weighted, i, j)
            normal[i, count] = _product(weighted, i, count)
        for i in range(count):
            gradient = normal[i, count]
            pressed = here[i] <= low[i] if gradient > 0 else here[i] >= high[i]
            free[i] = not pressed and normal[i, i] > BLIND**2
            steepness += gradient**2 if free[i] else 0.0
        chi_squared = _product(weighted, count, count)
        variance = min(chi_squared / (points - count), 1.0)

        length = _damped_step(normal, 0.0, free, work, step)
        left, negligible = _gain(normal, step), True
        for i in range(count):
            negligible &= abs(step[i]) <= _ROUNDED_STEP * max(abs(here[i]), least_size[i])
        close = _CLOSE_ENOUGH if book[FAILED] else _CLOSE
        arrived = negligible or left <= max(close**2 * variance, _ROUNDING**2)
        if arrived or not book[RADIUS] > _LEAST_RADIUS:
            continue

        share, stop = 0.0, -1
        while share == 0.0:  # Once more for each unknown that would push against its bound.
            if length > book[RADIUS]:
                damping = math.sqrt(steepness) / book[RADIUS]  # Enough for any JᵀJ.
                for _ in range(_MOST_HALVINGS):
                    if _damped_step(normal, damping / 2, free, work, step) > book[RADIUS]:
                        break
                    damping /= 2
                length = _damped_step(normal, damping, free, work, step)
            share, stop = 1.0, -1
            for i in range(count):
                room = (high[i] if step[i] > 0 else low[i]) - here[i]
                if abs(room) < share * abs(step[i]):
                    share, stop = abs(room / step[i]), i
            if share == 0.0:
                free[stop] = False
                length = _damped_step(normal, 0.0, free, work, step)

        move = 0.0
        for i in range(count):
            bound = high[i] if step[i] > 0 else low[i]
            step[i] *= share
            trials[going, i] = bound if i == stop else min(max(here[i] + step[i], low[i]), high[i])
            move = max(move, abs(step[i]) / max(abs(here[i]), least_size[i], _LEAST_RADIUS))
        book[CHI_SQUARED], book[PROMISED] = chi_squared, _gain(normal, step)
        book[LENGTH], book[MOVE] = share * length, move
        members[going], resloped[going] = m, book[DRIFT] + move > _SLIGHT_MOVE
        going += 1
    return going


@kernel
def review(
    members: Indices,
    x: Floats,
    residuals: Floats,
    weights: Floats,
    ledger: Floats,
    trials: Floats,
    found: Floats,
    resloped: NDArray[np.bool_],
) -> int:
    """Move each member whose trial has ``found`` a lower χ², and resize its region.

    Those that stay need no new slopes. Give the count of those that do.
    """
    wanted, weighted = 0, np.empty((1, found.shape[1]))
    for k in range(len(members)):
        m = members[k]
        book = ledger[m]
        for n in range(found.shape[1]):
            weighted[0, n] = found[k, n] * weights[m, n]
        gained = book[CHI_SQUARED] - _product(weighted, 0, 0)
        # A step to a bound that is within rounding cannot show a gain, and must be taken anyway.
        taken = gained > 0 or (book[LENGTH] < _LEAST_RADIUS and math.isfinite(gained))
        if gained > _GOOD * book[PROMISED]:
            book[RADIUS] = max(book[RADIUS], _WIDEN * book[LENGTH])
        elif not (gained > _POOR * book[PROMISED] or (taken and book[LENGTH] < _LEAST_RADIUS)):
            book[RADIUS] = _SHRINK * book[LENGTH]
        book[FAILED] = not taken
        resloped[k] &= taken
        wanted += resloped[k]
        if taken:
            book[DRIFT] = 0.0 if resloped[k] else book[DRIFT] + book[MOVE]
            for i in range(x.shape[1]):
                x[m, i] = trials[k, i]
            for n in range(residuals.shape[1]):
                residuals[m, n] = found[k, n]
    return wanted
