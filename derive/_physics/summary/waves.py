"""The shown equations that hold p: fields, cross products, quadrupoles and the half-space.

A chain turns a solution y of the starting equation into ψ = E y + F y', with ψ' = Q y + R y'. For
one step those four are written out, as in the papers. For more, each step's follow from the last's.
"""

from __future__ import annotations

from collections.abc import Mapping

import sympy
from sympy import Expr, ImmutableMatrix, S, Symbol

from ..._algebra.symbols import Delta, alpha, at_end, internal, mu_0, p, s, s_0, xi, xi_1
from ..._reports.typesetting import Equations
from ..liouville import FORMS, cross_products, quadrupole, transformation

Sigmas = Mapping[Symbol, Expr]
"""The eigenvalue of each step, by its σ."""

K, P, Y, mu = map(internal, ("K", "P", "Y", "mu"))
M = ImmutableMatrix(2, 2, [internal(f"M_{index}") for index in (11, 12, 21, 22)])
"""The quadrupole of the T form. Its entries are not A to D, as B and D are the profiles."""


def _operator(sigmas: Sigmas) -> tuple[ImmutableMatrix, Equations]:
    """[[E, F], [Q, R]], and the equations that define its symbols."""
    matrix: ImmutableMatrix = ImmutableMatrix.eye(2)
    equations: Equations = {}
    for number, (sigma, eigenvalue) in enumerate(sigmas.items(), start=1):
        index = "" if number == len(sigmas) else sigma.name.removeprefix("sigma")
        names = [internal(letter + index) for letter in "EFQR"]
        # The new ψ is ψ' - σψ, and its slope is (p - eigenvalue)ψ - σ times itself.
        values = list(matrix[1, :] - sigma * matrix[0, :])
        known = ImmutableMatrix([names[:2] if number > 1 else values])
        values += list((p - eigenvalue) * matrix[0, :] - sigma * known)
        if number > 1:
            equations |= zip(names, values, strict=True)
        matrix = ImmutableMatrix(2, 2, names if number > 1 else values)
    return matrix, equations


def _solutions(operator: ImmutableMatrix, C: Expr, S: Expr) -> ImmutableMatrix:
    """[[K, P], [K', P']], where C and S are the cosh and the sinh of αξ."""
    return operator * ImmutableMatrix([[C, S], [alpha * S, alpha * C]])


def fields(start: Expr, sigmas: Sigmas) -> Equations:
    """α, and the two solutions."""
    operator, equations = _operator(sigmas)
    solutions = _solutions(operator, sympy.cosh(alpha * xi), sympy.sinh(alpha * xi))
    return {alpha: sympy.sqrt(p + start), **equations, K: solutions[0], P: solutions[1]}


def crossed(sigmas: Sigmas, wronskian: Expr) -> Equations:
    """Δ, and G, H, I and J as combinations of the cosh and the sinh of αξ₁."""
    operator, equations = _operator(sigmas)
    front, rear = (
        operator.xreplace({x: at_end(x, end) for x in (*sigmas, *equations)}) for end in (0, 1)
    )
    # They are linear in the cosh and the sinh, so each coefficient is found with the other at 0.
    at_front = _solutions(front, S.One, S.Zero)
    of_cosh = cross_products(at_front, _solutions(rear, S.One, S.Zero))
    of_sinh = cross_products(at_front, _solutions(rear, S.Zero, S.One))
    C, Sh = internal("C"), internal("S")
    result = {Delta: wronskian, C: sympy.cosh(alpha * xi_1), Sh: sympy.sinh(alpha * xi_1)}
    for name in sorted(of_cosh, key=str):
        result[name] = _shorter(of_cosh[name]) * C + _shorter(of_sinh[name]) * Sh
    return result


def _shorter(expr: Expr) -> Expr:
    return min(sympy.factor(expr), sympy.factor_terms(expr), expr, key=sympy.count_ops)


def quadrupoles() -> dict[str, Equations]:
    """That of the flux form has the entries of the T form in another order."""
    entries = dict(zip(M, quadrupole("T"), strict=True))
    flux = {}
    for name, entry in zip(M, quadrupole("flux"), strict=True):
        multiples = (x * sympy.cancel(entry / value) for x, value in entries.items())
        flux[internal(name.name.replace("M", "N"))] = min(multiples, key=sympy.count_ops)
    return {
        "Quadrupole of the T form, where b = s^2": {mu: sympy.Derivative(s, xi) / s} | entries,
        "Quadrupole of the flux form, where b = 1/s^2": flux,
    }


def half_space(sigmas: Sigmas) -> dict[str, Equations]:
    """The impedance θ/φ of the field that decays as exp(-αξ), through its Y = -ψ'/ψ."""
    if len(sigmas) == 1:
        ((sigma, eigenvalue),) = sigmas.items()
        decay = sigma + (p - eigenvalue) / (alpha + sigma)
    else:
        psi, slope = _operator(sigmas)[0] * ImmutableMatrix([1, -alpha])
        decay = (-slope) / psi
    equations = {Y: decay}
    for form in FORMS:
        theta, phi = transformation(form).at(s_0, mu_0) * ImmutableMatrix([1, -at_end(Y, 0)])
        equations[internal(f"Z_{form}")] = sympy.factor(theta / phi)
    title = "Impedance of a half-space in each form; the bounded profile"
    return {f"{title} has mu = -Y at p = 0": equations}
