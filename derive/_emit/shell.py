"""Emit the kernels of the cylindrical shell."""

from __future__ import annotations

import sympy
from sympy import Expr

from .._loading import MARK
from .._physics.shell import g, transfer
from .helpers import helper_sources
from .printing import assignment
from .templating import completed, filled, header

_TERMS = 13


def _debye() -> tuple[str, str]:
    """U_k(t)/tᵏ and V_k(t)/tᵏ as rows of coefficients in t²: DLMF 10.41.9 and 10.41.11."""
    t = sympy.Poly(sympy.Symbol("t"), domain="QQ")
    U, V = [t**0], [t**0]
    for _ in range(_TERMS - 1):
        last = U[-1]
        U.append(
            (4 * t**2 * (1 - t**2) * last.diff() + ((1 - 5 * t**2) * last).integrate()).quo_ground(
                8
            )
        )
        V.append(U[-1] + (t * (t**2 - 1) * (last + 2 * t * last.diff())).quo_ground(2))
    first, second = (
        "\n".join(
            f"        {[float(poly.nth(k + 2 * j)) for j in range(_TERMS)]},"
            for k, poly in enumerate(series)
        )
        for series in (U, V)
    )
    return first, second


def shell_source(helpers: str, command: str) -> str:
    U, V = _debye()
    entries = (assignment(x, sympy.factor(e)) for x, e in zip("ABCD", _in_decay(), strict=True))
    draft = filled("shell.py.in", U=U, V=V, ENTRIES="\n".join(entries))
    modules = {f".{helpers}.{name}": text for name, text in helper_sources().items()}
    declaration = "the heat equation in polar coordinates"
    return header(MARK, declaration=declaration, command=command) + completed(draft, modules)


def _in_decay() -> list[Expr]:
    """The entries through 1/g², which cannot overflow."""
    decay = sympy.Symbol("decay")
    return [sympy.expand(entry).subs(g, decay**-sympy.S.Half) for entry in transfer()]
