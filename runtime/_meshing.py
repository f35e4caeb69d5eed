"""Choose the fewest intervals whose layers meet a tolerance at every frequency.

Intervals are halved until each layer follows ln b to a twentieth of the tolerance, which bounds
the error of that fine spline. Coarser ones are then measured against it.
"""

from __future__ import annotations

import bisect
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ._layer import Layer
from ._matching import Matched, matched, split_points
from ._numerics.arrays import Complexes, Floats
from ._profile import STEEP, Profile
from ._steps import merged, scaled_matrix

MAX_LAYERS = 200_000
_FINE, _MARGIN = 1 / 20, 0.8
_UNDERFLOW = 750.0  # Attenuation beyond which the far face's temperature is no float.


class Spline(NamedTuple):
    edges: Floats
    layers: Sequence[Layer]
    error: float


class _Tree:
    """Nested intervals, each with its layer. An interval's grade is at least its children's."""

    def __init__(self, profile: Profile, deviation: float) -> None:
        edges = np.concatenate([[0.0], profile.jumps, [profile.thickness]])
        left, right, parent = edges[:-1], edges[1:], np.full(len(edges) - 1, -1)
        self.layers: list[Layer] = []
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
        self.left, self.parent, self.deviations, lengths, rough = map(
            np.concatenate, zip(*levels, strict=True)
        )
        self.own = _grades(profile, self.left, Matched(self.layers, self.deviations, lengths))
        # The last entry is the grade of the roots' parent.
        self.grades = np.append(np.where(rough, self.own, 0.0), math.inf)
        end = len(self.layers)
        for _, parent, *_ in reversed(levels):
            np.maximum.at(self.grades, parent, self.grades[end - len(parent) : end])
            end -= len(parent)

    def cut(self, grade: float) -> np.ndarray:
        """The largest intervals that are no worse than the grade, in order of depth."""
        chosen = np.flatnonzero((self.grades[:-1] <= grade) & (self.grades[self.parent] > grade))
        return chosen[np.argsort(self.left[chosen])]


def check_size(profile: Profile, left: Floats, right: Floats, others: int = 0) -> None:
    if len(left) + others > MAX_LAYERS:
        raise ValueError(f"rtol cannot be met with {MAX_LAYERS} layers; {STEEP}")
    thin = right - left <= np.maximum(4 * np.spacing(right), 1e-30 * profile.thickness)
    if thin.any():
        raise ValueError(
            f"rtol cannot be met: the profile is singular near z = {left[thin][0]:g}; {STEEP}"
        )


def _grades(profile: Profile, left: Floats, fit: Matched) -> Floats:
    """A guess at each layer's share of the error. Heat smooths what lies far from both faces."""
    xi = profile.xi(np.append(left, profile.thickness))
    front, whole = xi[:-1], xi[-1]
    distance = np.maximum(np.minimum(front, whole - (front + fit.lengths)), 0)
    return np.asarray(fit.deviations * (fit.lengths / (fit.lengths + distance)) ** 2)


class _Judge:
    """The error of a spline against the fine one, heated from either face, under extreme loads."""

    def __init__(self, fine: Spline) -> None:
        lengths = [layer.xi for layer in fine.layers]
        low, high = 1e-2 / sum(lengths), 100 / min(lengths)
        root = np.geomspace(low, high, 32 * math.ceil(math.log10(high / low) * 12 / 32))
        root = np.minimum(root, 1e14 / sum(lengths))
        self.p, self.through = 2j * root**2, root * sum(lengths) < _UNDERFLOW
        ends = np.array([[fine.layers[0].b0], [fine.layers[-1].b1]])
        self.admittances = ends * root * (1 + 1j)
        self.reference, self.fine = self._responses(fine.layers), fine.error

    def _responses(self, layers: Sequence[Layer]) -> tuple[Complexes, Complexes, Floats]:
        ((A, B), (C, D)), scale = scaled_matrix(merged(x._steps[0] for x in layers), self.p)
        front, rear = self.admittances
        near = [A / C, B / D, D / C, B / A]
        near += [(A + B * rear) / (C + D * rear), (D + B * front) / (C + A * front)]
        return np.array(near), np.array([A, B, C, D])[:, self.through], scale[self.through]

    def __call__(self, layers: Sequence[Layer]) -> float:
        (near, far, scale), (near_0, far_0, scale_0) = self._responses(layers), self.reference
        far_misses = np.log(far / far_0) + (scale - scale_0)
        return float(max(abs(near / near_0 - 1).max(), abs(far_misses).max())) + self.fine


def splines(profile: Profile, rtol: float) -> tuple[Spline, Spline]:
    """The spline with the fewest layers, and the fine one."""
    tree = _Tree(profile, rtol * _FINE)

    def spline(chosen: np.ndarray, error: float) -> Spline:
        edges = np.append(tree.left[chosen], profile.thickness)
        return Spline(edges, [tree.layers[k] for k in chosen], error)

    leaves = tree.cut(0.0)
    # |δθ/θ| <= √2 max|δ ln b|, from the energy integral of the heat equation.
    fine = spline(leaves, math.sqrt(2) * float(tree.deviations[leaves].max()))
    judge, errors = _Judge(fine), {0.0: fine.error}

    def fails(grade: float) -> bool:
        errors[grade] = judge([tree.layers[k] for k in tree.cut(grade)])
        return not errors[grade] <= _MARGIN * rtol

    grades = np.union1d(tree.grades[tree.grades < 1e3 * rtol], [0.0]).tolist()
    grade = grades[bisect.bisect_left(grades, True, lo=1, key=fails) - 1]
    chosen = tree.cut(grade)
    halved = spline(chosen, errors[grade])
    return _balanced(profile, halved, tree.own[chosen], judge, _MARGIN * rtol), fine


def _balanced(profile: Profile, best: Spline, grades: Floats, judge: _Judge, goal: float) -> Spline:
    """Move the edges until all layers share the error alike, which halving leaves uneven."""
    pinned = np.isin(best.edges, np.append(profile.jumps, profile.kinks[0]))
    pins = np.union1d(best.edges[pinned], best.edges[[0, -1]])
    latest = best
    for _ in range(4):
        shares = np.maximum(grades, 1e-4 * grades.max() + 1e-300) ** (1 / 6)
        worth = (latest.error / goal) ** (1 / 6) / shares.max()
        running = np.append(0.0, np.cumsum(shares)) * worth
        at_pins = np.interp(pins, latest.edges, running)
        counts = np.maximum(np.round(np.diff(at_pins) + 0.2), 1).astype(int)
        if latest is not best:
            counts[np.argmax(counts)] += max(len(latest.layers) - counts.sum(), 0)
        if counts.sum() >= len(best.layers):
            break
        marks = np.interp(np.arange(counts.sum() + 1), np.append(0, np.cumsum(counts)), at_pins)
        edges = np.interp(marks, running, latest.edges)
        edges[np.append(0, np.cumsum(counts))] = pins
        fit = matched(profile, edges[:-1], edges[1:])
        latest = Spline(edges, fit.layers, judge(fit.layers))
        grades = _grades(profile, edges[:-1], fit)
        if latest.error <= goal:
            best = latest
    return best
