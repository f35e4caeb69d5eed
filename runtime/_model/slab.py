"""A uniform layer."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from .._numerics import checks
from .._numerics.arrays import Floats
from .._numerics.batches import Batchable
from .._profiles import Diffusivities
from .._transfer import Frame, Step
from .materials import (
    Material,
    diffusivities,
    material_from,
    nudged,
    nudged_material,
    parameters_of,
)
from .parts import Element


@dataclass(frozen=True, init=False, eq=False)
class Slab(Element, Batchable):
    """A uniform layer.

    Parameters
    ----------
    thickness : float or array_like
        In m.
    material : Material, optional
        What it is made of.
    **properties : float or array_like
        Or else the arguments of a ``Material``.

    Examples
    --------
    >>> paint = pf.Slab(40e-6, conductivity=0.3, heat_capacity=2e6)
    >>> paint.material.diffusivity
    1.5e-07
    """

    thickness: Any
    material: Material
    _takes_arrays_ = True

    def __init__(self, thickness: Any, material: Material | None = None, **properties: Any) -> None:
        thickness = checks.each(checks.positive, "thickness", thickness)
        self._assign_numbers(thickness=thickness, material=material_from(material, properties))

    def _steps_(self, frame: Frame) -> tuple[Step, ...]:
        return self._part(frame, self.thickness)

    def _cut_(self, frame: Frame, depths: list[float]) -> list[tuple[Step, ...]]:
        ends = pairwise([0.0, *depths, self.thickness])
        return [self._part(frame.behind(front), rear - front) for front, rear in ends]

    def _part(self, frame: Frame, thickness: float) -> tuple[Step, ...]:
        own = self.material
        return frame.uniform(
            thickness, own.conductivity, own.heat_capacity, own.in_plane_conductivity
        )

    def _parameters_(self) -> dict[str, float]:
        return {
            "thickness": self.thickness,
            "conductivity": self.material.conductivity,
            "heat_capacity": self.material.heat_capacity,
        }

    def _parameters_in_metres_(self, frame: Frame) -> dict[str, float]:
        return self._parameters_() | (parameters_of(self.material) if frame.sideways else {})

    def _nudged_(self, name: str, share: float) -> tuple[float, Slab]:
        if name == "thickness":
            return (value := nudged(self.thickness, share)), Slab(value, self.material)
        value, material = nudged_material(self.material, name, share)
        return value, Slab(self.thickness, material)

    def _changes_(self) -> Floats:
        """Of the resistance d/k, the capacity c d and the conductance, which no plane wave sees."""
        d, k, c = self.thickness, self.material.conductivity, self.material.heat_capacity
        return np.array([[1 / k, c, 0], [-d / k**2, 0, 0], [0, d, 0]])

    def _diffusivities_(self) -> Diffusivities:
        return diffusivities(self.material)

    def _properties_(self, z: Floats) -> tuple[Floats, Floats]:
        own = self.material
        return np.full_like(z, own.conductivity), np.full_like(z, own.heat_capacity)
