"""The sech layer that best stands for each interval of a profile.

It has the interval's ξ and end values, and matches two moments of ln b: the balance of capacity
and resistance, and their order in depth. Its effect on temperatures is then wrong only as h⁶.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from ._layer import Layer
from ._numerics.arrays import Floats
from ._profile import LOG_B, SLOWNESS, Profile
from ._quadrature import Quadrature

_PROBES = chebyshev.chebpts2(9)
_SHARES = (_PROBES + 1) / 2
_TO_SERIES = np.linalg.inv(np.vander(_PROBES))


class Matched(NamedTuple):
    layers: list[Layer]
    deviations: Floats
    """The largest error of ln b in each."""
    lengths: Floats


def matched(profile: Profile, left: Floats, right: Floats, probed: int | None = None) -> Matched:
    """A layer for each interval. Where none matches, the nearest stands in.

    Deviations are measured for all, or for the given number of the first.
    """
    from . import _sech as sech  # noqa: PLC0415 (numba is slow to import)

    rule = Quadrature(profile, left, right)
    lengths = rule.total(rule.values[SLOWNESS])
    log_b = rule.values[LOG_B] - rule.ends[0][rule.owner, None]
    pace, b = rule.values[SLOWNESS] / lengths[rule.owner, None], np.exp(log_b)
    skew = rule.running(pace / b) * pace * b - rule.running(pace * b) * pace / b
    targets = sech.moments(rule.total(pace / b), rule.total(pace * b), rule.total(skew))
    b0, b1 = np.exp(rule.ends)
    problems = np.column_stack([b1 / b0, *targets, 0 * b0, 0 * b0])
    xi_c, tau, misses, *_ = sech.solve(problems, False, sech.MOMENTS, 10 * profile.tolerance, 8).T
    layers = [
        Layer("sech", b0=b0, b1=b1, xi=xi, xi_c=xi_c, tau=tau)
        for b0, b1, xi, xi_c, tau in np.array([b0, b1, lengths, xi_c * lengths, tau]).T.tolist()
    ]
    if probed == 0:
        return Matched(layers, misses[:0], lengths)
    samples = [layer._sample(layer.xi * _SHARES)[0] / layer.b0 for layer in layers[:probed]]
    series = np.zeros((len(layers), len(_SHARES)))
    series[:probed] = np.log(samples) @ _TO_SERIES.T
    x, fitted = 2 * rule.running(pace) - 1, np.zeros_like(pace)
    for coefficient in series.T[:, rule.owner, None]:
        fitted = fitted * x + coefficient
    deviations = np.maximum.reduceat(abs(fitted - log_b).max(axis=1), rule.starts)
    return Matched(layers, deviations[:probed], lengths)


def split_points(profile: Profile, left: Floats, right: Floats, fit: Matched) -> Floats:
    """Where to cut each interval: on a kink if that explains its deviation, else in the middle."""
    places, sizes = profile.kinks
    points = (left + right) / 2
    first, last = np.searchsorted(places, left, "right"), np.searchsorted(places, right, "left")
    for k in np.flatnonzero(last > first):
        inside = slice(first[k], last[k])
        share = (places[inside] - left[k]) / (right[k] - left[k])
        effects = sizes[inside] * fit.lengths[k] * share * (1 - share)
        if effects.max() > fit.deviations[k]:
            points[k] = places[inside][np.argmax(effects)]
    return points
