"""Find the profile s at the cuts between a layer's pieces.

s solves s'' = V s and is given at the layer's two faces. So it is a sum of two solutions: a rising
one that vanishes at the front, and a falling one that vanishes at the rear. Where s is positive
neither changes sign, and their sum cannot cancel.

There are two ways to each of them. Marching from piece to piece loses a solution that decays, as
it does behind a well of V. Reduction of order builds it from one of the family's profiles, B or D,
and fails near a zero of that profile. Each way keeps a running bound on its *loss*, the relative
error in roundings (Higham, Accuracy and Stability of Numerical Algorithms, 2002, section 3.3), and
each cut takes the best.
"""

import numpy as np

from .compiling import helper
from .cutting import DELICATE, SOUND, ZERO
from .layout import LENGTH, NUDGE, STEADY_I
from .liouville import towards_rear
from .scaled import LARGEST
from .series import attach_profile, cross_terms
from .types import Floats, Real, Reals

_HARMLESS_LOSS = 100.0
"""Up to this, marching stands. It does not depend on how the family's profiles are written."""
_GREATEST_LOSS = 1e9
"""Past this, s may be wrong in its seventh digit, and the layer is refused."""
_SMALLEST_S, _LARGEST_S = 1e-150, 1e150
"""Between them, b = s² and 1/b are in the range of floats."""
_SMALLEST_I = 1e-12
"""I is 1 in a uniform piece. It falls to zero where every profile has a zero inside."""
_LEAST = 1e-180
"""A smaller profile has no room left below it for its derivative."""

_RISING, _FALLING = range(2)
"""The two solutions. Each starts with a unit slope, and counts the cuts from its own zero."""
_PROFILES = 2
"""A row of profiles holds B and D, and then the loss of each."""


@helper
def march(rows: Reals, side: int, solutions: Reals, losses: Floats) -> None:
    """Carry one solution ψ from piece to piece, away from its zero.

    ``drift`` bounds the error of ψ'/ψ. As the Wronskian is constant, it goes as 1/ψ².
    """
    last, value = len(rows), 0.0 * rows[0, LENGTH]
    slope, drift, loss = value + 1.0, 0.0, 0.0
    for n in range(last):
        piece = rows[last - 1 - n if side == _FALLING else n]
        length = piece[LENGTH]
        G, H, I, J = cross_terms(piece, np.intp(0))
        if side == _FALLING:  # The piece's mirror image.
            G, H = -H, -G
        before, size = abs(value.real), abs(value.real) + abs((slope * length).real)
        value, slope = towards_rear(G, H, I, J, value, slope * length)
        slope /= length
        over = 1.0 / np.float64(abs(value.real))
        fall, rounding = before * over, (1.0 + abs(G.real) + abs(H.real)) * size * over
        loss += rounding + drift * fall * abs((I * length).real)
        drift = drift * fall * fall + rounding / abs(length.real)
        solutions[side, n + 1], losses[side, n + 1] = value, loss


@helper
def reduce_order(rows: Reals, profiles: Reals, solutions: Reals, losses: Floats) -> None:
    """Improve both solutions with each profile y, as ψ(ξ) = y(0) y(ξ) ∫dξ/y².

    A piece's share of that integral is I length/(y y) with y at its two ends. So nothing is
    subtracted as long as y keeps its sign.
    """
    last = len(rows)
    for way in range(2 * _PROFILES):
        side, column = way // _PROFILES, way % _PROFILES
        face, onwards = (last, -1) if side == _FALLING else (0, 1)
        value, error, swing = 0.0 * rows[0, LENGTH], 0.0, 0.0
        for n in range(last):
            here = face + onwards * n
            there = here + onwards
            y, y_next, k = profiles[here, column], profiles[there, column], min(here, there)
            if not (_LEAST < abs(y.real) < LARGEST and _LEAST < abs(y_next.real) < LARGEST):
                break
            share = profiles[face, column] / y * rows[k, STEADY_I] * rows[k, LENGTH]
            value = value * (y_next / y) + share
            own = profiles[here, _PROFILES + column] + profiles[there, _PROFILES + column]
            error = error * abs(y_next.real / y.real) + abs(share.real) * own.real
            if value.real == 0.0:
                break
            loss = error / abs(value.real) + (own + profiles[face, _PROFILES + column]).real
            # A derivative of y that is far above that of ψ must cancel in it.
            swing = max(swing, abs(y.imag / y.real) + abs(y_next.imag / y_next.real))
            loss *= 1.0 + swing / (NUDGE + abs(value.imag / value.real))
            if not losses[side, n + 1] <= max(loss, _HARMLESS_LOSS) and loss < np.inf:
                solutions[side, n + 1], losses[side, n + 1] = value, loss


@helper
def connect(rows: Reals, solutions: Reals, losses: Floats, s_front: Real, s_rear: Real) -> int:
    """Run the solution with the given end values through all pieces. An index into PROBLEMS."""
    last, s_0, problem = len(rows), s_front, SOUND
    for k in range(last):
        s_1, ahead, behind = s_rear, k + 1, last - k - 1
        if behind:
            rising = s_rear * (solutions[_RISING, ahead] / solutions[_RISING, last])
            falling = s_front * (solutions[_FALLING, behind] / solutions[_FALLING, last])
            s_1 = rising + falling
            error = abs(rising.real) * (losses[_RISING, ahead] + losses[_RISING, last])
            error += abs(falling.real) * (losses[_FALLING, behind] + losses[_FALLING, last])
            if error / _GREATEST_LOSS > abs(rising.real) + abs(falling.real):
                problem = DELICATE
        if not (_SMALLEST_S < s_1.real < _LARGEST_S and rows[k, STEADY_I].real > _SMALLEST_I):
            return problem or ZERO
        attach_profile(rows[k], s_0, s_1)
        s_0 = s_1
    return problem
