"""The shown equations that depend on ξ alone: the potential, each σ, the profiles and the depth."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import sympy
from sympy import Add, Derivative, Expr, S, Symbol

from ..._algebra.chain import TWO, Chain, follow
from ..._algebra.compact import by_parity, compact, gathered, integral
from ..._algebra.exponentials import ExpSum
from ..._algebra.family import Family
from ..._algebra.profiles import profiles
from ..._algebra.symbols import alpha, at_end, internal, p, s, s_0, xi
from ..._reports.typesetting import Equations
from .waves import K, M, P

V, B, D, A_B, A_D, h = map(internal, ("V", "B", "D", "A_B", "A_D", "h"))
f, g, w = map(internal, "fgw")
"""Primitives of s² and of 1/s², and the Wronskian of B and D."""
f_BB, f_BD, f_DD = map(internal, ("f_BB", "f_BD", "f_DD"))
"""Primitives of B², B D and D² along h."""
_PROFILE = {s: A_B * B + A_D * D}
_AS_LIMITS = {B: sympy.Limit(K, p, 0), D: sympy.Limit(P / alpha, p, 0)}
"""These are independent unless a step has the eigenvalue 0."""
_WRONSKIAN = B * Derivative(D, xi) - D * Derivative(B, xi)
_LONG_PROFILE = 24
"""Terms beyond which a profile is shown as a limit of a field."""


class Shapes(NamedTuple):
    """The equations, in groups."""

    potential: Equations
    sigmas: Equations
    profiles: Equations
    depth: dict[str, Equations]
    has_half_space: bool


def shapes(family: Family, chain: Chain, sigmas: list[Symbol]) -> Shapes:
    """Written out in one variable if the steps share one, and else through their Wronskians."""
    # An oscillating profile or potential has zeros or poles without end.
    oscillates = family.potential.is_negative or any(e.has(sympy.I) for e in chain.W.exponents)
    arguments = _arguments(family)
    variable = arguments[0] if arguments else xi
    if all((argument / variable).cancel().is_Rational for argument in arguments):
        # The same family along h. Its formulas are short, as h hides the scale and the offset.
        along_h = {xi: (xi - variable.subs(xi, 0)) / variable.diff(xi)}
        steps = tuple(_in_arguments(u.xreplace(along_h), sympy.expand) for u in family.steps)
        scaled = Family(family.name, family.potential / variable.diff(xi) ** 2, steps)
        if len(steps) < 2 or not scaled.parameters:
            return Shapes(*_in_one_variable(follow(scaled), variable, sigmas), not oscillates)
    return Shapes(*_in_wronskians(chain, arguments, sigmas), not oscillates)


def _arguments(family: Family) -> list[Expr]:
    """What the steps are functions of, in their order."""
    found: list[Expr] = []
    for u in family.steps:
        inner = {call.args[0] for call in u.atoms(sympy.Function) if call.has(xi)}
        if u.has(xi) and not u.diff(xi).has(xi):
            inner = {u}
        found += sorted(inner, key=lambda x: (sympy.count_ops(x), sympy.default_sort_key(x)))
    return list(dict.fromkeys(-x if x.diff(xi).could_extract_minus_sign() else x for x in found))


def _in_arguments(expr: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """The expression with the argument of each function of ξ changed."""
    calls = (call for call in expr.atoms(sympy.Function) if call.has(xi))
    return expr.xreplace({call: call.func(change(call.args[0])) for call in calls})


_Groups = tuple[Equations, Equations, Equations, dict[str, Equations]]


def _in_one_variable(chain: Chain, variable: Expr, sigmas: list[Symbol]) -> _Groups:
    """From the chain along h, in whose sums ξ stands for h."""
    rate, W = variable.diff(xi), chain.W
    named: Equations = {} if variable == xi else {h: variable}

    def shown(expr: Expr) -> Expr:
        return expr.xreplace({xi: h}) if named else expr

    change = compact(TWO * (W.prime * W.prime - W * W.prime.prime), W * W)
    potential = named | {V: rate**2 * shown(chain.start + change)}
    values = {
        sigma: rate * shown(compact(after.prime * before - after * before.prime, after * before))
        for sigma, (before, after) in zip(sigmas, pairwise(chain.wronskians), strict=True)
    }

    has_free_rate = sympy.Tuple(chain.start, *chain.eigenvalues).free_symbols
    if sigmas and has_free_rate and S.Zero not in chain.eigenvalues:
        # With a second free rate, the profiles are no shorter than the fields.
        return potential, values, _AS_LIMITS | _PROFILE, _depth({}, _WRONSKIAN)

    pair = by_parity(*profiles(chain), W) if sigmas else profiles(chain)
    X, Y = (_without_content(each, W) for each in pair)
    solutions = {B: shown(compact(X, W)), D: shown(compact(Y, W))}
    primitives: Equations = {}
    for name, product in ((f_BB, X * X), (f_BD, X * Y), (f_DD, Y * Y)):
        if (found := integral(product, W)) is not None:
            primitives[name] = shown(compact(found, W).as_independent(xi, as_Add=True)[1])
    primitives[f] = (A_B**2 * f_BB + 2 * A_B * A_D * f_BD + A_D**2 * f_DD) / rate
    is_complete = primitives.keys() >= {f_BB, f_BD, f_DD}
    constant = (X * Y.prime - X.prime * Y).divided_by(W * W)
    assert constant is not None  # The Wronskian of two solutions.
    depth = _depth(primitives if is_complete else {}, rate * gathered(constant))
    return potential, values, solutions | _PROFILE, depth


def _without_content(X: ExpSum, W: ExpSum) -> ExpSum:
    """X scaled so that the terms of X/W, as they are shown, share no number."""
    content, rest = compact(X, W).as_content_primitive()
    is_negative = all(term.could_extract_minus_sign() for term in Add.make_args(rest))
    return X * ExpSum.of((-1 if is_negative else 1) / content)


def _in_wronskians(chain: Chain, arguments: list[Expr], sigmas: list[Symbol]) -> _Groups:
    """W_a, W_b and so on are the Wronskians of the first step, the first two, and so on."""
    # An argument gets a name if it has a phase of its own, for which that name can stand.
    named: Equations = {}
    phases: Equations = {}
    for argument in arguments:
        others = sympy.Tuple(argument.diff(xi), *named.values()).free_symbols | {xi}
        for phase in sorted(argument.free_symbols - others, key=str):
            if not argument.diff(phase).has(phase):
                name = internal(f"h_{chr(ord('a') + len(named))}")
                phases[phase] = (name - argument.subs(phase, 0)) / argument.diff(phase)
                named[name] = argument
                break

    def shown(value: ExpSum) -> Expr:
        return _in_arguments(gathered(value), lambda x: sympy.expand(x.xreplace(phases)))

    Ws = [internal(sigma.name.replace("sigma", "W")) for sigma in sigmas]
    potential = named | dict(zip(Ws, map(shown, chain.wronskians[1:]), strict=True))
    potential[V] = chain.start - 2 * Derivative(sympy.log(Ws[-1]), xi, 2)
    values = {
        sigma: Derivative(sympy.log(after / before), xi)
        for sigma, (before, after) in zip(sigmas, pairwise([1, *Ws]), strict=True)
    }
    X, Y = profiles(chain)
    if len(X.terms) + len(Y.terms) > _LONG_PROFILE and S.Zero not in chain.eigenvalues:
        solutions = _AS_LIMITS
    else:
        solutions = {B: shown(X) / Ws[-1], D: shown(Y) / Ws[-1]}
    return potential, values, solutions | _PROFILE, _depth({}, _WRONSKIAN)


def _depth(primitives: Equations, wronskian: Expr) -> dict[str, Equations]:
    """z = ∫b dξ/c = λ∫dξ/b, from the equations of f if it has any, and the Wronskian of B and D."""
    title = "Primitives f of s^2 and g of 1/s^2"
    capacity, conductivity = internal("c"), internal("lambda")
    inverse = (at_end(B, 0) * D - at_end(D, 0) * B) / (w * s_0 * s)
    if not primitives:  # At low frequency a layer only stores heat, and M_21 is p ∫s² dξ.
        title += "; M is that of the layer from 0 to xi"
        primitives, from_front = {f: sympy.Limit(M[1, 0] / p, p, 0)}, f
    else:
        from_front = f - at_end(f, 0)
    return {
        title: primitives | {w: wronskian, g: inverse},
        "Depth if the heat capacity c or the conductivity lambda is constant, in each form": {
            internal("z_T_c"): from_front / capacity,
            internal("z_T_lambda"): conductivity * g,
            internal("z_flux_c"): g / capacity,
            internal("z_flux_lambda"): conductivity * from_front,
        },
    }
