"""The exact layer that best stands for each interval of a profile.

It has the interval's ξ and end values, and matches two moments of ln b: the balance of capacity
and resistance, and their order in depth. Its effect on temperatures is then wrong only as h⁶.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from .._families import SMOOTH
from .._numerics.arrays import Floats
from .._profiles import LOG_B, SLOWNESS, Profile
from .._transfer import ExactLayer, kernels_of
from .quadrature import Quadrature

_NEWTON_STEPS = 8  # Short intervals need two or three. One that needs more is to be halved anyway.
_MOMENT_TOLERANCE = 10  # In the profile's tolerances, which is what its moments are good to.
_PROBES = chebyshev.chebpts2(9)  # A layer that matches well is a polynomial through these.
_SHARES = (_PROBES + 1) / 2
_TO_POWERS = np.linalg.inv(np.vander(_PROBES))


class Matched(NamedTuple):
    layers: list[ExactLayer]
    deviations: Floats
    """The largest error of ln b in each."""
    lengths: Floats
    """ξ across each."""


def matched(profile: Profile, left: Floats, right: Floats, probed: int | None = None) -> Matched:
    """A layer for each interval. Where none matches, the nearest stands in.

    Deviations are measured for all, or for the given number of the first.
    """
    from .._families import smooth_solver as solver  # noqa: PLC0415 (numba is slow to import)

    # Each interval is scaled to b0 = xi = 1. The pace is dξ/dz there.
    rule = Quadrature(profile, left, right)
    lengths = rule.total(rule.values[SLOWNESS])
    log_b = rule.values[LOG_B] - rule.ends[0][rule.owner, None]
    pace, b = rule.values[SLOWNESS] / lengths[rule.owner, None], np.exp(log_b)
    skew = rule.running(pace / b) * pace * b - rule.running(pace * b) * pace / b
    targets = solver.moments(rule.total(pace / b), rule.total(pace * b), rule.total(skew))
    b0, b1 = np.exp(rule.ends)
    straight = np.zeros_like(b0)  # Newton's method starts from no potential and no tilt.
    problems = np.column_stack([b1 / b0, *targets, straight, straight])
    tolerance = _MOMENT_TOLERANCE * profile.tolerance
    xi_c, tau = solver.solve(problems, False, solver.MOMENTS, tolerance, _NEWTON_STEPS).T[:2]
    kernels = kernels_of(SMOOTH)
    layers = [
        ExactLayer(kernels, b0, b1, xi, False, (xi_c, tau))
        for b0, b1, xi, xi_c, tau in np.array([b0, b1, lengths, xi_c * lengths, tau]).T.tolist()
    ]
    deviations = _deviations(layers, probed, rule, rule.running(pace), log_b)
    return Matched(layers, deviations, lengths)


def _deviations(
    layers: list[ExactLayer], probed: int | None, rule: Quadrature, shares: Floats, log_b: Floats
) -> Floats:
    """The largest error of ln b at the rule's nodes, which lie those shares into their layers."""
    samples = [each.sample(each.rear * _SHARES).effusivity / each.b0 for each in layers[:probed]]
    if not samples:
        return np.zeros(0)
    powers = np.zeros((len(layers), len(_SHARES)))
    powers[:probed] = np.log(samples) @ _TO_POWERS.T
    x, fitted = 2 * shares - 1, np.zeros_like(shares)
    for coefficient in powers.T[:, rule.owner, None]:  # Horner's rule.
        fitted = fitted * x + coefficient
    return np.maximum.reduceat(abs(fitted - log_b).max(axis=1), rule.starts)[:probed]


def split_points(profile: Profile, left: Floats, right: Floats, fit: Matched) -> Floats:
    """Where to cut each interval: on a kink if that explains its deviation, else in the middle."""
    places, sizes = profile.kinks
    points = (left + right) / 2
    first, last = np.searchsorted(places, left, "right"), np.searchsorted(places, right, "left")
    for k in np.flatnonzero(last > first):
        inside = slice(first[k], last[k])
        share = (places[inside] - left[k]) / (right[k] - left[k])
        heights = sizes[inside] * fit.lengths[k] * share * (1 - share)  # Of a kink over its chord.
        if heights.max() > fit.deviations[k]:
            points[k] = places[inside][np.argmax(heights)]
    return points
