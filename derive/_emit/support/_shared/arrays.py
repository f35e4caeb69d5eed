"""Between a caller's arrays and those of the kernels."""

import math

import numpy as np
from numpy.typing import NDArray

from .compiling import helper
from .elementary import times
from .types import Complexes, Floats

OUTSIDE = "a position lies outside the layer"
OVERFLOW = "the matrix overflows at this p; profidt's Layer.scaled_matrix does not"


@helper
def as_points(given: NDArray[np.number]) -> Complexes:
    """Values of p of any type and shape, in one row."""
    points = np.empty(given.size, np.complex128)
    for k, value in enumerate(given.flat):
        points[k] = value
    return points


@helper
def as_positions(given: NDArray[np.number], xi: float) -> Floats:
    """Positions of any shape in one row, if all lie in the layer."""
    positions = np.empty(given.size)
    for k, value in enumerate(given.flat):
        if not 0.0 <= value <= xi:
            raise ValueError(OUTSIDE)
        positions[k] = value
    return positions


@helper
def unit_state(count: int, column: int) -> tuple[Complexes, Complexes, Floats]:
    """The state that a matrix turns into one of its columns, and its scale."""
    theta, phi = np.empty(count, np.complex128), np.empty(count, np.complex128)
    for k in range(count):
        theta[k], phi[k] = 1.0 - column, column
    return theta, phi, np.zeros(count)


@helper
def unscale(out: Complexes, column: int, theta: Complexes, phi: Complexes, scale: Floats) -> None:
    """Write exp(scale) [theta, phi] into a column of each matrix."""
    for k in range(len(scale)):
        half = math.exp(0.5 * scale[k])  # The whole factor may overflow where the product does not.
        upper, lower = times(half, times(half, theta[k])), times(half, times(half, phi[k]))
        if not abs(upper) + abs(lower) < math.inf:
            raise OverflowError(OVERFLOW)
        out[k, 0, column], out[k, 1, column] = upper, lower
