"""Choose the fewest intervals whose layers meet a tolerance at every frequency.

Intervals are halved until each layer follows ln b closely, which bounds the error of that *fine*
spline. Coarser ones, cut from the same tree of intervals, are then measured against it. Last, the
edges of the best are moved until all its layers share the error alike.
"""

from __future__ import annotations

import bisect
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .._numerics.arrays import Floats, Indices
from .._profiles import STEEP, Profile
from .._transfer import ExactLayer
from .judging import Judge
from .matching import Matched, matched, split_points

MAX_LAYERS = 200_000
_FINE = 1 / 20  # Of rtol: the deviation of the fine spline, which leaves most to the coarse one.
_MARGIN = 0.8  # Of rtol: the goal, as the error may peak between the judge's frequencies.
_HOPELESS = 1e3  # In rtol. A layer of a worse grade never passes, so it is not tried.
_FEW_FLOATS, _THINNEST = 4, 1e-30  # An interval so short, or of this share of all, is not halved.
_ORDER = 6  # A layer's error grows as this power of its length.
_BALANCING_ROUNDS = 4
_LEAST_GRADE = 1e-4  # Of the worst, so that a straight stretch does not swallow its neighbours.
_ROUND_UP = 0.2  # Added to a count of layers before it is rounded: too few would waste the round.


class Spline(NamedTuple):
    edges: Floats
    layers: Sequence[ExactLayer]
    error: float


class _Tree:
    """Nested intervals, each with its layer. An interval's grade is at least its children's."""

    def __init__(self, profile: Profile, deviation: float) -> None:
        edges = np.concatenate([[0.0], profile.jumps, [profile.thickness]])
        left, right, parent = edges[:-1], edges[1:], np.full(len(edges) - 1, -1)
        self.layers: list[ExactLayer] = []
        levels = []
        while len(left):
            fit = matched(profile, left, right)
            rough = ~(fit.deviations <= deviation)
            levels.append((left, parent, fit.deviations, fit.lengths, rough))
            parent = np.tile(len(self.layers) + np.flatnonzero(rough), 2)
            self.layers += fit.layers
            middle = split_points(profile, left, right, fit)[rough]
            left, right = np.append(left[rough], middle), np.append(middle, right[rough])
            check_size(profile, left, right, len(self.layers) // 2)
        columns = map(np.concatenate, zip(*levels, strict=True))
        self.left, self._parent, self.deviations, lengths, rough = columns
        self.own_grades = _grades(
            profile, self.left, Matched(self.layers, self.deviations, lengths)
        )
        # A leaf's grade is 0. The last entry is the grade of the roots' parent.
        self.grades = np.append(np.where(rough, self.own_grades, 0.0), math.inf)
        end = len(self.layers)
        for _, parent, *_ in reversed(levels):
            np.maximum.at(self.grades, parent, self.grades[end - len(parent) : end])
            end -= len(parent)

    def cut(self, grade: float) -> Indices:
        """The largest intervals that are no worse than the grade, in order of depth."""
        chosen = np.flatnonzero((self.grades[:-1] <= grade) & (self.grades[self._parent] > grade))
        return chosen[np.argsort(self.left[chosen])]


def check_size(profile: Profile, left: Floats, right: Floats, others: int = 0) -> None:
    """Refuse intervals that are too many, beside the others, or too short to go on."""
    if len(left) + others > MAX_LAYERS:
        raise ValueError(f"rtol cannot be met with {MAX_LAYERS} layers; {STEEP}")
    least = np.maximum(_FEW_FLOATS * np.spacing(right), _THINNEST * profile.thickness)
    if (thin := right - left <= least).any():
        raise ValueError(
            f"rtol cannot be met: the profile is singular near z = {left[thin][0]:g}; {STEEP}"
        )


def _grades(profile: Profile, left: Floats, fit: Matched) -> Floats:
    """A guess at each layer's share of the error. Heat smooths what lies far from both faces."""
    xi = profile.xi(np.append(left, profile.thickness))
    front, whole = xi[:-1], xi[-1]
    distance = np.maximum(np.minimum(front, whole - (front + fit.lengths)), 0)
    return np.asarray(fit.deviations * (fit.lengths / (fit.lengths + distance)) ** 2)


def splines(profile: Profile, rtol: float) -> tuple[Spline, Spline]:
    """The spline with the fewest layers, and the fine one."""
    tree, goal = _Tree(profile, rtol * _FINE), _MARGIN * rtol

    def spline(chosen: Indices, error: float) -> Spline:
        edges = np.append(tree.left[chosen], profile.thickness)
        return Spline(edges, [tree.layers[k] for k in chosen], error)

    leaves = tree.cut(0.0)
    # |δθ/θ| <= √2 max|δ ln b|, from the energy integral of the heat equation.
    fine = spline(leaves, math.sqrt(2) * float(tree.deviations[leaves].max()))
    judge, errors = Judge(fine.layers), {0.0: fine.error}

    def error_of(layers: Sequence[ExactLayer]) -> float:
        return judge.difference(layers) + fine.error

    def fails(grade: float) -> bool:
        errors[grade] = error_of([tree.layers[k] for k in tree.cut(grade)])
        return not errors[grade] <= goal

    grades = np.union1d(tree.grades[tree.grades < _HOPELESS * rtol], [0.0]).tolist()
    grade = grades[bisect.bisect_left(grades, True, lo=1, key=fails) - 1]
    chosen = tree.cut(grade)
    halved = spline(chosen, errors[grade])
    return _balanced(profile, halved, tree.own_grades[chosen], error_of, goal), fine


def _balanced(
    profile: Profile,
    best: Spline,
    grades: Floats,
    error_of: Callable[[Sequence[ExactLayer]], float],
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
            counts[np.argmax(counts)] += max(len(latest.layers) - counts.sum(), 0)
        if counts.sum() >= len(best.layers):
            break
        pin_numbers = np.append(0, np.cumsum(counts))
        marks = np.interp(np.arange(counts.sum() + 1), pin_numbers, at_pins)
        edges = np.interp(marks, running, latest.edges)
        edges[pin_numbers] = pins
        fit = matched(profile, edges[:-1], edges[1:])
        latest = Spline(edges, fit.layers, error_of(fit.layers))
        grades = _grades(profile, edges[:-1], fit)
        if latest.error <= goal:
            best = latest
    return best
