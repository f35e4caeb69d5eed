"""Exact arithmetic on sums of monomials times exponentials.

Hyperbolic, trigonometric and polynomial functions are all such sums. Distinct exponentials act as
the variables of a polynomial ring, so an identity holds when its terms cancel: no ``simplify``.

For example, 2 ξ cosh(kξ) is kept as two terms, ξ exp(kξ) and ξ exp(-kξ). Each has an exponent
(±kξ), a monomial in ξ and the parameters (ξ), and a rational number (1). A product adds exponents
and multiplies monomials, and like terms are always gathered. cosh² - sinh² thus becomes 1 with no
rule for it. SymPy sees only single monomials and exponents, and each such result is remembered.
"""

from __future__ import annotations

import math
import zlib
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from typing import Any

import sympy
from sympy import Add, Expr, S

from .codes import decoded, encoded
from .symbols import xi


@dataclass(frozen=True, eq=False)
class _Key:
    """An expression that compares by identity, many times faster than SymPy's own test.

    That holds only while equal expressions share one key, so every key comes from ``_key``.
    """

    expr: Expr

    @cached_property
    def holds_a_sum(self) -> bool:
        """Monomials such as a/(a + b), b/(a + b) and 1 are not independent, and may hide a zero."""
        return bool(self.expr.has(Add))

    @cached_property
    def coded(self) -> tuple[int, _Key]:
        """A monomial as the code of its whole powers of symbols, and the rest of it."""
        code, rest = encoded(self.expr)
        return code, _key(rest)

    def __reduce__(self) -> tuple[Any, ...]:
        return _key, (self.expr,)


@cache
def _key(expr: Expr) -> _Key:
    return _Key(expr)


Term = tuple[tuple[_Key, _Key], Fraction]
"""((exponent, monomial), number) stands for number * monomial * exp(exponent)."""


class ExpSum:
    """An immutable sum of terms, with like terms gathered. It is false if they all cancel."""

    def __init__(self, terms: Iterable[Term] = ()) -> None:
        totals: dict[tuple[_Key, _Key], Fraction] = {}
        for key, number in terms:
            totals[key] = totals[key] + number if key in totals else number
        self.terms = {key: number for key, number in totals.items() if number}

    @staticmethod
    def of(coefficient: Expr | int, exponent: Expr = S.Zero) -> ExpSum:
        """coefficient * exp(exponent), for a coefficient that is polynomial in xi."""
        key = _key(sympy.expand(exponent))
        return ExpSum(((key, m), number) for m, number in _monomials(S(coefficient)))

    def __reduce__(self) -> tuple[Any, ...]:
        return ExpSum, (tuple(self.terms.items()),)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ExpSum) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(frozenset(self.terms.items()))

    def __add__(self, other: ExpSum) -> ExpSum:
        return ExpSum([*self.terms.items(), *other.terms.items()])

    def __neg__(self) -> ExpSum:
        return ExpSum((key, -number) for key, number in self.terms.items())

    def __sub__(self, other: ExpSum) -> ExpSum:
        return self + -other

    def __mul__(self, other: ExpSum) -> ExpSum:
        first, below_first = _in_integers(self)
        second, below_second = _in_integers(other)
        totals: dict[tuple[_Key, _Key, _Key], dict[int, int]] = defaultdict(dict)
        for (exponent_1, rest_1), group_1 in first.items():
            for (exponent_2, rest_2), group_2 in second.items():
                sums = totals[_sum(exponent_1, exponent_2), rest_1, rest_2]
                for code_1, number_1 in group_1:
                    for code_2, number_2 in group_2:
                        code = code_1 * code_2
                        sums[code] = sums.get(code, 0) + number_1 * number_2
        terms: dict[tuple[_Key, _Key], Fraction | int] = defaultdict(int)
        for (exponent, rest_1, rest_2), sums in totals.items():
            for rest, factor in _product(rest_1, rest_2):
                for code, number in sums.items():
                    for monomial, share in _joined(code, rest) if number else ():
                        terms[exponent, monomial] += number * factor * share
        below = below_first * below_second
        return ExpSum((key, Fraction(number, below)) for key, number in terms.items() if number)

    def __bool__(self) -> bool:
        return bool(self._groups)

    @cached_property
    def _groups(self) -> dict[_Key, list[tuple[_Key, Fraction]]]:
        """The monomials of each exponential whose coefficient is not zero, with their numbers."""
        groups = defaultdict(list)
        for (exponent, monomial), number in self.terms.items():
            groups[exponent].append((monomial, number))
        return {
            exponent: group
            for exponent, group in groups.items()
            if not any(monomial.holds_a_sum for monomial, _ in group)
            or sympy.cancel(_polynomial(group)) != 0
        }

    @cached_property
    def coefficients(self) -> dict[Expr, Expr]:
        """The non-zero coefficient of each exponential, by its exponent."""
        return {exponent.expr: _polynomial(group) for exponent, group in self._groups.items()}

    @property
    def exponents(self) -> list[Expr]:
        """The keys of ``coefficients``, without the cost of its values."""
        return [exponent.expr for exponent in self._groups]

    def coefficient(self, exponent: Expr) -> Expr:
        """One value of ``coefficients``."""
        return _polynomial(self._groups[_key(exponent)])

    @cached_property
    def prime(self) -> ExpSum:
        """The derivative along xi."""
        return ExpSum(
            ((exponent, derived), number * factor)
            for (exponent, monomial), number in self.terms.items()
            for derived, factor in _derivative(monomial, _rate(exponent))
        )

    @property
    def is_constant(self) -> bool:
        return not self.prime

    def conjugate(self) -> ExpSum:
        """The complex conjugate, for real ξ and real parameters."""
        flip = {S.ImaginaryUnit: -S.ImaginaryUnit}
        return total(
            ExpSum.of(c.xreplace(flip), e.xreplace(flip)) for e, c in self.coefficients.items()
        )

    def divided_by(self, divisor: ExpSum) -> ExpSum | None:
        """The quotient by long division, or None if it is no such sum.

        As for polynomials, each round removes the rest's highest exponential, in the order of
        ``rank``. Exponents have no lower bound, so a division that does not come out would go on
        for ever. But an exact quotient ends at the ratio of the two lowest exponentials.
        """
        quotient, rest = ZERO, self
        if not rest:
            return quotient
        top = max(divisor.exponents, key=rank)
        lowest_rank = min(map(rank, self.exponents)) - min(map(rank, divisor.exponents))
        while rest:
            lead = max(rest.exponents, key=rank)
            factor = _quotient(rest.coefficient(lead), divisor.coefficients[top])
            if rank(lead) - rank(top) < lowest_rank or sympy.denom(factor).has(xi):
                return None
            term = ExpSum.of(factor, lead - top)
            quotient, rest = quotient + term, rest - term * divisor
            # The lead has cancelled, though its terms may remain as a hidden zero.
            rest = ExpSum(
                ((exponent, monomial), number)
                for (exponent, monomial), number in rest.terms.items()
                if exponent is not _key(lead)
            )
        return quotient


