"""The bodies of a family's own functions, which ``support/_shared/driver/family.pyi`` declares."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence

import sympy
from sympy import Add, Expr, Symbol

from .._algebra.intertwiner import V0, operator
from .._algebra.profiles import profiles
from .._algebra.symbols import internal, mu_0, mu_1, p, s_0, s_1, xi
from .._physics import transfer
from .._physics.derivation import Derivation
from .._physics.half_space import gap, surface_state
from .._physics.transfer import change, length
from .printing import assignment, code, returning, unpacking, wrapped
from .sums import Sums

LOCAL_NAMES = (
    r"out|length|shape|np|abs|max|tanh|cosh|sinh|exp|fading|rising|falling|bounded_exp|present"
    r"|product_error|doubt_\d+"
    r"|cancellation|runner_up|(t|h|d?N|(cosh|sinh|exp|exp_minus|fading|rising|falling)_h)\d*"
    r"|w\d+|d?c\d+|lambda_\d+|V0|(d|loss_)?W[BD]?|W[BD]?_\d+|rival|peak|unit|size|B|D"
)
"""A pattern of all that is named in the functions that take the shape parameters."""

_PER_LINE = 4
"""Names that one line takes from an array, or stores in it."""


class Formulas:
    """Code for one derivation, given the identifier of each shape parameter."""

    def __init__(self, derived: Derivation, names: Mapping[Symbol, str]) -> None:
        self.chain = derived.chain
        self.L = operator(derived.family, derived.chain)
        self.renamed = {
            symbol: Symbol(name, **symbol.assumptions0) for symbol, name in names.items()
        }

    def bodies(self) -> dict[str, str]:
        """The indented body of each function, by its name."""
        lines = {
            "constants": self._constants(),
            "operator": self._operator(),
            "profiles": self._profiles(),
            "cross_products": self._cross_products(),
            "closed_form": self._closed_form(),
            "tangent": self._tangent(),
            "surface": self._surface(),
        }
        return {name: "\n".join(body) for name, body in lines.items()}

    def _constants(self) -> list[str]:
        names = (V0, *self.L.roots)
        values = [length**2 * value for value in (self.L.start, *self.L.eigenvalues)]
        return self._with_shape([*self._assignments(names, values), *_stored(names)])

    def _operator(self) -> list[str]:
        L = self.L
        lines, values = self._in_tangents() if L.in_tangents else self._over_wronskian()
        # L has the dimension of its highest derivative, and a slope has one more 1/length.
        powers = [L.order - j + slope for slope in (0, 1) for j in range(L.order)]
        scaled = [value * length**power for value, power in zip(values, powers, strict=True)]
        lines += self._assignments(L.symbols, scaled)
        doubts = "1.0, 0.0" if L.in_tangents else "loss_W, rival"
        return self._with_shape([*lines, *_stored(L.symbols), f"    return {doubts}"])

    def _in_tangents(self) -> tuple[list[str], list[Expr]]:
        """Lines that name each tangent, and the operator in those names. tanh cannot overflow."""
        values = [*self.L.values, *self.L.slopes]
        calls = [call for call in _calls(values, (sympy.tanh, sympy.tan)) if call.has(xi)]
        short = {call: internal(f"t{k or ''}") for k, call in enumerate(calls)}
        lines = []
        for call, name in short.items():
            function = "tanh" if call.func is sympy.tanh else "np.tan"
            lines.append(f"    {name} = {function}({code(self._rename(call.args[0]))})")
        return lines, [sympy.factor(value.xreplace(short)) for value in values]

    def _over_wronskian(self) -> tuple[list[str], list[Expr]]:
        """Lines that name W, the numerators N and their slopes, and the operator N/W in those."""
        numerators = self.chain.numerators[:-1]
        sums = {"dW": self.chain.W.prime}
        sums |= {f"N{j}": numerator for j, numerator in enumerate(numerators)}
        sums |= {f"dN{j}": numerator.prime for j, numerator in enumerate(numerators)}
        W, dW = internal("W"), internal("dW")
        values = [internal(f"N{j}") / W for j in range(self.L.order)]
        slopes = [(internal(f"dN{j}") - value * dW) / W for j, value in enumerate(values)]
        written = Sums(self.chain.W, sums, self._rename)
        return [*written.lines("W"), wrapped("rival =", written.rivalry())], [*values, *slopes]

    def _profiles(self) -> list[str]:
        sums = dict(zip(("WB", "WD"), profiles(self.chain), strict=True))
        lines = Sums(self.chain.W, sums, self._rename).lines("W", *sums)
        lines.append("    return WB / W, WD / W, loss_WB + loss_W, loss_WD + loss_W")
        return self._with_shape(lines)

    def _cross_products(self) -> list[str]:
        lines = [
            *_taken("front", dict(enumerate(transfer.symbols_at(self.L, 0)))),
            *_taken("rear", dict(enumerate(transfer.symbols_at(self.L, 1)))),
            "    for k in range(ORDERS):",
        ]
        for name, polynomial in transfer.numerators(self.L).items():
            # Each term has one of cosh and sinhc, and a power of α², which is the row of a series.
            terms = (
                coefficient * Symbol(f"{'cosh' if in_cosh else 'sinhc'}[{power}, k]")
                for (in_cosh, _, power), coefficient in polynomial.terms()
            )
            lines.append(assignment(name, Add(*terms), depth=2))
        return [*lines, "        out[0, k], out[1, k], out[2, k], out[3, k] = G, I, J, H"]

    def _closed_form(self) -> list[str]:
        return [
            unpacking(self._numbers(), "piece"),
            "    theta_1, phi_1 = state",
            *_statements(transfer.program(self.L)),
            "    return theta_0, phi_0",
        ]

    def _tangent(self) -> list[str]:
        return [
            unpacking(self._numbers(), "piece"),
            unpacking(map(change, self._numbers()), "change"),
            "    theta_1, phi_1 = state",
            "    d_theta_1, d_phi_1 = d_state",
            *_statements(transfer.with_tangent(transfer.program(self.L))),
            "    return (theta_0, phi_0), (d_theta_0, d_phi_0)",
        ]

    def _numbers(self) -> list[Symbol]:
        """The columns of a piece from NUMBERS on, in the order of ``support/_shared/layout.py``."""
        ends = (*transfer.symbols_at(self.L, 0), *transfer.symbols_at(self.L, 1))
        return [length, s_0, s_1, mu_0, mu_1, V0, *self.L.roots, *ends]

    def _surface(self) -> list[str]:
        theta, phi = surface_state(self.L)
        needed = (theta + phi).free_symbols
        used = {k: x for k, x in enumerate(self.L.symbols) if x in needed}
        return [*_taken("front", used), returning(("theta", "rest"), (theta, phi / gap))]

    def _rename(self, expr: Expr) -> Expr:
        return expr.xreplace(self.renamed)

    def _assignments(self, names: Iterable[Symbol], values: Iterable[Expr]) -> list[str]:
        pairs = zip(names, values, strict=True)
        return [assignment(name, self._rename(value)) for name, value in pairs]

    def _with_shape(self, lines: list[str]) -> list[str]:
        """The lines, after those that name the shape parameters which they use."""
        words = set(re.findall(r"\w+", " ".join(lines)))
        used = {k: x for k, x in enumerate(self.renamed.values()) if x.name in words}
        return [*_taken("shape", used), *lines]


def _statements(program: transfer.Program) -> list[str]:
    """The program's lines. What depends on p or on the state is complex, and the rest is real."""
    inputs = {p, transfer.cosh, transfer.sinhc, *transfer.pair("theta_1", "phi_1")}
    complex_names = {*inputs, *map(change, inputs), *(target for target, _ in program)}
    return [assignment(target, value, 1, complex_names) for target, value in program]


def _calls(exprs: Iterable[Expr], functions: tuple[type, ...]) -> list[Expr]:
    """The calls of those functions, in an order that does not depend on the hash seed."""
    found = {call for expr in exprs for call in expr.atoms(*functions)}
    return sorted(found, key=lambda call: (str(call.args[0]), str(call)))


def _taken(array: str, names: Mapping[int, Symbol]) -> list[str]:
    """Lines that name some entries of an array."""
    return [f"    {named} = {entries}" for named, entries in _in_lines(array, names)]


def _stored(names: Sequence[Symbol]) -> list[str]:
    """Lines that put the named values into the array ``out``."""
    lines = _in_lines("out", dict(enumerate(names)))
    return [f"    {entries} = {named}" for named, entries in lines]


def _in_lines(array: str, names: Mapping[int, Symbol]) -> list[tuple[str, str]]:
    """For each line, a few names and the array's entries that they stand for."""
    indices = list(names)
    groups = [indices[k : k + _PER_LINE] for k in range(0, len(indices), _PER_LINE)]
    return [
        (", ".join(str(names[k]) for k in group), ", ".join(f"{array}[{k}]" for k in group))
        for group in groups
    ]
