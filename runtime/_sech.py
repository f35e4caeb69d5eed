"""Find the shapes of sech layers from two conditions on each. Importing this loads numba.

ξc and τ are poor unknowns: both run to infinity as a layer straightens. Newton's method works on
the level U and the tilt U' of the potential instead, in which the conditions are nearly linear.
All layers here have b0 = xi = 1, and the generated kernels evaluate the conditions.
"""

import math

import numpy as np

from ._numerics.arrays import Floats
from .generated import sech
from .generated._shared.compiling import helper, kernel

FINGERPRINT = sech.FINGERPRINT
SLOPES, MOMENTS = range(2)
"""The conditions: asinh of (ln b)' at both ends, or the two ``moments``."""


def moments(resistance: Floats, capacity: Floats, skew: Floats) -> tuple[Floats, Floats]:
    """The balance of capacity and resistance, and their order in depth."""
    return np.log(capacity / resistance) / 2, 4 * skew / (resistance * capacity)


_moments = helper(moments)


@helper
def _shape(level: float, tilt: float) -> tuple[float, float]:
    """ξc and τ of the potential κ²(2m² - 1) = U whose tilt is 4κ³m(1 - m²) = U'.

    m stands for the mean of tanh(κξ + τ), so a narrow well stays inside its layer.
    """
    # κ² = |U| + d, where d (d + 2|U|) (d + offset) = U'²/2. Newton falls to it from above.
    span, target = 2 * abs(level) + 2e-18, tilt * tilt / 2 + 1e-200
    offset = span if level < 0 else 0.0
    d = min(target ** (1 / 3), target / span / span if offset else math.sqrt(target / span))
    for _ in range(6):
        a, b = d + span, d + offset
        d -= (d * a * b - target) / (a * b + d * (a + b))
    square = span / 2 + d
    kappa, m = math.sqrt(square), math.sqrt((d + (span - offset)) / (2 * square))
    rest = ((d + offset) / (2 * square) + 1e-30) / (1 + m)  # 1 - m, without cancellation
    plus, minus = (1 + m, rest) if tilt >= 0 else (rest, 1 + m)
    ratio = math.expm1(-kappa * plus) / math.expm1(-kappa * minus)
    return 1 / kappa, (math.log(ratio) - kappa * minus) / 2


@helper
def _met(layer: Floats, flux: bool, kind: int, level: float, tilt: float) -> tuple[float, float]:
    layer[0, 3], layer[0, 4] = _shape(level, tilt)
    row = sech.summaries(layer, flux)[0]
    if kind == SLOPES:
        return math.asinh(row[0]), math.asinh(row[1])
    return _moments(row[4], row[5], row[6])  # type: ignore[no-any-return]


@kernel
def solve(problems: Floats, flux: bool, kind: int, tolerance: float, iterations: int) -> Floats:
    """From rows of b1, two targets and a first U and U': rows of ξc, τ, the miss, U and U'."""
    out, layer = np.empty((len(problems), 5)), np.empty((1, 5))
    for n in range(len(problems)):
        layer[0, 0], layer[0, 1], layer[0, 2] = 1.0, problems[n, 0], 1.0
        level, tilt, least, rise, turn = problems[n, 3], problems[n, 4], math.inf, 0.0, 0.0
        for _ in range(iterations):
            first, second = _met(layer, flux, kind, level + rise, tilt + turn)
            x, y = first - problems[n, 1], second - problems[n, 2]
            if not math.hypot(x, y) < least:
                rise, turn = rise / 4, turn / 4
                continue
            level, tilt, least = level + rise, tilt + turn, math.hypot(x, y)
            if least <= tolerance:
                break
            along, across = 1e-7 * (1 + abs(level)), 1e-7 * (1 + abs(tilt))
            a, c = _met(layer, flux, kind, level + along, tilt)
            b, d = _met(layer, flux, kind, level, tilt + across)
            a, b, c, d = a - first, b - first, c - second, d - second
            rise = along * (b * y - d * x) / (a * d - b * c)
            turn = across * (c * x - a * y) / (a * d - b * c)
            excess = max(abs(rise) / (8 + 2 * abs(level)), abs(turn) / (64 + 16 * abs(tilt)))
            if not excess < math.inf:
                break
            rise, turn = rise / max(excess, 1.0), turn / max(excess, 1.0)
        out[n, 0], out[n, 1] = _shape(level, tilt)
        out[n, 2], out[n, 3], out[n, 4] = least, level, tilt
    return out
