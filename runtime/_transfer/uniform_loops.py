"""Compiled loops over uniform media. Importing this loads numba.

A slab of resistance R has the admittance Y = p C + q² G, and α² = R Y. Its matrix is derived in
``generated/uniform.py``. The loops over points have no branches, so that they are vectorised, and a
block of points crosses every slab while it is in the CPU's cache.
"""

import math

import numpy as np

from .._numerics.arrays import Complexes, Floats
from ..generated import uniform
from ..generated._shared.compiling import helper, inline, kernel
from ..generated._shared.elementary import reciprocal, root, times, waves

FINGERPRINT = uniform.FINGERPRINT

BLOCK = 128
_SERIES_RADIUS = 0.01  # Of α². Inside, five terms reach rounding; outside, sinh α loses one digit.
_THIN_RADIUS = 1.0  # The same for nine terms.
_BY_FACTORIAL = np.array([1 / math.factorial(n) for n in range(18)])
_LARGEST = 1e30  # Of α². Beyond it, the phase of a slab has no digit left.
_HUGE = 2.0**256  # A state is brought back by this exact factor whenever it has left the range.
_SLABS_IN_RANGE = 4  # So many cannot carry a state from that range to an overflow.
_FAR, _SHIFT = 1e140, 2.0**300  # ``root`` squares its argument, which is moved if it is that far.


@inline
def _polynomial(z: complex, c0: float, c1: float, c2: float, c3: float, c4: float) -> complex:
    return c0 + z * (c1 + z * (c2 + z * (c3 + times(c4, z))))


@inline
def thin_waves(z: complex) -> tuple[complex, complex]:
    """cosh α and sinh(α)/α inside the thin radius, by their series.

    Real coefficients allow a recurrence in real numbers: Knuth, The Art of Computer Programming,
    vol. 2, §4.6.4, eq. (3).
    """
    trace, norm = 2.0 * z.real, z.real * z.real + z.imag * z.imag
    even, lower_even = _BY_FACTORIAL[16], _BY_FACTORIAL[14]
    odd, lower_odd = _BY_FACTORIAL[17], _BY_FACTORIAL[15]
    for order in range(12, -1, -2):
        even, lower_even = lower_even + trace * even, _BY_FACTORIAL[order] - norm * even
        odd, lower_odd = lower_odd + trace * odd, _BY_FACTORIAL[order + 1] - norm * odd
    return times(even, z) + lower_even, times(odd, z) + lower_odd


@helper
def is_thin(slab: Floats, p: Complexes, squares: Floats) -> bool:
    """Whether the series serves the whole block, so that no root or exponential is needed."""
    of_p, of_square, outside = slab[0] * slab[1], slab[0] * slab[2], 0
    for n in range(len(p)):
        z = times(of_p, p[n]) + of_square * squares[n]
        outside += not z.real * z.real + z.imag * z.imag < _THIN_RADIUS * _THIN_RADIUS
    return outside == 0


@inline
def waves_at(z: complex) -> tuple[complex, complex, float]:
    """cosh α and sinh(α)/α at α² = z, both over exp(growth); and that growth."""
    alpha, inverse = root(z)
    cosh, sinhc = waves(alpha, inverse)
    near_cosh = _polynomial(z, 1.0, 1 / 2, 1 / 24, 1 / 720, 1 / 40320)
    near_sinhc = _polynomial(z, 1.0, 1 / 6, 1 / 120, 1 / 5040, 1 / 362880)
    return (near_cosh, near_sinhc, 0.0) if _is_near(z) else (cosh, sinhc, alpha.real)


@inline
def _is_near(z: complex) -> bool:
    return z.real * z.real + z.imag * z.imag < _SERIES_RADIUS * _SERIES_RADIUS


@inline
def _rescaling(theta: complex, phi: complex) -> tuple[float, float]:
    """An exact factor that keeps the state in range, and what it adds to the scale."""
    size = abs(theta.real) + abs(theta.imag) + abs(phi.real) + abs(phi.imag)
    if size > _HUGE:
        return 1.0 / _HUGE, math.log(_HUGE)
    return (_HUGE, -math.log(_HUGE)) if size < 1.0 / _HUGE else (1.0, 0.0)


