"""Run the modules that are no family: a uniform slab, a cylindrical shell, and light."""

from __future__ import annotations

import cmath
import math
import random
from collections.abc import Callable
from types import ModuleType
from typing import Any

import mpmath
import sympy

from ..._physics import maxwell, uniform
from .reference import Exact, own_size
from .stepping import Number
from .tally import Tally, brought

_SEED, _CASES = 1822, 12
_STEP = 1e-15
"""Of a central difference. It leaves 25 of the comparison's 40 digits."""
_SHELLS = (
    # Small ν and z, which recur from an integral. Two orders in a row share it.
    *((0.0, 0.02), (1.0, 0.02), (2.5, 1.0), (7.25, 12.0), (8.25, 12.0), (0.5, 39.0), (39.5, 3.0)),
    # Debye's expansion, at its worst just beyond |ν² + z²| = 40², and then well within its range.
    *((0.0, 41.0), (41.5, 2.0), (34.5, 34.5), (20.25, 40.0), (3.5, 900.0), (300.5, 200.0)),
)
"""ν, and |z| at the outer face."""
_INNER_RADII = (0.3, 0.9)


def examine_uniform(module: ModuleType, tally: Tally) -> None:
    """Against the exponential of the slab's system, and its differences."""
    draw = random.Random(_SEED)
    system = sympy.lambdify([uniform.R, uniform.Y], uniform.slab_system(), "mpmath")
    carried, varied = _callable(module.carried), _callable(module.varied)

    def matrix(R: Number, Y: Number) -> Number:
        return mpmath.expm(-system(R, Y))

    for _ in range(_CASES):
        R, Y = 10 ** draw.uniform(-1, 1), cmath.rect(10 ** draw.uniform(-1, 1), draw.uniform(-2, 2))
        alpha, step = mpmath.sqrt(mpmath.mpf(R) * Y), mpmath.mpf(_STEP)
        cosh, sinhc = mpmath.cosh(alpha), mpmath.sinh(alpha) / alpha
        waves, rest = (complex(cosh), complex(sinhc)), complex((cosh - sinhc) / alpha**2)
        by_R = (matrix(R + step, Y) - matrix(R - step, Y)) / (2 * step)
        by_Y = (matrix(R, Y + step) - matrix(R, Y - step)) / (2 * step)
        for state in ((1 + 0j, 0j), (0j, 1 + 0j)):
            given, rear = f"R={R!r}, Y={Y!r}, (theta, phi)={state}", mpmath.matrix(state)
            want = own_size(*(matrix(R, Y) * rear))
            tally.compare(f"carried with {given}", carried(R, Y, *waves, *state), want)
            want = own_size(*(by_R * rear), *(by_Y * rear))
            tally.compare(f"varied with {given}", varied(R, Y, *waves, rest, *state), want)


def _callable(helper: Callable[..., Any]) -> Callable[..., Any]:
    """A helper that only compiled code may call, for Python."""

    def call(*arguments: Any) -> Any:
        return helper(*arguments)

    compiled: Callable[..., Any] = brought("numba").njit(call)
    return compiled


def examine_shell(module: ModuleType, tally: Tally) -> None:
    """Against mpmath's Bessel functions."""
    np, conductivity, start = brought("numpy"), 1.7, 0.25
    orders = [nu for nu, _ in _SHELLS]
    arguments = [cmath.rect(size, math.pi / 4) for _, size in _SHELLS]
    nu, z = np.array(orders), np.array(arguments)
    names = [f"nu={x!r}, z={y!r}" for x, y in zip(orders, arguments, strict=True)]
    outer = [_solutions(x, y, conductivity) for x, y in zip(orders, arguments, strict=True)]
    for name, got, face in zip(names, module.core(nu, z).tolist(), outer, strict=True):
        tally.compare(f"core with {name}", [got], own_size(face[1, 0] / face[0, 0] / conductivity))

    for radius in _INNER_RADII:
        states, scales = np.zeros((2, 2, len(z)), complex), np.full((2, len(z)), start)
        for column in range(2):
            states[column, column] = 1
            module.advance(nu, z, radius, conductivity, *states[column], scales[column])
        for n, name in enumerate(names):
            (a, b), (c, d) = _solutions(orders[n], radius * arguments[n], conductivity).tolist()
            want = outer[n] * mpmath.matrix([[d, -b], [-c, a]]) / (a * d - b * c)
            got = [
                complex(states[column, row, n]) * mpmath.exp(float(scales[column, n]) - start)
                for row in range(2)
                for column in range(2)
            ]
            given = f"{name}, inner={radius}, conductivity={conductivity}"
            tally.compare(f"advance with {given}", got, own_size(*want))


def _solutions(nu: float, z: complex, conductivity: float) -> Number:
    """A column [θ, φ] for I and one for K, with their slopes by DLMF 10.29.2."""
    I, K = mpmath.besseli(nu, z), mpmath.besselk(nu, z)
    slopes = nu * I + z * mpmath.besseli(nu + 1, z), nu * K - z * mpmath.besselk(nu + 1, z)
    return mpmath.matrix([[I, K], [conductivity * slope for slope in slopes]])


def examine_maxwell(module: ModuleType, tally: Tally) -> None:
    """Against the derived analogue, in clear media and in absorbing ones."""
    np, draw = brought("numpy"), random.Random(_SEED)
    for polarization in "sp":
        symbols = [maxwell.permittivity, maxwell.beta]
        analogue = sympy.lambdify(symbols, maxwell.analogue(polarization), "mpmath")
        for case in range(_CASES):
            epsilon, beta = draw.uniform(2, 9) + (1j * case if case % 2 else 0), draw.uniform(0, 1)
            got = [x.item() for x in module.analogue(np.array([epsilon]), beta, polarization)]
            want: list[Exact] = own_size(*analogue(mpmath.mpmathify(epsilon), mpmath.mpf(beta)))
            given = f"epsilon={epsilon!r}, beta={beta!r}, polarization={polarization!r}"
            tally.compare(f"analogue with {given}", got, want)
