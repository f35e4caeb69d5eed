"""The bodies of a family's own functions in its module."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import sympy
from sympy import Add, Expr, Symbol

from .._algebra.exponentials import ExpSum
from .._algebra.forms import real_form
from .._algebra.intertwiner import V0, Operator, operator
from .._algebra.profiles import profiles
from .._algebra.symbols import internal, mu_0, mu_1, p, s_0, s_1, xi
from .._physics import transfer
from .._physics.derivation import Derivation
from .._physics.half_space import gap, surface_state
from .._physics.transfer import length
from .printing import assignment, code, wrapped

_GROWING = (sympy.cosh, sympy.sinh, sympy.exp)
# How far the terms of a sum may cancel. Past it, W counts as zero, and B or D as unusable.
_W_LOSS, _PROFILE_LOSS = "1e5", "1e3"


class Formulas:
    """Code for one derivation, given the identifier of each shape parameter."""

    def __init__(self, derived: Derivation, names: Mapping[Symbol, str]) -> None:
        self.chain = derived.chain
        self.L = operator(derived.family, derived.chain)
        self.renamed = {
            symbol: Symbol(name, **symbol.assumptions0) for symbol, name in names.items()
        }

    def constants(self) -> str:
        values = (self.L.start, *self.L.eigenvalues)
        return self._body([], {f"out[{k}]": length**2 * value for k, value in enumerate(values)})

    def operator(self) -> str:
        L, lines = self.L, []
        if L.in_tangents:
            values = [*L.values, *L.slopes]
            calls = _calls(values, (sympy.tanh, sympy.tan))
            short = {call: internal(f"t{k or ''}") for k, call in enumerate(calls)}
            for call, name in short.items():
                function = "tanh" if call.func is sympy.tanh else "np.tan"
                lines.append(f"    {name} = {function}({self._code(call.args[0])})")
            values = [sympy.factor(value.xreplace(short)) for value in values]
        else:
            W, tops = self.chain.W, self.chain.numerators[:-1]
            sums = {"dW": W.prime} | {f"N{j}": n for j, n in enumerate(tops)}
            sums |= {f"dN{j}": n.prime for j, n in enumerate(tops)}
            lines = self._over_peak(sums, {}, _W_LOSS)
            below, change = internal("W"), internal("dW")
            values = [internal(f"N{j}") / below for j in range(L.order)]
            values += [(internal(f"dN{j}") - c * change) / below for j, c in enumerate(values)]
        powers = [L.order - j + slope for slope in (0, 1) for j in range(L.order)]
        scaled = (value * length**power for value, power in zip(values, powers, strict=True))
        return self._body(lines, {f"out[{k}]": value for k, value in enumerate(scaled)})

    def profiles(self) -> str:
        sums = dict(zip(("WB", "WD"), profiles(self.chain), strict=True))
        quotients = {name: internal(f"W{name}") / internal("W") for name in "BD"}
        return self._body(self._over_peak({}, sums, _PROFILE_LOSS), quotients)

    def cross_products(self) -> str:
        lines = [*_unpacked(self.L, 0), *_unpacked(self.L, 1), "    for k in range(ORDERS):"]
        for name, polynomial in transfer.numerators(self.L).items():
            terms = (
                coefficient * Symbol(f"{'cosh' if in_cosh else 'sinhc'}[{power}, k]")
                for (in_cosh, _, power), coefficient in polynomial.terms()
            )
            lines.append(assignment(name, Add(*terms), depth=2))
        return "\n".join(lines)

    def piece(self, row: str = "piece", prefix: str = "") -> str:
        """Lines that name the numbers of a piece's row."""
        columns = {
            length: "LENGTH",
            V0: "START",
            s_0: "S_0",
            s_1: "S_1",
            mu_0: "MU_0",
            mu_1: "MU_1",
        }
        columns |= {root: f"START + {k + 1}" for k, root in enumerate(self.L.roots)}
        places = list(columns.items())
        lines = [_unpack(places[k : k + 2], row, prefix) for k in range(0, len(places), 2)]
        ends = (line for end in (0, 1) for line in _unpacked(self.L, end, row, prefix))
        return "\n".join([*lines, *ends])

    def closed_form(self) -> str:
        return _statements(transfer.program(self.L), depth=2)

    def tangent(self) -> str:
        return _statements(transfer.with_tangent(transfer.program(self.L)), depth=1)

    def surface(self) -> str:
        theta, phi = surface_state(self.L)
        used = (theta + phi).free_symbols
        lines = [f"    {x} = operator[{k}]" for k, x in enumerate(self.L.symbols) if x in used]
        return "\n".join([*lines, assignment("theta", theta), assignment("rest", phi / gap)])

    def _code(self, expr: Expr) -> str:
        return code(expr.xreplace(self.renamed))

    def _body(self, lines: list[str], results: Mapping[str, Expr]) -> str:
        lines = lines + [
            assignment(k, value.xreplace(self.renamed)) for k, value in results.items()
        ]
        words = set("".join(c if c.isalnum() or c == "_" else " " for c in " ".join(lines)).split())
        used = [(x, str(k)) for k, x in enumerate(self.renamed.values()) if x.name in words]
        unpacking = [_unpack(used[k : k + 3], "shape") for k in range(0, len(used), 3)]
        return "\n".join([*unpacking, *lines])

    def _over_peak(
        self, plain: Mapping[str, ExpSum], guarded: Mapping[str, ExpSum], loss: str
    ) -> list[str]:
        """Lines for W and other sums, all over W's largest exponential so that none overflows."""
        guarded = {"W": self.chain.W, **guarded}
        sums = {name: real_form(value) for name, value in {**guarded, **plain}.items()}
        calls = _calls(sums.values(), _GROWING)
        arguments = list(dict.fromkeys(call.args[0] for call in calls))
        h = {x: f"h{k + 1 if len(arguments) > 1 else ''}" for k, x in enumerate(arguments)}
        lines = [wrapped(f"{name} =", self._code(x)) for x, name in h.items()]
        short = {call: internal(f"{call.func.__name__}_{h[call.args[0]]}") for call in calls}
        if calls:
            sizes = dict.fromkeys(_size(term, h) for term in sums["W"].as_ordered_terms())
            peak = f"max({', '.join(sizes)})" if len(sizes) > 1 else next(iter(sizes))
            lines.append(f"    peak = {peak}")
            lines += [
                f"    {x} = {c.func.__name__}({h[c.args[0]]}, peak)" for c, x in short.items()
            ]
        unit = internal("unit") if calls else sympy.S.One
        scaled = {
            name: [
                t.xreplace(short) if t.has(*_GROWING) else t * unit for t in Add.make_args(total)
            ]
            for name, total in sums.items()
        }
        if calls and any(term.has(unit) for terms in scaled.values() for term in terms):
            lines.append("    unit = np.exp(-peak)")
        for name, terms in scaled.items():
            total = Add(*terms).xreplace(self.renamed)
            lines.append(assignment(name, total))
            if name in guarded and len(terms) > 1:
                size = " + ".join(f"abs({code(term)})" for term in total.as_ordered_terms())
                lines += [wrapped("size =", size), f"    {name} = trusted({name}, size, {loss})"]
        return lines


