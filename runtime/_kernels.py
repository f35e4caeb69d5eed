"""Find a family's generated kernels. Nothing is imported, or compiled, before it is used."""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Mapping
from functools import cache
from types import ModuleType
from typing import Any

import numpy as np

from ._numerics import checks
from ._numerics.arrays import Floats

_PACKAGE = "profidt.generated"
_NOT_FAMILIES = {"shell", "maxwell", "uniform"}
FORMS = ("T", "flux")
Shape = tuple[float, ...]


class Kernels:
    """A family's module, in a handle that can be pickled."""

    def __init__(self, module: ModuleType) -> None:
        self.module = module
        self.name: str = module.NAME
        self.domains: dict[str, str] = module.SHAPE

    def __reduce__(self) -> tuple[Any, ...]:
        if type(self.module) is ModuleType:
            return _imported, (self.module.__name__,)
        return kernels_of, (self.module,)  # Those from a folder pickle themselves.

    def __repr__(self) -> str:
        built_in = self.module.__package__ == _PACKAGE
        return repr(self.name) if built_in else f"<kernels of {self.name}>"

    def shape(self, given: Mapping[str, object]) -> Shape:
        """The shape parameters, checked and in order."""
        if given.keys() != self.domains.keys():
            takes = " and ".join(self.domains) or "no shape parameter"
            for name in sorted(given.keys() - self.domains.keys()):
                known = [*self.domains, "form", "conductivity", "heat_capacity", "diffusivity"]
                hint = checks.suggestion(name, known)
                raise TypeError(f"unknown argument {name!r}: {self.name} takes {takes}{hint}")
            missing = next(name for name in self.domains if name not in given)
            raise TypeError(f"{missing} is missing: {self.name} takes {takes}")
        return tuple(
            [
                (checks.positive if domain == "positive" else checks.finite)(name, given[name])
                for name, domain in self.domains.items()
            ]
        )

    def rows(self, ends: tuple[float, float, float, float], flux: bool, shape: Shape) -> Floats:
        """The table of a layer, from ξ and b at its front, then at its rear."""
        rows, problem = self.module.pieces(*ends, flux, shape)
        if problem:
            front, b0, rear, b1 = ends
            values = {"b0": b0, "b1": b1, "xi": rear - front}
            values |= dict(zip(self.domains, shape, strict=True))
            given = ", ".join(f"{name}={value:g}" for name, value in values.items())
            raise ValueError(f"{self.name} with {given}: {self.module.MESSAGES[problem]}")
        return np.asarray(rows)

    def summaries(self, flux: bool, b1: Floats | float, *shape: Floats | float) -> Floats:
        """For layers with b0 = xi = 1: (ln b)' and V at both ends, ∫dξ/b, ∫b dξ, and A₁ - D₁.

        Those are rows, with a column a layer. It is NaN where there is no such layer.
        """
        layers = np.ones((np.broadcast(b1, *shape).size, 3 + len(shape)))
        for column, values in zip((1, *range(3, layers.shape[1])), (b1, *shape), strict=True):
            layers[:, column] = values
        return np.asarray(self.module.summaries(layers, flux).T)


def families() -> list[str]:
    """The names of the built-in families."""
    modules = pkgutil.iter_modules(importlib.import_module(_PACKAGE).__path__)
    return sorted({m.name for m in modules if not m.name.startswith("_")} - _NOT_FAMILIES)


def kernels_of(family: object) -> Kernels:
    if isinstance(family, str | ModuleType):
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
