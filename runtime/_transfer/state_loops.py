"""Compiled arithmetic on states. Importing this loads numba.

NumPy divides complex numbers one at a time, and passes over an array once for each product.
"""

from .._numerics.arrays import Complexes, Floats, Indices
from ..generated._shared.compiling import inline, kernel
from ..generated._shared.elementary import reciprocal, times

FINGERPRINT = ""  # It calls the shared code alone, which the cache watches anyway.


@inline
def inverse(value: complex) -> complex:
    """1/value, with no square that could leave the range of floats."""
    scale = 1.0 / (abs(value.real) + abs(value.imag))
    return times(scale, reciprocal(times(scale, value)))


@kernel
def divide(values: Complexes, divisors: Complexes, quotients: Complexes) -> bool:
    """Fill in the quotients. False if a divisor is zero."""
    zeros = 0
    for n in range(len(values)):
        zeros += abs(divisors[n].real) + abs(divisors[n].imag) == 0.0
        quotients[n] = values[n] * inverse(divisors[n])
    return zeros == 0


@kernel
def add_products(
    totals: Complexes,
    rows: Indices,
    theta: Complexes,
    phi: Complexes,
    flux: Complexes,
    decay: Floats,
) -> None:
    """Add cross(change, state) (decay/flux)² to those rows of the totals.

    theta and phi hold a state in row 0, and a change for each of the rows after it.
    """
    for j in range(len(rows)):
        total, d_theta, d_phi = totals[rows[j]], theta[1 + j], phi[1 + j]
        for n in range(len(flux)):
            factor = times(decay[n], inverse(flux[n]))
            total[n] += (d_theta[n] * phi[0, n] - d_phi[n] * theta[0, n]) * factor * factor
