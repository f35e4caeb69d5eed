"""Integrals over many intervals of a profile at once."""

from __future__ import annotations

import numpy as np
from numpy.polynomial import legendre

from .._numerics.arrays import Floats, Indices
from .._profiles import LOG_B, Profile

_ORDER = 12  # Exact to degree 23, and a panel's series has died out by degree 16.
_NODES, _WEIGHTS = legendre.leggauss(_ORDER)
_RUNNING = (
    legendre.legvander(_NODES, _ORDER)
    @ legendre.legint(np.eye(_ORDER), lbnd=-1)
    @ np.linalg.inv(legendre.legvander(_NODES, _ORDER - 1))
)
"""From values at the Gauss nodes, their integral up to each node."""
_NODES_THEN_ENDS = np.append(_NODES, [-1, 1]) + 1


class Quadrature:
    """Gauss rules on the parts into which the profile's panels cut each interval.

    ``z`` and each channel of ``values`` have a row of nodes for each part. ``owner`` gives a part's
    interval, and ``starts`` an interval's first part. ``ends`` holds ln b at both ends of each
    interval.
    """

    def __init__(self, profile: Profile, left: Floats, right: Floats) -> None:
        first, last = profile.panel(left), profile.panel(right, behind=False)
        counts = last - first + 1
        self.starts = np.cumsum(counts) - counts
        self.owner: Indices = np.repeat(np.arange(len(left)), counts)
        panel = np.arange(len(self.owner)) + (first - self.starts)[self.owner]
        low = np.maximum(left[self.owner], profile.edges[panel])
        self._half = (np.minimum(right[self.owner], profile.edges[panel + 1]) - low) / 2
        z = low[:, None] + self._half[:, None] * _NODES_THEN_ENDS
        values = profile.at(z, panel[:, None])
        self.ends = values[LOG_B, self.starts, -2], values[LOG_B, self.starts + counts - 1, -1]
        self.z, self.values = z[:, :_ORDER], values[..., :_ORDER]

    def total(self, values: Floats) -> Floats:
        """The integral over each interval."""
        return np.asarray(np.add.reduceat(values @ _WEIGHTS * self._half, self.starts))

    def running(self, values: Floats) -> Floats:
        """The integral from each interval's front to each node."""
        parts = values @ _WEIGHTS * self._half
        before = np.cumsum(parts) - parts
        before -= before[self.starts][self.owner]
        return np.asarray(before[:, None] + values @ _RUNNING.T * self._half[:, None])
