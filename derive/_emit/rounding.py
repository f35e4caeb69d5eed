"""Code for the rounding error of a coefficient that can cancel.

a - b is right to its last digit however small it is, as a and b are given. √V - a is not: it keeps
the whole rounding of √V. In a thick layer such a coefficient multiplies a huge exponential, so a
sum can lose all its digits although its terms do not cancel each other.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import sympy
from sympy import Expr, Mul

from .printing import code, wrapped


def factored_in_roots(coefficient: Expr) -> Expr:
    """V - (a + b)√V + ab as (√V - a)(√V - b), which SymPy misses as it takes V and √V apart."""
    for root in sorted(coefficient.atoms(sympy.Pow), key=str):
        if root.exp == sympy.S.Half and root.base.is_Symbol:
            k = sympy.Dummy(positive=True)
            coefficient = sympy.factor(coefficient.xreplace({root.base: k**2})).xreplace({k: root})
    return coefficient


def rounded_differences(coefficient: Expr) -> tuple[list[Expr], Expr]:
    """The factors in which rounded numbers can cancel, each as often as it occurs, and the rest."""
    doubtful, rest = [], []
    for factor in coefficient.as_ordered_factors():
        base, power = factor.as_base_exp()
        if base.is_Add and power.is_Integer and power > 0 and _can_lose_digits(base):
            doubtful += [base] * int(power)
        else:
            rest.append(factor)
    return doubtful, Mul(*rest)


class Doubts:
    """The doubtful factors of one function. Each gets a name for its size and its terms' size."""

    def __init__(self, values: Mapping[Expr, Expr]) -> None:
        self.values = values
        """The factors whose values have names already."""
        self.names: dict[Expr, str] = {}
        self.written = 0

    def error(self, rest: Expr, factors: Iterable[Expr]) -> str:
        """Code for the error, in roundings, of the rest times these factors."""
        names = [self.names.setdefault(x, f"doubt_{len(self.names) + 1}") for x in factors]
        listed = ", ".join(names) if len(names) > 1 else f"{names[0]},"
        return f"{_size(rest)} * product_error(({listed}))"

    def new_lines(self) -> list[str]:
        """Lines for the names that ``error`` has given since the last call."""
        new, self.written = list(self.names.items())[self.written :], len(self.names)
        lines = []
        for factor, name in new:
            terms = " + ".join(map(_size, factor.as_ordered_terms()))
            lines.append(wrapped(f"{name} =", f"{_size(self.values.get(factor, factor))}, {terms}"))
        return lines


def _can_lose_digits(total: Expr) -> bool:
    terms = total.args
    if len(terms) == 2 and all(x.is_Integer or x.is_Symbol or (-x).is_Symbol for x in terms):
        return False
    roots = (x for x in total.atoms(sympy.Pow) if x.exp.is_Rational and not x.exp.is_Integer)
    return not total.xreplace({root: sympy.Dummy(positive=True) for root in roots}).is_nonzero


def _size(value: Expr) -> str:
    value = -value if value.could_extract_minus_sign() else value
    if value.is_number:
        return code(value)
    return f"abs({code(value)}.real)" if value.is_Symbol else f"abs(({code(value)}).real)"
