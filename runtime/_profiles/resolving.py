"""Turn curves into a Profile. Users' functions of depth are called from here and nowhere else.

A panel is halved until the last terms of its Chebyshev series are below the tolerance. That would
overlook a feature that falls between a panel's nodes. So a function is also scanned in many equal
steps, and the series must agree with it wherever the scan finds it rough.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from numpy.polynomial import chebyshev

from .._numerics.arrays import Floats
from .._numerics.checks import END_ROUNDING
from .curves import Curve
from .profile import SLOWNESS, TERMS, Profile, misses
from .quadrature import loops

Channels = Callable[..., Sequence[Floats]]
"""A profile's channels, from the values of the curves."""
_Sampler = Callable[[Floats], tuple[Floats, Floats]]
"""The channels at each depth, and their doubt: what rounding of the curves does to them."""

STEEP = "loosen rtol, or write a very steep step as a jump, by repeating its depth in a table"
SCAN = 2**15
"""Equal steps in which a function is searched for narrow features."""
_SCANNED = (np.arange(SCAN) + 0.5) / SCAN
# The scan goes in stretches, which overlap by what a fourth difference needs. A function's arrays
# of the whole length would each be fetched from the operating system, at three times the cost.
_STRETCHES = [_SCANNED[first : first + 8192 + 4] for first in range(0, SCAN, 8192)]
_SCAN_NOISE = 3e-14  # The fourth difference of a function's rounding errors.
_SCAN_MARGIN = 100  # In tolerances: how far a sound series may be from the function.
_MOST_SCANS = 20  # Each adds an edge to every panel that has overlooked something.

_FIRST_PANELS, _MOST_PANELS = 16, 500_000
_NODES = chebyshev.chebpts2(TERMS)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, TERMS - 1))
_FIRST_EDGES = np.linspace(0, 1, 1 + _FIRST_PANELS)
_TAIL = 3  # Terms that judge a series. One alone may vanish by symmetry.
_CURVE_ROUNDING = 1e-14  # What a formula of a few dozen operations is good to.
_DEPTH_ROUNDING = 1e-15
_MOST_NOISE = 1e3  # In tolerances: what the rounding of z may excuse.
_FEW_FLOATS, _THINNEST = 8, 1e-30  # A panel so short, or of this share of all, holds a jump.
_JUST_INSIDE = 1e-17  # Of a panel's width. It matters only at z = 0, where floats are dense.
# The nodes of the first panels. Those at the ends lie a float or two inside, as in any panel.
_FIRST_NODES = _FIRST_EDGES[:-1, None] + (_NODES + 1) / (2 * _FIRST_PANELS)
_FIRST_NODES[:, 0] = _FIRST_EDGES[:-1] * (1 + 2.0**-52) + _JUST_INSIDE / _FIRST_PANELS
_FIRST_NODES[:, -1] = _FIRST_EDGES[1:] * (1 - 2.0**-52)


def resolved(
    thickness: float, curves: Sequence[Curve], channels: Channels, tolerance: float
) -> Profile:
    """The profile of the curves' channels, each within the tolerance."""

    def sample(z: Floats) -> tuple[Floats, Floats]:
        # The doubt is large near a turning point of a wave, where a channel is a small difference.
        given = [curve.at(z) for curve in curves]
        values = np.array(channels(*given))
        nudged = channels(*(each * (1 + _CURVE_ROUNDING) for each in given))
        return values, misses(nudged - values, values)

    opaque = any(curve.opaque for curve in curves)
    knots = np.concatenate([curve.knots for curve in curves])
    smooth = _on_first_panels(thickness, curves, channels, tolerance) if opaque else None
    suspects = _suspects(thickness, curves, tolerance)
    if smooth and not len(knots) and not len(_overlooked(smooth, sample, suspects)):
        return smooth
    inner = knots[(knots > 0) & (knots < thickness * (1 - END_ROUNDING))]
    edges = np.union1d(thickness * _FIRST_EDGES if opaque else [0.0, thickness], inner)
    for _ in range(_MOST_SCANS):
        profile = _by_halving(sample, edges, tolerance)
        overlooked = _overlooked(profile, sample, suspects)
        if not len(overlooked):
            return profile
        edges = np.union1d(profile.edges, overlooked)
    raise ValueError("the profile has too many narrow features to be resolved; give a table")


