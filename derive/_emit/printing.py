"""SymPy expressions as lines of numba code."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Collection, Iterable

import sympy
from sympy import Add, Expr, Mul, Symbol
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from .._algebra.family import DeclarationError

WIDTH = 100
_NUMPY = {
    **{name: name for name in ("cos", "sin", "tan", "cosh", "sinh", "tanh", "exp", "log")},
    **{f"a{name}": f"arc{name}" for name in ("cos", "sin", "tan", "cosh", "sinh", "tanh")},
}
"""NumPy's name for each SymPy function that a kernel can evaluate."""


class _Printer(StrPrinter):  # type: ignore[misc]
    """Floats for numbers, products for powers, and ``times`` for a real times a complex value.

    SymPy calls the method ``_print_X`` for an expression of the class X.
    """

    def __init__(self, complex_names: Collection[Symbol]) -> None:
        super().__init__()
        self.complex_names = set(complex_names)

    def _is_complex(self, expr: Expr) -> bool:
        return bool(expr.free_symbols & self.complex_names)

    def _print_Rational(self, number: Expr) -> str:
        return f"{number.p}.0" if number.q == 1 else f"({number.p} / {number.q})"

    _print_Integer = _print_Zero = _print_Rational

    def _print_NumberSymbol(self, number: Expr) -> str:
        return repr(float(number))

    _print_Pi = _print_Exp1 = _print_GoldenRatio = _print_EulerGamma = _print_NumberSymbol

    def _print_Function(self, call: Expr) -> str:
        name = call.func.__name__
        if name == "Abs":  # As √(x x), since abs would lose the derivative in an imaginary part.
            return f"np.sqrt({self._print(Mul(*call.args * 2, evaluate=False))})"
        if name not in _NUMPY:
            raise DeclarationError(f"no kernel can evaluate the function {name}, in {call}")
        return f"np.{_NUMPY[name]}({self._print(call.args[0])})"

    _print_LatticeOp = _print_Function  # Max and Min.

    def _print_Basic(self, expr: Expr) -> str:
        raise DeclarationError(f"no kernel can evaluate {expr}")

    _print_Sum = _print_Integral = _print_Derivative = _print_Limit = _print_Basic

    def _print_Pow(self, power: Expr, rational: bool = False) -> str:
        if power.exp.is_Integer:
            return self._print_Mul(power)
        return f"({self._print(power.base)}) ** ({self._print(power.exp)})"

    def _print_Mul(self, product: Expr) -> str:
        if product.could_extract_minus_sign() and product.as_coeff_Mul()[0] < 0:
            return "-" + self._factor(-product)
        above, below = _above_and_below(product)
        real_above = [factor for factor in above if not self._is_complex(factor)]
        real_below = [factor for factor in below if not self._is_complex(factor)]
        real = self._quotient(real_above, real_below)
        values = [self._factor(f) for f in above if self._is_complex(f)]
        values += [f"reciprocal({self._print(f)})" for f in below if self._is_complex(f)]
        if not values:
            return real
        return " * ".join(values) if real == "1.0" else f"times({real}, {' * '.join(values)})"

    def _quotient(self, above: list[Expr], below: list[Expr]) -> str:
        top, bottom = (" * ".join(map(self._factor, side)) for side in (above, below))
        if not below:
            return top or "1.0"
        return f"{top or '1.0'} / " + (f"({bottom})" if len(below) > 1 else bottom)

    def _factor(self, expr: Expr) -> str:
        return str(self.parenthesize(expr, PRECEDENCE["Mul"], strict=True))


def _above_and_below(product: Expr) -> tuple[list[Expr], list[Expr]]:
    """The factors of the numerator and of the denominator, with whole powers written out."""
    above: list[Expr] = []
    below: list[Expr] = []
    for factor in product.as_ordered_factors():
        base, exponent = factor.as_base_exp() if factor.is_Pow else (factor, sympy.S.One)
        if factor.is_Rational:
            if factor.p != 1:
                above.append(sympy.Integer(factor.p))
            if factor.q != 1:
                below.append(sympy.Integer(factor.q))
        elif exponent.is_Integer:
            side = above if exponent > 0 else below
            side.extend([base] * abs(int(exponent)))
        else:
            above.append(factor)
    return above, below


def code(expr: Expr, complex_names: Collection[Symbol] = ()) -> str:
    """The expression as code. The named symbols are complex, and the others real."""
    return str(_Printer(complex_names).doprint(sympy.S(expr)))


def assignment(
    target: object, expr: Expr, depth: int = 1, complex_names: Collection[Symbol] = ()
) -> str:
    """``target = expr``, indented to the depth. A long sum gets a line for each term."""
    indent, text = "    " * depth, code(expr, complex_names)
    if len(f"{indent}{target} = {text}") <= WIDTH or not isinstance(expr, Add):
        return wrapped(f"{target} =", text, depth)
    terms = [code(term, complex_names) for term in expr.as_ordered_terms()]
    rest = (f"- {term[1:]}" if term.startswith("-") else f"+ {term}" for term in terms[1:])
    lines = [line for term in (terms[0], *rest) for line in _broken(term, depth + 1)]
    return "\n".join([f"{indent}{target} = (", *lines, f"{indent})"])


def returning(
    names: Iterable[str], values: Iterable[Expr], complex_names: Collection[Symbol] = ()
) -> str:
    """The lines of a function that name its results and return them."""
    results = dict(zip(names, values, strict=True))
    lines = [assignment(name, value, 1, complex_names) for name, value in results.items()]
    return "\n".join([*lines, f"    return {', '.join(results)}"])


def unpacking(names: Iterable[object], source: str) -> str:
    """``a, b = source`` in a function, over several lines if one is too short."""
    targets = ", ".join(map(str, names))
    if len(line := f"    {targets} = {source}") <= WIDTH:
        return line
    rows = textwrap.fill(targets, WIDTH, initial_indent=" " * 8, subsequent_indent=" " * 8)
    return f"    (\n{rows}\n    ) = {source}"


def wrapped(opening: str, text: str, depth: int = 1) -> str:
    """A statement, with its text in parentheses over several lines if one is too short."""
    indent = "    " * depth
    if len(line := f"{indent}{opening} {text}") <= WIDTH:
        return line
    return "\n".join([f"{indent}{opening} (", *_broken(text, depth + 1), f"{indent})"])


def _broken(text: str, depth: int) -> list[str]:
    """The text over lines that start at a sign, or after a comma."""
    indent = "    " * depth
    first, *parts = re.split(r" (?=[+-] )|(?<=,) (?=present|max|-?h\d)", text)
    lines = [indent + first]
    for part in parts:
        if len(lines[-1]) + len(part) < WIDTH:
            lines[-1] += f" {part}"
        else:
            lines.append(f"{indent}    {part}")
    return lines
