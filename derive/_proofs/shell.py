"""Proofs for the cylindrical shell."""

from __future__ import annotations

import sympy
from sympy import Expr, ImmutableMatrix, besseli, besselk

from .._physics.shell import conductivity, g, i_0, i_1, k_0, k_1, nu, radial_system, transfer, z
from .verdict import Verdict, identity


def verify_shell(scaled: ImmutableMatrix | None = None) -> list[Verdict]:
    """Prove the derived M/g, or the given one.

    The ratios i and k obey a Riccati equation, which is proved of the Bessel functions first. With
    it, M can be differentiated along the outer radius in terms of i, k and g alone.
    """
    M, system = g * (transfer() if scaled is None else scaled), radial_system()

    def riccati(ratio: Expr) -> Expr:
        """r d/dr of a solution's ratio φ/(λθ)."""
        return system[1, 0] / conductivity - ratio**2

    ratios = [z * bessel(nu, z).diff(z) / bessel(nu, z) for bessel in (besseli, besselk)]
    rates = {i_0: riccati(i_0), k_0: riccati(k_0), g: i_0 * g}
    change = sum((M.diff(x) * rate for x, rate in rates.items()), sympy.zeros(2))
    thin = M.subs({g: 1, i_0: i_1, k_0: k_1})
    residuals = {
        "z I'/I and z K'/K solve the radial Riccati equation": [
            z * ratio.diff(z) - riccati(ratio) for ratio in ratios
        ],
        "det M = 1": [M.det() - 1],
        "M solves the radial theta, phi system": [*(change - system * M), *(thin - sympy.eye(2))],
    }
    return [
        identity(claim, all(sympy.cancel(_lowered(each)) == 0 for each in expressions))
        for claim, expressions in residuals.items()
    ]


def _lowered(expr: Expr) -> Expr:
    """In the orders ν and ν + 1 alone, by the recurrences of I and K (DLMF 10.29.1)."""
    for function, sign in ((besseli, 1), (besselk, -1)):
        for order, step in ((nu - 2, 1), (nu - 1, 1), (nu + 2, -1)):
            near, far = function(order + step, z), function(order + 2 * step, z)
            expr = expr.subs(function(order, z), far + sign * step * 2 * (order + step) / z * near)
    return expr
