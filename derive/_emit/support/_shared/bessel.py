"""Ratios of the modified Bessel functions I and K, for real orders ν >= 0 and arg z = π/4.

The ratios are i = zI'/I and k = zK'/K. Where ν or z is large, Debye's expansion gives both.
Elsewhere each follows the recurrence in ν (DLMF 10.29.1) in its stable direction: I comes down from
an order at which Debye's expansion holds, and K goes up from an integral at the lowest order.
"""

import cmath
import math

from .compiling import helper
from .elementary import reciprocal, times
from .radial import DEBYE_U, DEBYE_V
from .types import Complexes

Ratios = tuple[complex, complex, complex]
"""i, k, and ln(I/z^ν) up to a term that depends on ν alone."""

_LARGE = 40.0
"""|ν² + z²|^(1/2) from which Debye's expansion is good to 1e-13."""
_STEP = 1 / 16
"""Of the trapezoidal rule. Its error falls as exp(-π²/(2 step)), which is far below rounding."""
_NEGLIGIBLE = 45
"""The integral stops where its exponential has fallen by exp(-45), or 3e-20."""

# The memo of ``ratios``: the last arguments of ``_lowest``, and its result.
_Z, _FRACTION, _RESULT, MEMO = range(4)


@helper
def _debye(nu: float, z: complex) -> Ratios:
    """The expansion for large orders (DLMF 10.41.3 to 10.41.6).

    With ρ = √(ν² + z²) and t = ν/ρ, its term U_k(t)/νᵏ is a polynomial in t² over ρᵏ, so it holds
    for a large z at ν = 0 too. The terms add up for I, and alternate for K.
    """
    rho = cmath.sqrt(nu * nu + z * z)
    inverse = reciprocal(rho)
    t_squared = times(nu * nu, inverse * inverse)
    u_plus = u_minus = v_plus = v_minus = 0j
    for k in range(len(DEBYE_U) - 1, -1, -1):
        u = v = 0j
        for j in range(k, -1, -1):
            u, v = u * t_squared + DEBYE_U[k, j], v * t_squared + DEBYE_V[k, j]
        u_plus, u_minus = u + inverse * u_plus, u - inverse * u_minus
        v_plus, v_minus = v + inverse * v_plus, v - inverse * v_minus
    logarithm = rho - nu * cmath.log(nu + rho) + cmath.log(u_plus * cmath.sqrt(inverse))
    return rho * v_plus / u_plus, -rho * v_minus / u_minus, logarithm


@helper
def rising(nu: float, z: complex) -> Ratios:
    """The ratios of I, the solution that rises outwards. k is NaN where ν and z are both small."""
    if abs(nu * nu + z * z) >= _LARGE * _LARGE:
        return _debye(nu, z)
    steps = int(_LARGE - nu) + 1
    i, _, logarithm = _debye(nu + steps, z)
    # The excess of i over the order is z I[ν + 1]/I[ν]. The product is z^steps I[ν]/I[ν + steps].
    excess, product = i - (nu + steps), 1 + 0j
    for n in range(steps, 0, -1):
        product *= 2 * (nu + n) + excess
        excess = z * z * reciprocal(2 * (nu + n) + excess)
    return nu + excess, complex(math.nan, 0.0), logarithm + cmath.log(product)


@helper
def _lowest(fraction: float, z: complex) -> complex:
    """z K[ν + 1]/K[ν] for ν < 1, by the trapezoidal rule on ∫exp(-z cosh t) cosh(νt) dt.

    That is DLMF 10.32.9. Both integrals are taken times exp(z), with cosh t - 1 = 2 sinh²(t/2).
    """
    end = math.acosh(1 + _NEGLIGIBLE / z.real)
    above = below = 0.5 + 0j
    for n in range(1, int(end / _STEP) + 2):
        term = cmath.exp(times(-2 * math.sinh(n * _STEP / 2) ** 2, z))
        above += times(math.cosh((fraction + 1) * n * _STEP), term)
        below += times(math.cosh(fraction * n * _STEP), term)
    return z * above / below


@helper
def ratios(nu: float, z: complex, memo: Complexes) -> Ratios:
    """The ratios anywhere. The memo spares the integral, which successive orders often share."""
    i, k, logarithm = rising(nu, z)
    if math.isnan(k.real):
        fraction = nu - int(nu)
        if memo[_Z] != z or memo[_FRACTION].real != fraction:
            memo[_Z], memo[_FRACTION], memo[_RESULT] = z, fraction, _lowest(fraction, z)
        step_up = memo[_RESULT]  # z K[ν + 1]/K[ν], as ν rises from its fraction.
        for n in range(1, int(nu) + 1):
            step_up = 2 * (fraction + n) + z * z * reciprocal(step_up)
        k = nu - step_up
    return i, k, logarithm
