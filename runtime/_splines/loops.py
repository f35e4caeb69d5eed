"""The compiled search for the layer that matches each interval. Importing this loads numba.

Each interval is scaled to b0 = ξ = 1. A trial layer's s = √b solves s'' = V s between its end
values, so it is the chord plus a *bend*, which is the Green function's integral of V s. On Gauss
nodes, that is a small matrix, and is iterated. The profile and the trial then have their moments
taken by the same rule, and no table of the family is needed until a layer is used.
"""

import math
from pathlib import Path

import numpy as np
from numpy.polynomial import legendre

from .._families import smooth_solver
from .._families.smooth_solver import potential, shape_of
from .._numerics.arrays import Floats, Indices
from .._profiles import LOG_B, SLOWNESS
from .._profiles.quadrature import CHANNELS, DEPTH, FRONT, NODES, ORDER, REAR, WEIGHT, WEIGHTS
from ..generated._shared.caching import digest
from ..generated._shared.compiling import as_tuple, helper, kernel

_SOLVER = digest(Path(smooth_solver.__file__).read_bytes())
FINGERPRINT = f"{smooth_solver.FINGERPRINT} {_SOLVER} {ORDER}"

_SHARES, _UNIT_WEIGHTS = (NODES + 1) / 2, WEIGHTS[:ORDER] / 2
_TO_SERIES = np.linalg.inv(legendre.legvander(NODES, ORDER - 1))


def _integral(times: int, at: Floats) -> Floats:
    """From values at the nodes of a unit interval, their repeated integral from its front."""
    integrated = legendre.legint(_TO_SERIES, times, lbnd=-1, scl=0.5)
    return np.asarray(legendre.legvander(at, ORDER + times - 1) @ integrated)


# Each matrix has a row for each value that it takes.
_RUNNING = (_integral(1, NODES) / _UNIT_WEIGHTS).T.copy()  # It takes values times their weights.
_GREEN = (_integral(2, NODES) - _SHARES[:, None] * _integral(2, np.ones(1))).T.copy()
_TO_POWERS: Floats = np.linalg.inv(np.vander(NODES)).T.astype(
    float, order="C"
)  # The highest first.
_LAST_TERM = 2.0 ** (2 - ORDER)  # The Chebyshev term that the highest power stands for.

_TRIALS = 12  # Short intervals need three or four. One that needs more is to be cut up anyway.
# The level and the tilt of V that move the two moments of a nearly uniform layer by 1.
_LEVEL_PER_BALANCE, _TILT_PER_ORDER = -6.0, -22.5
# Within these, |V| stays well below π², and the bend converges by at least a bit a sweep.
_MOST_LEVEL, _MOST_TILT, _SWEEPS = 4.0, 12.0, 50
_SETTLED = 0.01  # Of the moments' tolerance: the last change of a bend.
_BETWEEN_NODES = 1.15  # A deviation has three or four humps, which peak up to so much higher.
_NO_MATCH = 100.0  # The deviation that stands for any larger one, or for none at all.


@helper
def _product(matrix: Floats, values: Floats, out: Floats) -> None:
    held = as_tuple(values, ORDER)  # In registers, so that the loop can be vectorised.
    for node in range(ORDER):
        total = 0.0
        for other in range(ORDER):
            total += matrix[other, node] * held[other]
        out[node] = total


@helper
def _gather(
    resistances: Floats, capacities: Floats, sums: tuple[float, float, float], spare: Floats
) -> tuple[float, float, float]:
    """Add one rule's terms to ∫dξ/b, to ∫b dξ, and to the integral of the first over the second."""
    resistance, capacity, nested = sums
    before = resistance
    _product(_RUNNING, resistances, spare)
    for node in range(ORDER):
        resistance += resistances[node]
        capacity += capacities[node]
        nested += (before + spare[node]) * capacities[node]
    return resistance, capacity, nested


@helper
def _moments(sums: tuple[float, float, float]) -> tuple[float, float]:
    """The balance of capacity and resistance, and their order in depth."""
    resistance, capacity, nested = sums
    return math.log(capacity / resistance) / 2.0, 8.0 * nested / (resistance * capacity) - 4.0


