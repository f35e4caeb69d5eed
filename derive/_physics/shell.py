"""The transfer relation of a uniform cylindrical shell.

For the angular mode m, with φ = λ r ∂θ/∂r, the temperature solves Bessel's modified equation of
order ν in z = σr. I and K overflow, so the relation is written with ratios alone: i = zI'/I and
k = zK'/K at the outer face (0) and the inner one (1), and the growth g = I₀/I₁.
Here σ² = p c/λ, and ν² is m² times the conductivity around the axis over the radial one, λ.
"""

from __future__ import annotations

from functools import cache

import sympy
from sympy import Expr, ImmutableMatrix, symbols

z, nu, conductivity, g, i_0, i_1, k_0, k_1 = symbols("z nu conductivity g i_0 i_1 k_0 k_1")


def radial_system() -> ImmutableMatrix:
    """The matrix of r d/dr [θ, φ], from the heat equation in polar coordinates."""
    r, angle, m, p, c, around = symbols("r angle m p c around", positive=True)
    theta, phi = sympy.Function("theta")(r), sympy.Function("phi")(r)
    mode = sympy.cos(m * angle)
    # The heat that flows in along the radius and around the axis is that which is stored.
    balance = phi.diff(r) * mode / r + around * (theta * mode).diff(angle, 2) / r**2
    (change,) = sympy.solve(balance - p * c * theta * mode, phi.diff(r))
    named = {p: conductivity * z**2 / (c * r**2), around: conductivity * nu**2 / m**2}
    uptake = sympy.expand(r * change / theta).subs(named)
    return ImmutableMatrix([[0, 1 / conductivity], [uptake, 0]])


@cache
def transfer() -> ImmutableMatrix:
    """M/g, with [θ, φ] at the outer face equal to M [θ, φ] at the inner one.

    The two solutions are I and K, each over its value at the inner face. At the outer face the
    first has risen to g. The second has fallen to the value that keeps their Wronskian constant.
    """
    inner, falling = _states(i_1, k_1, 1, 1), sympy.Dummy()
    (fallen,) = sympy.solve(_states(i_0, k_0, g, falling).det() - inner.det(), falling)
    return ImmutableMatrix(_states(i_0, k_0, g, fallen) * inner.inv() / g)


def _states(i: Expr, k: Expr, rising: Expr, falling: Expr) -> ImmutableMatrix:
    """A column [θ, φ] for each solution, from their logarithmic slopes and their values."""
    per_unit = ImmutableMatrix([[1, 1], [conductivity * i, conductivity * k]])
    return per_unit * sympy.diag(rising, falling)


def debye_polynomials(count: int) -> tuple[list[sympy.Poly], list[sympy.Poly]]:
    """The first U_k(t) and V_k(t) of Debye's expansion, by DLMF 10.41.9 and 10.41.11."""
    t = sympy.Poly(sympy.Symbol("t"), domain="QQ")
    U, V = [t**0], [t**0]
    for _ in range(count - 1):
        last = U[-1]
        from_slope = (t**2 * (1 - t**2) * last.diff()).quo_ground(2)
        from_integral = ((1 - 5 * t**2) * last).integrate().quo_ground(8)
        U.append(from_slope + from_integral)
        V.append(U[-1] + (t * (t**2 - 1) * (last + 2 * t * last.diff())).quo_ground(2))
    return U, V
