"""Real functions of ξ that neither overflow nor hide a cancellation.

A family's formulas are quotients of sums of exponentials. All the terms are taken over exp(peak),
the largest in the denominator, so they stay in range in a layer of any thickness.
"""

import math

import numpy as np

from .compiling import helper
from .types import Real

WRONSKIAN_LOSS = 1e5
"""How far the terms of W may cancel. Past it under 11 digits are left, and W counts as zero."""
PROFILE_LOSS = 1e3
"""How far the terms of a profile may cancel. It is stricter, as marching can take their place."""


@helper
def lift(x: Real, value: float, slope: float) -> Real:
    """A function's value at x.real, with the derivative that a complex x asks for."""
    return value + slope * (x - x.real)


@helper
def tanh(x: Real) -> Real:
    """tanh(x). NumPy's is NaN for a large complex x."""
    return lift(x, math.tanh(x.real), 1.0 / math.cosh(x.real) ** 2)


@helper
def _cosh_sinh(x: float, peak: float) -> tuple[float, float]:
    half, rest = 0.5 * math.exp(abs(x) - peak), math.expm1(-2.0 * abs(x))
    return half * (2.0 + rest), math.copysign(half * rest, x)


@helper
def cosh(x: Real, peak: float) -> Real:
    """cosh(x)/exp(peak)."""
    even, odd = _cosh_sinh(x.real, peak)
    return lift(x, even, odd)


@helper
def sinh(x: Real, peak: float) -> Real:
    """sinh(x)/exp(peak)."""
    even, odd = _cosh_sinh(x.real, peak)
    return lift(x, odd, even)


@helper
def exp(x: Real, peak: float) -> Real:
    """exp(x)/exp(peak)."""
    value = math.exp(x.real - peak)
    return lift(x, value, value)


@helper
def trusted(total: Real, size: float, loss: float) -> Real:
    """A sum of terms of the given total size, or NaN if they cancel by more than the loss."""
    return total if abs(total.real) * loss >= size else total * np.nan
