"""A profile at the nodes of Gauss rules, for integrals over many intervals at once."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import legendre

from .._numerics.arrays import Floats, Indices
from .._numerics.deferred import Deferred
from .profile import Profile

loops: Any = Deferred(f"{__package__}.loops")

ORDER = 12  # Exact to degree 23, and a panel's series has died out by degree 16.
FRONT, REAR, ROOM = ORDER, ORDER + 1, 16
"""A row holds the nodes, then both ends, and is padded to a whole number of the CPU's vectors."""
DEPTH, WEIGHT, CHANNELS = range(3)
"""The rows of a part: z, the weights in z, and from there on the channels."""

NODES, _WEIGHTS = legendre.leggauss(ORDER)
NODES_THEN_ENDS = np.pad(np.append(NODES, [-1, 1]) + 1, (0, ROOM - ORDER - 2))
WEIGHTS = np.pad(_WEIGHTS, (0, ROOM - ORDER))


class Quadrature(NamedTuple):
    """Gauss rules on the parts into which the profile's panels cut each interval."""

    starts: Indices
    """Each interval's first part, and then the number of parts."""
    table: Floats
    """By part, row and node. It may end in unused parts."""


def quadrature(profile: Profile, left: Floats, right: Floats) -> Quadrature:
    """For intervals that are in order of depth, and do not overlap."""
    channels, panels, _ = profile.series.shape
    starts = np.empty(len(left) + 1, np.intp)
    table = np.empty((len(left) + panels, CHANNELS + channels, ROOM))
    loops.tabulate(profile.edges, profile.series, left, right, starts, table)
    return Quadrature(starts, table)
