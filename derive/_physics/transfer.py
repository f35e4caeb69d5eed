"""The quadrupole of a piece as a short program: the order in which kernels evaluate it.

Multiplied out, the quadrupole costs four long sums. Applied to a state factor by factor, it costs
a few products: into the field ψ, back through the chain to y, across the uniform medium, and out.
"""

from __future__ import annotations

from functools import cache

import sympy
from sympy import Expr, ImmutableMatrix, Symbol

from .._algebra.intertwiner import V0, Operator, z
from .._algebra.symbols import Delta, G, H, I, J, alpha, internal, mu_0, mu_1, p, s_0, s_1, xi
from .liouville import FIELD_TRANSFER, transformation

cosh, sinhc, length = map(internal, ("cosh", "sinhc", "length"))
"""cosh α and sinh(α)/α across the piece, and its length."""

Program = list[tuple[Symbol, Expr]]
"""Assignments in order. Each may use the names of those before it."""


def pair(first: str, second: str) -> ImmutableMatrix:
    """A column of two symbols."""
    return ImmutableMatrix([internal(first), internal(second)])


@cache
def uniform_transfer() -> ImmutableMatrix:
    """[y, y'] at ξ = 0 from [y, y'] at ξ = 1, where y'' = α² y."""
    solutions = ImmutableMatrix([[sympy.cosh(alpha * xi), sympy.sinh(alpha * xi)]])
    fields = solutions.col_join(solutions.diff(xi))
    matrix = fields.subs(xi, -1) * fields.subs(xi, 0).inv()
    named = matrix.subs({sympy.cosh(alpha): cosh, sympy.sinh(alpha): alpha * sinhc})
    return named.subs(alpha**2, z)


def symbols_at(L: Operator, end: int) -> list[Symbol]:
    """The operator's symbols at the front (0) or the rear (1)."""
    return [internal(f"{symbol}_{end}") for symbol in L.symbols]


def operator_at(L: Operator, end: int) -> ImmutableMatrix:
    """[ψ, ψ'] from [y, y'] at that end."""
    matrix = L.matrix.xreplace(dict(zip(L.symbols, symbols_at(L, end), strict=True)))
    return matrix.applyfunc(lambda entry: sympy.collect(sympy.expand(entry), z))


def numerators(L: Operator) -> dict[Symbol, sympy.Poly]:
    """G, H, I and J for the Wronskian ``L.determinant``, as polynomials in cosh, sinhc and α²."""
    product = operator_at(L, 0) * uniform_transfer() * operator_at(L, 1).adjugate()
    solved = sympy.solve(list(FIELD_TRANSFER * Delta - product), [G, H, I, J], simplify=False)
    return {name: sympy.Poly(solved[name], cosh, sinhc, z) for name in (G, H, I, J)}


def program(L: Operator) -> Program:
    """Assignments that lead from theta_1, phi_1 and p to theta_0 and phi_0."""
    # Slopes are in units of the piece's length, and the flux is not.
    gauge, per_length = transformation("T"), sympy.diag(1, 1 / length)
    into_field = (per_length * gauge.at(s_1, mu_1)).inv()
    out_of_field = per_length * gauge.at(s_0, mu_0)
    # The adjugate stands for the operator's inverse, so the last stage divides by the determinant.
    stages = [
        (pair("psi_1", "dpsi_1"), into_field),
        (pair("y_1", "dy_1"), operator_at(L, 1).adjugate()),
        (pair("y_0", "dy_0"), uniform_transfer()),
        (pair("psi_0", "dpsi_0"), operator_at(L, 0)),
        (pair("theta_0", "phi_0"), out_of_field),
    ]
    lines: Program = [(z, p + V0)]
    state = pair("theta_1", "phi_1")
    for target, matrix in stages:
        if matrix == sympy.eye(2):  # The operator of a family with no step.
            continue
        values = matrix * state
        if matrix is out_of_field and L.order:
            lines.append((Delta, L.determinant))
            values = values.applyfunc(lambda v: sympy.Mul(v, 1 / Delta))
        lines += zip(target, values, strict=True)
        state = target
    return lines


def change(symbol: Symbol) -> Symbol:
    """The symbol of its derivative along some parameter."""
    return internal(f"d_{symbol}")


def with_tangent(lines: Program) -> Program:
    """Each assignment, and then that of its change. α² comes first, and moves cosh and sinhc."""
    result: Program = []
    for target, value in lines:
        inputs = sorted(value.free_symbols, key=str)
        terms = (sympy.factor_terms(value.diff(x)) * change(x) for x in inputs)
        result += [(target, value), (change(target), sympy.Add(*terms))]
        if target == z:
            result += [(change(wave), per_square(wave) * change(z)) for wave in (cosh, sinhc)]
    return result


def per_square(wave: Symbol) -> Expr:
    """The derivative of cosh or of sinhc along α²."""
    spelled = {cosh: sympy.cosh(alpha), sinhc: sympy.sinh(alpha) / alpha}[wave]
    named = {sympy.cosh(alpha): cosh, sympy.sinh(alpha): alpha * sinhc}
    return sympy.factor((spelled.diff(alpha) / (2 * alpha)).subs(named)).subs(alpha**2, z)