@helper
def _cross(
    slab: Floats, p: Complexes, squares: Floats, theta: Complexes, phi: Complexes, scale: Floats
) -> int:
    """Carry a block across one slab, and count the points that are out of range."""
    resistance, capacity, conductance = slab[0], slab[1], slab[2]
    if is_thin(slab, p, squares):
        for n in range(len(p)):
            Y = times(capacity, p[n]) + conductance * squares[n]
            cosh, sinhc = thin_waves(times(resistance, Y))
            theta[n], phi[n] = uniform.carried(resistance, Y, cosh, sinhc, theta[n], phi[n])
        return 0
    beyond = 0
    for n in range(len(p)):
        admittance = times(capacity, p[n]) + conductance * squares[n]
        z = times(resistance, admittance)
        beyond += not z.real * z.real + z.imag * z.imag <= _LARGEST * _LARGEST
        cosh, sinhc, growth = waves_at(z)
        theta[n], phi[n] = uniform.carried(resistance, admittance, cosh, sinhc, theta[n], phi[n])
        scale[n] += growth
    return beyond


@helper
def carry_block(
    table: Floats, p: Complexes, squares: Floats, theta: Complexes, phi: Complexes, scale: Floats
) -> int:
    """Carry a block across all the slabs, and count the points that are out of range."""
    beyond = 0
    for k in range(len(table) - 1, -1, -1):
        if table[k, 1] or table[k, 2]:
            beyond += _cross(table[k], p, squares, theta, phi, scale)
        else:  # A contact, in which α = 0.
            resistance = table[k, 0]
            for n in range(len(p)):
                theta[n] += times(resistance, phi[n])
        if k % _SLABS_IN_RANGE == 0:
            for n in range(len(p)):
                factor, growth = _rescaling(theta[n], phi[n])
                theta[n], phi[n] = times(factor, theta[n]), times(factor, phi[n])
                scale[n] += growth
    return beyond


@kernel
def carry(
    table: Floats, p: Complexes, squares: Floats, theta: Complexes, phi: Complexes, scale: Floats
) -> bool:
    """Carry the state from behind the last slab to before the first. False if p is too large."""
    straight, beyond = np.zeros(BLOCK), 0
    for first in range(0, len(p), BLOCK):
        block = slice(first, first + BLOCK)
        lateral = squares[block] if len(squares) else straight
        beyond += carry_block(table, p[block], lateral, theta[block], phi[block], scale[block])
    return beyond == 0


@kernel
def carry_each(
    tables: Floats, p: Complexes, squares: Floats, theta: Complexes, phi: Complexes, scale: Floats
) -> bool:
    """The same with a table for each member of a batch, whose points lie one after another."""
    width, fine = len(p) // len(tables), True
    for member in range(len(tables)):
        own = slice(member * width, (member + 1) * width)
        fine &= carry(tables[member], p[own], squares[own], theta[own], phi[own], scale[own])
    return fine


@inline
def rest_of(z: complex, cosh: complex, sinhc: complex) -> complex:
    """(cosh α - sinh(α)/α)/α², which is twice the derivative of sinh(α)/α along α²."""
    near = _polynomial(z, 1 / 3, 1 / 30, 1 / 840, 1 / 45360, 1 / 3991680)
    far = (cosh - sinhc) * reciprocal(z)
    return near if _is_near(z) else far


# What ``vary`` keeps of a slab for each point of a block, in one array at fixed distances.
_COSH, _SINHC, _THETA_BY_R, _PHI_BY_R, _THETA_BY_Y, _PHI_BY_Y, _KEPT = range(0, 7 * BLOCK, BLOCK)


