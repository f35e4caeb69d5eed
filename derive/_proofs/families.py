"""Exact proofs of a derivation. Each claim is a list of expressions whose terms must cancel."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import pairwise

import sympy
from sympy import Expr, ImmutableMatrix

from .._algebra.family import Family
from .._algebra.forms import real_form
from .._algebra.intertwiner import operator
from .._algebra.ratios import Ratio, UnsupportedError, ratio
from .._algebra.symbols import Delta, alpha, internal, mu_0, mu_1, p, s, s_0, s_1, xi
from .._physics.derivation import Derivation, at_end, derivation, differentiate, fundamental_matrix
from .._physics.liouville import FORMS, cross_products, heat_system, transformation
from .verdict import Verdict


def verify(family: Family | Derivation) -> list[Verdict]:
    """Prove each claim about a family exactly. No claim rests on a numerical check."""
    derived = family if isinstance(family, Derivation) else derivation(family)
    verdicts: dict[str, Verdict] = {}
    for key, claim, proof, premises in _CLAIMS:
        unproved = [verdicts[name].claim for name in premises if not verdicts[name].proved]
        if unproved:
            verdicts[key] = Verdict(claim, False, f"it rests on: {unproved[0]}")
            continue
        try:
            proved = proof(derived)
            verdicts[key] = Verdict(claim, proved, "" if proved else "the identity does not hold")
        except UnsupportedError as problem:
            verdicts[key] = Verdict(claim, False, str(problem))
    return list(verdicts.values())


def _vanish(residuals: Iterable[Expr], d: Derivation) -> bool:
    in_alpha = {p: alpha**2 - d.family.potential}
    return not any(ratio(residual.xreplace(in_alpha)) for residual in residuals)


def _is_nonzero(value: Ratio) -> bool:
    """Terms that do not cancel might still sum to zero, so find a point where they do not."""
    expr = real_form(value.numerator)
    symbols = sorted(expr.free_symbols, key=str)
    point = {x: sympy.Rational(sympy.prime(k + 5), 29) for k, x in enumerate(symbols)}
    return expr.xreplace(point).is_zero is False


def _chain_potential(d: Derivation) -> Expr:
    return d.family.potential - 2 * sum(step.slope for step in d.steps)


def _steps_give_potential(d: Derivation) -> bool:
    """The rules for σ' hold, so the later proofs may treat each σ as a variable."""
    values = {step.sigma: step.value for step in d.steps}
    riccati = (ratio(step.value).prime - ratio(step.slope.xreplace(values)) for step in d.steps)
    return not any(riccati) and _vanish([_chain_potential(d).xreplace(values) - d.potential], d)


def _liouville_holds(d: Derivation) -> bool:
    profile = sympy.Function("s")(xi)
    expected = profile.diff(xi, 2) / profile + p
    return all(sympy.expand(transformation(form).normal_form - expected) == 0 for form in FORMS)


def _fields_solve(d: Derivation) -> bool:
    factor = _chain_potential(d) + p
    curvatures = ((f, differentiate(differentiate(f, d.steps), d.steps)) for f in (d.K, d.P))
    return _vanish((curvature - factor * f for f, curvature in curvatures), d)


def _profiles_solve(d: Derivation) -> bool:
    return not any(ratio(f).prime.prime - ratio(d.potential) * ratio(f) for f in (d.B, d.D))


def _profiles_are_independent(d: Derivation) -> bool:
    B, D = ratio(d.B), ratio(d.D)
    return _is_nonzero(B * D.prime - B.prime * D)


def _wronskian_is_constant(d: Derivation) -> bool:
    (K, P), (dK, dP) = fundamental_matrix(d.K, d.P, d.steps).tolist()
    residuals = [K * dP - dK * P - d.wronskian, differentiate(d.wronskian, d.steps)]
    return _vanish(residuals, d) and _is_nonzero(ratio(d.wronskian))


def _cross_products_hold(d: Derivation) -> bool:
    fields = fundamental_matrix(d.K, d.P, d.steps)
    crossed = cross_products(at_end(fields, d.steps, 0), at_end(fields, d.steps, 1))
    return _vanish((d.definitions[name] - value for name, value in crossed.items()), d)


def _any_fields(end: int) -> ImmutableMatrix:
    return ImmutableMatrix(2, 2, [internal(f"{name}_{end}") for name in ("K", "P", "dK", "dP")])


def _determinant_is_one(d: Derivation) -> bool:
    """For any two fields with the Wronskian Δ at both ends, as K and P have."""
    front, rear = _any_fields(0), _any_fields(1)
    determinants = (M.det().xreplace(cross_products(front, rear)) for M in d.matrices.values())
    return _vanish((det * Delta**2 - front.det() * rear.det() for det in determinants), d)


def _solves_heat_system(form: str, d: Derivation) -> bool:
    """M is the identity at no thickness, and changes with its front as the heat equation asks.

    K, P and s enter through their differential equations alone, which are proved before.
    """
    front, rear, V = _any_fields(0), _any_fields(1), internal("V")
    M = d.matrices[form].xreplace(cross_products(front, rear))
    rates = dict(zip(front, ImmutableMatrix([[0, 1], [V + p, 0]]) * front, strict=True))
    rates |= {s_0: mu_0 * s_0, mu_0: V - mu_0**2}
    change = sum((M.diff(x) * rate for x, rate in rates.items()), sympy.zeros(2))
    system = heat_system(transformation(form).effusivity.subs(s, s_0))
    thin = dict(zip(rear, front, strict=True)) | {s_1: s_0, mu_1: mu_0, Delta: front.det()}
    return _vanish([*(change - system * M), *(M.xreplace(thin) - sympy.eye(2))], d)


def _operator_holds(d: Derivation) -> bool:
    return not any(_operator_residuals(d))


def _operator_residuals(d: Derivation) -> Iterator[Ratio]:
    """The kernel's L maps starting solutions to solutions, and has the stated determinant."""
    L = operator(d.family, d.chain)
    coefficients = [Ratio(ratio(sympy.S.Zero).numerator), *map(ratio, L.values), ratio(sympy.S.One)]
    change, two = ratio(d.potential - d.family.potential), ratio(sympy.S(2))
    for below, c in pairwise(coefficients):
        yield c.prime.prime + two * below.prime - change * c
    yield from (
        c.prime - ratio(slope) for c, slope in zip(coefficients[1:], L.slopes, strict=False)
    )
    yield ratio(L.explicit(L.matrix.det() - L.determinant))


_Proof = Callable[[Derivation], bool]
_FIELDS = ("liouville", "fields", "profiles", "cross")
_CLAIMS: tuple[tuple[str, str, _Proof, tuple[str, ...]], ...] = (
    ("liouville", "the heat equation becomes psi'' = (s''/s + p) psi", _liouville_holds, ()),
    ("steps", "the steps lead to the potential V", _steps_give_potential, ()),
    ("fields", "K and P solve the field equation", _fields_solve, ("steps",)),
    ("profiles", "B and D solve the field equation at p = 0", _profiles_solve, ()),
    ("independent", "B and D are independent", _profiles_are_independent, ()),
    ("wronskian", "the Wronskian is constant", _wronskian_is_constant, ("steps",)),
    ("cross", "G, H, I and J follow from K and P", _cross_products_hold, ("wronskian",)),
    ("det", "det M = 1", _determinant_is_one, ("cross",)),
    *(
        (
            form,
            f"M solves the theta, phi system in the {form} form",
            partial(_solves_heat_system, form),
            _FIELDS,
        )
        for form in FORMS
    ),
    ("operator", "the kernel's operator yields solutions", _operator_holds, ()),
)
