"""Verdicts on formulas that someone has typed: a potential, solutions, a quadrupole's entries."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple, TypeAlias

import sympy
from sympy import Expr, MatrixBase, Rational, S, Symbol

from .._algebra.names import spelled_out
from .._algebra.ratios import Ratio
from .._algebra.symbols import alpha, mu_0, mu_1, p, s, s_0, s_1, xi, xi_1
from .._physics.derivation import Derivation
from .._physics.liouville import transformation
from .deciding import cancels, differ, may_jump, shortest, simplifies_to_zero
from .equation import field_residual
from .verdict import Verdict

Entries: TypeAlias = "MatrixBase | Sequence[Sequence[Expr]] | Mapping[str, Expr]"
"""A whole quadrupole, or some of A, B, C and D by their letters."""

_LETTERS = ("A", "B", "C", "D")
_ROUNDING = 1e-11
"""A relative difference that the rounding of a formula's floats could explain."""
_FLOAT_ERROR = 1e-15
"""A float this close to a simple fraction, in relative terms, is what Python makes of that."""
_SIMPLE_DENOMINATOR = 10_000
_LONGEST_RESIDUAL = 600
"""Characters of it in a reason."""


class _Claim(NamedTuple):
    """left = right."""

    left: Expr
    right: Expr
    cancels: Callable[[], bool]
    """The proof in the exact ring."""
    residual: Expr
    """left - right, as it is to be shown."""


def judge_function(d: Derivation, kind: str, formula: object) -> Verdict:
    """The verdict on a "potential", a "profile" or a "field"."""
    abbreviations = [alpha, *(step.sigma for step in d.steps)]
    typed, free = _read(kind, formula, d, {x: x for x in (xi, p, *abbreviations)})
    spelled = d.explicit(typed)
    if kind == "potential":
        claim = f"{formula} is the potential V"
        return _verdict(claim, "it - V", spelled, partial(_is_potential, d), free)

    at, claim, name = p, f"{formula} solves psi'' = (V + p) psi", "psi'' - (V + p) psi"
    if kind == "profile":
        at, claim, name = S.Zero, f"{formula} solves s'' = V s", "s'' - V s"
        spelled = _finite("profile at p = 0", spelled.xreplace({p: at}))
    verdict = _verdict(claim, name, spelled, partial(_is_solution, d, at), free)
    if not verdict.proved:
        return verdict
    if free and not spelled.has(xi):  # Most likely, one of them was meant to be ξ.
        constants = f", as a constant: it holds no xi, only {', '.join(free)}"
        verdict = Verdict(claim + constants, True)
    exact = next(_readings(spelled))
    if may_jump(exact):
        return Verdict(claim, False, "undecided: it holds in pieces, but they may not join")
    if differ(exact, S.Zero):
        return verdict
    if cancels(exact, d.family.potential) or simplifies_to_zero(exact):
        return Verdict(
            claim, False, "wrong: it is zero, which solves any such equation", None, True
        )
    return Verdict(claim, False, "undecided: it solves the equation, but it may be zero")


def judge_quadrupole(d: Derivation, entries: Entries, form: str) -> list[Verdict]:
    """A verdict on each entry that is given."""
    symbols = [p, alpha, xi_1, s_0, s_1, mu_0, mu_1, *d.definitions]
    symbols += [step.at(end) for step in d.steps for end in (0, 1)]
    meanings = {x: x for x in symbols} | {xi: xi_1}  # A layer calls its own length xi.
    for end, value in enumerate((s_0, s_1)):
        meanings[Symbol(f"b_{end}")] = transformation(form).effusivity.subs(s, value)
    verdicts = []
    for letter, formula in _by_letter(entries).items():
        typed, free = _read(f"the entry {letter}", formula, d, meanings)
        derived = d.matrices[form][_LETTERS.index(letter)]
        claim = f"{formula} is the entry {letter} of the {form} form's quadrupole"
        is_entry = partial(_is_entry, d, derived)
        verdicts.append(_verdict(claim, f"it - {letter}", typed, is_entry, free))
    return verdicts


def _by_letter(entries: Entries) -> dict[str, object]:
    if isinstance(entries, Mapping):
        if entries and set(entries) <= set(_LETTERS):
            return {letter: entries[letter] for letter in _LETTERS if letter in entries}
    else:
        rows = entries.tolist() if hasattr(entries, "tolist") else entries
        pairs = [rows, *rows] if isinstance(rows, list | tuple) else [rows]
        if all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in pairs):
            return dict(zip(_LETTERS, [*rows[0], *rows[1]], strict=True))
    raise ValueError(
        f"quadrupole must be [[A, B], [C, D]], or a dict with some of those keys, got {entries!r}"
    )


def _is_potential(d: Derivation, typed: Expr) -> _Claim:
    residual = typed - d.potential
    return _Claim(typed, d.potential, partial(cancels, residual, d.family.potential), residual)


def _is_solution(d: Derivation, at: Expr, typed: Expr) -> _Claim:
    start, W = d.family.potential, d.chain.W

    def residual(psi: Ratio) -> Ratio:
        return field_residual(psi.times(W), W, alpha**2 if at == p else start)

    left, right = typed.diff(xi, 2), (d.potential + at) * typed
    return _Claim(left, right, partial(cancels, typed, start, residual), left - right)


