"""Emit the helpers that the kernels of all families share."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

import mpmath
import sympy

from .._algebra.symbols import Delta, mu_0, mu_1, s_0, s_1
from .._physics.liouville import FIELD_TRANSFER, quadrupole
from .._physics.transfer import pair
from .printing import assignment, code
from .templating import TEMPLATES, filled, imports

TERMS = 16
"""At the edge of the near zone the first term left out is 20**16/32!, or 2e-15."""


@cache
def helper_sources() -> dict[str, str]:
    """The text of each helper module, by its name."""
    fields: dict[str, object] = {"TERMS": TERMS, "ORDERS": TERMS + 8}
    fields |= _liouville() | _polynomials()
    names = sorted(path.name for path in (TEMPLATES / "shared").glob("*.py.in"))
    drafts = {name.split(".")[0]: filled(f"shared/{name}", **fields) for name in names}
    bare = {f".{name}": text.replace("${IMPORTS}", "") for name, text in drafts.items()}
    return {
        name: text.replace("${IMPORTS}", imports(bare[f".{name}"], bare))
        for name, text in drafts.items()
    }


def _liouville() -> dict[str, str]:
    entries = zip("ABCD", quadrupole("T").subs(Delta, 1), strict=True)
    to_front = FIELD_TRANSFER.subs(Delta, 1)
    to_rear = to_front.adjugate()  # Its determinant is 1.
    front, rear = sympy.Matrix([s_0, mu_0 * s_0]), sympy.Matrix([s_1, mu_1 * s_1])
    conditions = [(to_front * rear - front)[0], (to_rear * front - rear)[0]]
    slopes = sympy.solve(conditions, [mu_0, mu_1])
    field = pair("psi", "dpsi")
    return {
        "QUADRUPOLE": "\n".join(assignment(name, entry) for name, entry in entries),
        "END_SLOPES": "\n".join(assignment(mu, slopes[mu]) for mu in (mu_0, mu_1)),
        "TOWARDS_FRONT": ", ".join(map(code, to_front * field)),
        "TOWARDS_REAR": ", ".join(map(code, to_rear * field)),
    }


def _polynomials() -> dict[str, str]:
    return {
        "EXP2": _horner("exp2", "r", lambda r: 2**r, (-0.5, 0.5), 12),
        "COS": _horner("cos", "r2", lambda r2: mpmath.cospi(mpmath.sqrt(r2)), (0, 0.25), 9),
        "SIN": _horner("sin", "r2", lambda r2: mpmath.pi * mpmath.sincpi(r2**0.5), (0, 0.25), 9),
    }


def _horner(
    name: str, variable: str, function: Callable[[Any], Any], span: tuple[float, float], terms: int
) -> str:
    """Lines that evaluate the function's Chebyshev interpolant, which is good to rounding."""
    with mpmath.workdps(50):
        nodes = [mpmath.cospi(mpmath.mpf(2 * k + 1) / (2 * terms)) for k in range(terms)]
        points = [(span[0] + span[1]) / 2 + (span[1] - span[0]) / 2 * node for node in nodes]
        powers = mpmath.matrix([[x**k for k in reversed(range(terms))] for x in points])
        first, *rest = map(float, mpmath.lu_solve(powers, list(map(function, points))))
    lines = [f"{name} * {variable} {'-' if c < 0 else '+'} {abs(c)!r}" for c in rest]
    return "\n".join(f"    {name} = {line}" for line in (repr(first), *lines))
