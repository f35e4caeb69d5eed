"""Carry states [θ, φ] from the rear of a table to its front, and start them in a half-space.

A state is exp(scale) [theta, phi], so that it can grow through any thickness. A family's formulas
are in the temperature form. The flux form applies them to the dual state [φ, pθ].
"""

from typing import cast

import numpy as np

from ..blocks import (
    ALPHA,
    BLOCK,
    INVERSE,
    LAPLACE,
    PHI,
    SCALE,
    SIZE,
    THETA,
    find_roots,
    from_dual,
    get,
    load,
    near_limit,
    new_work,
    put_root,
    renormalise,
    rescaling,
    store,
    sum_series,
    to_dual,
    update,
)
from ..compiling import as_tuple, inline, kernel, merged
from ..cutting import profile_of
from ..elementary import reciprocal, root, times, waves
from ..layout import FLUX, LENGTH, NEAR, NUMBERS, V_0
from ..tangents import vary_series
from ..types import Complexes, Floats, Shape
from . import family
from .tables import OPERATOR, STEPS, WIDTH

FINGERPRINT = family.FINGERPRINT

LARGEST_P = 1e30
"""Of |p| length². α then reaches 1e15, where rounding leaves nothing of its phase."""
_NUMBER_COUNT = WIDTH - NUMBERS
_ALL, _SOME = cast(bool, np.True_), cast(bool, np.False_)
"""numba would compile a function anew for each of Python's own True and False."""
_RESCALE_EVERY = 4
"""Pieces between two rescalings. Their exponential growth is in the scale already."""


@inline
def far_zone(work: Floats, piece: Floats, ahead: Floats, limit: float, whole: bool) -> None:
    """Carry the lanes with |p|² over the limit to the piece's front. ``whole`` says that all are.

    The block holds the piece's roots, and gets those of the piece ahead. A root waits for the
    CPU's divider while the rest keeps its multipliers busy, so in one loop the two overlap.
    """
    # A tuple stays in registers. The array would be read again for each lane.
    numbers = as_tuple(piece[NUMBERS:], _NUMBER_COUNT)
    area = piece[LENGTH] * piece[LENGTH]
    area_ahead, V0_ahead = ahead[LENGTH] * ahead[LENGTH], ahead[V_0]
    for lane in range(BLOCK):
        far = whole | (work[SIZE + lane] > limit)
        alpha = get(work, ALPHA + lane)
        cosh, sinhc = waves(alpha, get(work, INVERSE + lane))
        work[SCALE + lane] += alpha.real if far else 0.0  # The growth that the waves leave out.
        put_root(work, lane, area_ahead, V0_ahead)
        p = times(area, get(work, LAPLACE + lane))
        rear = get(work, THETA + lane), get(work, PHI + lane)
        theta, phi = family.closed_form(numbers, p, cosh, sinhc, rear)
        update(work, lane, far, theta, phi)


@kernel
def advance(rows: Floats, p: Complexes, theta: Complexes, phi: Complexes, scale: Floats) -> bool:
    """Carry the state from behind the last row to before the first. False for a p out of range."""
    work = new_work()
    for first in range(0, len(p), BLOCK):
        least, greatest = load(work, first, p, theta, phi)
        rooted = len(rows)  # The piece whose roots the block holds: none yet.
        for k in range(len(rows) - 1, -1, -1):
            piece = rows[k]
            limit = near_limit(piece)
            if least <= limit:
                sum_series(work, piece, greatest)
            if greatest / (LARGEST_P / NEAR) ** 2 >= limit:
                return False
            if greatest > limit:
                if rooted != k:
                    find_roots(work, piece)
                if piece[FLUX]:
                    to_dual(work, limit)
                rooted = max(k - 1, 0)
                if least > limit:  # With a constant, the compiler drops the choice in each lane.
                    far_zone(work, piece, rows[rooted], limit, _ALL)
                else:
                    far_zone(work, piece, rows[rooted], limit, _SOME)
                if piece[FLUX]:
                    from_dual(work, limit)
            if k % _RESCALE_EVERY == 0:
                renormalise(work)
        store(work, first, theta, phi, scale)
    return True


@merged
def _vary_closed_form(
    rows: Floats, changed: Floats, k: int, p: complex, theta: Complexes, phi: Complexes, n: int
) -> float:
    """As ``vary_series``, in the far zone. It returns the growth, which is left for the scale."""
    piece = rows[k]
    numbers, length = as_tuple(piece[NUMBERS:], _NUMBER_COUNT), piece[LENGTH]
    x, over_p = times(length * length, p), reciprocal(p)
    alpha, inverse = root(x + piece[V_0])
    cosh, sinhc = waves(alpha, inverse)
    rear = (phi[0, n], p * theta[0, n]) if piece[FLUX] else (theta[0, n], phi[0, n])
    for j in range(1, len(theta)):
        change = as_tuple(changed[j - 1, k, NUMBERS:], _NUMBER_COUNT)
        d_x = times(2.0 * length * changed[j - 1, k, LENGTH], p)
        d_rear = (phi[j, n], p * theta[j, n]) if piece[FLUX] else (theta[j, n], phi[j, n])
        front, d_front = family.tangent(numbers, change, x, d_x, cosh, sinhc, rear, d_rear)
        if piece[FLUX]:
            front, d_front = (front[1] * over_p, front[0]), (d_front[1] * over_p, d_front[0])
        theta[0, n], phi[0, n] = front
        theta[j, n], phi[j, n] = d_front
    return alpha.real


@kernel
def vary(
    rows: Floats, changed: Floats, p: Complexes, theta: Complexes, phi: Complexes, scale: Floats
) -> None:
    """As ``advance`` for row 0 of theta and phi. The other rows hold its derivatives.

    ``changed`` holds the derivative of the table for each of those, as ``changes`` gives it.
    """
    for n in range(len(p)):
        size = p[n].real * p[n].real + p[n].imag * p[n].imag
        for k in range(len(rows) - 1, -1, -1):
            factor, growth = rescaling(theta[0, n], phi[0, n])
            if growth:
                for j in range(len(theta)):
                    theta[j, n], phi[j, n] = times(factor, theta[j, n]), times(factor, phi[j, n])
                scale[n] += growth
            if size <= near_limit(rows[k]):
                vary_series(rows, changed, k, p[n], theta, phi, n)
            else:
                scale[n] += _vary_closed_form(rows, changed, k, p[n], theta, phi, n)


@kernel
def half_space(
    p: Complexes, b0: float, flux: bool, shape: Shape, theta: Complexes, phi: Complexes
) -> None:
    """The state at the surface of the family's bounded profile. It exists where V0 >= 0."""
    constants, operator = np.empty(1 + STEPS), np.empty(OPERATOR)
    family.constants(constants, 1.0, shape)
    family.operator(operator, 0.0, 1.0, shape)
    V0 = constants[0]
    kappa, s_0 = np.sqrt(V0), profile_of(b0, flux).real
    for k in range(len(p)):
        alpha = np.sqrt(p[k] + V0)
        value, rest = family.surface(alpha, kappa, s_0, operator)
        # The flux is (α - κ) rest. That difference would cancel, but p = (α - κ)(α + κ).
        if flux:
            theta[k], phi[k] = rest, (alpha + kappa) * value
        else:
            theta[k], phi[k] = value, (p[k] / (alpha + kappa) if kappa else alpha) * rest
