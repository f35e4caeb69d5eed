"""Emit the thermal medium that stands for an optical one."""

from __future__ import annotations

from sympy import Expr

from .._physics.maxwell import analogue, permittivity
from .completing import completed, support_text
from .printing import code


def maxwell_source() -> str:
    s_medium, p_medium = (", ".join(map(_like_epsilon, analogue(kind))) for kind in "sp")
    body = ['    if polarization == "s":', f"        return {s_medium}", f"    return {p_medium}"]
    return completed(support_text("maxwell.pyi"), {"analogue": "\n".join(body)})


def _like_epsilon(expr: Expr) -> str:
    """Code that has the shape of the array epsilon, even for a constant."""
    return code(expr) if expr.has(permittivity) else f"{code(expr)} + 0.0 * epsilon"
