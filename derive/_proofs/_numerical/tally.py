"""Keep the score while a module's results are compared with the true ones."""

from __future__ import annotations

import importlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import mpmath

from .reference import Exact
from .stepping import Number

TOLERANCE = 1e-9
"""The largest relative error that is certified."""
DIGITS = 40
"""Of the comparison itself."""

_ROUNDINGS = 1000
"""An error is excused if this many roundings of the inputs move the true result as far."""
_SLIGHT = 1e-12
"""Below this, an error is not worth the time that it takes to find the conditioning."""


@dataclass(frozen=True)
class Certificate:
    """What the examination of a module found."""

    name: str
    compared: int = 0
    """How many numbers."""
    error: float = 0.0
    """The worst of their relative errors, after allowing for conditioning."""
    where: str = ""
    """The call that made that error."""
    faults: tuple[str, ...] = ()
    """Whatever else is wrong."""

    @property
    def passed(self) -> bool:
        return self.compared > 0 and self.error <= TOLERANCE and not self.faults

    def __str__(self) -> str:
        lines = [f"{self.name}: {'certified' if self.passed else 'NOT CERTIFIED'}", *self.faults]
        if self.compared:
            above = f", above {TOLERANCE:g}," if self.error > TOLERANCE else ""
            lines.append(f"the worst error of {self.compared} numbers is {self.error:.1e}{above}")
            lines.append(f"in {self.where}")
        return "\n  ".join(lines)


class Tally:
    """A certificate in the making."""

    def __init__(self, name: str) -> None:
        self.certificate = Certificate(name)
        self.reached: set[str] = set()
        """The branches whose results have been compared."""

    def fault(self, message: str) -> None:
        self.certificate = replace(self.certificate, faults=(*self.certificate.faults, message))

    def compare(
        self,
        where: str,
        got: Sequence[Number],
        want: Sequence[Exact],
        movement: Callable[[], Sequence[Number]] | None = None,
    ) -> None:
        """Score a call's results. ``movement`` says how far one rounding may move each."""
        misses = [abs(mpmath.mpmathify(x) - y.value) for x, y in zip(got, want, strict=True)]
        error = _worst(misses, [exact.size for exact in want])
        if movement and max(self.certificate.error, _SLIGHT) < error < mpmath.inf:
            excused = (_ROUNDINGS * moved / TOLERANCE for moved in movement())
            error = _worst(misses, [max(y.size, z) for y, z in zip(want, excused, strict=True)])
        if not all(map(mpmath.isfinite, misses)):
            where += ", which gives NaN or infinity"
        self.certificate = replace(self.certificate, compared=self.certificate.compared + len(got))
        if error > self.certificate.error or not self.certificate.where:
            self.certificate = replace(self.certificate, error=error, where=where)


def _worst(misses: list[Number], sizes: list[Number]) -> float:
    """The largest quotient. NaN counts as infinite, as it would slip through any comparison."""
    pairs = [(miss, size) for miss, size in zip(misses, sizes, strict=True) if miss != 0]
    if not all(mpmath.isfinite(miss) and size for miss, size in pairs):
        return float("inf")
    return float(max((miss / size for miss, size in pairs), default=0))


def brought(library: str) -> Any:
    """NumPy or numba. Deriving needs neither, but kernels that have been loaded bring both."""
    return importlib.import_module(library)
