"""The sech layer that best stands for each interval of a profile.

It has the interval's ξ and end values, and matches two moments of ln b: the balance of capacity
and resistance, and their order in depth. Its effect on temperatures is then wrong only as h⁶.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev, legendre

from ._checks import Floats
from ._layer import Layer
from ._profile import LOG_B, SLOWNESS, Indices, Profile

_NODES, _WEIGHTS = legendre.leggauss(12)
_RUNNING = (
    legendre.legvander(_NODES, 12)
    @ legendre.legint(np.eye(12), lbnd=-1)
    @ np.linalg.inv(legendre.legvander(_NODES, 11))
)
"""From values at the Gauss nodes, their integral up to each node."""
_PROBES = chebyshev.chebpts2(9)
_SHARES = (_PROBES + 1) / 2
_TO_SERIES = np.linalg.inv(np.vander(_PROBES))


class Matched(NamedTuple):
    layers: list[Layer]
    deviations: Floats
    """The largest error of ln b in each."""
    lengths: Floats


class _Quadrature:
    """Gauss rules on the parts into which the profile's panels cut each interval."""

    def __init__(self, profile: Profile, left: Floats, right: Floats) -> None:
        first, last = profile.panel(left), profile.panel(right, behind=False)
        counts = last - first + 1
        self.starts = np.cumsum(counts) - counts
        self.owner: Indices = np.repeat(np.arange(len(left)), counts)
        panel = np.arange(len(self.owner)) + (first - self.starts)[self.owner]
        low = np.maximum(left[self.owner], profile.edges[panel])
        self.half = (np.minimum(right[self.owner], profile.edges[panel + 1]) - low) / 2
        z = low[:, None] + self.half[:, None] * (np.append(_NODES, [-1, 1]) + 1)
        log_b, slowness = profile.at(z, panel[:, None])[[LOG_B, SLOWNESS]]
        self.ends = log_b[self.starts, -2], log_b[self.starts + counts - 1, -1]
        self.log_b = log_b[:, :-2] - self.ends[0][self.owner, None]
        self.slowness = slowness[:, :-2]

    def total(self, values: Floats) -> Floats:
        return np.asarray(np.add.reduceat(values @ _WEIGHTS * self.half, self.starts))

    def running(self, values: Floats) -> Floats:
        """The integral from each interval's front to each node."""
        parts = values @ _WEIGHTS * self.half
        before = np.cumsum(parts) - parts
        before -= before[self.starts][self.owner]
        return np.asarray(before[:, None] + values @ _RUNNING.T * self.half[:, None])


def matched(profile: Profile, left: Floats, right: Floats, probe: bool = True) -> Matched:
    """A layer for each interval. Where none matches, the nearest stands in."""
    from . import _sech as sech  # noqa: PLC0415 (numba is slow to import)

    rule = _Quadrature(profile, left, right)
    lengths = rule.total(rule.slowness)
    pace, b = rule.slowness / lengths[rule.owner, None], np.exp(rule.log_b)
    skew = rule.running(pace / b) * pace * b - rule.running(pace * b) * pace / b
    targets = sech.moments(rule.total(pace / b), rule.total(pace * b), rule.total(skew))
    b0, b1 = np.exp(rule.ends)
    problems = np.column_stack([b1 / b0, *targets, 0 * b0, 0 * b0])
    xi_c, tau, misses, *_ = sech.solve(problems, False, sech.MOMENTS, 10 * profile.tolerance, 8).T
    layers = [
        Layer("sech", b0=b0, b1=b1, xi=xi, xi_c=xi_c, tau=tau)
        for b0, b1, xi, xi_c, tau in np.array([b0, b1, lengths, xi_c * lengths, tau]).T.tolist()
    ]
    if not probe:
        return Matched(layers, misses, lengths)
    probed = [layer._sample(layer.xi * _SHARES)[0] for layer in layers]
    series = np.log(probed / b0[:, None]) @ _TO_SERIES.T
    x, fitted = 2 * rule.running(pace) - 1, np.zeros_like(pace)
    for coefficient in series.T[:, rule.owner, None]:
        fitted = fitted * x + coefficient
    deviations = np.maximum.reduceat(abs(fitted - rule.log_b).max(axis=1), rule.starts)
    return Matched(layers, deviations, lengths)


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
