"""A family's Darboux steps, taken on numbers at mpmath's working precision.

A step with the solution u at the eigenvalue λ, and σ = u'/u, turns a solution at p into

    ψ̃ = ψ' - σψ,    ψ̃' = (p - λ)ψ - σψ̃,

and the potential into 2σ² - V - 2λ (Matveev and Salle, Darboux Transformations and Solitons, 1991,
chapter 2). So σ and λ are all that it takes to carry a field through a chain. They come straight
from the declaration: nothing here is shared with the algebra from which kernels are emitted.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import mpmath
import sympy

from ..._algebra.family import Family
from ..._algebra.symbols import xi

Number = Any
"""A real or complex number of mpmath, which has no type annotations."""

_TRIAL_DIGITS, _TRIAL_ZERO = 200, 1e-100
"""Steps are told apart at arbitrary points, where only an identity cancels half the digits."""


class Place(NamedTuple):
    """A chain at one ξ."""

    xi: Number
    start: Number
    """The constant potential V₀."""
    potential: Number
    steps: tuple[tuple[Number, Number], ...]
    """σ and λ of each step."""
    wronskian: Number = 1
    """The product of the steps' solutions, each carried to the equation at which it acts."""

    def raised(self, p: Number, value: Number, slope: Number) -> tuple[Number, Number]:
        """The family's ψ and ψ', from a solution of the starting equation and its slope."""
        for sigma, eigenvalue in self.steps:
            new = slope - sigma * value
            value, slope = new, (p - eigenvalue) * value - sigma * new
        return value, slope

    def lowered(self, p: Number, value: Number, slope: Number) -> tuple[Number, Number]:
        """The inverse of ``raised``."""
        for sigma, eigenvalue in reversed(self.steps):
            old = (slope + sigma * value) / (p - eigenvalue)
            value, slope = old, value + sigma * old
        return value, slope

    def after(self, u: Number, slope: Number, bend: Number, carried: bool) -> Place:
        """One more step. A u that solves the starting equation is carried to the current one."""
        eigenvalue = bend / u - (self.start if carried else self.potential)
        if carried:
            u, slope = self.raised(eigenvalue, u, slope)
        sigma = slope / u
        potential = 2 * sigma**2 - self.potential - 2 * eigenvalue
        steps = (*self.steps, (sigma, eigenvalue))
        return self._replace(potential=potential, steps=steps, wronskian=self.wronskian * u)


def place(family: Family, at: Number, shape: Sequence[Number]) -> Place:
    """The family's chain at ξ = at, for these values of its shape parameters."""
    start, solutions = _declared(family)(at, *shape)
    here = Place(at, mpmath.mpf(start), mpmath.mpf(start), ())
    for solution, carried in zip(solutions, _carried(family), strict=True):
        u, slope, bend = map(mpmath.mpf, solution)
        here = here.after(u, slope, bend, carried)
    return here


def transfer(front: Place, rear: Place, p: Number) -> tuple[Number, Number, Number, Number]:
    """The matrix, by rows, that gives [ψ, ψ'] at the front from [ψ, ψ'] at the rear.

    It divides by p - λ, so p must not be an eigenvalue.
    """
    square = p + front.start
    alpha = mpmath.sqrt(square)
    growth = mpmath.exp(alpha * (rear.xi - front.xi))
    cosh, sinhc = (growth + 1 / growth) / 2, (growth - 1 / growth) / (2 * alpha)
    if not mpmath.im(p):
        cosh, sinhc = mpmath.re(cosh), mpmath.re(sinhc)
    (a, c), (b, d) = (
        front.raised(p, cosh * y - sinhc * slope, cosh * slope - square * sinhc * y)
        for y, slope in (rear.lowered(p, 1, 0), rear.lowered(p, 0, 1))
    )
    return a, b, c, d


@lru_cache(maxsize=256)
def _declared(family: Family) -> Callable[..., Any]:
    """V₀, and u, u' and u'' of each step, as a function of ξ and the shape parameters."""
    results = [family.potential, [[u, u.diff(xi), u.diff(xi, 2)] for u in family.steps]]
    arguments = [xi, *family.parameters]
    function: Callable[..., Any] = sympy.lambdify(arguments, results, "mpmath", dummify=True)
    return function


@lru_cache(maxsize=256)
def _carried(family: Family) -> tuple[bool, ...]:
    """Whether each u solves the starting equation, and survives the steps before it.

    Any other u solves the current equation, or else the family has no derivation.
    """
    with mpmath.workdps(_TRIAL_DIGITS):
        first, second, *shape = (1 / mpmath.log(k + 3) for k in range(2 + len(family.parameters)))
        start, solutions = _declared(family)(first, *shape)
        _, elsewhere = _declared(family)(second, *shape)
        # The declaration may be complex at this shape, which does its identities no harm.
        start = mpmath.mpmathify(start)
        here, kinds = Place(first, start, start, ()), []
        for solution, (other, _, other_bend) in zip(solutions, elsewhere, strict=True):
            u, slope, bend = map(mpmath.mpmathify, solution)
            solves = abs(bend / u - other_bend / other) < _TRIAL_ZERO
            survives = abs(here.raised(bend / u - start, u, slope)[0] / u) > _TRIAL_ZERO
            kinds.append(bool(solves and survives))
            here = here.after(u, slope, bend, kinds[-1])
    return tuple(kinds)