def _polynomial(group: Iterable[tuple[_Key, Fraction]]) -> Expr:
    return Add(*(S(number) * monomial.expr for monomial, number in group))


def _quotient(above: Expr, below: Expr) -> Expr:
    """above/below in lowest terms. Most divide exactly, which needs no search for a gcd."""
    if below.is_Add:
        _, (top, bottom) = sympy.sring([above, below], field=True, expand=False)
        quotient, remainder = top.div(bottom)
        if not remainder:
            return quotient.as_expr()
    return sympy.cancel(above / below)


def _in_integers(value: ExpSum) -> tuple[dict[tuple[_Key, _Key], list[tuple[int, int]]], int]:
    """Codes and numbers over one denominator, by exponent and rest. Integers multiply faster."""
    below = math.lcm(*(number.denominator for number in value.terms.values()))
    groups = defaultdict(list)
    for (exponent, monomial), number in value.terms.items():
        code, rest = monomial.coded
        groups[exponent, rest].append((code, number.numerator * (below // number.denominator)))
    return groups, below


def total(sums: Iterable[ExpSum]) -> ExpSum:
    """The sum of many, gathered once."""
    return ExpSum(term for each in sums for term in each.terms.items())


@lru_cache(maxsize=4096)
def rank(exponent: Expr) -> Fraction:
    """An order of exponents that respects addition, and is the same under any hash seed.

    It is the exponent's value if each monomial stands for an arbitrary number between 1 and 2,
    which a checksum of its text supplies.
    """
    value = Fraction(0)
    for monomial, number in _monomials(exponent):
        checksum = zlib.crc32(str(monomial.expr).encode())
        value += number * (1 + Fraction(checksum, 2**32))
    return value


@lru_cache(maxsize=2**16)
def _monomials(polynomial: Expr) -> tuple[tuple[_Key, Fraction], ...]:
    """The polynomial multiplied out, as monomials with their numbers."""
    split = (term.as_coeff_Mul(rational=True) for term in Add.make_args(sympy.expand(polynomial)))
    return tuple((_key(monomial), Fraction(n.p, n.q)) for n, monomial in split if n != 0)


@lru_cache(maxsize=2**18)
def _product(first: _Key, second: _Key) -> tuple[tuple[_Key, Fraction | int], ...]:
    """Most often one monomial, but √(a + b) √(a + b) is two."""
    both = first.expr * second.expr
    if both.has(Add):
        return _monomials(both)
    number, monomial = both.as_coeff_Mul(rational=True)
    return ((_key(monomial), number.p if number.q == 1 else Fraction(number.p, number.q)),)


@lru_cache(maxsize=2**16)
def _joined(code: int, rest: _Key) -> tuple[tuple[_Key, Fraction | int], ...]:
    return _product(_key(decoded(code)), rest)


@lru_cache(maxsize=2**16)
def _sum(first: _Key, second: _Key) -> _Key:
    return _key(first.expr + second.expr)


@lru_cache(maxsize=2**12)
def _rate(exponent: _Key) -> _Key:
    return _key(exponent.expr.diff(xi))


@lru_cache(maxsize=2**16)
def _derivative(monomial: _Key, rate: _Key) -> tuple[tuple[_Key, Fraction], ...]:
    """What multiplies exp(rate ξ) in the derivative of monomial exp(rate ξ)."""
    from_exponential = (
        (term, number * factor)
        for part, number in _monomials(rate.expr)
        for term, factor in _product(monomial, part)
    )
    return (*_monomials(_rate(monomial).expr), *from_exponential)


ZERO = ExpSum()
ONE = ExpSum.of(1)
