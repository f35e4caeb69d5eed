"""Between a caller's arrays and those of the kernels."""

import math

import numpy as np
from numpy.typing import NDArray

from .compiling import helper
from .elementary import times
from .types import Complexes, Floats


@helper
def as_points(given: NDArray[np.number]) -> Complexes:
    """Values of p of any type and shape, in one row."""
    points = np.empty(given.size, np.complex128)
    for k, value in enumerate(given.flat):
        points[k] = value
    return points


@helper
def as_positions(given: NDArray[np.number], xi: float) -> tuple[Floats, bool]:
    """Positions of any shape in one row, and whether all lie in the layer."""
    positions, inside = np.empty(given.size), True
    for k, value in enumerate(given.flat):
        positions[k] = value
        if not 0.0 <= value <= xi:
            inside = False
    return positions, inside


@helper
def unknown(count: int) -> Complexes:
    """So many matrices of NaN."""
    out = np.empty((count, 2, 2), np.complex128)
    for k in range(count):
        out[k, 0, 0] = out[k, 0, 1] = out[k, 1, 0] = out[k, 1, 1] = complex(math.nan, math.nan)
    return out


@helper
def unit_state(count: int, column: int) -> tuple[Complexes, Complexes, Floats]:
    """The state that a matrix turns into one of its columns, and its scale."""
    theta, phi = np.empty(count, np.complex128), np.empty(count, np.complex128)
    for k in range(count):
        theta[k], phi[k] = 1.0 - column, column
    return theta, phi, np.zeros(count)


@helper
def unscale(out: Complexes, column: int, theta: Complexes, phi: Complexes, scale: Floats) -> bool:
    """Write exp(scale) [theta, phi] into a column of each matrix. False if that overflows."""
    for k in range(len(scale)):
        half = math.exp(0.5 * scale[k])  # The whole factor may overflow where the product does not.
        upper, lower = times(half, times(half, theta[k])), times(half, times(half, phi[k]))
        if not abs(upper) + abs(lower) < math.inf:
            return False
        out[k, 0, column], out[k, 1, column] = upper, lower
    return True
