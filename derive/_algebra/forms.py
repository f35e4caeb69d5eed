"""Exponential sums back as real SymPy expressions, in a form that evaluates well."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

import sympy
from sympy import Add, Expr, S
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from .exponentials import ExpSum, rank
from .symbols import xi


def real_form(value: ExpSum) -> Expr:
    """A real sum, each of whose terms has at most one of cosh, sinh and exp."""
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


def _parts(expr: Expr) -> tuple[Expr, Expr]:
    real, imaginary = expr.as_independent(sympy.I, as_Add=True)
    return real, sympy.expand(imaginary / sympy.I)


def primitive(value: ExpSum) -> ExpSum:
    """The sum without the constant factor that all its terms share."""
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
    t = sympy.Dummy("t")
    origin = max(below.coefficients, key=rank)
    for tangent in candidates:
        unit = S.One if tangent.func is sympy.tanh else sympy.I
        period = sympy.expand(2 * unit * tangent.args[0])
        powers = {
            e: S((rank(e) - rank(origin)) / rank(period))
            for e in [*above.coefficients, *below.coefficients]
        }
        if all(
            n.is_Integer and sympy.expand(e - origin - n * period) == 0 for e, n in powers.items()
        ):
            low, high = min(powers.values()), max(powers.values())
            top, bottom = (
                sympy.expand(
                    sum(
                        c
                        * (1 + unit * t) ** (powers[e] - low)
                        * (1 - unit * t) ** (high - powers[e])
                        for e, c in side.coefficients.items()
                    )
                )
                for side in (above, below)
            )
            if bottom.has(xi):
                continue
            quotient = sympy.cancel(top / bottom)
            if sympy.Poly(sympy.denom(quotient), t).is_monomial:
                return sympy.expand(quotient).xreplace({t: tangent})
    return None


def readable(above: ExpSum, below: ExpSum, candidates: Iterable[Expr], power: int = 1) -> Expr:
    """above/below**power, through a tangent where that is possible."""
    whole = below
    for _ in range(power - 1):
        whole *= below
    short = tangent_form(above, whole, candidates)
    return real_form(above) / real_form(below) ** power if short is None else short
