"""Compiled loops over a whole chain of uniform slabs. Importing this loads numba.

``ends`` holds the front's h; then 1 for a grounded rear, else 0; and the rear's h, effusivity and
spread. The impedance is summed over wavenumbers with their weights, a block of p at a time.
"""

import math
from pathlib import Path

import numpy as np

from .._numerics.arrays import Complexes, Floats
from ..generated import uniform
from ..generated._shared.caching import digest
from ..generated._shared.compiling import helper, inline, kernel
from ..generated._shared.elementary import reciprocal, times
from . import state_loops, uniform_loops
from .state_loops import inverse
from .uniform_loops import BLOCK, any_root, carry_block, is_thin, rest_of, thin_waves, waves_at

FINGERPRINT = uniform.FINGERPRINT + digest(
    *(Path(str(loops.__file__)).read_bytes() for loops in (state_loops, uniform_loops))
)

STANDS, IN_DOUBT, NO_ANSWER = 0, 1, 2
_LANES = 8  # A block is filled up to a multiple of this, so that no point is left to a slow loop.
Ends = tuple[float, float, float, float, float]


@helper
def _block_of(p: Complexes, first: int, block: Complexes) -> int:
    """Copy the next points into the block, and repeat the last up to the length that it returns."""
    length = min(BLOCK, (len(p) - first + _LANES - 1) // _LANES * _LANES)
    for n in range(length):
        block[n] = p[min(first + n, len(p) - 1)]
    return length


@helper
def _start(
    ends: Ends, p: Complexes, square: float, theta: Complexes, phi: Complexes, roots: Complexes
) -> None:
    """The state behind the last slab, and the roots that a substrate's effusivity multiplies."""
    _, grounded, h, effusivity, spread = ends
    for n in range(len(p) if effusivity else 0):
        roots[n] = any_root(p[n] + spread * square)
    for n in range(len(p)):
        theta[n], phi[n] = 1.0 - grounded, grounded + h + times(effusivity, roots[n])


@inline
def _size(value: complex) -> float:
    return abs(value.real) + abs(value.imag)


@kernel
def impedance(
    table: Floats,
    ends: Ends,
    p: Complexes,
    squares: Floats,
    weights: Floats,
    doubts: Floats,
    faint: float,
    total: Complexes,
) -> int:
    """Fill in the total, and say whether the rule stands, as ``Rule.doubts`` defines that."""
    work, real = np.zeros((4, BLOCK), np.complex128), np.zeros((2, BLOCK))
    sums = np.zeros((1 + doubts.shape[1], len(p) + _LANES), np.complex128)
    theta, phi, roots, lateral, faults = work[1], work[2], work[3], real[0], 0
    for first in range(0, len(p), BLOCK):
        own = work[0][: _block_of(p, first, work[0])]
        for k in range(len(squares)):
            for n in range(len(own)):
                lateral[n] = squares[k]
            _start(ends, own, squares[k], theta, phi, roots)
            faults += carry_block(table, own, lateral, theta, phi, real[1][: len(own)])
            for n in range(len(own)):
                theta[n] *= reciprocal(phi[n] + times(ends[0], theta[n]))
            for row in range(len(sums)):
                weight, some = doubts[k, row - 1] if row else weights[k, 0], sums[row][first:]
                for n in range(len(own)):
                    some[n] += times(weight, theta[n])
    largest, verdict = 0.0, STANDS
    for n in range(len(p)):
        total[n] = sums[0, n]
        faults += not 0 < _size(total[n]) < math.inf  # Squares may have left the range, too.
        largest = max(largest, _size(total[n]))
    for row in range(1, len(sums)):
        for n in range(len(p)):
            doubt, size = times(1 / largest, sums[row, n]), times(1 / largest, total[n])
            allowed = max(size.real**2 + size.imag**2, faint * faint)
            verdict = IN_DOUBT if doubt.real**2 + doubt.imag**2 > allowed else verdict
    return NO_ANSWER if faults else verdict


@kernel
def impedance_of_each(
    tables: Floats, h: float, p: Complexes, behind: Complexes, impedances: Complexes
) -> bool:
    """A row for each table, from one θ and φ behind them all. False if a point has no answer."""
    work, real, faults = np.zeros((5, BLOCK), np.complex128), np.zeros((2, BLOCK)), 0
    rear_theta, rear_phi, theta, phi = work[1], work[2], work[3], work[4]
    for first in range(0, len(p), BLOCK):
        own, count = work[0][: _block_of(p, first, work[0])], min(BLOCK, len(p) - first)
        _block_of(behind[0], first, rear_theta)
        _block_of(behind[1], first, rear_phi)
        for member in range(len(tables)):
            for n in range(len(own)):
                theta[n], phi[n] = rear_theta[n], rear_phi[n]
            faults += carry_block(tables[member], own, real[0], theta, phi, real[1])
            row = impedances[member][first:]
            for n in range(count):
                value = theta[n] * reciprocal(phi[n] + times(h, theta[n]))
                faults += not 0 < _size(value) < math.inf
                row[n] = value
    return faults == 0


@helper
def _cross_and_keep(
    slab: Floats,
    p: Complexes,
    squares: Floats,
    theta: Complexes,
    phi: Complexes,
    by_resistance: Complexes,
    by_admittance: Complexes,
    passed: Floats,
) -> None:
    """Cross a slab, and keep the Wronskians of the new state with its changes along R and Y.

    The state is scaled to the size 1. ``passed`` rescales such products from behind the slab.
    """
    resistance, capacity, conductance = slab[0], slab[1], slab[2]
    if not (capacity or conductance):  # A contact, in which α = 0.
        for n in range(len(p)):
            slopes = uniform.varied(resistance, 0j, 1 + 0j, 1 + 0j, 1 / 3 + 0j, theta[n], phi[n])
            theta[n] += times(resistance, phi[n])
            by_resistance[n] = slopes[0] * phi[n] - slopes[1] * theta[n]
            by_admittance[n] = slopes[2] * phi[n] - slopes[3] * theta[n]
            passed[n] = 1.0
    else:
        thin = is_thin(slab, p, squares)
        for n in range(len(p) if thin else 0):
            z = times(resistance, times(capacity, p[n]) + conductance * squares[n])
            (by_resistance[n], by_admittance[n]), passed[n] = thin_waves(z), 1.0
        for n in range(0 if thin else len(p)):
            z = times(resistance, times(capacity, p[n]) + conductance * squares[n])
            by_resistance[n], by_admittance[n], passed[n] = waves_at(z)
        for n in range(0 if thin else len(p)):
            passed[n] = math.exp(-2.0 * passed[n]) if passed[n] else 1.0
        for n in range(len(p)):
            Y = times(capacity, p[n]) + conductance * squares[n]
            cosh, sinhc = by_resistance[n], by_admittance[n]
            rest = rest_of(times(resistance, Y), cosh, sinhc)
            slopes = uniform.varied(resistance, Y, cosh, sinhc, rest, theta[n], phi[n])
            theta[n], phi[n] = uniform.carried(resistance, Y, cosh, sinhc, theta[n], phi[n])
            by_resistance[n] = slopes[0] * phi[n] - slopes[1] * theta[n]
            by_admittance[n] = slopes[2] * phi[n] - slopes[3] * theta[n]
    for n in range(len(p)):
        factor = 1.0 / (_size(theta[n]) + _size(phi[n]))
        theta[n], phi[n] = times(factor, theta[n]), times(factor, phi[n])
        by_resistance[n] = times(factor * factor, by_resistance[n])
        by_admittance[n] = times(factor * factor, by_admittance[n])
        passed[n] *= factor * factor


@kernel
def slopes(
    table: Floats,
    ends: Ends,
    p: Complexes,
    squares: Floats,
    weights: Floats,
    of_table: Floats,
    of_ends: Floats,
    totals: Complexes,
) -> None:
    """Fill in the derivative along each direction, as ``slopes.py`` finds it.

    A direction has a row of changes of the flat table, and one of the changes of both h, the
    effusivity and the spread.
    """
    work, lateral = np.zeros((5, BLOCK), np.complex128), np.zeros(BLOCK)
    kept, passed = np.empty((len(table), 2, BLOCK), np.complex128), np.empty((len(table), BLOCK))
    sums = np.zeros((len(totals), len(p) + _LANES), np.complex128)
    theta, phi, roots, reach = work[1], work[2], work[3], work[4]
    for first in range(0, len(p), BLOCK):
        own = work[0][: _block_of(p, first, work[0])]
        for k in range(len(squares)):
            square, weight = squares[k], weights[k, 0]
            for n in range(len(own)):
                lateral[n] = square
            _start(ends, own, square, theta, phi, roots)
            for j in range(len(table) - 1, -1, -1):
                _cross_and_keep(
                    table[j], own, lateral, theta, phi, kept[j, 0], kept[j, 1], passed[j]
                )
            for n in range(len(own)):
                per_flux = inverse(phi[n] + times(ends[0], theta[n]))
                reach[n], theta[n] = times(weight, per_flux * per_flux), theta[n] * per_flux
            for row in range(len(totals)):
                d_h, some = weight * of_ends[row, 0], sums[row][first:]
                for n in range(len(own) if d_h else 0):
                    some[n] -= times(d_h, theta[n] * theta[n])
            for j in range(len(table)):
                by_resistance, by_admittance, through = kept[j, 0], kept[j, 1], passed[j]
                for row in range(len(totals)):
                    d_R, d_C = of_table[row, 3 * j], of_table[row, 3 * j + 1]
                    d_G, some = of_table[row, 3 * j + 2] * square, sums[row][first:]
                    for n in range(len(own) if d_R or d_C or d_G else 0):
                        d_Y = times(d_C, own[n]) + d_G
                        some[n] += (times(d_R, by_resistance[n]) + d_Y * by_admittance[n]) * reach[
                            n
                        ]
                for n in range(len(own)):
                    reach[n] = times(through[n], reach[n])
            for row in range(len(totals)):
                d_h, d_b, some = of_ends[row, 1], of_ends[row, 2], sums[row][first:]
                d_spread = 0.5 * ends[3] * square * of_ends[row, 3]
                for n in range(len(own) if d_h or d_b else 0):
                    some[n] -= (d_h + times(d_b, roots[n])) * reach[n]
                for n in range(len(own) if d_spread else 0):
                    some[n] -= times(d_spread, inverse(roots[n])) * reach[n]
    for row in range(len(totals)):
        for n in range(len(p)):
            totals[row, n] = sums[row, n]
