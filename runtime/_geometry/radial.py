"""The inside of a rod: its frame, and steps through uniform shells and a solid core.

The state is θ and φ = r λ ∂θ/∂r, and a point's squared wavenumber is its squared order m².
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from .._model import Back, Material, Slab, nudged_material, parameters_of
from .._numerics.arrays import Complexes, Floats
from .._profiles import Diffusivities
from .._transfer import Frame, Points, State, Step

AXIS = 1e-7
"""A radius, over the rod's, inside which nothing is felt."""
_OCTAVES = 0.5 ** np.arange(1, 25)  # Down to that.


class Radial(Frame):
    """The space inside a radius, with depths that run towards the axis."""

    flat = False

    def __init__(self, radius: float, axis: float) -> None:
        super().__init__(sideways=True)
        self.face, self.deepest, self._axis = radius, radius - axis, axis

    def behind(self, depth: float) -> Radial:
        return Radial(max(self.face - depth, self._axis), self._axis)

    def uniform(
        self, thickness: float, conductivity: float, heat_capacity: float, in_plane: float
    ) -> tuple[Step, ...]:
        span = -math.log1p(-min(thickness, self.deepest) / self.face)
        return (_Shell(conductivity, heat_capacity, in_plane, self.face, span),) if span else ()

    def area(self, z: Floats) -> Floats:
        return self.face - z

    def bypass(self, z: Floats) -> Floats:
        return 1 / (self.face - z)

    def marks(self) -> Floats:
        return self.face * (1 - _OCTAVES)


class _Bessel(Step):
    """A uniform material inside a radius. Its numbers begin with those four."""

    cost = 10

    def __init__(self, *numbers: float) -> None:
        self._numbers = numbers
        self.conductivity, self.heat_capacity, self.in_plane, self.radius = numbers[:4]

    @property
    def numbers(self) -> tuple[float, ...]:
        return self._numbers

    def with_numbers(self, numbers: Floats) -> Step:
        return type(self)(*numbers.tolist())

    def order_and_argument(self, points: Points) -> tuple[Floats, Complexes]:
        order = np.sqrt(self.in_plane / self.conductivity * np.asarray(points.squares))
        return order, self.radius * np.sqrt(points.p * (self.heat_capacity / self.conductivity))


class _Shell(_Bessel):
    """Its last number is ln(outer radius/inner radius)."""

    def carry(self, points: Points, state: State) -> None:
        from ..generated import shell  # noqa: PLC0415 (numba is slow to import)

        (order, z), inner = self.order_and_argument(points), math.exp(-self.numbers[-1])
        shell.advance(order, z, inner, self.conductivity, state.theta, state.phi, state.scale)


class _Solid(_Bessel):
    """All the way to the axis."""

    def carry(self, points: Points, state: State) -> None:
        from ..generated import shell  # noqa: PLC0415 (numba is slow to import)

        admittance = self.conductivity * shell.core(*self.order_and_argument(points))
        np.add(state.phi, admittance * state.theta, out=state.phi)


@dataclass(frozen=True)
class Core(Back):
    """A solid core, as the back of a rod."""

    material: Material

    def _steps_(self, frame: Frame) -> tuple[Step, ...]:
        own = self.material
        return (_Solid(own.conductivity, own.heat_capacity, own.in_plane_conductivity, frame.face),)

    def _cut_(self, frame: Frame, depths: list[float]) -> list[tuple[Step, ...]]:
        shells = Slab(depths[-1], self.material)._cut_(frame, depths[:-1])
        return [*shells, self._steps_(frame.behind(depths[-1]))]

    def _parameters_(self) -> dict[str, float]:
        return parameters_of(self.material)

    def _nudged_(self, name: str, share: float) -> tuple[float, Core]:
        value, material = nudged_material(self.material, name, share)
        return value, Core(material)

    def _diffusivities_(self) -> Diffusivities:
        return Slab(1.0, self.material)._diffusivities_()