@kernel
def match(starts: Indices, table: Floats, tolerance: float, work: Floats, found: Floats) -> None:
    """From a ``Quadrature``, which is spoilt: rows of b0, b1, ξ, the shape and the deviation.

    The potential's level and tilt are found by Broyden's method (Math. Comp. 19, 577, 1965), from
    the Jacobian of a uniform layer. ``work`` has five rows as long as the table's.
    """
    first, second, spare, bend, potentials = work[0], work[1], work[2], work[3], work[4]
    for n in range(len(found)):
        # The profile's moments. Its depths give way to ξ, and ln b to b/b0.
        at_front = table[starts[n], CHANNELS + LOG_B, FRONT]
        at_rear = table[starts[n + 1] - 1, CHANNELS + LOG_B, REAR]
        length, sums = 0.0, (0.0, 0.0, 0.0)
        for part in range(starts[n], starts[n + 1]):
            for node in range(ORDER):
                first[node] = table[part, WEIGHT, node] * table[part, CHANNELS + SLOWNESS, node]
            _product(_RUNNING, first, spare)
            before = length
            for node in range(ORDER):
                b, step = math.exp(table[part, CHANNELS + LOG_B, node] - at_front), first[node]
                table[part, DEPTH, node], table[part, CHANNELS + LOG_B, node] = (
                    before + spare[node],
                    b,
                )
                first[node], second[node] = step / b, step * b
                length += step
            sums = _gather(first, second, sums, spare)
        balance, order = _moments(sums)

        rise = math.expm1((at_rear - at_front) / 2.0)  # Of the chord.
        level = tilt = up = turn = last_x = last_y = change = xi_c = tau = 0.0
        a, b, c, d = _LEVEL_PER_BALANCE, 0.0, 0.0, _TILT_PER_ORDER  # The inverse Jacobian.
        for trial in range(_TRIALS):
            xi_c, tau = shape_of(level, tilt)
            for node in range(ORDER):
                if trial:
                    potentials[node] = potential(_SHARES[node], xi_c, tau, spare)
                else:
                    potentials[node] = bend[node] = 0.0
            for _ in range(_SWEEPS):
                for node in range(ORDER):
                    first[node] = potentials[node] * (1.0 + rise * _SHARES[node] + bend[node])
                _product(_GREEN, first, spare)
                change = 0.0
                for node in range(ORDER):
                    change += abs(spare[node] - bend[node])
                    bend[node] = spare[node]
                if change <= _SETTLED * tolerance:
                    break
            for node in range(ORDER):
                s = 1.0 + rise * _SHARES[node] + bend[node]
                first[node] = _UNIT_WEIGHTS[node] / (s * s)
                second[node] = _UNIT_WEIGHTS[node] * s * s
            x, y = _moments(_gather(first, second, (0.0, 0.0, 0.0), spare))
            x, y = x - balance, y - order
            if abs(x) + abs(y) <= tolerance:
                break
            if trial:  # The least change of the inverse that explains the last step.
                dx, dy = x - last_x, y - last_y
                over = 1.0 / (dx * dx + dy * dy)
                of_level, of_tilt = (up - a * dx - b * dy) * over, (turn - c * dx - d * dy) * over
                a, b = a + of_level * dx, b + of_level * dy
                c, d = c + of_tilt * dx, d + of_tilt * dy
            up, turn, last_x, last_y = -(a * x + b * y), -(c * x + d * y), x, y
            level, tilt = level + up, tilt + turn
            if not (abs(level) < _MOST_LEVEL and abs(tilt) < _MOST_TILT):
                break  # The last trial stands in.

        # The largest error of ln b at the profile's nodes, with what the bend itself is unsure of.
        _product(_TO_POWERS, bend, spare)
        least = most = 1.0
        for part in range(starts[n], starts[n + 1]):
            for node in range(ORDER):
                share, s = table[part, DEPTH, node] / length, 0.0
                for power in range(ORDER):
                    s = s * (2.0 * share - 1.0) + spare[power]
                s += 1.0 + rise * share
                ratio = s * s / table[part, CHANNELS + LOG_B, node]
                least, most = ratio if ratio < least else least, ratio if ratio > most else most
        deviation = _BETWEEN_NODES * math.log(most if most * least > 1.0 else 1.0 / least)
        deviation += 2.0 * (change + _LAST_TERM * abs(spare[0]))
        found[n, 0], found[n, 1], found[n, 2] = math.exp(at_front), math.exp(at_rear), length
        found[n, 3], found[n, 4] = xi_c * length, tau
        found[n, 5] = deviation if deviation < _NO_MATCH else _NO_MATCH
