"""Exact proofs of a derivation. Each claim is a list of expressions whose terms must cancel.

The claims build on each other. Once the rules for each σ' are proved, the σ count as variables, and
once K, P and s solve their equations, the quadrupole is proved for any functions that do. So no
proof has to multiply out a whole chain.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import sympy
from sympy import Expr, ImmutableMatrix

from .._algebra.family import Family
from .._algebra.forms import real_form
from .._algebra.intertwiner import operator
from .._algebra.ratios import Ratio, UnsupportedError, ratio
from .._algebra.symbols import Delta, alpha, internal, mu_0, mu_1, p, s, s_0, s_1, xi
from .._physics.derivation import Derivation, at_end, derivation, differentiate, fundamental_matrix
from .._physics.liouville import FORMS, cross_products, heat_system, transformation
from .verdict import Verdict, identity


def verify(family: Family | Derivation) -> list[Verdict]:
    """Prove each claim about a family exactly. No claim rests on a numerical check.

    Parameters
    ----------
    family : Family or Derivation
        A declaration, which is derived first, or the results to be proved.

    Returns
    -------
    list of Verdict
        One for each claim. A claim that rests on an unproved one is not proved either.

    Examples
    --------
    >>> from dataclasses import replace
    >>> from profidt.derive import derivation, families, verify
    >>> all(verdict.proved for verdict in verify(families.linear))
    True
    >>> linear = derivation(families.linear)
    >>> [verdict.claim for verdict in verify(replace(linear, D=2 * linear.B)) if not verdict.proved]
    ['B and D are independent']
    """
    derived = family if isinstance(family, Derivation) else derivation(family)
    verdicts: dict[str, Verdict] = {}
    for key, claim in _CLAIMS.items():
        verdicts[key] = _judged(claim, derived, [verdicts[name] for name in claim.premises])
    return list(verdicts.values())


class _Claim(NamedTuple):
    text: str
    proof: Callable[[Derivation], bool]
    premises: tuple[str, ...] = ()
    """The keys of the earlier claims that the proof takes for granted."""


def _judged(claim: _Claim, derived: Derivation, premises: list[Verdict]) -> Verdict:
    for premise in premises:
        if not premise.proved:
            return Verdict(claim.text, False, f"it rests on: {premise.claim}")
    try:
        return identity(claim.text, claim.proof(derived))
    except UnsupportedError as problem:
        return Verdict(claim.text, False, str(problem))


def _vanish(residuals: Iterable[Expr], d: Derivation) -> bool:
    """Whether all are zero. With α² - V₀ for p, no root is left in them."""
    in_alpha = {p: alpha**2 - d.family.potential}
    return not any(ratio(residual.xreplace(in_alpha)) for residual in residuals)


def _is_nonzero(value: Ratio) -> bool:
    """Terms that do not cancel might still sum to zero, so find a point where they do not."""
    expr = real_form(value.numerator)
    symbols = sorted(expr.free_symbols, key=str)
    # Distinct primes over another, so that no simple relation holds between them.
    point = {x: sympy.Rational(sympy.prime(k + 5), 29) for k, x in enumerate(symbols)}
    return expr.xreplace(point).is_zero is False


def _chain_potential(d: Derivation) -> Expr:
    """V in terms of the steps' σ."""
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
    """[[K, P], [K', P']] at an end, as four free symbols."""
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
    # The derivative of each symbol of the front along ξ.
    rates = dict(zip(front, ImmutableMatrix([[0, 1], [V + p, 0]]) * front, strict=True))
    rates |= {s_0: mu_0 * s_0, mu_0: V - mu_0**2}
    change = sum((M.diff(x) * rate for x, rate in rates.items()), sympy.zeros(2))
    system = heat_system(transformation(form).effusivity.subs(s, s_0))
    thin = dict(zip(rear, front, strict=True)) | {s_1: s_0, mu_1: mu_0, Delta: front.det()}
    return _vanish([*(change - system * M), *(M.xreplace(thin) - sympy.eye(2))], d)


def _operator_holds(d: Derivation) -> bool:
    return not any(_operator_residuals(d))


def _operator_residuals(d: Derivation) -> Iterator[Ratio]:
    """The kernel's L maps starting solutions to solutions, and has the stated determinant.

    The first means that (d²/dξ² - V) L = L (d²/dξ² - V₀). Order by order in d/dξ, that is
    c_j'' + 2 c_(j-1)' = (V - V₀) c_j.
    """
    L = operator(d.family, d.chain)
    zero, one, two = (ratio(sympy.Integer(n)) for n in range(3))
    values = [ratio(value) for value in L.values]
    change = ratio(d.potential - d.family.potential)
    for below, c in pairwise([zero, *values, one]):
        yield c.prime.prime + two * below.prime - change * c
    for c, slope in zip(values, L.slopes, strict=True):
        yield c.prime - ratio(slope)
    yield ratio(L.explicit(L.matrix.det() - L.determinant))


_CLAIMS = {
    "liouville": _Claim("the heat equation becomes psi'' = (s''/s + p) psi", _liouville_holds),
    "steps": _Claim("the steps lead to the potential V", _steps_give_potential),
    "fields": _Claim("K and P solve the field equation", _fields_solve, ("steps",)),
    "profiles": _Claim("B and D solve the field equation at p = 0", _profiles_solve),
    "independent": _Claim("B and D are independent", _profiles_are_independent),
    "wronskian": _Claim("the Wronskian is constant", _wronskian_is_constant, ("steps",)),
    "cross": _Claim("G, H, I and J follow from K and P", _cross_products_hold, ("wronskian",)),
    "det": _Claim("det M = 1", _determinant_is_one, ("cross",)),
    **{
        form: _Claim(
            f"M solves the theta, phi system in the {form} form",
            partial(_solves_heat_system, form),
            ("liouville", "fields", "profiles", "cross"),
        )
        for form in FORMS
    },
    "operator": _Claim("the kernel's operator yields solutions", _operator_holds),
}
