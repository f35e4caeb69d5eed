"""A uniform cylindrical shell: derive its transfer relation, prove it, and emit its kernel.

For the angular mode m, with φ = λ r ∂θ/∂r, the temperature solves Bessel's modified equation of
order ν in z = σr. I and K overflow, so the relation is written with ratios alone: i = zI'/I and
k = zK'/K at the outer face (0) and the inner one (1), and the growth g = I₀/I₁.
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
    balance = phi.diff(r) * mode / r + around * (theta * mode).diff(angle, 2) / r**2
    (change,) = sympy.solve(balance - p * c * theta * mode, phi.diff(r))
    named = {p: conductivity * z**2 / (c * r**2), around: conductivity * nu**2 / m**2}
    return ImmutableMatrix(
        [[0, 1 / conductivity], [sympy.expand(r * change / theta).subs(named), 0]]
    )


@cache
def transfer() -> ImmutableMatrix:
    """M/g, with [θ, φ] at the outer face equal to M [θ, φ] at the inner one."""

    def fields(i: Expr, k: Expr, rising: Expr, falling: Expr) -> ImmutableMatrix:
        return ImmutableMatrix([[1, 1], [conductivity * i, conductivity * k]]) * sympy.diag(
            rising, falling
        )

    inner, falling = fields(i_1, k_1, 1, 1), sympy.Dummy()
    (constant_wronskian,) = sympy.solve(fields(i_0, k_0, g, falling).det() - inner.det(), falling)
    return ImmutableMatrix(fields(i_0, k_0, g, constant_wronskian) * inner.inv() / g)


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