def _statements(lines: transfer.Program, depth: int) -> str:
    varying = {p, transfer.cosh, transfer.sinhc, *transfer.pair("theta_1", "phi_1")}
    varying |= {*map(transfer.change, varying), *(target for target, _ in lines)}
    return "\n".join(assignment(target, value, depth, varying) for target, value in lines)


def _calls(exprs: Iterable[Expr], functions: tuple[type, ...]) -> list[Expr]:
    found = {call for expr in exprs for call in expr.atoms(*functions)}
    if functions is not _GROWING:
        found = {call for call in found if call.has(xi)}
    return sorted(found, key=lambda call: (str(call.args[0]), str(call)))


def _size(term: Expr, names: Mapping[Expr, str]) -> str:
    """The exponent by which a term grows."""
    for call in _calls([term], _GROWING):
        name = names[call.args[0]]
        return f"{name}.real" if call.func is sympy.exp else f"abs({name}.real)"
    return "0.0"


def _unpacked(L: Operator, end: int, row: str = "piece", prefix: str = "") -> list[str]:
    place, symbols = ("_AT_FRONT", "_AT_REAR")[end], transfer.symbols_at(L, end)
    columns = [(symbol, f"{place} + {k}" if k else place) for k, symbol in enumerate(symbols)]
    return [_unpack(columns[j :: L.order], row, prefix) for j in range(L.order)]


def _unpack(columns: list[tuple[Symbol, str]], row: str, prefix: str = "") -> str:
    names = ", ".join(f"{prefix}{symbol}" for symbol, _ in columns)
    return f"    {names} = " + ", ".join(f"{row}[{column}]" for _, column in columns)
