"""The profiles B and D: two independent solutions of a chain's equation at p = 0.

The chain's operator L carries two solutions of the starting equation to two of its own. That fails
if a step has the eigenvalue 0, as in the sech family: L then annihilates one combination y(p) of
them at p = 0. But L y(p)/p is a solution for every other p, and so is its limit, L dy/dp. So the
solutions are kept as Taylor series in p, and each such step shifts one series by a term.
"""

from __future__ import annotations

from functools import lru_cache

import sympy
from sympy import Expr, S

from .chain import Chain
from .exponentials import ONE, ZERO, ExpSum, rank, total
from .forms import primitive
from .ratios import ratio
from .symbols import xi


@lru_cache(maxsize=16)  # The derivation and the emitter both ask for them.
def profiles(chain: Chain) -> tuple[ExpSum, ExpSum]:
    """W B and W D."""
    order = chain.eigenvalues.count(S.Zero)
    first, second = ([chain.apply(y) for y in series] for series in _fields(chain.start, order))
    for _ in range(order):
        a, b = _vanishing_combination(first[0], second[0])
        vanishing = [a * x + b * y for x, y in zip(first, second, strict=True)]
        independent = second if a else first
        first, second = independent[:-1], vanishing[1:]  # The latter is divided by p.
    return primitive(first[0]), primitive(second[0])


def _fields(potential: Expr, order: int) -> list[list[ExpSum]]:
    """Taylor coefficients in p of two solutions of the starting equation, up to the order."""
    if potential == 0:  # cosh(√p ξ) and sinh(√p ξ)/√p.
        return [
            [ExpSum.of(xi**n / sympy.factorial(n)) for n in range(odd, 2 * order + 2, 2)]
            for odd in (0, 1)
        ]
    k = sympy.Dummy("k")
    if potential.could_extract_minus_sign():
        sign, solutions = -1, (sympy.cos(k * xi), sympy.sin(k * xi))
    else:  # One grows and one decays, so they stay apart in a thick layer.
        sign, solutions = 1, (sympy.exp(-k * xi), sympy.exp(k * xi))
    rate = sympy.powdenest(sympy.sqrt(sign * potential), force=True)
    fields = []
    for solution in solutions:
        series = [solution]
        for n in range(1, order + 1):  # k² = sign (V₀ + p), so d/dp = sign/(2k) d/dk.
            series.append(sign * series[-1].diff(k) / (2 * k * n))
        # xreplace, as the rate must stay a coefficient even where it has a sum in a denominator.
        terms = [ratio(term.xreplace({k: rate})) for term in series]
        fields.append([t.numerator * _inverse_constant(t.denominator) for t in terms])
    return fields


def _inverse_constant(constant: ExpSum) -> ExpSum:
    return ExpSum.of(1 / constant.coefficients[S.Zero])


def _vanishing_combination(first: ExpSum, second: ExpSum) -> tuple[ExpSum, ExpSum]:
    """Real constants (a, b) with a first + b second = 0, for proportional sums.

    The ratio of the two can be read from any one of their terms.
    """
    if not first:
        return ONE, ZERO
    if not second:
        return ZERO, ONE
    exponent = max(first.coefficients, key=rank)
    rate, degree = exponent.diff(xi), sympy.degree(first.coefficients[exponent], xi)
    a, b = _amplitude(second, rate, degree), -_amplitude(first, rate, degree)
    # Both sums are real, so the real parts of a and b serve too, or else their imaginary parts.
    phase = ONE if a + a.conjugate() else ExpSum.of(sympy.I)
    a, b = phase * a, phase * b
    return a + a.conjugate(), b + b.conjugate()


def _amplitude(value: ExpSum, rate: Expr, degree: int) -> ExpSum:
    """The constant that multiplies ξ^degree exp(rate ξ)."""
    return total(
        ExpSum.of(coefficient.coeff(xi, degree), exponent.subs(xi, 0))
        for exponent, coefficient in value.coefficients.items()
        if exponent.diff(xi) == rate
    )