def _on_first_panels(
    thickness: float, curves: Sequence[Curve], channels: Channels, tolerance: float
) -> Profile | None:
    """The profile, if no panel needs halving and no rounding needs excusing. Most are so."""
    z = _FIRST_NODES.ravel() * thickness
    values = np.array(channels(*[curve.at(z) for curve in curves]))
    series = values.reshape(-1, TERMS).dot(_TO_SERIES.T).reshape(-1, _FIRST_PANELS, TERMS)
    tails = abs(series[..., -_TAIL:])
    tails[SLOWNESS] /= series[SLOWNESS, :, :1]
    if np.count_nonzero(tails <= tolerance) < tails.size:
        return None
    return Profile(thickness * _FIRST_EDGES, series, tolerance)


def _by_halving(sample: _Sampler, edges: Floats, tolerance: float) -> Profile:
    thickness, left, right = edges[-1], edges[:-1], edges[1:]
    found_starts, found_series, count = [], [], 0
    while len(left):
        width = right - left
        series, smooth = _interpolated(sample, left, right, tolerance)
        # A panel of a few floats holds a jump. It is left to the neighbour before it.
        at_jump = width <= np.maximum(_FEW_FLOATS * np.spacing(right), _THINNEST * thickness)
        found_starts.append(left[smooth & ~at_jump])
        found_series.append(series[:, smooth & ~at_jump])
        rough = ~(smooth | at_jump)
        count += int(np.count_nonzero(~rough))
        middle = ((left + right) / 2)[rough]
        left, right = np.append(left[rough], middle), np.append(middle, right[rough])
        if count + len(left) > _MOST_PANELS:
            raise ValueError(
                f"the profile is rough at the level of {tolerance:.0e}, as noise, single "
                f"precision or the rounding of z would make it; tabulate a noisy function, {STEEP}"
            )
    starts = np.concatenate(found_starts)
    order = np.argsort(starts)
    edges = np.concatenate([[0.0], starts[order][1:], [thickness]])
    series = np.ascontiguousarray(np.concatenate(found_series, axis=1)[:, order])
    return Profile(edges, series, tolerance)


def _interpolated(
    sample: _Sampler, left: Floats, right: Floats, tolerance: float
) -> tuple[Floats, np.ndarray]:
    """The series on each panel, and whether it has converged."""
    width = right - left
    z = left[:, None] + width[:, None] * (_NODES + 1) / 2
    # The end nodes lie just inside, so that a jump on an edge is seen from the right side.
    z[:, 0], z[:, -1] = np.nextafter(left + _JUST_INSIDE * width, right), np.nextafter(right, left)
    values, doubt = sample(z.ravel())
    values = values.reshape(-1, *z.shape)
    series = values @ _TO_SERIES.T
    tail = misses(abs(series[..., -_TAIL:]).max(axis=-1), values.min(axis=-1))
    # The rounding of z itself shows in a steep profile.
    noise = misses(np.ptp(values, axis=-1), values[..., 0]) * (_DEPTH_ROUNDING * right / width)
    noise = np.minimum(noise, _MOST_NOISE * tolerance) + doubt.reshape(z.shape).min(axis=1)
    return series, tail <= tolerance + noise


def _suspects(thickness: float, curves: Sequence[Curve], tolerance: float) -> Floats:
    """The scanned depths at which a function changes too fast for the first panels to see it."""
    limit, found = max(tolerance / 10, _SCAN_NOISE), []
    for curve in curves:
        if not curve.opaque:
            continue
        if curve.unchecked:
            scans = (curve.unchecked(partial(np.multiply, z, thickness)) for z in _STRETCHES)
            if not any(loops.count_rough(values, limit) for values in scans):
                continue
        values = curve.at(_SCANNED * thickness)
        # The first of the five samples that make each rough difference.
        first = np.flatnonzero(abs(np.diff(values, 4)) > limit * values.min())
        found += [first, first + 2, first + 4]
    return _SCANNED[np.unique(np.concatenate(found))] * thickness if found else np.zeros(0)


def _overlooked(profile: Profile, sample: _Sampler, suspects: Floats) -> Floats:
    """The worst depth of each panel that misses a suspect. As an edge, it cannot be missed."""
    if not len(suspects):
        return suspects
    panel, (true, doubt) = profile.panel(suspects), sample(suspects)
    miss = misses(profile.at(suspects, panel) - true, true) - _SCAN_MARGIN * doubt
    worst = np.argsort(-miss)[: np.count_nonzero(miss > _SCAN_MARGIN * profile.tolerance)]
    _, first_of_each = np.unique(panel[worst], return_index=True)
    return suspects[worst[first_of_each]]
