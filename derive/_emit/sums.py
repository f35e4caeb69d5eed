"""Code for W and the other sums of exponentials, in a form whose terms seldom cancel.

Three habits move cancellation out of floating point and into exact algebra. Each exponential has
one coefficient, which is factored: at equal rates, (a - b) cosh(h) is zero, where a cosh(h) -
b cosh(h) is rounding noise. Exponents are factored likewise. And exp(h) and exp(-h) are regrouped
as ``support/_shared/scaled.py`` explains.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping

import sympy
from sympy import Add, Expr, Mul, S, Symbol

from .._algebra.exponentials import ExpSum
from .._algebra.factoring import factored
from .._algebra.forms import factored_argument, gathered
from .._algebra.symbols import internal, xi
from .printing import assignment, code, wrapped
from .rounding import Doubts, factored_in_roots, rounded_differences

Term = tuple[Expr, Expr]
"""A constant coefficient, and the function of ξ that it multiplies."""

_UNIT = internal("unit")
"""1/exp(peak), for a term with no exponential."""
_ORDER = ("cosh", "sinh", "exp", "fading", "rising", "falling")
"""The functions of ``scaled.py`` that a term may hold."""


class Sums:
    """W and some other sums, all over W's largest exponential so that none overflows."""

    def __init__(
        self, W: ExpSum, others: Mapping[str, ExpSum], rename: Callable[[Expr], Expr]
    ) -> None:
        self.rename = rename
        parts = {name: gathered(value) for name, value in {"W": W, **others}.items()}
        self.wronskian = parts["W"]
        growths = {_forwards(growth) for each in parts.values() for growth, _ in each} - {S.Zero}
        self.exponents = {
            growth: internal(f"h{k}" if len(growths) > 1 else "h")
            for k, growth in enumerate(sorted(growths, key=str), start=1)
        }
        self.calls: dict[Symbol, tuple[str, Expr]] = {}
        """The function and the argument behind each name such as cosh_h1."""
        self.terms = {
            name: [(factored_in_roots(share), function) for share, function in self._terms(each)]
            for name, each in parts.items()
        }
        # W's coefficients divide most of the others, so they get names.
        products = (coefficient.as_coeff_Mul()[1] for coefficient, _ in self.terms["W"])
        long = dict.fromkeys(product for product in products if product.has(Add))
        self.weights = {product: internal(f"w{k}") for k, product in enumerate(long, start=1)}
        # So do factors such as √V + a, as each root that is written out is slow to compile.
        factors = (x for each in self.terms.values() for c, _ in each for x in Mul.make_args(c))
        rooted = dict.fromkeys(x for x in factors if x.is_Add and _has_root(x) and x not in long)
        self.rooted = {x: internal(f"w{k}") for k, x in enumerate(rooted, start=len(long) + 1)}

    def lines(self, *watched: str) -> list[str]:
        """Lines that name every sum. A watched one, X, also gets loss_X: how far it cancels."""
        lines = [self._line(h, factored_argument(growth)) for growth, h in self.exponents.items()]
        lines += [self._line(name, x) for x, name in (self.weights | self.rooted).items()]
        lines += self._exponentials()
        doubts = Doubts({self.rename(x): name for x, name in self.rooted.items()})
        for name, terms in self.terms.items():
            values = [self._short(coefficient) * function for coefficient, function in terms]
            if name not in watched:
                lines.append(self._line(name, Add(*values)))
            elif len(values) == 1:
                lines += [self._line(name, values[0]), f"    loss_{name} = 1.0"]
            else:
                names = [f"{name}_{k}" for k in range(1, len(values) + 1)]
                size = " + ".join(self._size(*x, doubts) for x in zip(names, terms, strict=True))
                lines += [*map(self._line, names, values), *doubts.new_lines()]
                lines += [wrapped(f"{name} =", " + ".join(names)), wrapped("size =", size)]
                lines.append(f"    loss_{name} = cancellation({name}, size)")
        return lines

    def rivalry(self) -> str:
        """Code for the weight of W's second exponential against W, whatever its coefficient."""
        if any(factor.has(xi) for _, factor in self.wronskian):
            return "1.0"  # Powers of ξ and waves never fade.
        by_rate = defaultdict(list)
        for growth, _ in self.wronskian:
            by_rate[growth.diff(xi)].append(self._real_exponent(growth))
        if len(by_rate) == 1:
            return "0.0"
        exponents = ", ".join(_largest(each) for each in by_rate.values())
        return f"runner_up(({exponents}), peak, W)"

    def _size(self, name: str, term: Term, doubts: Doubts) -> str:
        """Code for the error of a named term, in roundings."""
        coefficient, function = term
        doubtful, rest = rounded_differences(coefficient)
        # The share of ``fading`` is the sum of two others, which answer for its factors.
        fading = (call for call, (kind, _) in self.calls.items() if kind == "fading")
        if not doubtful or function.has(*fading):
            return f"abs({name}.real)"
        return doubts.error(self.rename(self._short(rest) * function), map(self.rename, doubtful))

    def _terms(self, parts: Mapping[tuple[Expr, Expr], Expr]) -> list[Term]:
        terms: list[Term] = []
        for growth, factor in dict.fromkeys((_forwards(g), factor) for g, factor in parts):
            up, down = (parts.get((g, factor), S.Zero) for g in (growth, -growth))
            h = self.exponents.get(growth)
            if h is None:
                found = [(up, _UNIT if self.exponents else S.One)]
            elif up == down:
                found = [(2 * up, self._call("cosh", h))]
            elif up == -down:
                found = [(2 * up, self._call("sinh", h))]
            elif up == 0 or down == 0:
                found = [(up + down, self._call("exp", h if down == 0 else -h))]
            else:
                shares = {"fading": up + down, "rising": up, "falling": down}
                found = [(share, self._call(function, h)) for function, share in shares.items()]
            terms += [(factored(share), factor * function) for share, function in found]
        return terms

    def _call(self, function: str, argument: Expr) -> Symbol:
        name = internal(f"{function}_{str(argument).replace('-', 'minus_')}")
        self.calls[name] = function, argument
        return name

    def _exponentials(self) -> list[str]:
        """Lines for the peak, and for each function of an exponent over exp(peak)."""
        if not self.exponents:
            return []
        heights = []
        for (growth, factor), coefficient in self.wronskian.items():
            height = self._real_exponent(growth)
            if abs(self.wronskian.get((-growth, factor), 0) / coefficient) == 1 and growth != 0:
                height = f"abs({height.lstrip('-')})"
            weight = factored(coefficient).as_coeff_Mul()[1]
            if not weight.is_nonzero:  # An exponential that is absent must not set the scale.
                height = f"present({code(self.rename(self._short(weight)))}, {height})"
            heights.append(height)
        lines = [wrapped("peak =", _largest(heights))]
        calls = sorted(self.calls.items(), key=lambda x: (str(x[1][1]), _ORDER.index(x[1][0])))
        lines += [f"    {name} = {function}({h}, peak)" for name, (function, h) in calls]
        if any(function.has(_UNIT) for terms in self.terms.values() for _, function in terms):
            lines.append(f"    {_UNIT} = bounded_exp(-peak)")
        return lines

    def _real_exponent(self, growth: Expr) -> str:
        if growth == 0:
            return "0.0"
        sign = "" if growth in self.exponents else "-"
        return f"{sign}{self.exponents[_forwards(growth)]}.real"

    def _short(self, coefficient: Expr) -> Expr:
        """The coefficient through one of W's, unless that would divide by a possible zero."""
        options = [coefficient]
        for product, name in self.weights.items():
            rest = coefficient / product
            if sympy.denom(rest).is_nonzero:
                options.append(rest * name)
        return min(options, key=sympy.count_ops).xreplace(self.rooted)

    def _line(self, name: object, value: Expr) -> str:
        return assignment(name, self.rename(value))


def _forwards(growth: Expr) -> Expr:
    """One of ±growth, and the same one for both."""
    return -growth if growth.could_extract_minus_sign() else growth


def _has_root(expr: Expr) -> bool:
    return any(not power.exp.is_Integer for power in expr.atoms(sympy.Pow))


def _largest(values: list[str]) -> str:
    distinct = sorted(set(values))
    return f"max({', '.join(distinct)})" if len(distinct) > 1 else distinct[0]
