"""What every part of a multilayer can do, and the two simplest parts."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._kernels import kernels_of
from ._materials import Material, Properties, material_from
from ._numerics import checks
from ._numerics.arrays import Complexes, Floats
from ._steps import Run, Step, scaled_matrix

NO_DEPTH = (
    "is given in ξ alone, so it has no depth; give it a heat_capacity, a conductivity or a "
    "diffusivity"
)


class Medium:
    """Anything with a transfer matrix: [θ, φ] at its front is M [θ, φ] at its rear."""

    _steps: tuple[Step, ...]
    thickness: Any

    def matrix(self, p: ArrayLike) -> Complexes:
        """[[A, B], [C, D]] at each Laplace variable p, with the shape p.shape + (2, 2)."""
        scaled, exponent = self.scaled_matrix(p)
        with np.errstate(over="ignore", invalid="ignore"):
            half = np.exp(exponent / 2)[..., None, None]
            matrix: Complexes = scaled * half * half
        if not np.isfinite(matrix).all():
            raise OverflowError(
                f"the matrix grows as exp({exponent.max():.4g}) at this p, which overflows; use "
                "scaled_matrix(p). Temperatures are not affected"
            )
        return matrix

    def scaled_matrix(self, p: ArrayLike) -> tuple[Complexes, Floats]:
        """(m, e) such that the matrix is m exp(e), with e real. Neither overflows."""
        points = checks.complex_array("p", p)
        entries, exponent = scaled_matrix(self._steps, points.ravel())
        matrix = np.moveaxis(entries, -1, 0).reshape(*points.shape, 2, 2)
        return matrix, exponent.reshape(points.shape)[()]

    def properties(self, z: ArrayLike) -> Properties:
        """Conductivity, heat capacity, diffusivity and effusivity at depths below the front."""
        if self.thickness is None:
            raise ValueError(f"this {type(self).__name__}, or a layer of it, {NO_DEPTH}")
        if self.thickness == 0:
            raise ValueError(f"this {type(self).__name__} has no thickness, so no properties")
        depths = checks.inside("z", z, self.thickness, f"the {type(self).__name__}")
        k, c = (values.reshape(depths.shape) for values in self._properties(depths.ravel()))
        return Properties(k[()], c[()], k / c, np.sqrt(k * c))

    def _properties(self, z: Floats) -> tuple[Floats, Floats]:
        """Conductivity and heat capacity."""
        raise NotImplementedError


class Element(Medium):
    """A part of a stack."""

    def _parts(self, depths: list[float]) -> list[tuple[Step, ...]]:
        """The steps before, between and behind some sorted depths inside the element."""
        raise NotImplementedError


@dataclass(frozen=True)
class Contact(Element):
    """A thermal contact resistance, in m²K/W."""

    resistance: float
    thickness = 0.0

    def __post_init__(self) -> None:
        resistance = checks.non_negative("resistance", self.resistance)
        vars(self).update(resistance=resistance, _steps=(resistance,))


@dataclass(frozen=True, init=False)
class Slab(Element):
    """A uniform layer, of a Material or of the properties that describe one."""

    thickness: float
    material: Material

    def __init__(
        self, thickness: float, material: Material | None = None, **properties: float
    ) -> None:
        thickness = checks.positive("thickness", thickness)
        vars(self).update(thickness=thickness, material=material_from(material, properties))
        vars(self).update(_steps=self._part(thickness))

    def _part(self, thickness: float) -> tuple[Step, ...]:
        xi = thickness / math.sqrt(self.material.diffusivity)
        return (uniform(self.material.effusivity, xi),)

    def _parts(self, depths: list[float]) -> list[tuple[Step, ...]]:
        return [self._part(b - a) for a, b in pairwise([0.0, *depths, self.thickness])]

    def _properties(self, z: Floats) -> tuple[Floats, Floats]:
        material = self.material
        return np.full_like(z, material.conductivity), np.full_like(z, material.heat_capacity)


def uniform(effusivity: float, xi: float) -> Run:
    """A uniform layer is the linear one with equal ends."""
    kernels = kernels_of("linear")
    return Run(kernels, kernels.rows((0.0, effusivity, xi, effusivity), False, ()))
