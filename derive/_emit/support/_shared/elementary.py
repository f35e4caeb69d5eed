"""Elementary functions that vectorise, which those of the maths library do not.

exp, cos and sin split their argument into a whole number of doublings or of half turns, and a rest
r with |r| <= 1/2. A polynomial gives the function of the rest, and the whole number sets the
exponent or the sign. There is no table and no jump, so the CPU can do several at once.
"""

import math

import numpy as np

from .compiling import inline, merged
from .polynomials import cos_pi, sinc_pi, two_to_the

_MANTISSA_BITS = 52
_ROUNDER = 1.5 * 2.0**_MANTISSA_BITS
"""Adding it rounds to an integer, which then stands in the lowest bits."""
_LONGEST_DECAY = 60.0 * math.log(2.0)
"""exp(-2x) levels off here, at 2**-120: far below the rounding of 1 ± exp(-2x)."""


@inline
def times(real: float, value: complex) -> complex:
    """real * value, in two multiplications where numba would spend four."""
    return complex(real * value.real, real * value.imag)


@inline
def reciprocal(value: complex) -> complex:
    """1/value, without the branches of numba's division, which also raises at zero."""
    factor = 1.0 / (value.real * value.real + value.imag * value.imag)
    return complex(value.real * factor, -value.imag * factor)


@inline
def root(z: complex) -> tuple[complex, complex]:
    """The principal √z and its reciprocal. On the negative axis the root is +i√|z|."""
    # The larger part of the root is free of cancellation, and 2 large small = |Im z|.
    size = math.sqrt(z.real * z.real + z.imag * z.imag)
    large = math.sqrt(0.5 * (size + abs(z.real)))
    shared = 1.0 / (large * size)  # One division serves for both 1/large and 1/size.
    small = 0.5 * abs(z.imag) * size * shared
    real, imag = (large, small) if z.real >= 0 else (small, large)
    imag = -imag if z.imag < 0 else imag
    return complex(real, imag), times(large * shared, complex(real, -imag))


@merged
def _decay(x: float) -> float:
    """exp(-2x), for x >= 0."""
    power = min(x, _LONGEST_DECAY) * (-2.0 / math.log(2.0))
    rounded = power + _ROUNDER
    of_rest = two_to_the(power - (rounded - _ROUNDER))
    # Shifted past the mantissa, the whole number adds to the float's exponent.
    doublings = np.float64(rounded).view(np.int64) << _MANTISSA_BITS
    return np.int64(np.float64(of_rest).view(np.int64) + doublings).view(np.float64)


@merged
def _cos_sin(angle: float) -> tuple[float, float]:
    """Cosine and sine, for |angle| < 1e15."""
    half_turns = angle * (1.0 / math.pi)
    rounded = half_turns + _ROUNDER
    r = half_turns - (rounded - _ROUNDER)
    cos, sin = cos_pi(r * r), r * sinc_pi(r * r)
    odd = np.float64(rounded).view(np.int64) & 1
    return (-cos, -sin) if odd else (cos, sin)


@inline
def waves(alpha: complex, inverse: complex) -> tuple[complex, complex]:
    """cosh α and sinh(α)/α, both over exp(Re α), from α and 1/α."""
    half = 0.5 * _decay(alpha.real)
    cos, sin = _cos_sin(alpha.imag)
    even, odd = 0.5 + half, 0.5 - half
    return complex(cos * even, sin * odd), complex(cos * odd, sin * even) * inverse
