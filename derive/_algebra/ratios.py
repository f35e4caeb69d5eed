"""Quotients of exponential sums: the exact zero test behind every proof.

``ratio`` writes an expression over one denominator, in the ring of ``exponentials``. It is zero if
the terms of its numerator cancel. Common factors never need to be found, so nothing is simplified.
"""

from __future__ import annotations

import math
import operator
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import lru_cache, reduce

import sympy
from sympy import Expr, S

from .exponentials import ONE, ZERO, ExpSum, total
from .symbols import xi

# f(x) = above(x)/below(x), as (above, below), where None stands for 1
_QUOTIENTS = {
    sympy.tanh: (sympy.sinh, sympy.cosh),
    sympy.coth: (sympy.cosh, sympy.sinh),
    sympy.sech: (None, sympy.cosh),
    sympy.csch: (None, sympy.sinh),
    sympy.tan: (sympy.sin, sympy.cos),
    sympy.cot: (sympy.cos, sympy.sin),
    sympy.sec: (None, sympy.cos),
    sympy.csc: (None, sympy.sin),
}
# f(x) = a exp(kx) + b exp(-kx), as (k, a, b)
_EXPONENTIALS = {
    sympy.exp: (1, 1, 0),
    sympy.cosh: (1, S.Half, S.Half),
    sympy.sinh: (1, S.Half, -S.Half),
    sympy.cos: (sympy.I, S.Half, S.Half),
    sympy.sin: (sympy.I, -sympy.I / 2, sympy.I / 2),
}


class UnsupportedError(ValueError):
    """An expression is no quotient of exponential sums."""


@dataclass(frozen=True)
class Ratio:
    """A numerator over a product of powers. The factors stay apart, so sums need no gcd."""

    numerator: ExpSum
    factors: Counter[ExpSum] = field(default_factory=Counter)
    """The power of each factor of the denominator."""

    @property
    def denominator(self) -> ExpSum:
        """The product of the factors, multiplied out."""
        return _expanded(self.factors)

    def __bool__(self) -> bool:
        return bool(self.numerator)

    def __add__(self, other: Ratio) -> Ratio:
        if not (self and other):
            return self or other
        common = self.factors | other.factors  # The higher power of each.
        return Ratio(_numerator_over(self, common) + _numerator_over(other, common), common)

    def __sub__(self, other: Ratio) -> Ratio:
        return self + Ratio(-other.numerator, other.factors)

    def __mul__(self, other: Ratio) -> Ratio:
        return Ratio(self.numerator * other.numerator, self.factors + other.factors)

    def times(self, factor: ExpSum) -> Ratio:
        """The product with a sum, which cancels if it is one of the denominator's factors."""
        if factor in self.factors:
            return Ratio(self.numerator, self.factors - Counter([factor]))
        return Ratio(self.numerator * factor, self.factors)

    def inverse(self) -> Ratio:
        """1/self. A single exponential has its inverse in the ring, and becomes no factor."""
        if not self.numerator:
            raise UnsupportedError("a denominator is zero")
        if len(self.numerator.terms) == 1:
            ((exponent, coefficient),) = self.numerator.coefficients.items()
            if not coefficient.has(xi):
                return Ratio(self.denominator * ExpSum.of(1 / coefficient, -exponent))
        return Ratio(self.denominator, Counter([self.numerator]))

    @property
    def prime(self) -> Ratio:
        """The derivative along xi."""
        result = Ratio(self.numerator.prime, self.factors)
        for factor, power in self.factors.items():
            change = self.numerator * factor.prime * ExpSum.of(power)
            result -= Ratio(change, self.factors + Counter([factor]))
        return result


def _numerator_over(value: Ratio, common: Counter[ExpSum]) -> ExpSum:
    """The numerator that the value has over a multiple of its denominator."""
    missing = common - value.factors
    return value.numerator * _expanded(missing) if missing else value.numerator


def _expanded(factors: Counter[ExpSum]) -> ExpSum:
    return math.prod(factors.elements(), start=ONE)


def _is_linear(argument: Expr) -> bool:
    return not argument.diff(xi).has(xi)


@lru_cache(maxsize=2**14)
def ratio(expr: Expr) -> Ratio:
    """The expression as a Ratio, which is false exactly when its terms cancel."""
    if expr.is_Add:
        # Terms over one denominator are gathered at once, as a long sum has thousands.
        alike = defaultdict(list)
        for term in map(ratio, expr.args):
            alike[frozenset(term.factors.items())].append(term)
        sums = (Ratio(total(t.numerator for t in ts), ts[0].factors) for ts in alike.values())
        return sum(sums, Ratio(ZERO))
    if expr.is_Mul:
        return reduce(operator.mul, map(ratio, expr.args))
    if expr.is_Pow and expr.exp.is_Integer:
        base = ratio(expr.base) if expr.exp > 0 else ratio(expr.base).inverse()
        return reduce(operator.mul, [base] * abs(int(expr.exp)))
    if expr.func in _QUOTIENTS:
        above, below = _QUOTIENTS[expr.func]
        return ratio(above(*expr.args) if above else S.One) * ratio(below(*expr.args)).inverse()
    if expr.func in _EXPONENTIALS and _is_linear(expr.args[0]):
        rate, growing, decaying = _EXPONENTIALS[expr.func]
        exponent = rate * expr.args[0]
        return Ratio(ExpSum.of(growing, exponent) + ExpSum.of(decaying, -exponent))
    if expr is S.Exp1:
        return Ratio(ExpSum.of(1, S.One))
    if expr == xi or not expr.has(xi):
        return Ratio(ExpSum.of(expr))
    raise UnsupportedError(
        f"{expr} is not made of polynomials and of hyperbolic, trigonometric or exponential "
        "functions of a linear argument"
    )
