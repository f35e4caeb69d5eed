"""The kernel contract: the one place where Python calls a family's generated module.

Nothing is imported, or compiled, before it is used. A layer is a *table* with a row for each of its
exact pieces. Tables of one family may be stacked, but only the kernels read inside them.
"""

from __future__ import annotations

import importlib
import pkgutil
import unicodedata
from collections.abc import Mapping
from functools import cache
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np

from .._numerics import checks
from .._numerics.arrays import Complexes, Floats
from .steps import State, too_large

FORMS = ("T", "flux")
Shape = tuple[float, ...]
"""The values of a family's shape parameters, in the family's order."""

_PACKAGE = "profidt.generated"
_OTHER_KEYWORDS = ("form", "conductivity", "heat_capacity", "diffusivity")  # For suggestions.


class Samples(NamedTuple):
    """A layer's profile at some ξ, with its integrals from the front."""

    effusivity: Floats
    slope: Floats
    capacity: Floats
    """∫b dξ"""
    resistance: Floats
    """∫dξ/b"""


class Summaries(NamedTuple):
    """Of layers with b0 = xi = 1, an entry a layer. They are NaN where there is no such layer."""

    log_slopes: Floats
    """(ln b)', with a row for the front and one for the rear."""
    potentials: Floats
    """V, likewise."""
    resistance: Floats
    capacity: Floats


class Kernels:
    """A family's module, in a handle that can be pickled."""

    def __init__(self, module: ModuleType) -> None:
        self._module = module
        self.name: str = module.NAME
        self.domains: dict[str, str] = module.SHAPE
        """The shape parameters in order, each "positive" or "real"."""
        self._checks = [
            (name, checks.positive if domain == "positive" else checks.finite)
            for name, domain in self.domains.items()
        ]

    def __reduce__(self) -> tuple[Any, ...]:
        if type(self._module) is ModuleType:
            return _imported, (self._module.__name__,)
        return kernels_of, (self._module,)  # Those from a folder pickle themselves.

    def __repr__(self) -> str:
        built_in = self._module.__package__ == _PACKAGE
        return repr(self.name) if built_in else f"<kernels of {self.name}>"

    def shape(self, given: Mapping[str, object]) -> Shape:
        """The shape parameters, checked and in order."""
        if given.keys() != self.domains.keys():
            # Python folds a typed keyword, as the micro sign into mu, but not the key of a dict.
            folded = {unicodedata.normalize("NFKC", name): given[name] for name in given}
            if len(folded) < len(given) or folded.keys() != self.domains.keys():
                raise TypeError(self._wrong_names(given))
            given = folded
        shape: Shape = ()
        for name, check in self._checks:
            shape += (check(name, given[name]),)
        return shape

    def _wrong_names(self, given: Mapping[str, object]) -> str:
        takes = f"{self.name} takes {' and '.join(self.domains) or 'no shape parameter'}"
        if unknown := sorted(given.keys() - self.domains.keys()):
            hint = checks.suggestion(unknown[0], [*self.domains, *_OTHER_KEYWORDS])
            return f"unknown argument {unknown[0]!r}: {takes}{hint}"
        missing = next(name for name in self.domains if name not in given)
        return f"{missing} is missing: {takes}"

    def table(
        self, front: float, b0: float, rear: float, b1: float, flux: bool, shape: Shape
    ) -> Floats:
        """The table of the layer from ξ = front to ξ = rear, with b0 and b1 there."""
        found: tuple[Floats, int] = self._module.pieces(front, b0, rear, b1, flux, shape)
        table, problem = found
        if problem:
            values = {"b0": b0, "b1": b1, "xi": rear - front}
            values |= dict(zip(self.domains, shape, strict=True))
            given = ", ".join(f"{name}={value:g}" for name, value in values.items())
            raise ValueError(f"{self.name} with {given}: {self._module.MESSAGES[problem]}")
        return table

    def advance(self, table: Floats, p: Complexes, state: State) -> None:
        """Carry the state, in place, from behind the table's last row to before its first."""
        if not self._module.advance(table, p, *state):
            raise too_large(p)

    def changes(self, b0: float, b1: float, xi: float, flux: bool, shape: Shape) -> Floats:
        """The derivatives of a layer's table along b0, b1, xi and each shape parameter."""
        return np.asarray(self._module.changes(b0, b1, xi, flux, shape))

    def vary(self, table: Floats, changes: Floats, p: Complexes, state: State) -> None:
        """As ``advance`` for the state's first row. The others gain its changes, a row each."""
        self._module.vary(table, changes, p, *state)

    def sample(self, table: Floats, shape: Shape, xi: Floats) -> Samples:
        return Samples(*self._module.sample(table, shape, xi))

    def summaries(self, flux: bool, b1: Floats | float, *shape: Floats | float) -> Summaries:
        """Of the unit layers with these rear values and shapes, which broadcast."""
        layers = np.ones((np.broadcast(b1, *shape).size, 3 + len(shape)))  # b0, b1, xi, shape
        layers[:, 1] = b1
        for column, values in enumerate(shape, start=3):
            layers[:, column] = values
        rows = self._module.summaries(layers, flux).T
        return Summaries(rows[0:2], rows[2:4], rows[4], rows[5])

    def half_space(self, p: Complexes, b0: float, flux: bool, shape: Shape, state: State) -> None:
        """Replace the state by that at the surface of the family's bounded profile."""
        self._module.half_space(p, b0, flux, shape, state.theta, state.phi)


def families() -> list[str]:
    """The names of the built-in families.

    Returns
    -------
    list of str
        In alphabetical order. ``Layer`` takes any of them.

    Examples
    --------
    >>> "sech" in pf.families()
    True
    """
    package = importlib.import_module(_PACKAGE)
    modules = pkgutil.iter_modules(package.__path__)
    return sorted({m.name for m in modules if not m.name.startswith("_")} - package.NOT_FAMILIES)


def kernels_of(family: object) -> Kernels:
    """The kernels of a built-in family's name, or of a generated module."""
    if isinstance(family, (str, ModuleType)):
        return _found(family)
    if isinstance(family, Kernels):
        return family
    raise TypeError(f"family must be a name, or kernels from profidt.derive.build, got {family!r}")


@cache
def _found(family: str | ModuleType) -> Kernels:
    if isinstance(family, str):
        return _imported(f"{_PACKAGE}.{checks.one_of('family', family, families())}")
    if not hasattr(family, "SHAPE"):
        raise TypeError(f"family must be kernels from profidt.derive.build, got {family!r}")
    return Kernels(family)


def _imported(module: str) -> Kernels:
    return _found(importlib.import_module(module))
