"""Integrals over many intervals of a profile at once."""

from __future__ import annotations

import numpy as np
from numpy.polynomial import legendre

from ._numerics.arrays import Floats
from ._profile import LOG_B, Indices, Profile

_NODES, _WEIGHTS = legendre.leggauss(12)
_RUNNING = (
    legendre.legvander(_NODES, 12)
    @ legendre.legint(np.eye(12), lbnd=-1)
    @ np.linalg.inv(legendre.legvander(_NODES, 11))
)
"""From values at the Gauss nodes, their integral up to each node."""
_WITH_ENDS = np.append(_NODES, [-1, 1]) + 1


class Quadrature:
    """Gauss rules on the parts into which the profile's panels cut each interval.

    ``z`` and each channel of ``values`` have a row of nodes for each part, and ``owner`` gives its
    interval. ``ends`` holds ln b at both ends of each interval.
    """

    def __init__(self, profile: Profile, left: Floats, right: Floats) -> None:
        first, last = profile.panel(left), profile.panel(right, behind=False)
        counts = last - first + 1
        self.starts = np.cumsum(counts) - counts
        self.owner: Indices = np.repeat(np.arange(len(left)), counts)
        panel = np.arange(len(self.owner)) + (first - self.starts)[self.owner]
        low = np.maximum(left[self.owner], profile.edges[panel])
        self.half = (np.minimum(right[self.owner], profile.edges[panel + 1]) - low) / 2
        z = low[:, None] + self.half[:, None] * _WITH_ENDS
        values = profile.at(z, panel[:, None])
        self.ends = values[LOG_B, self.starts, -2], values[LOG_B, self.starts + counts - 1, -1]
        self.z, self.values = z[:, :-2], values[..., :-2]

    def total(self, values: Floats) -> Floats:
        return np.asarray(np.add.reduceat(values @ _WEIGHTS * self.half, self.starts))

    def running(self, values: Floats) -> Floats:
        """The integral from each interval's front to each node."""
        parts = values @ _WEIGHTS * self.half
        before = np.cumsum(parts) - parts
        before -= before[self.starts][self.owner]
        return np.asarray(before[:, None] + values @ _RUNNING.T * self.half[:, None])
