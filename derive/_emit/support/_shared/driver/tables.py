"""Make the table of a layer, and its derivatives. ``layout`` says what a table holds."""

import numpy as np

from ..compiling import helper, kernel, merged
from ..cutting import (
    FLAT,
    MAX_PIECES,
    POLE,
    PROBES,
    SOUND,
    THICK,
    TOO_LONG,
    ZERO,
    connect,
    examine,
    profile_of,
)
from ..layout import EIGENVALUES, FLUX, FRONT, LENGTH, PLAIN, V_0
from ..series import ORDERS, divide_by_wronskian, uniform_series
from ..types import Floats, Real, Reals, Shape
from . import family

FINGERPRINT = family.FINGERPRINT
STEPS = family.STEPS

# The columns that depend on the family.
OPERATOR = 2 * STEPS
"""The room for the operator at one place: a coefficient for each step, then their slopes."""
AT_FRONT = EIGENVALUES + STEPS
AT_REAR = AT_FRONT + OPERATOR
WIDTH = AT_REAR + OPERATOR

SHAPE_START = 3
"""In a list of a layer's parameters, the shape follows b0, b1 and xi."""

_END, _IS_FLAT = range(2)
"""A cut: the fraction of the way at which its piece ends, and whether V is constant in that."""
_SHORTEST = 2.0**-44
"""The least fraction of a layer in a piece. Rounding leaves such a length only a few digits."""
_POWERS = STEPS + 2
"""The cross products hold this many powers of α², from the zeroth on."""
_NUDGE = 1e-30
"""The imaginary step, over a parameter's size. Its square vanishes in rounding."""


@helper
def _cuts(front: float, rear: float, shape: Shape) -> tuple[Floats, int]:
    """Where a layer is cut, and an index into PROBLEMS.

    A piece that is too long is halved, and the one after a good piece is tried twice as long.
    Towards a pole the pieces shrink without end, which is how a pole is found.
    """
    cuts = np.empty((MAX_PIECES, 2))
    constants, probes = np.empty(1 + STEPS), np.empty((PROBES, OPERATOR))
    count, done, step = 0, 0.0, 1.0
    while done < 1.0:
        start, length = front + done * (rear - front), step * (rear - front)
        family.constants(constants, length, shape)
        for k in range(PROBES):
            family.operator(probes[k], start + length * k / (PROBES - 1), length, shape)
        verdict = examine(constants, probes)
        if verdict == TOO_LONG:
            step /= 2.0
        else:
            done += step
            cuts[count, _END], cuts[count, _IS_FLAT] = done, verdict == FLAT
            count, step = count + 1, min(2.0 * step, 1.0 - done)
        if count == MAX_PIECES or (step < _SHORTEST and done < 1.0):
            break
    if done >= 1.0:
        return cuts[:count], SOUND
    return cuts[:count], THICK if count == MAX_PIECES else POLE


@helper
def describe(piece: Reals, front: Real, rear: Real, shape: Shape | Reals) -> None:
    """Fill in all of a piece that does not depend on s."""
    length, at_front, at_rear = rear - front, piece[AT_FRONT:], piece[AT_REAR:]
    piece[FRONT], piece[LENGTH] = front, length
    family.constants(piece[V_0:], length, shape)
    family.operator(at_front, front, length, shape)
    family.operator(at_rear, rear, length, shape)
    if piece[PLAIN].real:
        # V is constant, so plain derivatives of y solve the equation too. That operator has no
        # lower coefficients, and its eigenvalues lie at α = 0, inside the near zone.
        for column in range(EIGENVALUES, WIDTH):
            piece[column] = -piece[V_0] if column < AT_FRONT else 0.0

    series = np.empty((2 * _POWERS + 4, ORDERS), piece.dtype)
    cosh, sinhc, numerators = series[:_POWERS], series[_POWERS : 2 * _POWERS], series[2 * _POWERS :]
    uniform_series(piece[V_0], cosh, sinhc)
    family.cross_products(at_front, at_rear, cosh, sinhc, numerators)
    divide_by_wronskian(piece, np.intp(STEPS), numerators)


@merged
def _fill(
    rows: Reals, cuts: Floats, ends: tuple[Real, Real, Real, Real], flux: bool, shape: Shape | Reals
) -> bool:
    """The rows of a layer, from ξ and b at its front and rear. False if s reaches zero."""
    front, b_front, rear, b_rear = ends
    count = len(rows)
    profiles = np.empty((count + 1, 2), rows.dtype)
    start = front
    for k in range(count + 1):
        if count > 1:  # Only s at a cut needs B and D.
            profiles[k, 0], profiles[k, 1] = family.profiles(start, shape)
        if k < count:
            stop = front + cuts[k, _END] * (rear - front) if k + 1 < count else rear
            rows[k, FLUX], rows[k, PLAIN] = flux, cuts[k, _IS_FLAT]
            describe(rows[k], start, stop, shape)
            start = stop
    return connect(rows, profiles, profile_of(b_front, flux), profile_of(b_rear, flux))


@kernel
def pieces(
    front: float, b_front: float, rear: float, b_rear: float, flux: bool, shape: Shape
) -> tuple[Floats, int]:
    """The table of the layer from ξ = front to ξ = rear, and an index into PROBLEMS.

    Nothing is raised, as numba would leak the live arrays.
    """
    cuts, problem = _cuts(front, rear, shape)
    rows = np.empty((len(cuts), WIDTH))
    if problem == SOUND and not _fill(rows, cuts, (front, b_front, rear, b_rear), flux, shape):
        problem = ZERO
    return rows, problem


@kernel
def changes(b0: float, b1: float, xi: float, flux: bool, shape: Shape) -> Floats:
    """The derivative of a layer's table along b0, b1, xi and each shape parameter.

    The table is filled again with one parameter x + ih. Its imaginary part is then h times the
    derivative, and no difference is taken (Squire and Trapp, SIAM Review 40, 110, 1998).
    """
    cuts, _ = _cuts(0.0, xi, shape)
    given = (b0, b1, xi, *shape)
    out = np.empty((len(given), len(cuts), WIDTH))
    nudged, rows = np.empty(len(given), np.complex128), np.empty((len(cuts), WIDTH), np.complex128)
    for j in range(len(given)):
        has_size = j < SHAPE_START or abs(given[j]) > _NUDGE  # A shape parameter may be zero.
        nudge = _NUDGE * (abs(given[j]) if has_size else 1.0)
        for k in range(len(given)):
            nudged[k] = complex(given[k], nudge if k == j else 0.0)
        b_front, b_rear, rear = nudged[0], nudged[1], nudged[2]
        _fill(rows, cuts, (0j, b_front, rear, b_rear), flux, nudged[SHAPE_START:])
        for k in range(len(cuts)):
            for column in range(WIDTH):
                out[j, k, column] = rows[k, column].imag / nudge
    return out
