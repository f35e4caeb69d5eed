"""The chain as one operator L = c₀ + c₁ d/dξ + … + dⁿ/dξⁿ, which is how kernels apply it."""

from __future__ import annotations

from dataclasses import dataclass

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
    eigenvalues: tuple[Expr, ...]
    values: tuple[Expr, ...]
    slopes: tuple[Expr, ...]
    in_tangents: bool
    """Whether values and slopes are polynomials in a tangent, not quotients by W."""

    @property
    def order(self) -> int:
        return len(self.values)

    @property
    def symbols(self) -> tuple[Symbol, ...]:
        """c₀, c₁, …, then their slopes."""
        return tuple(internal(f"{kind}{j}") for kind in ("c", "dc") for j in range(self.order))

    @property
    def roots(self) -> tuple[Symbol, ...]:
        return tuple(internal(f"lambda_{k + 1}") for k in range(self.order))

    @property
    def matrix(self) -> ImmutableMatrix:
        """[ψ, ψ'] from [y, y'], with y'' = z y."""
        c, dc = [*self.symbols[: self.order], 1], [*self.symbols[self.order :], 0]
        d = ImmutableMatrix([[0, 1], [z, 0]])
        rows = [(d**j)[0, :] for j in range(self.order + 2)]
        psi = sum((c[j] * rows[j] for j in range(len(c))), sympy.zeros(1, 2))
        slope = sum(
            (dc[j] * rows[j] + c[j] * rows[j + 1] for j in range(len(c))), sympy.zeros(1, 2)
        )
        return ImmutableMatrix.vstack(ImmutableMatrix(psi), ImmutableMatrix(slope))

    @property
    def determinant(self) -> Expr:
        """Its zeros are the removable singularities of the transfer matrix."""
        return sympy.prod([root - p for root in self.roots], start=sympy.S.One)

    def explicit(self, expr: Expr) -> Expr:
        meanings = (*self.values, *self.slopes, *self.eigenvalues)
        spelled = dict(zip((*self.symbols, *self.roots), meanings, strict=True))
        return expr.xreplace(spelled | {z: p + self.start})


def operator(family: Family, chain: Chain) -> Operator:
    W, numerators = chain.W, chain.numerators[:-1]
    changes = [n.prime * W - n * W.prime for n in numerators]
    candidates = tangents(family.steps)
    values = [tangent_form(n, W, candidates) for n in numerators]
    in_tangents = None not in values
    if in_tangents:
        slopes = [tangent_form(change, W * W, candidates) for change in changes]
    else:
        values = [real_form(n) / real_form(W) for n in numerators]
        slopes = [real_form(change) / real_form(W) ** 2 for change in changes]
    return Operator(family.potential, chain.eigenvalues, tuple(values), tuple(slopes), in_tangents)
