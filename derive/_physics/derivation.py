"""Everything that follows from a declaration, as SymPy expressions."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import lru_cache
from typing import Any

import sympy
from sympy import Expr, ImmutableMatrix, Symbol

from .._algebra import symbols
from .._algebra.chain import Chain, follow
from .._algebra.family import Family
from .._algebra.forms import readable, real_form, tangents
from .._algebra.profiles import profiles
from .._algebra.symbols import alpha, internal, p, xi, xi_1
from .._reports.typesetting import Report, as_markdown
from .liouville import FORMS, cross_products, quadrupole
from .summary import summary


@dataclass(frozen=True)
class Step:
    """A Darboux step, through its σ = u'/u."""

    sigma: Symbol
    value: Expr
    """σ as a function of ξ."""
    slope: Expr
    """σ' as a polynomial in the σ of this and earlier steps."""
    eigenvalue: Expr

    def at(self, end: int) -> Symbol:
        """The symbol of σ at the front (0) or the rear (1)."""
        return symbols.at_end(self.sigma, end)


@dataclass(frozen=True)
class Derivation:
    """A family's potential, profiles, fields and quadrupole.

    As in the papers, the fields are written with α = √(p + V₀) and each step's σ. The index 0
    marks the front, at ξ = 0, and 1 the rear. ``explicit`` spells all of these out.
    ``derivation`` makes one, and a notebook renders it.

    Parameters
    ----------
    family : Family
        The declaration.
    chain : object
        The steps as one differential operator, in the engine's exact arithmetic.
    steps : tuple
        For each step, its symbol ``sigma``, the ``value`` u'/u of that, and its ``eigenvalue``.
    potential : sympy.Expr
        V(ξ), in 1/s.
    B, D : sympy.Expr
        Two solutions of s'' = V s. A layer's profile s is a combination of them.
    K, P : sympy.Expr
        Two solutions of ψ'' = (V + p)ψ.
    wronskian : sympy.Expr
        Δ = K P' - K' P.
    G, H, I, J : sympy.Expr
        The cross products of K, P and their slopes between the layer's ends.
    matrices : mapping of str to sympy.ImmutableMatrix
        [[A, B], [C, D]] for the forms "T" and "flux", in terms of G, H, I, J and Δ, and of s and
        μ = s'/s at the ends.

    Examples
    --------
    >>> from profidt.derive import derivation, families
    >>> sech = derivation(families.sech)
    >>> sech.B
    1/cosh(tau + xi/xi_c)
    >>> sech.matrices["T"][0, 1]
    I/(Delta*s_0*s_1)
    """

    family: Family
    chain: Chain
    steps: tuple[Step, ...]
    potential: Expr
    B: Expr
    D: Expr
    K: Expr
    P: Expr
    wronskian: Expr
    G: Expr
    H: Expr
    I: Expr
    J: Expr
    matrices: Mapping[str, ImmutableMatrix]

    @property
    def definitions(self) -> dict[Symbol, Expr]:
        """What each abbreviation stands for."""
        return _named(G=self.G, H=self.H, I=self.I, J=self.J, Delta=self.wronskian)

    def explicit(self, expr: Expr) -> Expr:
        """Spell out the abbreviations G, H, I, J, Δ, σ and α.

        Parameters
        ----------
        expr : sympy.Expr or sympy.ImmutableMatrix
            Any of this derivation's results.

        Returns
        -------
        sympy.Expr or sympy.ImmutableMatrix
            The same in terms of ξ, p, the shape parameters and the values at the layer's ends.

        Examples
        --------
        >>> from profidt.derive import derivation, families
        >>> linear = derivation(families.linear)
        >>> linear.K, linear.explicit(linear.K)
        (cosh(alpha*xi), cosh(sqrt(p)*xi))
        """
        spelled = {alpha: sympy.sqrt(p + self.family.potential)}
        for step in self.steps:
            spelled[step.sigma] = step.value
            spelled[step.at(0)] = step.value.xreplace({xi: sympy.S.Zero})
            spelled[step.at(1)] = step.value.xreplace({xi: xi_1})
        return expr.xreplace(self.definitions).xreplace(spelled)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(getattr(self, field.name) for field in fields(self))

    def _report_(self) -> Report:
        """The equations in the order of the papers."""
        eigenvalues = {step.sigma: step.eigenvalue for step in self.steps}
        return summary(self.family, self.chain, eigenvalues, self.wronskian)

    def _repr_markdown_(self) -> str:
        return as_markdown(self)


