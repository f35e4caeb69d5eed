"""A spline whose ln b is everywhere close to the profile's, which bounds its error.

The energy integral of the heat equation gives |δθ/θ| <= √2 max|δ ln b| at every frequency, so such
a spline needs no trial. A layer's deviation falls as h⁴, which tells into how many to cut it.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from .._numerics.arrays import Floats
from .._profiles import STEEP, Profile
from .matching import Matched, matched, split_points

MAX_LAYERS = 200_000
_FEW_FLOATS, _THINNEST = 4, 1e-30  # An interval so short, or of this share of all, is not cut.
_MOST_PARTS = 8  # Of an interval in one round, as a guess from so far away is poor.
_MISS = 0.03  # Of the deviation: that of the moments, which only serve to make it small.
_SPARE = 1.1  # On the count of parts, which are not all alike.


class Spline(NamedTuple):
    edges: Floats
    fit: Matched
    error: float


def bounded(profile: Profile, deviation: float) -> Spline:
    """The spline whose ln b is within the deviation."""
    edges = [0.0, *profile.jumps.tolist(), profile.thickness]
    left, right = edges[:-1], edges[1:]
    done: list[tuple[float, list[float]]] = []
    while left:
        fronts, rears = np.array(left), np.array(right)
        fit = matched(profile, fronts, rears, _MISS * deviation)
        cuts = _cuts_at_kinks(profile, fronts, rears, fit)
        tried, left, right = zip(left, right, fit.rows.tolist(), cuts, strict=True), [], []
        for front, rear, row, cut in tried:
            if row[-1] <= deviation:
                done.append((front, row))
                continue
            parts = min(math.ceil(_SPARE * (row[-1] / deviation) ** 0.25), _MOST_PARTS)
            step = (rear - front) / parts
            inner = [front + k * step for k in range(1, parts)] if cut is None else [cut]
            if min(step, inner[0] - front, rear - inner[-1]) <= _shortest(profile, rear):
                inner = [(front + rear) / 2]
                check_size(profile, np.array([front]), np.array(inner))
            left += front, *inner
            right += *inner, rear
        _check_count(len(done) + len(left))
    starts, rows = zip(*sorted(done), strict=True)
    error = math.sqrt(2) * max([row[-1] for row in rows])
    return Spline(np.array([*starts, profile.thickness]), Matched(np.array(rows)), error)


def _cuts_at_kinks(
    profile: Profile, left: Floats, right: Floats, fit: Matched
) -> list[float | None]:
    """One cut for each interval that holds a kink, where the law of h⁴ fails."""
    places = profile.kinks[0]
    if not len(places):
        return [None] * len(left)
    kinked = np.searchsorted(places, right, "left") > np.searchsorted(places, left, "right")
    points = split_points(profile, left, right, fit).tolist()
    return [point if own else None for point, own in zip(points, kinked.tolist(), strict=True)]


def _shortest(profile: Profile, z: float) -> float:
    return max(_FEW_FLOATS * math.ulp(z), _THINNEST * profile.thickness)


def _check_count(layers: int) -> None:
    if layers > MAX_LAYERS:
        raise ValueError(f"rtol cannot be met with {MAX_LAYERS} layers; {STEEP}")


def check_size(profile: Profile, left: Floats, right: Floats, others: int = 0) -> None:
    """Refuse intervals that are too many, beside the others, or too short to go on."""
    _check_count(len(left) + others)
    least = np.maximum(_FEW_FLOATS * np.spacing(right), _THINNEST * profile.thickness)
    if np.count_nonzero(thin := right - left <= least):
        raise ValueError(
            f"rtol cannot be met: the profile is singular near z = {left[thin][0]:g}; {STEEP}"
        )
