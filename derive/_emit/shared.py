"""Emit the code that all kernels share: ``support/_shared``, with its stubs completed."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from types import MappingProxyType

import mpmath
import sympy
from sympy import Expr

from .._algebra.symbols import Delta, mu_0, mu_1, s_0, s_1
from .._physics import shell
from .._physics.liouville import FIELD_TRANSFER, quadrupole
from .._physics.transfer import pair
from .completing import SUPPORT, completed, fingerprint, support_text
from .printing import returning

FAMILY_STUB = "driver/family.pyi"
"""The one stub that stays a stub: each family's module completes it."""

_DEBYE_TERMS = 13
"""Enough for 1e-13 wherever ``bessel.py`` uses the expansion."""
_DIGITS = 50
"""For the fit of a polynomial, whose equations lose many."""


@cache
def shared_sources() -> MappingProxyType[str, str]:
    """The text of each file, by its path within the package."""
    folder = SUPPORT / "_shared"
    names = [path.relative_to(folder).as_posix() for path in folder.rglob("*.py")]
    sources = {name: support_text(f"_shared/{name}") for name in [*names, FAMILY_STUB]}
    derived = {"liouville": _liouville(), "polynomials": _polynomials(), "radial": _radial()}
    for name, additions in derived.items():
        sources[f"{name}.py"] = completed(support_text(f"_shared/{name}.pyi"), additions)
    return MappingProxyType(dict(sorted(sources.items())))


def fingerprint_with_shared(*texts: str) -> str:
    """A fingerprint of the texts, and of all the shared code that they may call."""
    return fingerprint(*texts, *shared_sources().values())


def with_fingerprint(text: str) -> str:
    """A module that declares a FINGERPRINT, with its value."""
    return completed(text, {"FINGERPRINT": f'"{fingerprint_with_shared(text)}"'})


def _liouville() -> dict[str, str]:
    to_front = FIELD_TRANSFER.subs(Delta, 1)
    to_rear = to_front.adjugate()  # Its determinant is 1.
    # s is a field at p = 0, so each end's s follows from s and s' at the other.
    front, rear = sympy.Matrix([s_0, mu_0 * s_0]), sympy.Matrix([s_1, mu_1 * s_1])
    conditions = [(to_front * rear - front)[0], (to_rear * front - rear)[0]]
    slopes = sympy.solve(conditions, [mu_0, mu_1])
    field = pair("psi", "dpsi")
    return {
        "quadrupole": returning("ABCD", quadrupole("T").subs(Delta, 1)),
        "end_slopes": returning(("mu_0", "mu_1"), (slopes[mu_0], slopes[mu_1])),
        "towards_rear": returning(("psi_1", "dpsi_1"), to_rear * field),
    }


def _polynomials() -> dict[str, str]:
    def cos_pi(r2: mpmath.mpf) -> mpmath.mpf:
        return mpmath.cospi(mpmath.sqrt(r2))

    def sinc_pi(r2: mpmath.mpf) -> mpmath.mpf:
        return mpmath.pi * mpmath.sincpi(r2**0.5)

    return {
        "two_to_the": _horner("r", _interpolant(lambda r: 2**r, -0.5, 0.5, terms=12)),
        "cos_pi": _horner("r2", _interpolant(cos_pi, 0, 0.25, terms=9)),
        "sinc_pi": _horner("r2", _interpolant(sinc_pi, 0, 0.25, terms=9)),
    }


def _interpolant(
    function: Callable[[mpmath.mpf], mpmath.mpf], low: float, high: float, terms: int
) -> list[float]:
    """The polynomial through the function's values at Chebyshev's points, highest power first."""
    with mpmath.workdps(_DIGITS):
        nodes = [mpmath.cospi(mpmath.mpf(2 * k + 1) / (2 * terms)) for k in range(terms)]
        points = [(low + high) / 2 + (high - low) / 2 * node for node in nodes]
        powers = mpmath.matrix([[x**k for k in reversed(range(terms))] for x in points])
        return [float(c) for c in mpmath.lu_solve(powers, [function(x) for x in points])]


def _horner(variable: str, coefficients: list[float]) -> str:
    highest, *rest = coefficients
    lines = [f"value = {highest!r}"]
    lines += [f"value = value * {variable} {'-' if c < 0 else '+'} {abs(c)!r}" for c in rest]
    return "\n".join(f"    {line}" for line in [*lines, "return value"])


def _radial() -> dict[str, str]:
    U, V = shell.debye_polynomials(_DEBYE_TERMS)
    # In terms of decay = 1/g², which cannot overflow.
    growth = sympy.Symbol("decay") ** -sympy.S.Half
    entries: list[Expr] = [sympy.expand(entry).subs(shell.g, growth) for entry in shell.transfer()]
    return {
        "DEBYE_U": _debye_table(U),
        "DEBYE_V": _debye_table(V),
        "shell_entries": returning("ABCD", map(sympy.factor, entries)),
    }


def _debye_table(polynomials: list[sympy.Poly]) -> str:
    """Polynomial k has only the powers k, k + 2, …, 3k."""
    rows = [
        f"        {[float(polynomial.nth(k + 2 * j)) for j in range(len(polynomials))]},"
        for k, polynomial in enumerate(polynomials)
    ]
    return "\n".join(["np.array(", "    [", *rows, "    ]", ")"])
