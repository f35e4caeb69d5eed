"""Where a sample is heated, and what is read where.

A place is a depth, or infinity for the rear.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._numerics import checks
from .._numerics.arrays import Floats, Indices

QUANTITIES = ("temperature", "flux")
FACES = {"front": 0.0, "rear": math.inf}
Place = str | ArrayLike


class Reading(NamedTuple):
    stops: list[float]
    """The distinct places of the source and the readings, in order."""
    source: int
    """Its index among the stops."""
    asked: list[int]
    """The indices of the stops that are read."""
    rows: Indices
    """The index into those of each place, in the shape that the caller gave."""
    flux: bool

    @property
    def places(self) -> Floats:
        """Those that are read, in the shape that the caller gave."""
        return np.asarray(np.array(self.stops)[self.asked][self.rows])

    def moved_to(self, at: Floats) -> Reading:
        """The same source and quantity, read elsewhere. One place stands for a row of them."""
        return reading(at, np.array(self.stops[self.source]), self.flux) if self.rows.ndim else self


FRONT = Reading([0.0], 0, [0], np.zeros((), np.intp), False)
"""The temperature of the heated face."""


def places(name: str, given: Place, has_rear: bool) -> Floats:
    """An argument that names a face, or gives depths."""
    if not isinstance(given, str):
        return checks.positive_array(name, given, or_zero=True)
    if given not in FACES:
        raise ValueError(f"{name} must be a depth or one of {checks.listing(given, FACES)}")
    if given == "rear" and not has_rear:
        raise ValueError(f"{name} is 'rear', but a stack with no layers has no rear")
    return np.array(FACES[given])


def reading(at: Floats, source: Floats, flux: bool = False) -> Reading:
    if source.ndim:
        raise TypeError(f"source must be one place, got {source.tolist()!r}")
    if not (flux or at.ndim or at or source):
        return FRONT
    stops, indices = np.unique(np.append(at, source), return_inverse=True)
    asked, rows = np.unique(indices[:-1], return_inverse=True)
    return Reading(stops.tolist(), int(indices[-1]), asked.tolist(), rows.reshape(at.shape), flux)


def reading_of(at: Place, source: Place, quantity: str, has_rear: bool) -> Reading:
    """From the arguments of a stack's response."""
    flux = checks.one_of("quantity", quantity, QUANTITIES) == "flux"
    if type(at) is type(source) is str and at == source == "front" and not flux:
        return FRONT
    return reading(places("at", at, has_rear), places("source", source, has_rear), flux)
