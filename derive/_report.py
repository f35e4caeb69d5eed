"""A derivation for reading: as text, LaTeX or Markdown."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy
from sympy import Expr

from ._symbols import Delta, G, H, I, J, alpha, internal, p

if TYPE_CHECKING:
    from ._derivation import Derivation

Section = tuple[str, list[tuple[Expr, Expr]]]


def sections(d: Derivation) -> list[Section]:
    def named(**values: Expr) -> list[tuple[Expr, Expr]]:
        return [(internal(name), value) for name, value in values.items()]

    rate = (alpha, sympy.sqrt(p + d.family.potential))
    abbreviations = [rate, *((step.sigma, step.value) for step in d.steps)]
    entries = (
        (
            f"Quadrupole of the {form} form, with mu = s'/s",
            named(**dict(zip("ABCD", matrix, strict=True))),
        )
        for form, matrix in d.matrices.items()
    )
    return [
        ("Potential", named(V=d.potential)),
        ("Profiles, of which s is a combination", named(B=d.B, D=d.D)),
        ("Fields", [*abbreviations, *named(K=d.K, P=d.P)]),
        ("Wronskian", [(Delta, d.wronskian)]),
        (
            "Cross products; 0 is the front, 1 the rear",
            [(x, d.definitions[x]) for x in (G, H, I, J)],
        ),
        *entries,
    ]


def as_text(d: Derivation) -> str:
    blocks = (
        "\n".join([title, *(f"  {name} = {value}" for name, value in lines)])
        for title, lines in sections(d)
    )
    return "\n\n".join([repr(d.family), *blocks])


def as_latex(d: Derivation) -> str:
    blocks = (f"% {title}\n{_aligned('align*', lines)}" for title, lines in sections(d))
    return "\n".join([f"% {d.family!r}", *blocks])


def as_markdown(d: Derivation) -> str:
    blocks = (
        f"**{title}**\n\n$$\n{_aligned('aligned', lines)}\n$$" for title, lines in sections(d)
    )
    return "\n\n".join([f"`{d.family!r}`", *blocks])


def _aligned(environment: str, lines: list[tuple[Expr, Expr]]) -> str:
    body = " \\\\\n".join(f"{sympy.latex(name)} &= {sympy.latex(value)}" for name, value in lines)
    return f"\\begin{{{environment}}}\n{body}\n\\end{{{environment}}}"
