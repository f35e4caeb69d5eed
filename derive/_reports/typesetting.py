"""Titled groups of equations as text, LaTeX or Markdown."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import NamedTuple, Protocol

import sympy
from sympy import Expr, Symbol

from .._algebra.symbols import internal
from .notation import apart_from, latex, width

_LINE = 29.0
"""The width of a right-hand side in ems. LaTeX's article has 34.5 for the whole equation."""
_UNBROKEN_ROWS = 12
"""A group with more rows may run over the end of a page."""

Equations = dict[Expr, Expr]
"""Right-hand sides by their left-hand sides, in the order of reading."""


class Report(NamedTuple):
    """What is to be printed."""

    heading: str
    """A line of code that says what the equations are about."""
    sections: dict[str, Equations]
    """The groups of equations, by their titles."""
    parameters: tuple[Symbol, ...] = ()
    """Symbols that a user has named. Any other gives way if it would look the same."""


class Subject(Protocol):
    """Anything that states its own equations, as a derivation does."""

    def _report_(self) -> Report: ...


def fitted(subject: Subject) -> Report:
    """The subject's report, with no term too wide for a line and no two symbols alike."""
    heading, sections, parameters = subject._report_()
    spare = (internal(f"X_{number}") for number in itertools.count(2))  # 0 and 1 mark the ends.
    sections = {
        title: dict(pair for item in equations.items() for pair in _narrowed(*item, spare))
        for title, equations in sections.items()
    }
    sides = [side for each in sections.values() for item in each.items() for side in item]
    renamed = apart_from(parameters, sympy.Tuple(*sides).atoms(Symbol))
    sections = {
        title: {name.xreplace(renamed): value.xreplace(renamed) for name, value in each.items()}
        for title, each in sections.items()
    }
    return Report(heading, sections, parameters)


def _narrowed(name: Expr, value: Expr, spare: Iterator[Symbol]) -> Iterator[tuple[Expr, Expr]]:
    """The equation, after those that name each inner sum that would not fit on a line."""
    value = sympy.S(value)
    while True:
        pieces = (piece for term in sympy.Add.make_args(value) for piece in _pieces(term))
        wide = [piece for piece in pieces if width(piece) > _LINE]
        parts = [part for term in wide for part in term.atoms(sympy.Add)]
        if not parts:
            break
        part, short = max(sorted(parts, key=sympy.default_sort_key), key=width), next(spare)
        yield from _narrowed(short, part, spare)
        value = value.xreplace({part: short})
    yield name, value


def _pieces(term: Expr) -> list[Expr]:
    """The term itself; or, for a product of many sums that is too wide, a part for each line."""
    factors = term.as_ordered_factors()
    if width(term) <= _LINE or sympy.denom(term) != 1 or sum(x.is_Add for x in factors) < 3:
        return [term]
    groups: list[list[Expr]] = [[]]
    for factor in factors:
        if groups[-1] and width(sympy.Mul(*groups[-1], factor, evaluate=False)) > _LINE:
            groups.append([])
        groups[-1].append(factor)
    return [sympy.Mul(*group, evaluate=False) for group in groups]


def as_text(subject: Subject) -> str:
    """Plain text for a terminal."""
    heading, sections, _ = fitted(subject)
    blocks = [heading]
    for title, equations in sections.items():
        lines = [f"  {name} = {value}" for name, value in equations.items()]
        blocks.append("\n".join([title, *lines]))
    return "\n\n".join(blocks)


def as_latex(subject: Subject) -> str:
    """LaTeX for the amsmath package, with the titles as comments."""
    heading, sections, _ = fitted(subject)
    blocks = [f"% {heading}"]
    for title, equations in sections.items():
        blocks.append(f"% {title}\n{_aligned('align*', equations)}")
    return "\n".join(blocks)


def as_markdown(subject: Subject) -> str:
    """Markdown with displayed mathematics, for notebooks and the manual."""
    heading, sections, _ = fitted(subject)
    blocks = [f"`{heading}`"]
    for title, equations in sections.items():
        blocks.append(f"**{title}**\n\n$$\n{_aligned('aligned', equations)}\n$$")
    return "\n\n".join(blocks)


def _aligned(environment: str, equations: Equations) -> str:
    rows = [row for name, value in equations.items() for row in _rows(name, value)]
    may_break = environment == "align*" and len(rows) > _UNBROKEN_ROWS
    body = (" \\displaybreak[0]\\\\\n" if may_break else " \\\\\n").join(rows)
    return f"\\begin{{{environment}}}\n{body}\n\\end{{{environment}}}"


def _rows(name: Expr, value: Expr) -> list[str]:
    """An equation, broken between its terms where a line is full."""
    if width(value) <= _LINE:
        return [f"{latex(name)} &= {latex(value)}"]
    rows, used = [f"{latex(name)} &="], 0.0
    for term in value.as_ordered_terms():
        first, *others = _pieces(term)
        text = _factors(first) if others else latex(first)
        signed = text if text.startswith("-") or not used else f"+ {text}"
        if used and used + width(first) + 1 > _LINE:
            rows.append("&\\quad")
            used = 1.0
        rows[-1] += f" {signed}"
        rows += [f"&\\qquad \\times {_factors(piece)}" for piece in others]
        used = _LINE if others else used + width(first) + bool(used)
    return rows


def _factors(piece: Expr) -> str:
    """A part of a product, in which even a lone sum needs its brackets."""
    return f"\\left({latex(piece)}\\right)" if piece.is_Add else latex(piece)
