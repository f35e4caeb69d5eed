"""The change of unknowns behind ``_sech``. It is compiled, as fits call it thousands of times."""

import math

import numpy as np

from ._checks import Floats
from .generated._shared.compiling import kernel

FINGERPRINT = "chart"


@kernel
def chart(unknowns: Floats) -> Floats:
    """ξc and τ of the potential κ²(2m² - 1) = U whose tilt is 4κ³m(1 - m²) = U'.

    m stands for the mean of tanh(κξ + τ), so a narrow well stays inside its layer.
    """
    out = np.empty((2, unknowns.shape[1]))
    for k in range(unknowns.shape[1]):
        level, tilt = unknowns[0, k], unknowns[1, k]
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
        out[0, k], out[1, k] = 1 / kappa, (math.log(ratio) - kappa * minus) / 2
    return out
