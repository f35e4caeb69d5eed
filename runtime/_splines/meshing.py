"""Choose the fewest intervals whose layers meet a tolerance at every frequency.

Intervals are halved until each layer follows ln b closely, which bounds the error of that *fine*
spline. Coarser ones, cut from the same tree of intervals, are then measured against it. Last, the
edges of the best are moved until all its layers share the error alike.
"""

from __future__ import annotations

import bisect
import math
from collections.abc import Callable

import numpy as np

from .._numerics.arrays import Floats, Indices
from .._profiles import Profile
from .bounding import Spline, check_size
from .judging import Judge
from .matching import Matched, matched, split_points

FINE = 1 / 20  # Of rtol: the deviation of the fine spline, which leaves most to the coarse one.
_MARGIN = 0.8  # Of rtol: the goal, as the error may peak between the judge's frequencies.
_HOPELESS = 1e3  # In rtol. A layer of a worse grade never passes, so it is not tried.
_ORDER = 6  # A layer's error grows as this power of its length.
_BALANCING_ROUNDS = 4
_LEAST_GRADE = 1e-4  # Of the worst, so that a straight stretch does not swallow its neighbours.
_ROUND_UP = 0.2  # Added to a count of layers before it is rounded: too few would waste the round.


class _Tree:
    """Nested intervals, each with its layer. An interval's grade is at least its children's."""

    def __init__(self, profile: Profile, deviation: float) -> None:
        edges = np.concatenate([[0.0], profile.jumps, [profile.thickness]])
        left, right, parent = edges[:-1], edges[1:], np.full(len(edges) - 1, -1)
        levels, count = [], 0
        while len(left):
            fit = matched(profile, left, right)
            rough = ~(fit.deviations <= deviation)
            levels.append((left, parent, fit.rows, rough))
            parent = np.repeat(count + np.flatnonzero(rough), 2)
            count += len(left)
            points = np.column_stack([left, split_points(profile, left, right, fit), right])[rough]
            left, right = points[:, :2].flatten(), points[:, 1:].flatten()
            check_size(profile, left, right, count // 2)
        columns = map(np.concatenate, zip(*levels, strict=True))
        self.left, self._parent, self.rows, rough = columns
        self.own_grades = _grades(profile, self.left, Matched(self.rows))
        # A leaf's grade is 0. The last entry is the grade of the roots' parent.
        self.grades = np.append(np.where(rough, self.own_grades, 0.0), math.inf)
        end = count
        for _, parent, *_ in reversed(levels):
            np.maximum.at(self.grades, parent, self.grades[end - len(parent) : end])
            end -= len(parent)

    def cut(self, grade: float) -> Indices:
        """The largest intervals that are no worse than the grade, in order of depth."""
        chosen = np.flatnonzero((self.grades[:-1] <= grade) & (self.grades[self._parent] > grade))
        return chosen[np.argsort(self.left[chosen])]


def _grades(profile: Profile, left: Floats, fit: Matched) -> Floats:
    """A guess at each layer's share of the error. Heat smooths what lies far from both faces."""
    xi = profile.xi(np.append(left, profile.thickness))
    front, whole = xi[:-1], xi[-1]
    distance = np.maximum(np.minimum(front, whole - (front + fit.lengths)), 0)
    return np.asarray(fit.deviations * (fit.lengths / (fit.lengths + distance)) ** 2)


def fewest(profile: Profile, rtol: float) -> Spline:
    """The spline with the fewest layers."""
    tree, goal = _Tree(profile, rtol * FINE), _MARGIN * rtol

    def spline(chosen: Indices, error: float) -> Spline:
        edges = np.append(tree.left[chosen], profile.thickness)
        return Spline(edges, Matched(tree.rows[chosen]), error)

    leaves = tree.cut(0.0)
    fine = spline(leaves, math.sqrt(2) * float(Matched(tree.rows[leaves]).deviations.max()))
    judge, errors = Judge(fine.fit), {0.0: fine.error}

    def error_of(layers: Matched) -> float:
        return judge.difference(layers) + fine.error

    def fails(grade: float) -> bool:
        errors[grade] = error_of(Matched(tree.rows[tree.cut(grade)]))
        return not errors[grade] <= goal

    grades = np.union1d(tree.grades[tree.grades < _HOPELESS * rtol], [0.0]).tolist()
    grade = grades[bisect.bisect_left(grades, True, lo=1, key=fails) - 1]
    chosen = tree.cut(grade)
    halved = spline(chosen, errors[grade])
    return _balanced(profile, halved, tree.own_grades[chosen], error_of, goal)


def _balanced(
    profile: Profile,
    best: Spline,
    grades: Floats,
    error_of: Callable[[Matched], float],
    goal: float,
) -> Spline:
    """Move the edges until all layers share the error alike, which halving leaves uneven.

    Each layer is worth as many new ones as bring its share of the error to the goal. New edges
    divide the running sum of that evenly: de Boor's equidistribution. Jumps and kinks stay pinned.
    """
    pinned = np.isin(best.edges, np.append(profile.jumps, profile.kinks[0]))
    pins = np.union1d(best.edges[pinned], best.edges[[0, -1]])
    latest = best
    for _ in range(_BALANCING_ROUNDS):
        least = _LEAST_GRADE * grades.max() + np.finfo(float).tiny
        shares = np.maximum(grades, least) ** (1 / _ORDER)
        worth = (latest.error / goal) ** (1 / _ORDER) / shares.max()
        running = np.append(0.0, np.cumsum(shares)) * worth
        at_pins = np.interp(pins, latest.edges, running)
        counts = np.maximum(np.round(np.diff(at_pins) + _ROUND_UP), 1).astype(int)
        if latest is not best:  # The last round failed, so try no fewer.
            counts[np.argmax(counts)] += max(len(latest.fit.rows) - counts.sum(), 0)
        if counts.sum() >= len(best.fit.rows):
            break
        pin_numbers = np.append(0, np.cumsum(counts))
        marks = np.interp(np.arange(counts.sum() + 1), pin_numbers, at_pins)
        edges = np.interp(marks, running, latest.edges)
        edges[pin_numbers] = pins
        fit = matched(profile, edges[:-1], edges[1:])
        latest = Spline(edges, fit, error_of(fit))
        grades = _grades(profile, edges[:-1], fit)
        if latest.error <= goal:
            best = latest
    return best
