"""A uniform cylindrical shell: derive its transfer relation, prove it, and emit its kernel.

For the angular mode m, with φ = λ r ∂θ/∂r, the temperature solves Bessel's modified equation of
order ν in z = σr. I and K overflow, so the relation is written with ratios alone: i = zI'/I and
k = zK'/K at the outer face (0) and the inner one (1), and the growth g = I₀/I₁.
"""

from __future__ import annotations

from functools import cache

import sympy
from sympy import Expr, ImmutableMatrix, symbols

from ._helpers import helper_sources
from ._loading import MARK
from ._printing import assignment
from ._proofs import Verdict
from ._templating import completed, filled, header

_TERMS = 13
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
    return [Verdict(c, ok, "" if ok else "the identity does not hold") for c, ok in proved.items()]


def _lowered(expr: Expr) -> Expr:
    """With the recurrences of I and K, so that only the orders ν and ν + 1 remain."""
    for function, sign in ((sympy.besseli, 1), (sympy.besselk, -1)):
        for order, step in ((nu - 2, 1), (nu - 1, 1), (nu + 2, -1)):
            near, far = function(order + step, z), function(order + 2 * step, z)
            expr = expr.subs(function(order, z), far + sign * step * 2 * (order + step) / z * near)
    return expr


def _debye() -> tuple[str, str]:
    """U_k(t)/tᵏ and V_k(t)/tᵏ as rows of coefficients in t²: DLMF 10.41.9 and 10.41.11."""
    t = sympy.Poly(sympy.Symbol("t"), domain="QQ")
    U, V = [t**0], [t**0]
    for _ in range(_TERMS - 1):
        last = U[-1]
        U.append(
            (4 * t**2 * (1 - t**2) * last.diff() + ((1 - 5 * t**2) * last).integrate()).quo_ground(
                8
            )
        )
        V.append(U[-1] + (t * (t**2 - 1) * (last + 2 * t * last.diff())).quo_ground(2))
    first, second = (
        "\n".join(
            f"        {[float(poly.nth(k + 2 * j)) for j in range(_TERMS)]},"
            for k, poly in enumerate(series)
        )
        for series in (U, V)
    )
    return first, second


def shell_source(helpers: str, command: str) -> str:
    U, V = _debye()
    entries = (assignment(x, sympy.factor(e)) for x, e in zip("ABCD", _in_decay(), strict=True))
    draft = filled("shell.py.in", U=U, V=V, ENTRIES="\n".join(entries))
    modules = {f".{helpers}.{name}": text for name, text in helper_sources().items()}
    declaration = "the heat equation in polar coordinates"
    return header(MARK, declaration=declaration, command=command) + completed(draft, modules)


def _in_decay() -> list[Expr]:
    """The entries through 1/g², which cannot overflow."""
    decay = sympy.Symbol("decay")
    return [sympy.expand(entry).subs(g, decay**-sympy.S.Half) for entry in transfer()]
