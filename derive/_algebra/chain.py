"""Carry a family through its Darboux steps.

After n steps, ψ = L y solves ψ'' = (V + p)ψ whenever y solves the starting equation. L is a
differential operator of order n whose coefficients share one denominator W, the Wronskian of the
steps' solutions. Working with W, and not step by step, keeps the poles of an intermediate
potential out of the final formulas (Crum, Quart. J. Math. 6, 121, 1955).

Every solution of the chain's equation is kept as X/W, so that X is a plain sum of exponentials.
"""

from __future__ import annotations

from dataclasses import dataclass

import sympy
from sympy import Expr

from .exponentials import ONE, ZERO, ExpSum, total
from .family import DeclarationError, Family
from .forms import primitive, readable, real_form, tangents
from .ratios import UnsupportedError, ratio
from .symbols import xi

TWO = ExpSum.of(2)
_LONG_WRONSKIAN = 40
"""Terms in W beyond which its products, multiplied out, would run to thousands."""


@dataclass(frozen=True)
class Chain:
    """The state after some steps: L = Σ numerators[j] dʲ/dξʲ / W."""

    start: Expr
    """The constant potential V₀."""
    eigenvalues: tuple[Expr, ...] = ()
    """The p at which each step's u is a solution."""
    wronskians: tuple[ExpSum, ...] = (ONE,)
    """W before the first step, and after each."""
    numerators: tuple[ExpSum, ...] = (ONE,)

    @property
    def W(self) -> ExpSum:
        """The Wronskian of all the steps so far."""
        return self.wronskians[-1]

    def apply(self, y: ExpSum) -> ExpSum:
        """W times L y."""
        derivatives = [y]
        for _ in self.eigenvalues:
            derivatives.append(derivatives[-1].prime)
        return total(n * d for n, d in zip(self.numerators, derivatives, strict=True))

    def potential(self, candidates: list[Expr]) -> Expr:
        """V = V₀ - 2 (ln W)'', written with one of the candidate tangents if it can be."""
        W = self.W
        if len(W.terms) > _LONG_WRONSKIAN:
            value, slope, curvature = map(real_form, (W, W.prime, W.prime.prime))
            return self.start - 2 * curvature / value + 2 * slope**2 / value**2
        change = TWO * (W.prime * W.prime - W * W.prime.prime)
        return self.start + readable(change, W, candidates, power=2)

    def eigenvalue_of(self, X: ExpSum) -> Expr | None:
        """The p at which X/W solves this chain's equation, if there is one.

        For u = X/W, u'' = (V + p)u becomes X''W - 2X'W' + XW'' = (V₀ + p) XW.
        """
        W = self.W
        curvature = X.prime.prime * W - TWO * X.prime * W.prime + X * W.prime.prime
        rate_squared = curvature.divided_by(X * W)
        if rate_squared is None or not rate_squared.is_constant:
            return None
        return sympy.expand(real_form(rate_squared) - self.start, power_exp=False)

    def after(self, X: ExpSum, eigenvalue: Expr) -> Chain:
        """One more step, with the solution u = X/W: L becomes (d/dξ - u'/u) L.

        X is the new Wronskian, and the old one must divide out of each new coefficient.
        """
        X = primitive(X)
        numerators = []
        # d/dξ differentiates each coefficient, and also moves the one below it up an order.
        for below, n in zip((ZERO, *self.numerators), (*self.numerators, ZERO), strict=True):
            numerator = (X * (n.prime + below) - X.prime * n).divided_by(self.W)
            if numerator is None:
                raise UnsupportedError("its operator keeps the poles of the previous step")
            numerators.append(numerator)
        return Chain(
            self.start, (*self.eigenvalues, eigenvalue), (*self.wronskians, X), tuple(numerators)
        )


def follow(family: Family) -> Chain:
    """Take each step of the family, finding which equation its u solves and at which p."""
    chain = Chain(family.potential)
    for number, u in enumerate(family.steps, start=1):
        try:
            chain = _step(chain, u, tangents(family.steps))
        except UnsupportedError as problem:
            raise DeclarationError(f"{family.name}, step {number}, u = {u}: {problem}") from None
    return chain


def _step(chain: Chain, u: Expr, candidates: list[Expr]) -> Chain:
    """The chain after the step u, which may solve the starting equation or the current one."""
    seed = ratio(u.as_independent(xi, as_Add=False)[1])
    if u == 0 or not seed:
        raise UnsupportedError("u is zero")

    # A solution of the starting equation has no denominator, and L carries it to the current one.
    whole = seed.numerator.divided_by(seed.denominator)
    at_start = Chain(chain.start).eigenvalue_of(whole) if whole else None
    if whole and at_start is not None and (carried := chain.apply(whole)):
        return chain.after(carried, at_start)

    # A solution of the current equation has W for its denominator.
    X = (seed.numerator * chain.W).divided_by(seed.denominator)
    if X and (current := chain.eigenvalue_of(X)) is not None:
        return chain.after(X, current)

    if at_start is not None:
        raise UnsupportedError(
            "an earlier step annihilates this solution. To repeat an eigenvalue, give a solution "
            "of the current equation"
        )
    raise UnsupportedError(_residuals(chain, u, candidates))


def _residuals(chain: Chain, u: Expr, candidates: list[Expr]) -> str:
    """Why u is no step."""
    curvature = sympy.factor_terms(u.diff(xi, 2)) / u
    return (
        "u solves neither the starting equation nor the current one. The residual u''/u - V must "
        f"be constant, but is {curvature - chain.start} for the starting potential and "
        f"{curvature - chain.potential(candidates)} for the current one"
    )
