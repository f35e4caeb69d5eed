"""LaTeX for symbols and expressions, and how wide it will be."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from functools import lru_cache

import sympy
from sympy import Expr, Symbol
from sympy.printing.latex import LatexPrinter, translate

from .._algebra.names import GREEK, as_python_reads

# In ems of Computer Modern, and a little on the wide side.
_CHARACTER, _CAPITAL, _INDEX, _SIGN, _BRACKETS = 0.58, 0.85, 0.48, 1.25, 1.4
_FRACTION, _SPACE = 0.3, 0.17


class _Printer(LatexPrinter):  # type: ignore[misc]
    """SymPy calls the method ``_print_X`` for an expression of the class X."""

    def _print_Symbol(self, symbol: Symbol, style: str = "plain") -> str:
        text = str(super()._print_Symbol(Symbol(as_python_reads(symbol.name)), style))
        text = "".join(f"{translate(GREEK[x])} " if x in GREEK else x for x in text)
        return re.sub(r" (?=[_^}]|$)", "", text).replace("flux", r"\mathrm{flux}")

    def _print_Derivative(self, derivative: Expr) -> str:
        return str(super()._print_Derivative(derivative)).replace(r"\partial", "d")

    def _print_Limit(self, limit: Expr) -> str:
        expr, variable, point, _ = map(self._print, limit.args)
        return rf"\lim_{{{variable} \to {point}}} {expr}"


def latex(expr: Expr) -> str:
    """LaTeX in ASCII, in which a Greek letter is the same whether typed or spelled out."""
    return str(_Printer({"ln_notation": True}).doprint(expr))


def apart_from(parameters: Collection[Symbol], symbols: Iterable[Symbol]) -> dict[Symbol, Symbol]:
    """New names, with a tilde, for the symbols that would look like one of the parameters.

    All symbols of that letter get one, so that σ, σ₀ and σ₁ still belong together.
    """
    own = set(symbols) - set(parameters)
    looks = {latex(parameter) for parameter in parameters}
    letters = {x.name.partition("_")[0] for x in own if latex(x) in looks}
    renamed = {}
    for symbol in own:
        letter, separator, index = symbol.name.partition("_")
        if letter in letters:
            renamed[symbol] = Symbol(f"{letter}tilde{separator}{index}", **symbol.assumptions0)
    return renamed


@lru_cache(maxsize=2**12)
def width(expr: Expr) -> float:
    """An estimate of the typeset width, in ems."""
    if expr.is_Symbol:
        letters, _, index = re.sub(r"\\[a-zA-Z]+", "x", latex(expr)).partition("_")
        sizes = (_CAPITAL if x in "mw" or x.isupper() else _CHARACTER for x in letters)
        return sum(sizes) + _INDEX * len(index.strip("{}"))
    if isinstance(expr, sympy.Tuple) or expr.is_Derivative:
        return sum(map(width, expr.args), _SIGN)
    if expr.is_Atom:
        return _CHARACTER * len(str(expr))
    if expr.is_Add:
        terms = (-term if term.could_extract_minus_sign() else term for term in expr.args)
        return sum(width(term) + _SIGN for term in terms) - _SIGN / 2
    above, below = sympy.fraction(expr, exact=True)
    if below != 1 and not expr.is_Function:
        return max(width(above), width(below)) + _FRACTION
    if expr.is_Mul:
        return sum(width(x) + (_BRACKETS if x.is_Add else _SPACE) for x in expr.args)
    if expr.is_Pow:
        return width(expr.base) + width(expr.exp) + (_BRACKETS if expr.base.is_Add else 0.0)
    return _INDEX * len(type(expr).__name__) + _BRACKETS + sum(map(width, expr.args))