def _named(**values: Expr) -> dict[Symbol, Expr]:
    return {internal(name): value for name, value in values.items()}


@lru_cache(maxsize=64)
def derivation(family: Family) -> Derivation:
    """Derive a family's potential, profiles, fields and quadrupole from its declaration.

    Parameters
    ----------
    family : Family
        The starting potential and the steps.

    Returns
    -------
    Derivation
        The results as SymPy expressions.

    Examples
    --------
    >>> from sympy import cosh
    >>> from profidt.derive import Family, derivation, xi
    >>> derivation(Family("step").darboux(cosh(xi))).potential
    2*tanh(xi)**2 - 2
    """
    if not isinstance(family, Family):
        raise TypeError(f"family must be a Family, got {family!r}")
    chain = follow(family)
    steps = _steps(family, chain)
    K, P = (_carried(y(alpha * xi), steps) for y in (sympy.cosh, sympy.sinh))
    solutions = fundamental_matrix(K, P, steps)
    crossed = cross_products(at_end(solutions, steps, 0), at_end(solutions, steps, 1))
    B, D = (real_form(X) / real_form(chain.W) for X in profiles(chain))
    return Derivation(
        family=family,
        chain=chain,
        steps=steps,
        potential=chain.potential(tangents(family.steps)),
        B=B,
        D=D,
        K=K,
        P=P,
        wronskian=_wronskian(solutions, family.potential),
        matrices={form: quadrupole(form) for form in FORMS},
        **{name.name: _tidy(value, len(steps)) for name, value in crossed.items()},
    )


def differentiate(expr: Expr, steps: tuple[Step, ...]) -> Expr:
    """d/dξ of an expression in ξ and the steps' σ."""
    return sum((expr.diff(step.sigma) * step.slope for step in steps), expr.diff(xi))


def fundamental_matrix(K: Expr, P: Expr, steps: tuple[Step, ...]) -> ImmutableMatrix:
    """[[K, P], [K', P']]."""
    slopes = [_collected(differentiate(field, steps)) for field in (K, P)]
    return ImmutableMatrix([[K, P], slopes])


def at_end(expr: Expr, steps: tuple[Step, ...], end: int) -> Expr:
    """An expression in ξ and the steps' σ, at the front (0) or the rear (1)."""
    return expr.xreplace({xi: end * xi_1} | {step.sigma: step.at(end) for step in steps})


def _steps(family: Family, chain: Chain) -> tuple[Step, ...]:
    """A step's u is the Wronskian after it over that before it, so σ is a difference of W'/W."""
    steps, potential = [], family.potential
    for k, eigenvalue in enumerate(chain.eigenvalues):
        sigma = internal("sigma" if len(family.steps) == 1 else f"sigma_{'abcdefgh'[k]}")
        before, after = (
            readable(W.prime, W, tangents(family.steps)) for W in chain.wronskians[k : k + 2]
        )
        slope = potential + eigenvalue - sigma**2  # u'' = (V + λ)u
        potential -= 2 * slope
        steps.append(Step(sigma, after - before, slope, eigenvalue))
    return tuple(steps)


def _carried(field: Expr, steps: tuple[Step, ...]) -> Expr:
    """A solution of the starting equation after each step has made ψ' - σψ of it."""
    for step in steps:
        field = _collected(differentiate(field, steps) - step.sigma * field)
    return field


def _collected(expr: Expr) -> Expr:
    """The expression gathered by cosh(αξ) and sinh(αξ), as the papers print it."""
    waves = sorted((f for f in expr.atoms(sympy.Function) if f.has(alpha)), key=str)
    return sympy.collect(sympy.expand(expr, power_exp=False), waves)


def _tidy(expr: Expr, depth: int) -> Expr:
    # Multiplied out, the products of longer chains fill pages.
    return _collected(expr) if depth < 2 else expr


def _wronskian(solutions: ImmutableMatrix, potential: Expr) -> Expr:
    """K P' - K' P. It is constant, so any ξ and σ will do; the proofs confirm the result."""
    anywhere = {x: sympy.S.Zero for x in solutions.free_symbols if x == xi or _is_sigma(x)}
    (K, P), (dK, dP) = solutions.xreplace(anywhere).tolist()
    even = sympy.expand((K * dP - dK * P) / alpha)  # It holds only α², so it factors in p.
    return alpha * sympy.factor(even.subs(alpha, sympy.sqrt(p + potential)))


def _is_sigma(symbol: Symbol) -> bool:
    return bool(symbol.name.startswith("sigma") and symbol == internal(symbol.name))
