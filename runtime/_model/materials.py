"""Uniform materials."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .._numerics import checks
from .._numerics.arrays import Floats
from .._numerics.batches import Batchable, common_shape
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


def _in_range(name: str, value: object) -> float:
    if type(value) is float and PROPERTY_RANGE[0] < value < PROPERTY_RANGE[1]:
        return value
    return checks.within(name, checks.positive(name, value), *PROPERTY_RANGE)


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


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Material(Batchable):
    """A uniform material, from any two of its four properties.

    Parameters
    ----------
    conductivity : float or array_like, optional
        In W/mK, across the layers.
    heat_capacity : float or array_like, optional
        Per volume, in J/m³K.
    diffusivity : float or array_like, optional
        In m²/s.
    effusivity : float or array_like, optional
        In W s^½/m²K.
    in_plane_conductivity : float or array_like, optional
        In W/mK, along the layers. It matters under a spot and round a rod, and defaults to
        ``conductivity``.

    Examples
    --------
    >>> steel = pf.Material(conductivity=50, heat_capacity=4e6)
    >>> steel.diffusivity
    1.25e-05
    """

    conductivity: Any
    heat_capacity: Any
    in_plane_conductivity: Any

    def __init__(
        self,
        *,
        conductivity: Any = None,
        heat_capacity: Any = None,
        diffusivity: Any = None,
        effusivity: Any = None,
        in_plane_conductivity: Any = None,
    ) -> None:
        if diffusivity is effusivity is None and not (
            conductivity is None or heat_capacity is None
        ):
            k = checks.each(_in_range, "conductivity", conductivity)
            c = checks.each(_in_range, "heat_capacity", heat_capacity)
        else:
            given = two_given(
                conductivity=conductivity,
                heat_capacity=heat_capacity,
                diffusivity=diffusivity,
                effusivity=effusivity,
            )
            two = {name: checks.each(_in_range, name, value) for name, value in given.items()}
            common_shape(two)
            k, c = conductivity_and_capacity(two)
        in_plane = k
        if in_plane_conductivity is not None:
            in_plane = checks.each(checks.positive, "in_plane_conductivity", in_plane_conductivity)
        self._assign_numbers(conductivity=k, heat_capacity=c, in_plane_conductivity=in_plane)

    @property
    def diffusivity(self) -> Any:
        """In m²/s."""
        return self.conductivity / self.heat_capacity

    @property
    def effusivity(self) -> Any:
        """In W s^½/m²K."""
        product = self.conductivity * self.heat_capacity
        return math.sqrt(product) if type(product) is float else np.sqrt(product)

    def __repr__(self) -> str:
        text = f"conductivity={self.conductivity!r}, heat_capacity={self.heat_capacity!r}"
        if np.any(self.in_plane_conductivity != self.conductivity):
            text += f", in_plane_conductivity={self.in_plane_conductivity!r}"
        return f"Material({text})"


def diffusivities(material: Material) -> Diffusivities:
    return [(material.diffusivity, material.in_plane_conductivity / material.heat_capacity)]


def nudged(value: float, share: float) -> float:
    return value + share * (abs(value) or 1.0)


def parameters_of(material: Material) -> dict[str, float]:
    """Where heat spreads sideways. An isotropic material has one conductivity."""
    found = {"conductivity": material.conductivity, "heat_capacity": material.heat_capacity}
    if material.in_plane_conductivity != material.conductivity:
        found["in_plane_conductivity"] = material.in_plane_conductivity
    return found


def nudged_material(material: Material, name: str, share: float) -> tuple[float, Material]:
    given = parameters_of(material)
    given[name] = nudged(given[name], share)
    return given[name], Material(**given)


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
