"""Judge the pieces of a layer, and find the profile s at the cuts between them.

s solves s'' = V s and is given at the layer's two faces. So it is a sum of two solutions: a rising
one that vanishes at the front, and a falling one that vanishes at the rear. Where s is positive
neither changes sign, and their sum cannot cancel.
"""

import numpy as np

from .compiling import helper
from .layout import CAPACITY, FRONT, LENGTH, RESISTANCE, S_0, S_1, STEADY_I
from .liouville import towards_front, towards_rear
from .scaled import PROFILE_LOSS, trusted
from .series import attach_profile, cross_terms
from .types import Floats, Real, Reals

MAX_PIECES = 4096
PROBES = 5
"""Points of a piece at which its potential is examined. A pole between them shows at one."""
TOO_LONG, SHORT, FLAT = range(3)
"""What ``examine`` finds. In a flat piece V is constant, so the eigenvalues do not limit it."""

SOUND, POLE, ZERO, THICK = range(4)
PROBLEMS = (
    "",
    "the profile has a pole inside the layer, or too close to it",
    "the profile reaches zero or infinity inside the layer",
    f"the layer is too thick for its shape: it needs over {MAX_PIECES} exact pieces",
)

_EIGENVALUE_LIMIT = 16.0
"""Well inside the near zone, so that the closed form stays away from the singularities."""
_POTENTIAL_LIMIT = 36.0
"""Below (2π)², so a solution that starts from zero has at most one more, and I's sign shows it."""
_ROUNDING = 1e-15
"""A relative change that a few roundings can make."""
_SMALLEST_S, _LARGEST_S = 1e-150, 1e150
"""Between them, b = s² and 1/b are in the range of floats."""
_SMALLEST_I = 1e-12
"""I is 1 in a uniform piece. It falls to zero where every profile has a zero inside."""

_RISING, _FALLING = range(2)
"""The columns of the two solutions. Each row is a cut, or a face of the layer."""


@helper
def profile_of(b: Real, flux: bool) -> Real:
    """s, from the effusivity."""
    root: Real = np.sqrt(b)
    return 1.0 / root if flux else root


@helper
def examine(constants: Floats, probes: Floats) -> int:
    """Judge a piece by its V0 and eigenvalues, and by the operator at the probes."""
    V0, steps = constants[0], len(constants) - 1
    largest = 0.0
    for k in range(steps):
        largest = max(largest, abs(constants[1 + k]))
    if not abs(V0) <= _EIGENVALUE_LIMIT:
        return TOO_LONG
    # The operator's last coefficient is the rate -W'/W. Its slope bends V to V0 + 2 rate'.
    rate_column, bend_column = steps - 1, 2 * steps - 1
    short, flat = largest <= _EIGENVALUE_LIMIT, True
    for k in range(PROBES if steps else 0):
        rate, bend = probes[k, rate_column], probes[k, bend_column]
        short = short and abs(V0 + 2.0 * bend) <= _POTENTIAL_LIMIT
        # One exponential outweighs the rest of W at both ends, and so it does between them.
        flat = flat and abs(bend) <= _ROUNDING * largest
        flat = flat and abs(rate - probes[0, rate_column]) <= _ROUNDING * abs(rate)
    return SHORT if short else FLAT if flat else TOO_LONG


@helper
def _from_profiles(profiles: Reals, solutions: Reals) -> bool:
    """The two solutions as B(face) D - D(face) B, from rows of B and D. False if they cancel."""
    last, usable = len(profiles) - 1, True
    for node in range(last + 1):
        for column in range(2):
            face = 0 if column == _RISING else last
            if node != face:
                first = profiles[face, 0] * profiles[node, 1]
                second = profiles[face, 1] * profiles[node, 0]
                value = trusted(first - second, abs(first.real) + abs(second.real), PROFILE_LOSS)
                solutions[node, column] = value
                usable = usable and 0.0 < abs(value.real) < np.inf
    return usable


@helper
def _by_marching(rows: Reals, solutions: Reals) -> None:
    """The same two solutions, carried from piece to piece, each away from its zero."""
    last, zero, steady = len(rows), 0.0 * rows[0, LENGTH], np.intp(0)
    rising, rising_slope, falling, falling_slope = zero, zero + 1.0, zero, zero + 1.0
    for k in range(last):
        length = rows[k, LENGTH]
        G, H, I, J = cross_terms(rows[k], steady)
        rising, rising_slope = towards_rear(G, H, I, J, rising, rising_slope * length)
        solutions[k + 1, _RISING], rising_slope = rising, rising_slope / length

        back = last - 1 - k
        length = rows[back, LENGTH]
        G, H, I, J = cross_terms(rows[back], steady)
        falling, falling_slope = towards_front(G, H, I, J, falling, falling_slope * length)
        solutions[back, _FALLING], falling_slope = falling, falling_slope / length


@helper
def connect(rows: Reals, profiles: Reals, s_front: Real, s_rear: Real) -> bool:
    """Run the solution with the given end values through all pieces. False if it has a zero."""
    last = len(rows)
    solutions = np.empty((last + 1, 2), rows.dtype)
    # Marching loses a solution that decays; B and D lose one in a thin layer.
    if last > 1 and not _from_profiles(profiles, solutions):
        _by_marching(rows, solutions)
    s_0 = s_front
    for k in range(last):
        s_1 = s_rear
        if k + 1 < last:
            s_1 = s_rear * (solutions[k + 1, _RISING] / solutions[last, _RISING])
            s_1 += s_front * (solutions[k + 1, _FALLING] / solutions[0, _FALLING])
        if not (_SMALLEST_S < s_1.real < _LARGEST_S and rows[k, STEADY_I].real > _SMALLEST_I):
            return False
        attach_profile(rows[k], s_0, s_1)
        s_0 = s_1
    return True


@helper
def locate(rows: Floats, x: float) -> tuple[int, float, float]:
    """The piece that holds x, and ∫b dξ and ∫dξ/b over the pieces before it."""
    k, capacity, resistance = 0, 0.0, 0.0
    while k + 1 < len(rows) and x >= rows[k + 1, FRONT]:
        capacity += rows[k, CAPACITY]
        resistance += rows[k, RESISTANCE]
        k += 1
    return k, capacity, resistance


@helper
def connect_halves(piece: Floats, before: Floats, after: Floats) -> None:
    """Run the piece's own solution through its two parts.

    At the cut, the rising solution is I times the length of the part before it, and the falling
    one is the same of the part after it.
    """
    s = piece[S_0] * after[STEADY_I] * after[LENGTH]
    s += piece[S_1] * before[STEADY_I] * before[LENGTH]
    s /= piece[STEADY_I] * piece[LENGTH]
    attach_profile(before, piece[S_0], s)
    attach_profile(after, s, piece[S_1])
