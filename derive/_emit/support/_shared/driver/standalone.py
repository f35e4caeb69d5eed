"""The work of a family's three public kernels, which check their arguments and need no runtime.

The family's module gives them their signatures, with each shape parameter by name.
"""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import as_points, as_positions, unit_state, unscale
from ..compiling import helper, merged
from ..cutting import PROBLEMS, SOUND
from ..types import Complexes, Floats, Shape
from . import family
from .carrying import LARGEST_P, advance, vary
from .sampling import EFFUSIVITY, sample
from .tables import changes, pieces

_DOMAIN = "b0, b1, xi and positive shape parameters must be positive, and all must be finite"
_RANGE = "p must be finite, and |p| xi**2 at most 1e30"

_DOMAINS = ("positive", "positive", "positive", *family.SHAPE.values())
_LOWER_BOUNDS = tuple(0.0 if domain == "positive" else -np.inf for domain in _DOMAINS)
"""Of b0, b1, xi and each shape parameter."""


@helper
def _checked(b0: float, b1: float, xi: float, flux: bool, shape: Shape) -> Floats:
    """The table of a layer, or an error that says why there is none."""
    given = (float(b0), float(b1), float(xi), *shape)
    for k in range(len(given)):
        if not _LOWER_BOUNDS[k] < given[k] < np.inf:
            raise ValueError(_DOMAIN)
    rows, problem = pieces(0.0, float(b0), float(xi), float(b1), bool(flux), shape)
    if problem != SOUND:
        raise ValueError(PROBLEMS[problem])
    return rows


@merged
def matrix(p: ArrayLike, b0: float, b1: float, xi: float, flux: bool, shape: Shape) -> Complexes:
    """Each column is the front state that a unit state at the rear leads to."""
    rows, given = _checked(b0, b1, xi, flux, shape), np.asarray(p)
    points = as_points(given)
    out = np.empty((len(points), 2, 2), np.complex128)
    for column in range(2):
        theta, phi, scale = unit_state(len(points), column)
        if not advance(rows, points, theta, phi, scale):
            raise ValueError(_RANGE)
        unscale(out, column, theta, phi, scale)
    return out.reshape((*given.shape, 2, 2))


@merged
def derivatives(
    p: ArrayLike, b0: float, b1: float, xi: float, flux: bool, shape: Shape
) -> Complexes:
    """As ``matrix``, with the derivatives of each state, which are zero at the rear."""
    rows, given = _checked(b0, b1, xi, flux, shape), np.asarray(p)
    points = as_points(given)
    changed = changes(float(b0), float(b1), float(xi), bool(flux), shape)
    out = np.empty((len(changed), len(points), 2, 2), np.complex128)
    for column in range(2):
        state = np.zeros((2, 1 + len(changed), len(points)), np.complex128)
        theta, phi, scale = state[0], state[1], np.zeros(len(points))
        for n in range(len(points)):
            if not abs(points[n]) * xi * xi < LARGEST_P:
                raise ValueError(_RANGE)
            state[column, 0, n] = 1.0
        vary(rows, changed, points, theta, phi, scale)
        for j in range(len(changed)):
            unscale(out[j], column, theta[1 + j], phi[1 + j], scale)
    return out.reshape((len(changed), *given.shape, 2, 2))


@merged
def effusivity(at: ArrayLike, b0: float, b1: float, xi: float, flux: bool, shape: Shape) -> Floats:
    """b in the shape of the positions."""
    rows, given = _checked(b0, b1, xi, flux, shape), np.asarray(at)
    b: Floats = sample(rows, shape, as_positions(given, xi))[EFFUSIVITY]
    return b.copy().reshape(given.shape)
