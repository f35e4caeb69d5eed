"""Complete the files of ``support/`` with what is derived.

A stub there declares a constant with no value, or a function with only its docstring. Linters and
the type checker read it, and the hand-written modules beside it, as they stand. The generator adds
each value and each body by name.
"""

from __future__ import annotations

import ast
import hashlib
import re
from collections.abc import Mapping
from pathlib import Path

import sympy

from .._loading import MARK

SUPPORT = Path(__file__).parent / "support"


def support_text(name: str) -> str:
    """The text of a file, by its path within ``support/``."""
    return (SUPPORT / name).read_text(encoding="utf-8")


def completed(text: str, derived: Mapping[str, str]) -> str:
    """The text with a value for each of the named constants, and a body for each function."""
    lines = text.splitlines()
    declarations = _declarations(text)
    for name, addition in derived.items():
        declaration = declarations[name]
        joint = "\n" if isinstance(declaration, ast.FunctionDef) else " = "
        if addition:
            lines[(declaration.end_lineno or declaration.lineno) - 1] += joint + addition
    # A stub has one blank line before a function, where a module has two.
    return re.sub(r"(?<!\n)\n\n(?=@|def )", "\n\n\n", "\n".join(lines)) + "\n"


def _declarations(text: str) -> dict[str, ast.stmt]:
    found: dict[str, ast.stmt] = {}
    for statement in ast.parse(text).body:
        if isinstance(statement, ast.FunctionDef):
            found[statement.name] = statement
        elif isinstance(statement, ast.AnnAssign) and statement.value is None:
            found[ast.unparse(statement.target)] = statement
    return found


def fingerprint(*texts: str) -> str:
    """A short name that changes with any of the texts."""
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()[:16]


def header(**facts: str) -> str:
    """The comment that opens a generated file, and says where it comes from."""
    lines = [f"{name.capitalize()}: {fact}" for name, fact in facts.items()]
    return "".join(f"# {line}\n" for line in (MARK, *lines, f"SymPy: {sympy.__version__}"))
