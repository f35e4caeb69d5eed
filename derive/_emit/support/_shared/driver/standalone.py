"""The work of a family's three public kernels, which check their arguments and need no runtime.

The family's module gives them their signatures, with each shape parameter by name. In a
parallel loop ``refuse`` warns and returns, and then the whole result is NaN.
"""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import as_points, as_positions, unit_state, unknown, unscale
from ..compiling import helper, merged
from ..cutting import PROBLEMS, SOUND
from ..refusing import refuse, refuse_overflow
from ..types import Complexes, Floats, Shape
from . import family
from .carrying import LARGEST_P, advance, vary
from .sampling import EFFUSIVITY, sample
from .tables import changes, pieces

_DOMAIN = "b0, b1, xi and positive shape parameters must be positive, and all must be finite"
_RANGE = "p must be finite, and |p| xi**2 at most 1e30"
_OUTSIDE = "a position lies outside the layer"
_OVERFLOW = "the matrix overflows at this p; profidt's Layer.scaled_matrix does not"

_DOMAINS = ("positive", "positive", "positive", *family.SHAPE.values())
_LOWER_BOUNDS = tuple(0.0 if domain == "positive" else -np.inf for domain in _DOMAINS)
"""Of b0, b1, xi and each shape parameter."""


@helper
def _checked(b0: float, b1: float, xi: float, flux: bool, shape: Shape) -> tuple[Floats, bool]:
    """The table of a layer, and whether there is one. If not, the layer has been refused."""
    given = (float(b0), float(b1), float(xi), *shape)
    for k in range(len(given)):
        if not _LOWER_BOUNDS[k] < given[k] < np.inf:
            refuse(_DOMAIN)
            return np.empty((0, 0)), False
    rows, problem = pieces(0.0, float(b0), float(xi), float(b1), bool(flux), shape)
    if problem != SOUND:
        refuse(PROBLEMS[problem])
    return rows, problem == SOUND


@merged
def _fill_matrices(out: Complexes, rows: Floats, points: Complexes) -> bool:
    """Each column is the front state that a unit state at the rear leads to. False if refused."""
    for column in range(2):
        theta, phi, scale = unit_state(len(points), column)
        if not advance(rows, points, theta, phi, scale):
            refuse(_RANGE)
            return False
        if not unscale(out, column, theta, phi, scale):
            refuse_overflow(_OVERFLOW)
            return False
    return True


@merged
def _fill_derivatives(
    out: Complexes, rows: Floats, changed: Floats, points: Complexes, xi: float
) -> bool:
    """As ``_fill_matrices``, with the derivatives of each state, which are zero at the rear."""
    count = len(points)
    for column in range(2):
        state = np.zeros((2, 1 + len(changed), count), np.complex128)
        theta, phi, scale = state[0], state[1], np.zeros(count)
        for n in range(count):
            if not abs(points[n]) * xi * xi < LARGEST_P:
                refuse(_RANGE)
                return False
            state[column, 0, n] = 1.0
        vary(rows, changed, points, theta, phi, scale)
        for j in range(len(changed)):
            if not unscale(out[j * count :], column, theta[1 + j], phi[1 + j], scale):
                refuse_overflow(_OVERFLOW)
                return False
    return True


@merged
def matrix(p: ArrayLike, b0: float, b1: float, xi: float, flux: bool, shape: Shape) -> Complexes:
    """The quadrupole, in the shape of p."""
    rows, sound = _checked(b0, b1, xi, flux, shape)
    given = np.asarray(p)
    out: Complexes = np.empty((given.size, 2, 2), np.complex128)
    if not (sound and _fill_matrices(out, rows, as_points(given))):
        out = unknown(len(out))
    return out.reshape((*given.shape, 2, 2))


@merged
def derivatives(
    p: ArrayLike, b0: float, b1: float, xi: float, flux: bool, shape: Shape
) -> Complexes:
    """Its derivatives, with a first axis for the parameters."""
    rows, sound = _checked(b0, b1, xi, flux, shape)
    given = np.asarray(p)
    out: Complexes = np.empty((len(_LOWER_BOUNDS) * given.size, 2, 2), np.complex128)
    if sound:
        changed = changes(float(b0), float(b1), float(xi), bool(flux), shape)
        sound = _fill_derivatives(out, rows, changed, as_points(given), xi)
    if not sound:
        out = unknown(len(out))
    return out.reshape((len(_LOWER_BOUNDS), *given.shape, 2, 2))


@merged
def effusivity(at: ArrayLike, b0: float, b1: float, xi: float, flux: bool, shape: Shape) -> Floats:
    """b in the shape of the positions."""
    rows, sound = _checked(b0, b1, xi, flux, shape)
    given = np.asarray(at)
    positions, inside = as_positions(given, xi)
    if sound and not inside:
        refuse(_OUTSIDE)
    if not (sound and inside):
        return np.full(given.size, np.nan).reshape(given.shape)
    b: Floats = sample(rows, shape, positions)[EFFUSIVITY]
    return b.copy().reshape(given.shape)
