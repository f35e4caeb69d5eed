"""The exact layer that best stands for each interval of a profile.

It has the interval's ξ and end values, and matches two moments of ln b: the balance of capacity
and resistance, and their order in depth. Its effect on temperatures is then wrong only as h⁶.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .._families import SMOOTH
from .._numerics.arrays import Floats
from .._numerics.deferred import Deferred
from .._profiles import Profile, quadrature
from .._transfer import ExactLayer, Pieces, kernels_of

_loops: Any = Deferred(f"{__package__}.loops")
_MOMENT_TOLERANCE = 10  # In the profile's tolerances, which is what its moments are good to.


class Matched(NamedTuple):
    """Consecutive layers, as numbers. Their tables are made only when they are asked for."""

    rows: Floats
    """For each: b0, b1, ξ across it, the two shape parameters, and the largest error of ln b."""

    @property
    def lengths(self) -> Floats:
        return self.rows[:, 2]

    @property
    def deviations(self) -> Floats:
        return self.rows[:, 5]

    @property
    def ends(self) -> tuple[float, float]:
        """b at the front of the first, and at the rear of the last."""
        return self.rows[0, 0], self.rows[-1, 1]

    def pieces(self) -> Pieces:
        """All of them as one step."""
        kernels = kernels_of(SMOOTH)
        tables = [
            kernels.table(0.0, b0, xi, b1, False, (xi_c, tau))
            for b0, b1, xi, xi_c, tau, _ in self.rows.tolist()
        ]
        return Pieces(kernels, np.concatenate(tables))

    def layers(self) -> list[ExactLayer]:
        kernels = kernels_of(SMOOTH)
        return [
            ExactLayer(kernels, b0, b1, xi, False, (xi_c, tau))
            for b0, b1, xi, xi_c, tau, _ in self.rows.tolist()
        ]


def matched(profile: Profile, left: Floats, right: Floats, miss: float = 0.0) -> Matched:
    """A layer for each interval, in order of depth. Where none matches, a near one stands in.

    The moments are matched as well as they are known, or to the ``miss`` that is allowed.
    """
    starts, table = quadrature(profile, left, right)
    work, rows = np.empty((5, table.shape[-1])), np.empty((len(left), 6))
    _loops.match(starts, table, max(miss, _MOMENT_TOLERANCE * profile.tolerance), work, rows)
    return Matched(rows)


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
