"""Emit the thermal medium that stands for an optical one."""

from __future__ import annotations

from sympy import Expr

from .._loading import MARK
from .._physics.maxwell import analogue, permittivity
from .printing import code
from .templating import filled, header


def maxwell_source(helpers: str, command: str) -> str:
    """The text of the module that gives the runtime this mapping."""
    cases = {name: ", ".join(map(_code, analogue(name))) for name in "sp"}
    return header(MARK, command=command) + filled("maxwell.py.in", S=cases["s"], P=cases["p"])


def _code(expr: Expr) -> str:
    return code(expr) if expr.has(permittivity) else f"{code(expr)} + 0.0 * epsilon"
