"""Prove that the operator which kernels apply turns starting solutions into the family's."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

import sympy

from .._algebra.chain import TWO
from .._algebra.exponentials import ONE, ZERO, ExpSum, rank, total
from .._algebra.intertwiner import Operator, operator
from .._algebra.ratios import Ratio, ratio
from .._algebra.symbols import xi
from .._physics.derivation import Derivation
from .equation import field_residual


def operator_holds(d: Derivation) -> bool:
    """Whether it does, given that V = V₀ - 2 (ln W)''."""
    return not any(_operator_residuals(d))


def _operator_residuals(d: Derivation) -> Iterator[Ratio]:
    """The kernel's L maps starting solutions to solutions, and has the stated determinant.

    The first means that (d²/dξ² - V) L = L (d²/dξ² - V₀). Order by order in d/dξ, that is
    c_j'' + 2 c_(j-1)' = (V - V₀) c_j.
    """
    L = operator(d.family, d.chain)
    W = d.chain.W
    values = [ratio(value) for value in L.values]
    numerators = [c.times(W) for c in values]
    for below, N in pairwise([Ratio(ZERO), *numerators, Ratio(W)]):
        slope_below = below.prime.times(W) - below * Ratio(W.prime)  # Times W², as the rest is.
        yield field_residual(N, W, sympy.S.Zero) + Ratio(TWO) * slope_below
    for c, slope in zip(values, L.slopes, strict=True):
        yield c.prime - ratio(slope)
    yield _determinant_residual(L, numerators, Ratio(W))


def _determinant_residual(L: Operator, numerators: list[Ratio], W: Ratio) -> Ratio:
    """W² (det L - its stated value). With c = N/W in symbols first, W' drops out of it.

    det L is the Wronskian of two solutions, so it is constant once L is proved to yield solutions.
    The residual is then a constant times W², and vanishes if its leading exponential does.
    """
    sums = _leading([*numerators, W])
    names, slopes = ([sympy.Dummy() for _ in sums] for _ in range(2))
    w, dw = names[-1], slopes[-1]
    quotients = [n / w for n in names[:-1]]
    quotients += [(dn - c * dw) / w for c, dn in zip(quotients, slopes[:-1], strict=True)]
    (a, b), (c, e) = L.matrix.xreplace(dict(zip(L.symbols, quotients, strict=True))).tolist()
    residual = sympy.expand(w**2 * (a * e - b * c - L.determinant))
    meanings = [*sums, *(each.prime for each in sums)]
    result = Ratio(ZERO)
    for powers, coefficient in sympy.Poly(residual, *names, *slopes).terms():
        factors = [x for x, power in zip(meanings, powers, strict=True) for _ in range(power)]
        result += math.prod(factors, start=Ratio(ONE)) * ratio(L.explicit(coefficient))
    return result


def _leading(sums: list[Ratio]) -> list[Ratio]:
    """Each cut to its terms at the last one's highest rate along ξ, unless some rate is higher."""
    ranks = {e: rank(e.diff(xi)) for each in sums for e in each.numerator.exponents}
    top = max(ranks[e] for e in sums[-1].numerator.exponents)
    if any(each.factors for each in sums) or top < max(ranks.values()):
        return sums
    kept = [{e for e in each.numerator.exponents if ranks[e] == top} for each in sums]
    return [
        Ratio(total(ExpSum.of(each.numerator.coefficient(e), e) for e in exponents))
        for each, exponents in zip(sums, kept, strict=True)
    ]
