"""Real functions of ξ that neither overflow nor hide a cancellation.

A family's formulas are quotients of sums of exponentials. All the terms are taken over exp(peak),
the largest in the denominator, so they stay in range in a layer of any thickness.

P exp(x) + M exp(-x) cancels near x = 0 if P is close to -M, and the same sum in cosh and sinh
cancels far out if P or M is small. Written as (P + M) fading + P rising + M falling, with P + M
simplified beforehand, it cancels only near a zero of its own.
"""

import math

from .compiling import helper, merged
from .types import Real

_HIGHEST = 650.0
"""Exponents stop here, so that a term whose coefficient is zero stays zero."""
LARGEST = 1e200
"""A value above this may hold an exponent that has been stopped."""
_ROUNDING = 2.0**-53
"""The most by which rounding changes a number, relative to that number."""


@helper
def lift(x: Real, value: float, slope: float) -> Real:
    """A function's value at x.real, with the derivative that a complex x asks for."""
    return value + slope * (x - x.real)


@helper
def tanh(x: Real) -> Real:
    """tanh(x). NumPy's is NaN for a large complex x."""
    return lift(x, math.tanh(x.real), 1.0 / math.cosh(x.real) ** 2)


@merged
def bounded_exp(x: float) -> float:
    """exp(x), or a number far above LARGEST."""
    return math.exp(x if x < _HIGHEST else _HIGHEST)


@helper
def _cosh_sinh(x: float, peak: float) -> tuple[float, float]:
    half, rest = 0.5 * bounded_exp(abs(x) - peak), math.expm1(-2.0 * abs(x))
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
    value = bounded_exp(x.real - peak)
    return lift(x, value, value)


@helper
def fading(x: Real, peak: float) -> Real:
    """exp(-|x|)/exp(peak)."""
    return exp(-x if x.real >= 0.0 else x, peak)


@helper
def rising(x: Real, peak: float) -> Real:
    """What exp(x) has over ``fading``."""
    return 2.0 * sinh(x, peak) if x.real >= 0.0 else 0.0 * x


@helper
def falling(x: Real, peak: float) -> Real:
    """What exp(-x) has over ``fading``."""
    return 0.0 * x if x.real >= 0.0 else -2.0 * sinh(x, peak)


@helper
def present(coefficient: Real, exponent: float) -> float:
    """The exponent of a term, or -∞ if its coefficient is zero."""
    return exponent if coefficient.real != 0.0 else -math.inf


@merged
def cancellation(total: Real, size: float) -> float:
    """How many roundings a sum is off by, from the total size of its terms."""
    return size / abs(total.real) if total.real != 0.0 else math.inf


@helper
def product_error(factors: tuple[tuple[float, float], ...]) -> float:
    """How many roundings of 1 a product of sums is off by. Each gives its size and its terms'.

    A sum that comes out as zero may be a rounding of its terms, so none counts as less than that.
    """
    product, error = 1.0, 0.0
    for size, terms in factors:
        most = size + _ROUNDING * terms
        product, error = product * most, error * most + product * terms
    return error


@helper
def runner_up(exponents: tuple[float, ...], peak: float, W: Real) -> float:
    """The second largest exponential of W, over the largest or over W, whichever is less.

    It leaves out the coefficient, which may be zero and yet have a derivative.
    """
    first = second = -math.inf
    for exponent in exponents:
        first, second = max(first, exponent), max(second, min(first, exponent))
    return bounded_exp(second - peak) * max(1.0, cancellation(W, 1.0))
