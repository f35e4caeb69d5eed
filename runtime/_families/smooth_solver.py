"""Find the shapes of sech layers from their slopes. Importing this loads numba.

ξc and τ are poor unknowns: both run to infinity as a layer straightens. Newton's method works on
the level U and the tilt U' of the potential instead, in which the conditions are nearly linear.
All layers here have b0 = xi = 1, and the generated kernels evaluate the conditions.
"""

import math

import numpy as np

from .._numerics.arrays import Floats
from ..generated import sech
from ..generated._shared.compiling import helper, kernel

FINGERPRINT = sech.FINGERPRINT

_CUBIC_STEPS = 6  # The start is within a factor 2 of the root, so these reach rounding.
# These keep the shape finite for a potential that is exactly zero or level. None changes a result.
_LEAST_LEVEL, _LEAST_TILT_SQUARED, _LEAST_GAP = 1e-18, 1e-200, 1e-30
_DIFFERENCE = 1e-7  # The relative step of the Jacobian's one-sided differences.
# The longest Newton step in U and in U', and what the present value adds to it. Within those, the
# conditions bend too little for a step to overshoot.
_LEVEL_STRIDE, _LEVEL_GROWTH, _TILT_STRIDE, _TILT_GROWTH = 8.0, 2.0, 64.0, 16.0


@helper
def shape_of(level: float, tilt: float) -> tuple[float, float]:
    """ξc and τ of the potential κ²(2m² - 1) = U whose tilt is 4κ³m(1 - m²) = U'.

    m stands for the mean of tanh(κξ + τ), so a narrow well stays inside its layer.
    """
    # κ² = |U| + d, where d (d + 2|U|) (d + offset) = U'²/2. Newton falls to it from above.
    span, target = 2 * (abs(level) + _LEAST_LEVEL), tilt * tilt / 2 + _LEAST_TILT_SQUARED
    offset = span if level < 0 else 0.0
    d = min(target ** (1 / 3), target / span / span if offset else math.sqrt(target / span))
    for _ in range(_CUBIC_STEPS):
        second, third = d + span, d + offset
        d -= (d * second * third - target) / (second * third + d * (second + third))
    square = span / 2 + d
    kappa, m = math.sqrt(square), math.sqrt((d + (span - offset)) / (2 * square))
    gap = ((d + offset) / (2 * square) + _LEAST_GAP) / (1 + m)  # 1 - m, without cancellation
    plus, minus = (1 + m, gap) if tilt >= 0 else (gap, 1 + m)
    # The τ at which ln cosh(κ + τ) - ln cosh τ = ±κm.
    ratio = math.expm1(-kappa * plus) / math.expm1(-kappa * minus)
    return 1 / kappa, (math.log(ratio) - kappa * minus) / 2


@helper
def potential(xi: float, xi_c: float, tau: float, spare: Floats) -> float:
    """V at a place: the starting potential, plus twice the slope of the operator's coefficient."""
    sech.constants(spare, 1.0, (xi_c, tau))
    starting = spare[0]
    sech.operator(spare, xi, 1.0, (xi_c, tau))
    return starting + 2.0 * spare[1]  # type: ignore[no-any-return]


@helper
def _conditions(layer: Floats, flux: bool, level: float, tilt: float) -> tuple[float, float]:
    """asinh of (ln b)' at both ends. ``layer`` is a row of b0, b1 and xi, with room for a shape."""
    layer[0, 3], layer[0, 4] = shape_of(level, tilt)
    summary = sech.summaries(layer, flux)[0]
    return math.asinh(summary[0]), math.asinh(summary[1])


@kernel
def solve(problems: Floats, flux: bool, tolerance: float, iterations: int) -> Floats:
    """From rows of b1, two targets and a first U and U': rows of ξc, τ, the miss, U and U'."""
    solutions, layer = np.empty((len(problems), 5)), np.empty((1, 5))
    for n in range(len(problems)):
        layer[0, 0], layer[0, 1], layer[0, 2] = 1.0, problems[n, 0], 1.0
        level, tilt, least_miss = problems[n, 3], problems[n, 4], math.inf
        rise, turn = 0.0, 0.0  # The step that is being tried.
        for _ in range(iterations):
            first, second = _conditions(layer, flux, level + rise, tilt + turn)
            x, y = first - problems[n, 1], second - problems[n, 2]
            if not math.hypot(x, y) < least_miss:  # Worse, or no layer: try a shorter step.
                rise, turn = rise / 4, turn / 4
                continue
            level, tilt, least_miss = level + rise, tilt + turn, math.hypot(x, y)
            if least_miss <= tolerance:
                break
            # The Jacobian [[a, b], [c, d]], in units of these two differences.
            along, across = _DIFFERENCE * (1 + abs(level)), _DIFFERENCE * (1 + abs(tilt))
            a, c = _conditions(layer, flux, level + along, tilt)
            b, d = _conditions(layer, flux, level, tilt + across)
            a, b, c, d = a - first, b - first, c - second, d - second
            rise = along * (b * y - d * x) / (a * d - b * c)
            turn = across * (c * x - a * y) / (a * d - b * c)
            excess = max(
                abs(rise) / (_LEVEL_STRIDE + _LEVEL_GROWTH * abs(level)),
                abs(turn) / (_TILT_STRIDE + _TILT_GROWTH * abs(tilt)),
            )
            if not excess < math.inf:
                break
            rise, turn = rise / max(excess, 1.0), turn / max(excess, 1.0)
        solutions[n, 0], solutions[n, 1] = shape_of(level, tilt)
        solutions[n, 2], solutions[n, 3], solutions[n, 4] = least_miss, level, tilt
    return solutions
