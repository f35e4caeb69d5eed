"""Judge the pieces of a layer, and cut one of them in two."""

import numpy as np

from .compiling import helper
from .layout import CAPACITY, FRONT, LENGTH, RESISTANCE, S_0, S_1, STEADY_I
from .series import attach_profile
from .types import Floats, Real

MAX_PIECES = 4096
PROBES = 5
"""Points of a piece at which its potential is examined. A pole between them shows at one."""
TOO_LONG, SHORT, FLAT = range(3)
"""What ``examine`` finds. In a flat piece V is constant, so the eigenvalues do not limit it."""

SOUND, POLE, ZERO, THICK, CANCELLED, DELICATE = range(6)
PROBLEMS = (
    "",
    "the profile has a pole inside the layer, or too close to it",
    "the profile reaches zero or infinity inside the layer",
    f"the layer is too thick for its shape: it needs over {MAX_PIECES} exact pieces",
    "the terms of the Wronskian cancel: the profile has a pole inside the layer or close to it, "
    "or this shape makes some steps almost the same",
    "the profile inside is too sensitive to rounding: it is on the verge of reaching infinity",
)

WRONSKIAN_LOSS = 1e5
"""How far the terms of W may cancel. Past it under 11 digits are left, and W counts as zero."""

_EIGENVALUE_LIMIT = 16.0
"""Well inside the near zone, so that the closed form stays away from the singularities."""
_CHAIN_LIMIT = 1.0
"""The same for several steps, where longer pieces cost derivatives three digits in rounding."""
_POTENTIAL_LIMIT = 36.0
"""Below (2π)², so a solution that starts from zero has at most one more, and I's sign shows it."""
_ROUNDING = 1e-15
"""A relative change that a few roundings can make."""
_FADED = 1e-30
"""Beside W, an exponential this small moves neither V nor its derivative along any parameter."""


@helper
def profile_of(b: Real, flux: bool) -> Real:
    """s, from the effusivity."""
    root: Real = np.sqrt(b)
    return 1.0 / root if flux else root


@helper
def examine(constants: Floats, probes: Floats, rival: float) -> int:
    """Judge a piece by its V0 and eigenvalues, and by the operator and W's rival at the probes."""
    V0, steps = constants[0], len(constants) - 1
    largest = 0.0
    for k in range(steps):
        largest = max(largest, abs(constants[1 + k]))
    if not abs(V0) <= _EIGENVALUE_LIMIT:
        return TOO_LONG
    # The operator's last coefficient is the rate -W'/W. Its slope bends V to V0 + 2 rate'.
    rate_column, bend_column = steps - 1, 2 * steps - 1
    limit = _EIGENVALUE_LIMIT if steps <= 1 else _CHAIN_LIMIT
    short, flat = largest <= limit, rival <= _FADED
    for k in range(PROBES if steps else 0):
        rate, bend = probes[k, rate_column], probes[k, bend_column]
        short = short and abs(V0 + 2.0 * bend) <= _POTENTIAL_LIMIT
        # One exponential outweighs the rest of W at both ends, and so it does between them.
        flat = flat and abs(bend) <= _ROUNDING * largest
        flat = flat and abs(rate - probes[0, rate_column]) <= _ROUNDING * abs(rate)
    return SHORT if short else FLAT if flat else TOO_LONG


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