def _is_entry(d: Derivation, derived: Expr, typed: Expr) -> _Claim:
    """A formula may hold for any G, H, I and J, or any σ and μ, or only for the family's own."""
    positive = {x: sympy.Dummy(x.name, positive=True) for x in (s_0, s_1, xi_1)}
    slopes = _end_slopes(d)

    def in_full(expr: Expr) -> Expr:
        return d.explicit(expr).xreplace(slopes).xreplace(positive)

    def proof() -> bool:
        # The earlier a stage, the smaller its sums.
        gap = typed - derived
        stages = (gap, gap.xreplace(d.definitions), d.explicit(gap), in_full(gap))
        return any(cancels(stage.xreplace(positive), d.family.potential) for stage in stages)

    known = derived if typed.has(*d.definitions) else derived.xreplace(d.definitions)
    if not typed.has(alpha, *d.definitions, *(step.at(end) for step in d.steps for end in (0, 1))):
        known = d.explicit(known)
    return _Claim(in_full(typed), in_full(derived), proof, typed - known)


def _end_slopes(d: Derivation) -> dict[Symbol, Expr]:
    """μ at each end, of the combination of B and D that is s_0 and s_1 there."""
    (B_0, D_0), (B_1, D_1) = ([f.xreplace({xi: at}) for f in (d.B, d.D)] for at in (S.Zero, xi_1))
    slope = (s_0 * D_1 - s_1 * D_0) * d.B.diff(xi) + (s_1 * B_0 - s_0 * B_1) * d.D.diff(xi)
    slope /= B_0 * D_1 - B_1 * D_0
    return {mu_0: slope.xreplace({xi: S.Zero}) / s_0, mu_1: slope.xreplace({xi: xi_1}) / s_1}


def _verdict(
    text: str, name: str, typed: Expr, claim_of: Callable[[Expr], _Claim], free: list[str]
) -> Verdict:
    """Proved if a reading of the floats is exact, and wrong if no rounding of them explains it."""
    claims = [claim_of(reading) for reading in _readings(typed)]
    shown = claims[-1]
    rounded = typed.has(sympy.Float)
    is_wrong = differ(shown.left, shown.right, _ROUNDING if rounded else 0.0)
    if not is_wrong and (
        any(claim.cancels() for claim in claims)
        or any(simplifies_to_zero(claim.left - claim.right) for claim in claims)
    ):
        return Verdict(text, True)

    residual = shortest(shown.residual)
    printed = str(residual)
    if len(printed) > _LONGEST_RESIDUAL:
        printed = f"{printed[:_LONGEST_RESIDUAL]} ... (the verdict's residual has it all)"
    reason = f"wrong: {name} = {printed}"
    if not is_wrong:
        reason = f"undecided: {name} is not shown to vanish, nor to differ from zero: {printed}"
        reason += ". Floats are rounded, so write exact numbers" if rounded else ""
    if free:
        reason += f". Taken as free constants: {', '.join(free)}"
    return Verdict(text, False, reason, residual, is_wrong)


def _readings(typed: Expr) -> Iterator[Expr]:
    """Floats as the decimals that were typed; then as the fractions that they round, like 1/3."""
    decimals = {number: Rational(str(number)) for number in typed.atoms(sympy.Float)}
    yield typed.xreplace(decimals)
    nearest = {x: Rational(x).limit_denominator(_SIMPLE_DENOMINATOR) for x in decimals}
    fractions = {x: near for x, near in nearest.items() if abs(near - x) <= _FLOAT_ERROR * abs(x)}
    if decimals | fractions != decimals:
        yield typed.xreplace(decimals | fractions)


def _read(
    role: str, formula: object, d: Derivation, meanings: Mapping[Symbol, Expr]
) -> tuple[Expr, list[str]]:
    """The formula in the derivation's own symbols, and the names of those that are left free."""
    if isinstance(formula, bool) or not isinstance(formula, Expr | int | float | complex):
        raise TypeError(f"{role} must be a number or a SymPy expression, got {formula!r}")
    expr = sympy.sympify(formula, strict=True)
    if expr.is_Matrix:
        raise TypeError(f"{role} must be one expression, got the matrix {formula!r}")
    # A parameter's name means that parameter, even if it is also one of the engine's.
    by_name = {spelled_out(x.name): meaning for x, meaning in meanings.items()}
    by_name |= {name.replace("_", ""): meaning for name, meaning in by_name.items()}
    by_name |= {spelled_out(x.name): x for x in d.family.parameters}
    known = {x: meanings.get(x, by_name.get(spelled_out(x.name))) for x in expr.free_symbols}
    known |= {x: x for x in d.family.parameters}
    free = sorted(x.name for x, meaning in known.items() if meaning is None)
    expr = expr.xreplace({x: meaning for x, meaning in known.items() if meaning is not None})
    expr = expr.xreplace({abs(xi): xi})  # Inside a layer, ξ is not negative.
    if expr.has(sympy.Integral, sympy.Derivative):
        expr = expr.doit()
    return _finite(role, expr), free


def _finite(role: str, expr: Expr) -> Expr:
    if expr.has(S.NaN, S.Infinity, S.NegativeInfinity, S.ComplexInfinity):
        raise ValueError(f"{role} must be finite, got {expr}")
    return expr
