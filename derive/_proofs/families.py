"""Exact proofs of a derivation. Each claim is a list of expressions whose terms must cancel.

The claims build on each other. Once the rules for each σ' are proved, the σ count as variables, and
once K, P and s solve their equations, the quadrupole is proved for any functions that do. So no
proof has to multiply out a whole chain.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import sympy
from sympy import Expr, ImmutableMatrix

from .._algebra.chain import TWO
from .._algebra.exponentials import ONE
from .._algebra.family import Family
from .._algebra.forms import real_form
from .._algebra.ratios import Ratio, UnsupportedError, ratio
from .._algebra.symbols import Delta, alpha, internal, mu_0, mu_1, p, s, s_0, s_1, xi
from .._physics.derivation import Derivation, at_end, derivation, differentiate, fundamental_matrix
from .._physics.liouville import FORMS, cross_products, heat_system, transformation
from .equation import field_residual, log_slope
from .intertwining import operator_holds
from .typed import Entries, judge_function, judge_quadrupole
from .verdict import Verdict, identity


def verify(
    family: Family | Derivation,
    *,
    potential: Expr | float | None = None,
    profile: Expr | float | None = None,
    field: Expr | float | None = None,
    quadrupole: Entries | None = None,
    form: str = "T",
) -> list[Verdict]:
    """Prove a family's derivation exactly, or else judge the formulas that are given.

    No proof rests on a numerical check. In a formula, symbols count by their names, whatever their
    assumptions: ``xi``, ``p``, the family's parameters, and the ``alpha`` and ``sigma`` of
    ``profidt show``. Any other is a free constant.

    Parameters
    ----------
    family : Family or Derivation
        A declaration, which is derived first, or the results to be proved.
    potential : sympy.Expr, optional
        Claimed to be V(ξ), in 1/s.
    profile : sympy.Expr, optional
        Claimed to be a solution of s'' = V s, other than zero.
    field : sympy.Expr, optional
        Claimed to be a solution of ψ'' = (V + p)ψ at any p, other than zero.
    quadrupole : 2 × 2 matrix, or mapping of str to sympy.Expr, optional
        Claimed to be [[A, B], [C, D]], or some of those by their letters. They are written with
        the layer's ``xi_1``, and with s and μ = s'/s at its ends: ``s_0``, ``s_1``, ``mu_0`` and
        ``mu_1``. Symbols named b_0, b_1, sigma_0, sigma_1, G, H, I, J and Delta serve too.
    form : {"T", "flux"}
        That of the quadrupole.

    Returns
    -------
    list of Verdict
        One for each formula or entry, in the order above. With none, one for each claim of the
        derivation. A claim that rests on an unproved one is not proved either.

    Examples
    --------
    >>> from dataclasses import replace
    >>> from profidt.derive import derivation, families, verify
    >>> all(verdict.proved for verdict in verify(families.linear))
    True
    >>> linear = derivation(families.linear)
    >>> [verdict.claim for verdict in verify(replace(linear, D=2 * linear.B)) if not verdict.proved]
    ['B and D are independent']
    >>> from profidt.derive import xi
    >>> verify(families.linear, profile=xi**3)[0].reason
    "wrong: s'' - V s = 6*xi"
    """
    derived = family if isinstance(family, Derivation) else derivation(family)
    if form not in FORMS:
        raise ValueError(f"form must be one of {FORMS}, got {form!r}")
    formulas = {"potential": potential, "profile": profile, "field": field}
    typed = [
        judge_function(derived, kind, formula)
        for kind, formula in formulas.items()
        if formula is not None
    ]
    if quadrupole is not None:
        typed += judge_quadrupole(derived, quadrupole, form)
    return typed or _proved(derived)


def _proved(derived: Derivation) -> list[Verdict]:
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


def _at_a_point(value: Ratio, d: Derivation) -> Expr:
    """Terms that do not cancel might still sum to zero, so a claim of no zero needs a point."""
    symbols = (*d.family.parameters, xi, p, alpha)
    # Distinct primes over another, so that no simple relation holds between them.
    point = {x: sympy.Rational(sympy.prime(k + 11), 29) for k, x in enumerate(symbols)}
    above, below = (
        real_form(part).xreplace(point) for part in (value.numerator, value.denominator)
    )
    return above / below


def _chain_potential(d: Derivation) -> Expr:
    """V in terms of the steps' σ."""
    return d.family.potential - 2 * sum(step.slope for step in d.steps)


def _steps_give_potential(d: Derivation) -> bool:
    """The rules for σ' hold, so the later proofs may treat each σ as a variable.

    A step's u is X/W, the Wronskian after it over that before. If σ = u'/u, and u solves the
    equation of the potential so far at the eigenvalue, then σ' = V + eigenvalue - σ².
    """
    start = so_far = d.family.potential
    for step, (W, X) in zip(d.steps, pairwise(d.chain.wronskians), strict=True):
        if (
            ratio(step.value) - (log_slope(X) - log_slope(W))
            or field_residual(Ratio(X), W, start + step.eigenvalue)
            or ratio(so_far + step.eigenvalue - step.sigma**2 - step.slope)
        ):
            return False
        so_far -= 2 * step.slope
    return _potential_follows_from_wronskian(d)


def _potential_follows_from_wronskian(d: Derivation) -> bool:
    """V = V₀ - 2 (ln W)'', which ``field_residual`` takes for granted."""
    change = Ratio(TWO) * log_slope(d.chain.W).prime
    return d.chain.wronskians[0] == ONE and not ratio(d.potential - d.family.potential) + change


def _liouville_holds(d: Derivation) -> bool:
    profile = sympy.Function("s")(xi)
    expected = profile.diff(xi, 2) / profile + p
    return all(sympy.expand(transformation(form).normal_form - expected) == 0 for form in FORMS)


def _fields_solve(d: Derivation) -> bool:
    factor = _chain_potential(d) + p
    curvatures = ((f, differentiate(differentiate(f, d.steps), d.steps)) for f in (d.K, d.P))
    return _vanish((curvature - factor * f for f, curvature in curvatures), d)


def _profiles_solve(d: Derivation) -> bool:
    W = d.chain.W
    residuals = (field_residual(ratio(f).times(W), W, d.family.potential) for f in (d.B, d.D))
    return not any(residuals)


def _profiles_are_independent(d: Derivation) -> bool:
    """So are W B and W D, then, whose Wronskian is not zero."""
    X, Y = (ratio(f).times(d.chain.W) for f in (d.B, d.D))
    x, dx, y, dy = (_at_a_point(value, d) for value in (X, X.prime, Y, Y.prime))
    return (x * dy - dx * y).is_zero is False


def _wronskian_is_constant(d: Derivation) -> bool:
    (K, P), (dK, dP) = fundamental_matrix(d.K, d.P, d.steps).tolist()
    residuals = [K * dP - dK * P - d.wronskian, differentiate(d.wronskian, d.steps)]
    return _vanish(residuals, d) and _at_a_point(ratio(d.wronskian), d).is_zero is False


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


_CLAIMS = {
    "liouville": _Claim("the heat equation becomes psi'' = (s''/s + p) psi", _liouville_holds),
    "steps": _Claim("the steps lead to the potential V", _steps_give_potential),
    "fields": _Claim("K and P solve the field equation", _fields_solve, ("steps",)),
    "profiles": _Claim("B and D solve the field equation at p = 0", _profiles_solve, ("steps",)),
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
    "operator": _Claim("the kernel's operator yields solutions", operator_holds, ("steps",)),
}