@helper
def _cross_and_keep(
    slab: Floats,
    p: Complexes,
    squares: Floats,
    theta: Complexes,
    phi: Complexes,
    scale: Floats,
    kept: Complexes,
) -> None:
    """As ``_cross``, keeping the slab's waves and the state's derivatives along R and Y."""
    resistance, capacity, conductance = slab[0], slab[1], slab[2]
    for n in range(len(p)):
        z = times(resistance, times(capacity, p[n]) + conductance * squares[n])
        kept[_COSH + n], kept[_SINHC + n], growth = waves_at(z)
        scale[n] += growth
    for n in range(len(p)):
        admittance = times(capacity, p[n]) + conductance * squares[n]
        cosh, sinhc = kept[_COSH + n], kept[_SINHC + n]
        rest = rest_of(times(resistance, admittance), cosh, sinhc)
        slopes = uniform.varied(resistance, admittance, cosh, sinhc, rest, theta[n], phi[n])
        kept[_THETA_BY_R + n], kept[_PHI_BY_R + n] = slopes[0], slopes[1]
        kept[_THETA_BY_Y + n], kept[_PHI_BY_Y + n] = slopes[2], slopes[3]
        theta[n], phi[n] = uniform.carried(resistance, admittance, cosh, sinhc, theta[n], phi[n])


@helper
def _cross_change(
    slab: Floats,
    change: Floats,
    p: Complexes,
    squares: Floats,
    theta: Complexes,
    phi: Complexes,
    kept: Complexes,
) -> None:
    """Carry a change of the state across the slab, and add what the slab's own change causes."""
    resistance, capacity, conductance = slab[0], slab[1], slab[2]
    d_resistance, d_capacity, d_conductance = change[0], change[1], change[2]
    for n in range(len(p)):
        admittance = times(capacity, p[n]) + conductance * squares[n]
        d_admittance = times(d_capacity, p[n]) + d_conductance * squares[n]
        cosh, sinhc = kept[_COSH + n], kept[_SINHC + n]
        d_theta, d_phi = uniform.carried(resistance, admittance, cosh, sinhc, theta[n], phi[n])
        d_theta += times(d_resistance, kept[_THETA_BY_R + n]) + d_admittance * kept[_THETA_BY_Y + n]
        d_phi += times(d_resistance, kept[_PHI_BY_R + n]) + d_admittance * kept[_PHI_BY_Y + n]
        theta[n], phi[n] = d_theta, d_phi


@kernel
def vary(
    table: Floats,
    changes: Floats,
    p: Complexes,
    squares: Floats,
    theta: Complexes,
    phi: Complexes,
    scale: Floats,
) -> None:
    """As ``carry`` for row 0 of theta and phi. Row 1 + j gains its change under changes[j]."""
    straight, kept = np.zeros(BLOCK), np.empty(_KEPT, np.complex128)
    for first in range(0, len(p), BLOCK):
        block = slice(first, first + BLOCK)
        own_p, lateral = p[block], squares[block] if len(squares) else straight
        for k in range(len(table) - 1, -1, -1):
            slab = table[k]
            _cross_and_keep(
                slab, own_p, lateral, theta[0][block], phi[0][block], scale[block], kept
            )
            for j in range(len(changes)):
                d_theta, d_phi = theta[1 + j][block], phi[1 + j][block]
                _cross_change(slab, changes[j, k], own_p, lateral, d_theta, d_phi, kept)
            if k % _SLABS_IN_RANGE == 0:
                for n in range(first, first + len(own_p)):
                    factor, growth = _rescaling(theta[0, n], phi[0, n])
                    scale[n] += growth
                    for j in range(len(theta) if growth else 0):
                        theta[j, n], phi[j, n] = (
                            times(factor, theta[j, n]),
                            times(factor, phi[j, n]),
                        )


@inline
def any_root(z: complex) -> complex:
    """The principal root, at zero and at the ends of the range of floats too."""
    size = abs(z.real) + abs(z.imag)
    shift = 1.0 / _SHIFT if size > _FAR else _SHIFT if size < 1.0 / _FAR else 1.0
    back = _SHIFT if size > _FAR else 1.0 / _SHIFT if size < 1.0 / _FAR else 1.0
    found = times(back, root(times(shift * shift, z))[0])
    return found if size else 0j


@kernel
def absorb(
    effusivity: float,
    spread: float,
    p: Complexes,
    squares: Floats,
    theta: Complexes,
    phi: Complexes,
) -> None:
    """Add to the flux what a half-space takes in: b √(p + spread q²) θ."""
    lateral = squares if len(squares) else np.zeros(len(p))
    for n in range(len(p)):
        phi[n] += times(effusivity, any_root(p[n] + spread * lateral[n])) * theta[n]
