"""Tell whether a user's generated file is current, whichever SymPy wrote it.

SymPy's versions print equal formulas differently, so the text cannot tell. Two lines of the header
can: the recipe is a digest of the generator and the declaration, and the checksum is one of the
file itself, which shows an edit by hand.
"""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path

from sympy import Basic

from .._algebra.family import Family
from .._emit.completing import fingerprint

_GENERATOR = ("_algebra", "_physics", "_emit")
"""The packages of ``derive`` that decide what a kernel's text is."""
_ASSUMPTIONS = ("real", "positive", "negative", "nonnegative", "nonpositive", "nonzero", "integer")
"""What a declaration can usefully say of a parameter. SymPy's own list varies with its version."""


@cache
def generator() -> str:
    """A digest of the generator's source."""
    derive = Path(__file__).parents[1]
    files = [path for package in _GENERATOR for path in (derive / package).rglob("[!.]*")]
    sources = [path for path in files if path.suffix in {".py", ".pyi", ".in"}]
    return fingerprint(*sorted(path.read_text(encoding="utf-8") for path in sources))


def sealed(text: str, family: Family | None = None) -> str:
    """A generated file's text, with its recipe and its checksum at the end of its header."""
    declaration = [_spelled(part) for part in (family.potential, *family.steps)] if family else []
    recipe = fingerprint(generator(), _fact(text, "Command"), *declaration)
    text = _after(text, "SymPy", f"# Recipe: {recipe}\n")
    return _after(text, "Recipe", f"# Checksum: {fingerprint(text)}\n")


def differs_by_sympy_alone(stored: str, fresh: str) -> bool:
    """Whether another SymPy made the stored text from the same recipe, and nobody edited it."""
    checksum = _fact(stored, "Checksum")
    return (
        checksum == fingerprint(stored.replace(f"# Checksum: {checksum}\n", "", 1))
        and _fact(stored, "Recipe") == _fact(fresh, "Recipe")
        and _fact(stored, "SymPy") != _fact(fresh, "SymPy")
    )


def _fact(text: str, name: str) -> str:
    found = re.search(f"^# {name}: (.*)$", text, re.MULTILINE)
    return found[1] if found else ""


def _after(text: str, name: str, addition: str) -> str:
    line = f"# {name}: {_fact(text, name)}\n"
    return text.replace(line, line + addition, 1)


def _spelled(expr: Basic) -> str:
    """An expression's tree, without SymPy's printer or its order of terms."""
    if expr.is_Symbol:
        return f"{expr.name}{[fact for fact in _ASSUMPTIONS if getattr(expr, f'is_{fact}')]}"
    if expr.is_Rational:
        return f"{expr.p}/{expr.q}"
    parts = [_spelled(part) for part in expr.args]
    if expr.is_Add or expr.is_Mul:
        parts.sort()
    return f"{type(expr).__name__}({', '.join(parts)})"
