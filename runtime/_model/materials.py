"""Uniform materials."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from .._numerics import checks
from .._numerics.arrays import Floats
from .._numerics.values import Value
from .._profiles import Diffusivities

_Values = TypeVar("_Values", float, Floats)
# Each property as conductivity**i * heat_capacity**j.
_POWERS = {
    "conductivity": (1, 0),
    "heat_capacity": (0, 1),
    "diffusivity": (1, -1),
    "effusivity": (0.5, 0.5),
}
_KEYWORDS = (*_POWERS, "in_plane_conductivity")

PROPERTY_RANGE = (1e-50, 1e50)
"""Of any two properties, so that the others are floats too."""


class Properties(NamedTuple):
    """The thermal properties at some depths."""

    conductivity: Floats
    heat_capacity: Floats
    diffusivity: Floats
    effusivity: Floats


def two_given(**properties: object) -> dict[str, object]:
    """Those that are not None, of which there must be two."""
    given = {name: value for name, value in properties.items() if value is not None}
    if len(given) != 2:
        got = " and ".join(given) or "none"
        raise TypeError(f"give exactly two of {', '.join(_POWERS)}; got {got}")
    return given


def conductivity_and_capacity(two: Mapping[str, _Values]) -> tuple[_Values, _Values]:
    """From any two properties by name. In logarithms, that is a linear system of order two."""
    (first, x), (second, y) = two.items()
    (a, b), (c, d) = _POWERS[first], _POWERS[second]
    det = a * d - b * c
    return x ** (d / det) * y ** (-b / det), x ** (-c / det) * y ** (a / det)


@dataclass(frozen=True, init=False, repr=False)
class Material(Value):
    """A uniform material, from any two of its four properties.

    Parameters
    ----------
    conductivity : float, optional
        In W/mK, across the layers.
    heat_capacity : float, optional
        Per volume, in J/m³K.
    diffusivity : float, optional
        In m²/s.
    effusivity : float, optional
        In W s^½/m²K.
    in_plane_conductivity : float, optional
        In W/mK, along the layers. It matters under a spot and round a rod, and defaults to
        ``conductivity``.

    Examples
    --------
    >>> steel = pf.Material(conductivity=50, heat_capacity=4e6)
    >>> steel.diffusivity
    1.25e-05
    """

    conductivity: float
    heat_capacity: float
    in_plane_conductivity: float

    def __init__(
        self,
        *,
        conductivity: float | None = None,
        heat_capacity: float | None = None,
        diffusivity: float | None = None,
        effusivity: float | None = None,
        in_plane_conductivity: float | None = None,
    ) -> None:
        given = two_given(
            conductivity=conductivity,
            heat_capacity=heat_capacity,
            diffusivity=diffusivity,
            effusivity=effusivity,
        )
        two = {name: checks.positive(name, value) for name, value in given.items()}
        for name, value in two.items():
            checks.within(name, value, *PROPERTY_RANGE)
        k, c = conductivity_and_capacity(two)
        in_plane = k if in_plane_conductivity is None else in_plane_conductivity
        in_plane = checks.positive("in_plane_conductivity", in_plane)
        self._assign(conductivity=k, heat_capacity=c, in_plane_conductivity=in_plane)

    @property
    def diffusivity(self) -> float:
        """In m²/s."""
        return self.conductivity / self.heat_capacity

    @property
    def effusivity(self) -> float:
        """In W s^½/m²K."""
        return math.sqrt(self.conductivity * self.heat_capacity)

    def __repr__(self) -> str:
        text = f"conductivity={self.conductivity!r}, heat_capacity={self.heat_capacity!r}"
        if self.in_plane_conductivity != self.conductivity:
            text += f", in_plane_conductivity={self.in_plane_conductivity!r}"
        return f"Material({text})"


def diffusivities(material: Material) -> Diffusivities:
    return [(material.diffusivity, material.in_plane_conductivity / material.heat_capacity)]


def material_from(material: object, properties: Mapping[str, float]) -> Material:
    """The material that an argument names, or that the keyword arguments describe."""
    for name in properties:
        if name not in _KEYWORDS:
            raise TypeError(f"a property must be one of {checks.listing(name, _KEYWORDS)}")
    if material is None:
        return Material(**properties)
    if properties:
        raise TypeError(f"give a material or properties, not both; got {' and '.join(properties)}")
    return checks.instance("material", material, Material, "a Material")
