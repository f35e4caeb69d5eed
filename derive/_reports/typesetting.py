"""Titled groups of equations as text, LaTeX or Markdown."""

from __future__ import annotations

from typing import NamedTuple, Protocol

import sympy
from sympy import Expr

Equations = dict[Expr, Expr]
"""Right-hand sides by their left-hand sides, in the order of reading."""


class Report(NamedTuple):
    """What is to be printed."""

    heading: str
    """A line of code that says what the equations are about."""
    sections: dict[str, Equations]
    """The groups of equations, by their titles."""


class Subject(Protocol):
    """Anything that states its own equations, as a derivation does."""

    def _report_(self) -> Report: ...


def as_text(subject: Subject) -> str:
    """Plain text for a terminal."""
    heading, sections = subject._report_()
    blocks = [heading]
    for title, equations in sections.items():
        lines = [f"  {name} = {value}" for name, value in equations.items()]
        blocks.append("\n".join([title, *lines]))
    return "\n\n".join(blocks)


def as_latex(subject: Subject) -> str:
    """LaTeX for the amsmath package, with the titles as comments."""
    heading, sections = subject._report_()
    blocks = [f"% {heading}"]
    for title, equations in sections.items():
        blocks.append(f"% {title}\n{_aligned('align*', equations)}")
    return "\n".join(blocks)


def as_markdown(subject: Subject) -> str:
    """Markdown with displayed mathematics, for notebooks and the manual."""
    heading, sections = subject._report_()
    blocks = [f"`{heading}`"]
    for title, equations in sections.items():
        blocks.append(f"**{title}**\n\n$$\n{_aligned('aligned', equations)}\n$$")
    return "\n\n".join(blocks)


def _aligned(environment: str, equations: Equations) -> str:
    lines = [f"{sympy.latex(name)} &= {sympy.latex(value)}" for name, value in equations.items()]
    body = " \\\\\n".join(lines)
    return f"\\begin{{{environment}}}\n{body}\n\\end{{{environment}}}"
