"""Exponential sums back as real SymPy expressions, in a form that evaluates well."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

import sympy
from sympy import Add, Expr, S
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from .exponentials import ExpSum, rank
from .symbols import xi


@lru_cache(maxsize=256)  # Deriving, proving and emitting ask for the same long sums.
def real_form(value: ExpSum) -> Expr:
    """A real sum, each of whose terms has at most one of cosh, sinh and exp.

    Euler's formula turns each term into number * factor * exp(growth), where the factor holds a
    monomial and a cos or sin. Terms of opposite growth then pair up.
    """
    numbers: dict[tuple[Expr, Expr], Expr] = defaultdict(lambda: S.Zero)
    for exponent, coefficient in value.coefficients.items():
        growth, angle = _parts(exponent)
        real, imaginary = _parts(sympy.expand(coefficient))
        for part, wave in ((real, sympy.cos(angle)), (-imaginary, sympy.sin(angle))):
            for term in Add.make_args(part):
                number, factor = (term * wave).as_coeff_Mul()
                numbers[growth, factor] += number
    terms = []
    for (growth, factor), number in numbers.items():
        # Only an exact pair becomes cosh or sinh: any other would cancel at one end.
        mirror = numbers.get((-growth, factor))
        kind = sympy.cosh if mirror == number else sympy.sinh if mirror == -number else sympy.exp
        terms.append(number * factor * kind(growth))
    return Add(*terms)


def gathered(value: ExpSum) -> dict[tuple[Expr, Expr], Expr]:
    """A real sum as the constant that multiplies each factor * exp(growth), by (growth, factor).

    The factor is a power of ξ times a cos or sin. The order does not depend on the hash seed.
    """
    shares = defaultdict(list)
    for exponent, coefficient in value.coefficients.items():
        growth, angle = _parts(exponent)
        real, imaginary = _parts(sympy.expand(coefficient))
        if angle.could_extract_minus_sign():
            angle, imaginary = -angle, -imaginary
        angle = factored_argument(angle)
        for part, wave in ((real, sympy.cos(angle)), (-imaginary, sympy.sin(angle))):
            for term in Add.make_args(part):
                constant, factor = (term * wave).as_independent(xi, as_Add=False)
                shares[growth, factor].append(constant)
    totals = {key: Add(*shares[key]) for key in sorted(shares, key=str)}
    return {key: total for key, total in totals.items() if total != 0}


def factored_argument(argument: Expr) -> Expr:
    """rate ξ + phase, with each of the two factored, so that a - b is taken before it meets ξ."""
    return sympy.factor(argument.diff(xi)) * xi + sympy.factor(argument.subs(xi, 0))


def _parts(expr: Expr) -> tuple[Expr, Expr]:
    """The real and the imaginary part of an expanded sum of real symbols."""
    real, imaginary = expr.as_independent(sympy.I, as_Add=True)
    return real, sympy.expand(imaginary / sympy.I)


def primitive(value: ExpSum) -> ExpSum:
    """The sum without the constant factor that all its terms share, and with a positive start.

    A solution is defined only up to a factor, and this picks the one that reads best.
    """
    if value.is_constant:
        return ExpSum.of(1)
    terms = real_form(value).as_ordered_terms()
    split = [term.as_coeff_Mul() for term in terms]
    powers = [rest.as_powers_dict() for _, rest in split]
    parameters = {base for each in powers for base in each if base.is_Symbol and base != xi}
    shared = sympy.Mul(*(x ** min(each.get(x, 0) for each in powers) for x in parameters))
    number = sympy.gcd_list([number for number, _ in split])
    return value * ExpSum.of(sympy.sign(split[0][0]) / (abs(number) * shared))


def tangents(steps: Iterable[Expr]) -> list[Expr]:
    """tanh or tan of each argument that the steps use."""
    found = set()
    for u in steps:
        found |= {sympy.tanh(f.args[0]) for f in u.atoms(HyperbolicFunction)}
        found |= {sympy.tan(f.args[0]) for f in u.atoms(TrigonometricFunction)}
    plain = (f for f in found if f.has(xi) and f.func in (sympy.tanh, sympy.tan))
    return sorted(plain, key=sympy.default_sort_key)


def tangent_form(above: ExpSum, below: ExpSum, candidates: Iterable[Expr]) -> Expr | None:
    """above/below as a polynomial in one of the tangents and its inverse, if it is one."""
    for tangent in candidates:
        if (form := _in_tangent(above, below, tangent)) is not None:
            return form
    return None


def _in_tangent(above: ExpSum, below: ExpSum, tangent: Expr) -> Expr | None:
    """With t = tanh h, exp(2h) = (1 + t)/(1 - t). For tan h, put ih for h and it for t.

    So if all the exponentials are whole powers of exp(2h) apart, the quotient is rational in t.
    """
    t = sympy.Dummy("t")
    unit = S.One if tangent.func is sympy.tanh else sympy.I
    period = sympy.expand(2 * unit * tangent.args[0])
    origin = max(below.coefficients, key=rank)
    powers = {}
    for exponent in [*above.coefficients, *below.coefficients]:
        power = S((rank(exponent) - rank(origin)) / rank(period))
        if not (power.is_Integer and sympy.expand(exponent - origin - power * period) == 0):
            return None
        powers[exponent] = power
    low, high = min(powers.values()), max(powers.values())

    def polynomial(side: ExpSum) -> Expr:
        """The side in t, times the factor that clears the denominators of both sides."""
        terms = (
            coefficient * (1 + unit * t) ** (powers[e] - low) * (1 - unit * t) ** (high - powers[e])
            for e, coefficient in side.coefficients.items()
        )
        return sympy.expand(sum(terms))

    top, bottom = polynomial(above), polynomial(below)
    if bottom.has(xi):
        return None
    quotient = sympy.cancel(top / bottom)
    if not sympy.Poly(sympy.denom(quotient), t).is_monomial:
        return None
    return sympy.expand(quotient).xreplace({t: tangent})


def readable(above: ExpSum, below: ExpSum, candidates: Iterable[Expr], power: int = 1) -> Expr:
    """above/below**power, through a tangent where that is possible."""
    whole = below
    for _ in range(power - 1):
        whole *= below
    short = tangent_form(above, whole, candidates)
    return real_form(above) / real_form(below) ** power if short is None else short
