"""Quotients of exponential sums as a paper would print them, and their primitives."""

from __future__ import annotations

from collections.abc import Iterator

import sympy
from sympy import Add, Expr, Mul, S

from .exponentials import ExpSum, total
from .forms import primitive, real_form
from .symbols import xi

_c, _s = sympy.Dummy("c"), sympy.Dummy("s")
# cosine, sine, c² ∓ s² - 1, and the functions s/c, 1/c, c/s and 1/s
_SYSTEMS = (
    (sympy.cosh, sympy.sinh, _c**2 - _s**2 - 1, (sympy.tanh, sympy.sech, sympy.coth, sympy.csch)),
    (sympy.cos, sympy.sin, _c**2 + _s**2 - 1, (sympy.tan, sympy.sec, sympy.cot, sympy.csc)),
)


def compact(above: ExpSum, below: ExpSum) -> Expr:
    """above/below in the shortest form that is found, such as sech²ξ for a quotient of sums."""
    top, bottom = real_form(above), real_form(below)
    spellings = [*_in_powers(top, bottom), sympy.expand(top / bottom), gathered(above) / bottom]
    return min(spellings, key=sympy.count_ops)


def _in_powers(top: Expr, bottom: Expr) -> Iterator[Expr]:
    """The quotient term by term, wherever the denominator is a power of cosh ξ, or the like."""
    for cosine, sine, identity, (tangent, secant, cotangent, cosecant) in _SYSTEMS:
        named = {cosine(xi): _c, sine(xi): _s}
        sides = [_without_multiples(side, (cosine, sine)).xreplace(named) for side in (top, bottom)]
        # Every square of one function goes, and the other is left in the denominator.
        for gone, kept, *functions in ((_s, _c, tangent, secant), (_c, _s, cotangent, cosecant)):
            above, below = (sympy.expand(sympy.rem(side, identity, gone)) for side in sides)
            if not below.is_Add and below.has(kept):
                terms = Add.make_args(sympy.expand(above / below))
                plain = Add(*(_undivided(term, gone, kept, *functions) for term in terms))
                yield plain.xreplace({_c: cosine(xi), _s: sine(xi)})


def _undivided(term: Expr, gone: Expr, kept: Expr, quotient: type, inverse: type) -> Expr:
    """A term such as sinh/cosh³ as tanh sech²."""
    powers = term.as_powers_dict()
    odd, power = powers[gone], powers[kept]
    if power >= 0:
        return term
    return term / (gone**odd * kept**power) * quotient(xi) ** odd * inverse(xi) ** (-power - odd)


def _without_multiples(expr: Expr, functions: tuple[type, ...]) -> Expr:
    """cosh 2ξ becomes 2 cosh²ξ - 1, and so on."""
    whole = (call for call in expr.atoms(*functions) if (call.args[0] / xi).is_Integer)
    return expr.xreplace({call: sympy.expand_trig(call) for call in whole})


def gathered(value: ExpSum) -> Expr:
    """The sum with one factored coefficient for each function of ξ."""
    groups: dict[Expr, list[Expr]] = {}
    for term in Add.make_args(real_form(value)):
        coefficient, function = term.as_independent(xi, as_Add=False)
        groups.setdefault(function, []).append(coefficient)
    return Add(*(Mul(_factored(Add(*group)), function) for function, group in groups.items()))


def _factored(coefficient: Expr) -> Expr:
    if coefficient.atoms(sympy.Function):
        return sympy.factor_terms(coefficient)
    return min(sympy.factor(coefficient), coefficient, key=sympy.count_ops)


def by_parity(first: ExpSum, second: ExpSum, W: ExpSum) -> tuple[ExpSum, ExpSum]:
    """If W is even or odd, the even and the odd combination of two solutions X/W.

    The potential is then even, so the mirror image of a solution is one too.
    """
    if _mirrored(W) not in (W, -W):
        return first, second
    even = first + _mirrored(first) or second + _mirrored(second)
    odd = first - _mirrored(first) or second - _mirrored(second)
    shorter, longer = sorted(map(primitive, (even, odd)), key=lambda X: len(X.terms))
    return shorter, longer


def _mirrored(value: ExpSum) -> ExpSum:
    flip = {xi: -xi}
    return total(
        ExpSum.of(c.xreplace(flip), e.xreplace(flip)) for e, c in value.coefficients.items()
    )


def integral(integrand: ExpSum, W: ExpSum) -> ExpSum | None:
    """Y with (Y/W)' = integrand/W², or None if none is found. A product of two profiles has one.

    Y'W - YW' is linear in Y, so its terms follow from undetermined coefficients.
    """
    degree = max(sympy.degree(c, xi) for c in integrand.coefficients.values())
    exponents = {whole - part for whole in integrand.exponents for part in W.exponents}
    terms = [
        ExpSum.of(xi**power, exponent)
        for exponent in sorted(exponents, key=sympy.default_sort_key)
        for power in range(degree + 2)
    ]
    unknowns = [sympy.Dummy() for _ in terms]

    def combination(weights: list[Expr]) -> ExpSum:
        return total(ExpSum.of(x) * term for x, term in zip(weights, terms, strict=True))

    def residual(Y: ExpSum) -> ExpSum:
        return Y.prime * W - Y * W.prime - integrand

    coefficients = residual(combination(unknowns)).coefficients.values()
    equations = [e for c in coefficients for e in sympy.Poly(c, xi).coeffs()]
    for solution in sympy.linsolve(equations, unknowns):
        # What is left free is the constant of integration. An even or odd Y has the plainest.
        Y = combination([value.xreplace(dict.fromkeys(unknowns, S.Zero)) for value in solution])
        parts = (ExpSum.of(S.Half) * twice for twice in (Y + _mirrored(Y), Y - _mirrored(Y)))
        return next((part for part in parts if not residual(part)), Y)
    return None
