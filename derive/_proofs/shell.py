"""Proofs for the cylindrical shell."""

from __future__ import annotations

import sympy
from sympy import Expr, ImmutableMatrix

from .._physics.shell import conductivity, g, i_0, i_1, k_0, k_1, nu, radial_system, transfer, z
from .verdict import Verdict, identity


def verify_shell(scaled: ImmutableMatrix | None = None) -> list[Verdict]:
    M, system = g * (transfer() if scaled is None else scaled), radial_system()
    riccati = {x: conductivity**-1 * system[1, 0] - x**2 for x in (i_0, k_0)}
    bessel = []
    for function in (sympy.besseli, sympy.besselk):
        ratio = z * function(nu, z).diff(z) / function(nu, z)
        bessel.append(z * ratio.diff(z) - riccati[i_0].subs(i_0, ratio))
    change = sum((M.diff(x) * rate for x, rate in {**riccati, g: i_0 * g}.items()), sympy.zeros(2))
    thin = M.subs({g: 1, i_0: i_1, k_0: k_1})
    claims = {
        "z I'/I and z K'/K solve the radial Riccati equation": bessel,
        "det M = 1": [M.det() - 1],
        "M solves the radial theta, phi system": [*(change - system * M), *(thin - sympy.eye(2))],
    }
    proved = {
        claim: all(sympy.cancel(_lowered(x)) == 0 for x in xs) for claim, xs in claims.items()
    }
    return [identity(c, ok) for c, ok in proved.items()]


def _lowered(expr: Expr) -> Expr:
    """With the recurrences of I and K, so that only the orders ν and ν + 1 remain."""
    for function, sign in ((sympy.besseli, 1), (sympy.besselk, -1)):
        for order, step in ((nu - 2, 1), (nu - 1, 1), (nu + 2, -1)):
            near, far = function(order + step, z), function(order + 2 * step, z)
            expr = expr.subs(function(order, z), far + sign * step * 2 * (order + step) / z * near)
    return expr
