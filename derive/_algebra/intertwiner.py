"""The chain as one operator L = c₀ + c₁ d/dξ + … + dⁿ/dξⁿ, which is how kernels apply it.

L turns a solution y of the starting equation into one of the family's, ψ = L y. As y'' = α² y,
every higher derivative of y reduces to y or y', and L acts on [y, y'] as a 2 × 2 matrix.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import sympy
from sympy import Expr, ImmutableMatrix, Symbol

from .chain import Chain
from .family import Family
from .forms import real_form, tangent_form, tangents
from .symbols import internal, p

z, V0 = internal("alpha2"), internal("V0")
"""α² = p + V₀, and the starting potential."""


@dataclass(frozen=True)
class Operator:
    """L through the symbols of its coefficients, and what those stand for."""

    start: Expr
    """The constant potential V₀."""
    eigenvalues: tuple[Expr, ...]
    values: tuple[Expr, ...]
    """c₀, c₁, … as functions of ξ, without the last, which is 1."""
    slopes: tuple[Expr, ...]
    in_tangents: bool
    """Whether values and slopes are polynomials in a tangent, not quotients by W."""

    @property
    def order(self) -> int:
        """The number of steps."""
        return len(self.values)

    @property
    def symbols(self) -> tuple[Symbol, ...]:
        """c₀, c₁, …, then their slopes."""
        return tuple(internal(f"{kind}{j}") for kind in ("c", "dc") for j in range(self.order))

    @property
    def roots(self) -> tuple[Symbol, ...]:
        """The symbols of the eigenvalues."""
        return tuple(internal(f"lambda_{k + 1}") for k in range(self.order))

    @property
    def matrix(self) -> ImmutableMatrix:
        """[ψ, ψ'] from [y, y'], with y'' = z y."""
        values = [*self.symbols[: self.order], 1]
        slopes = [*self.symbols[self.order :], 0]
        # Row j gives the jth derivative of y from [y, y'].
        step = ImmutableMatrix([[0, 1], [z, 0]])
        rows = [(step**j)[0, :] for j in range(self.order + 2)]
        psi = dpsi = ImmutableMatrix([[0, 0]])
        for j, (c, dc) in enumerate(zip(values, slopes, strict=True)):
            psi += c * rows[j]
            dpsi += dc * rows[j] + c * rows[j + 1]
        return ImmutableMatrix.vstack(psi, dpsi)

    @property
    def determinant(self) -> Expr:
        """Its zeros are the removable singularities of the transfer matrix."""
        return sympy.prod([root - p for root in self.roots], start=sympy.S.One)

    def explicit(self, expr: Expr) -> Expr:
        """The expression with its symbols spelled out in ξ, p and the shape parameters."""
        meanings = (*self.values, *self.slopes, *self.eigenvalues)
        spelled = dict(zip((*self.symbols, *self.roots), meanings, strict=True))
        return expr.xreplace(spelled | {z: p + self.start})


@lru_cache(maxsize=16)  # The proofs and the emitter both ask for it.
def operator(family: Family, chain: Chain) -> Operator:
    """The operator of the family's chain, in tangents if every coefficient allows that."""
    W, numerators = chain.W, chain.numerators[:-1]
    candidates = tangents(family.steps)
    values = [tangent_form(n, W, candidates) for n in numerators]
    in_tangents = None not in values
    if in_tangents:
        changes = [n.prime * W - n * W.prime for n in numerators]  # W² times the slopes.
        slopes = [tangent_form(change, W * W, candidates) for change in changes]
    else:
        values = [real_form(n) / real_form(W) for n in numerators]
        below, growth = real_form(W), real_form(W.prime)
        slopes = [
            (real_form(n.prime) - value * growth) / below
            for n, value in zip(numerators, values, strict=True)
        ]
    return Operator(family.potential, chain.eigenvalues, tuple(values), tuple(slopes), in_tangents)
