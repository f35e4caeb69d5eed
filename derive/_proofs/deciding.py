"""Decide whether the two sides of a typed claim are equal, or say that this is not known.

Only exact algebra proves a claim, and only a point at which its sides differ refutes it. Terms
that fail to cancel refute nothing: they may be related in a way that the ring does not know.
"""

from __future__ import annotations

import itertools
import random
from collections.abc import Callable, Iterator

import mpmath
import sympy
from sympy import Expr, Symbol

from .._algebra.ratios import Ratio, UnsupportedError, ratio
from .._algebra.symbols import alpha, p, xi

_DIGITS = (100, 300)
"""A true difference is the same in both precisions, and a rounding error is not."""
_AGREEMENT = 1e-20
"""How closely the two must agree."""
_POINTS = 6
"""They cover both signs of each real symbol and of Im p, on which the branches of roots depend."""
_SIMPLIFIABLE, _EXPANDABLE = 80, 400
"""Operations in an expression, beyond which ``simplify`` and ``expand`` may take minutes."""
_SQUARES = ((sympy.tanh, sympy.sech, 1), (sympy.tan, sympy.sec, -1))
"""tangent² = sign (1 - secant²)."""
_JUMPS = (
    *(sympy.Piecewise, sympy.Heaviside, sympy.sign, sympy.Abs, sympy.Max, sympy.Min),
    *(sympy.floor, sympy.ceiling, sympy.frac, sympy.Mod, sympy.arg),
)


def differ(left: Expr, right: Expr, tolerance: float = 0.0) -> bool:
    """Whether a point is found at which the sides differ, by more than a relative tolerance."""
    sides = sympy.Tuple(left, right)
    symbols = sorted(sides.free_symbols, key=sympy.default_sort_key)
    if sides.has(sympy.Integral, sympy.Derivative, sympy.Sum, sympy.core.function.AppliedUndef):
        return False
    evaluate = sympy.lambdify(symbols, [left, right], "mpmath", dummify=True, cse=True)
    for point in _points(symbols):
        gaps = []
        try:
            for digits in _DIGITS:
                with mpmath.workdps(digits):
                    first, second = evaluate(*map(mpmath.mpmathify, point))
                    gaps.append(first - second)
        except (ArithmeticError, NameError, TypeError, ValueError):
            continue  # A pole, or a function that mpmath lacks: this point says nothing.
        is_settled = abs(gaps[0] - gaps[1]) < _AGREEMENT * abs(gaps[1])
        if is_settled and abs(gaps[1]) > tolerance * (abs(first) + abs(second)):
            return True
    return False


def _points(symbols: list[Symbol]) -> Iterator[list[complex]]:
    """Values of the order of 1 that respect each symbol's assumptions. ξ is inside the layer."""
    draw = random.Random(0)
    for count in range(_POINTS):
        point: list[complex] = []
        for symbol in symbols:
            size, sign = draw.uniform(0.3, 1.7), draw.choice([1, -1]) if count else 1
            if symbol == p:
                point.append(complex(sign * size, (-1) ** count * draw.uniform(0.3, 1.7)))
                continue
            if symbol == xi or symbol.is_nonnegative:
                sign = 1
            elif symbol.is_nonpositive:
                sign = -1
            whole = 2 * draw.randint(1, 3) + (0 if symbol.is_even else 1)
            point.append(sign * (whole if symbol.is_integer else size))
        yield point


def cancels(expr: Expr, start: Expr, residual: Callable[[Ratio], Ratio] = lambda x: x) -> bool:
    """Whether the residual of the expression is zero in the exact ring, on every branch."""
    try:
        return not any(residual(ratio(branch)) for branch in _branches(expr, start))
    except UnsupportedError:
        return False


def _branches(expr: Expr, start: Expr) -> Iterator[Expr]:
    """The expression with α² - V₀ for p, and with a multiple of α for each root of one of α².

    α is the principal root, so √(cα²) = √c α for a positive c. Any other root is right only up to
    a sign that depends on p, as √(-α²) = ±iα. Each choice of those signs is a branch.
    """
    signs: dict[tuple[Expr, Expr], Symbol] = {}

    def without_root(power: Expr) -> Expr:
        factor, degree = sympy.factor(power.base).as_coeff_exponent(alpha)
        if factor.has(alpha) or not degree.is_even:
            return power
        root = sympy.sqrt(factor.xreplace({xi: inside})).xreplace({inside: xi})
        root *= alpha ** (degree / 2)
        if not (factor.xreplace({xi: inside}).is_positive and abs(degree) == 2):
            kind = sympy.S.NegativeOne if factor.is_negative else factor
            root *= signs.setdefault((kind, degree), sympy.Dummy())
        return root**power.exp.p

    inside = sympy.Dummy(positive=True)
    plain = expr.xreplace({p: alpha**2 - start}).replace(
        lambda x: x.is_Pow and x.exp.is_Rational and x.exp.q == 2 and x.base.has(alpha),
        without_root,
    )
    for choice in itertools.product(sympy.S([1, -1]), repeat=len(signs)):
        yield plain.xreplace(dict(zip(signs.values(), choice, strict=True)))


def may_jump(expr: Expr) -> bool:
    """Whether it may have a jump or a kink along ξ, which its derivatives would not show."""
    return any(part.has(xi) for part in expr.atoms(*_JUMPS))


def simplifies_to_zero(expr: Expr) -> bool:
    """SymPy's own exact rules, for what lies outside the ring."""
    if sympy.count_ops(expr) > _SIMPLIFIABLE:
        return False
    spellings = (expr, sympy.expand(expr.rewrite(sympy.log).rewrite(sympy.exp)))
    small = (each for each in spellings if sympy.count_ops(each) <= 2 * _SIMPLIFIABLE)
    return any(sympy.simplify(each) == 0 for each in small)


def shortest(expr: Expr) -> Expr:
    """The expression in the form that reads best. Not by ``simplify``, which can take minutes."""
    if sympy.count_ops(expr) > _EXPANDABLE:
        return expr
    # As symbols, functions and roots stay whole while the rest is multiplied out.
    roots = {x for x in expr.atoms(sympy.Pow) if not x.exp.is_Integer}
    calls = sorted(expr.atoms(sympy.Function) | roots, key=sympy.default_sort_key)
    hidden = {call: sympy.Dummy() for call in calls}
    shown = {symbol: call for call, symbol in hidden.items()}
    cubes = {x: x.base * hidden[root] for x in roots if (root := x / x.base) in hidden}
    expanded = sympy.expand(expr.xreplace(hidden | cubes)).xreplace(shown)
    spellings = [expr, expanded]
    for tangent, secant, sign in _SQUARES:
        for call in sorted(expanded.atoms(tangent), key=sympy.default_sort_key):
            other = secant(*call.args)
            hidden.setdefault(other, sympy.Dummy())
            spellings.append(expanded.subs(call**2, sign * (1 - other**2)))
            spellings.append(expanded.subs(other**2, 1 - sign * call**2))
    shown = {symbol: call for call, symbol in hidden.items()}
    gathered = [sympy.factor_terms(sympy.expand(x.xreplace(hidden))) for x in spellings]
    return min(expr, *(x.xreplace(shown) for x in gathered), key=sympy.count_ops)
