"""Make the table of a layer, and its derivatives. ``layout`` says what a table holds."""

import numpy as np

from ..compiling import helper, kernel, merged
from ..cutting import (
    CANCELLED,
    FLAT,
    MAX_PIECES,
    POLE,
    PROBES,
    SOUND,
    THICK,
    TOO_LONG,
    WRONSKIAN_LOSS,
    examine,
    profile_of,
)
from ..joining import connect, march, reduce_order
from ..layout import EIGENVALUES, FLUX, FRONT, LENGTH, NUDGE, PLAIN, V_0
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
_LEAST_SIZES = (0.0,) * SHAPE_START + tuple(float(x == "real") for x in family.SHAPE.values())
"""Of each parameter. One that may be zero counts as at least 1."""
_LINEAR = 1e-8
"""An imaginary part of the operator up to which its square is lost in rounding."""
_TOO_STEEP = "a derivative of this layer along its shape is above 1e110, and cannot be computed"


@helper
def _cuts(front: float, rear: float, shape: Shape) -> tuple[Floats, int]:
    """Where a layer is cut, and an index into PROBLEMS.

    A piece that is too long is halved, and the one after a good piece is tried twice as long.
    Towards a pole the pieces shrink without end, which is how a pole is found.
    """
    cuts = np.empty((MAX_PIECES, 2))
    constants, probes = np.empty(1 + STEPS), np.empty((PROBES, OPERATOR))
    count, done, step, obstacle = 0, 0.0, 1.0, POLE
    while done < 1.0:
        start, length = front + done * (rear - front), step * (rear - front)
        family.constants(constants, length, shape)
        cancelled, rivals = False, 0.0
        for k in range(PROBES):
            at = start + length * k / (PROBES - 1)
            loss, rival = family.operator(probes[k], at, length, shape)
            cancelled, rivals = cancelled or not loss <= WRONSKIAN_LOSS, rivals + rival
        verdict = TOO_LONG if cancelled else examine(constants, probes, rivals)
        if verdict == TOO_LONG:
            step, obstacle = step / 2.0, CANCELLED if cancelled else POLE
        else:
            done += step
            cuts[count, _END], cuts[count, _IS_FLAT] = done, verdict == FLAT
            count, step = count + 1, min(2.0 * step, 1.0 - done)
        if count == MAX_PIECES or (step < _SHORTEST and done < 1.0):
            break
    if done >= 1.0:
        return cuts[:count], SOUND
    return cuts[:count], THICK if count == MAX_PIECES else obstacle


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
) -> int:
    """Fill the rows of a layer, from ξ and b at its front and rear. An index into PROBLEMS."""
    front, b_front, rear, b_rear = ends
    count, start = len(rows), front
    for k in range(count):
        stop = front + cuts[k, _END] * (rear - front) if k + 1 < count else rear
        rows[k, FLUX], rows[k, PLAIN] = flux, cuts[k, _IS_FLAT]
        describe(rows[k], start, stop, shape)
        start = stop

    solutions, losses = rows, cuts  # With no cut they are not read, so any arrays will do.
    if count > 1:
        solutions, losses = np.empty((2, count + 1), rows.dtype), np.empty((2, count + 1))
        for side in range(2):
            march(rows, side, solutions, losses)
        if STEPS > 0:  # With no step V has no well, and marching loses nothing.
            profiles = np.empty((count + 1, 4), rows.dtype)
            for k in range(count + 1):
                found = family.profiles(rows[k, FRONT] if k < count else rear, shape)
                profiles[k, 0], profiles[k, 1], profiles[k, 2], profiles[k, 3] = found
            reduce_order(rows, profiles, solutions, losses)
    return connect(rows, solutions, losses, profile_of(b_front, flux), profile_of(b_rear, flux))


@kernel
def pieces(
    front: float, b_front: float, rear: float, b_rear: float, flux: bool, shape: Shape
) -> tuple[Floats, int]:
    """The table of the layer from ξ = front to ξ = rear, and an index into PROBLEMS.

    Nothing is raised, as numba would leak the live arrays.
    """
    cuts, problem = _cuts(front, rear, shape)
    rows = np.empty((len(cuts), WIDTH))
    if problem == SOUND:
        problem = _fill(rows, cuts, (front, b_front, rear, b_rear), flux, shape)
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
        nudge = NUDGE * max(abs(given[j]), _LEAST_SIZES[j])
        for k in range(len(given)):
            nudged[k] = complex(given[k], nudge if k == j else 0.0)
        b_front, b_rear, rear = nudged[0], nudged[1], nudged[2]
        _fill(rows, cuts, (0j, b_front, rear, b_rear), flux, nudged[SHAPE_START:])
        for k in range(len(cuts)):
            for column in range(WIDTH):
                out[j, k, column] = rows[k, column].imag / nudge
                if column >= AT_FRONT and not abs(rows[k, column].imag) < _LINEAR:
                    raise ValueError(_TOO_STEEP)
    return out
