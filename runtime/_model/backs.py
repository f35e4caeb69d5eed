"""The usual boundaries behind a sample."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._numerics import checks
from .._numerics.arrays import Floats
from .._numerics.batches import Batchable
from .._numerics.values import Value
from .._profiles import Diffusivities
from .._transfer import Frame, Grounded, Loss, Step, Substrate
from .materials import (
    Material,
    diffusivities,
    material_from,
    nudged,
    nudged_material,
    parameters_of,
)
from .parts import Back


def no_diffusivity(back: Back) -> ValueError:
    return ValueError(
        f"{back!r} has an effusivity but no diffusivity, which a finite spot needs; use a "
        "HalfSpace of two properties, under a Graded if it varies"
    )


@dataclass(frozen=True)
class Adiabatic(Back, Value):
    """No heat crosses the rear.

    Examples
    --------
    >>> plate = pf.Stack([pf.Slab(1e-3, conductivity=1, heat_capacity=1e6)], pf.Adiabatic())
    >>> print(f"{plate.transient(100.0):.3g} K")  # Long after 1 J/m² has spread through it.
    0.001 K
    """

    _fits_a_bore_ = True

    def _steps_(self, frame: Frame) -> tuple[Step, ...]:
        return ()


@dataclass(frozen=True)
class Isothermal(Back, Value):
    """The rear stays at the ambient temperature.

    Examples
    --------
    >>> wall = pf.Stack([pf.Slab(0.2, conductivity=2, heat_capacity=2e6)], pf.Isothermal())
    >>> float(wall.periodic(0).real)  # Its resistance, in m²K/W.
    0.1
    """

    _fits_a_bore_ = True

    def _steps_(self, frame: Frame) -> tuple[Step, ...]:
        return (Grounded(),)


@dataclass(frozen=True, eq=False)
class Convective(Back, Batchable):
    """The rear loses h θ to a fluid at the ambient temperature.

    Parameters
    ----------
    h : float or array_like
        The heat transfer coefficient, in W/m²K.

    Examples
    --------
    >>> float(pf.Stack([], pf.Convective(25)).periodic(0).real)
    0.04
    """

    h: Any
    _fits_a_bore_ = _takes_arrays_ = True

    def __post_init__(self) -> None:
        self._assign_numbers(h=checks.each(checks.non_negative, "h", self.h))

    def _steps_(self, frame: Frame) -> tuple[Step, ...]:
        return (Loss(self.h * frame.face),)

    def _parameters_(self) -> dict[str, float]:
        return {"h": self.h}

    def _changes_(self) -> Floats:
        return np.eye(1)


@dataclass(frozen=True, init=False, repr=False, eq=False)
class HalfSpace(Back, Batchable):
    """A uniform substrate, too thick for heat to cross.

    Parameters
    ----------
    material : Material, optional
        What it is made of.
    **properties : float or array_like
        Or else the arguments of a ``Material``. Without a spot, the ``effusivity`` alone will do,
        in W s^½/m²K.

    Examples
    --------
    >>> surface = pf.Stack([], pf.HalfSpace(effusivity=1000))
    >>> print(f"{np.angle(surface.periodic(1.0), deg=True):.1f}°")
    -45.0°
    """

    effusivity: Any
    material: Material | None
    _takes_arrays_ = True

    def __init__(self, material: Material | None = None, **properties: Any) -> None:
        if material is None and properties.keys() == {"effusivity"}:
            effusivity = checks.each(checks.positive, "effusivity", properties["effusivity"])
        else:
            material = material_from(material, properties)
            effusivity = material.effusivity
        self._assign_numbers(effusivity=effusivity, material=material)

    def _arguments(self) -> dict[str, Any]:
        return {"material": self.material} if self.material else {"effusivity": self.effusivity}

    def _steps_(self, frame: Frame) -> tuple[Step, ...]:
        if not frame.sideways:
            return (Substrate(self.effusivity),)
        if self.material is None:
            raise no_diffusivity(self)
        spread = self.material.in_plane_conductivity / self.material.heat_capacity
        return (Substrate(self.effusivity, spread),)

    def _parameters_(self) -> dict[str, float]:
        return {"effusivity": self.effusivity}

    def _changes_(self) -> Floats:
        return np.eye(1, 2)

    def _parameters_in_metres_(self, frame: Frame) -> dict[str, float]:
        if frame.sideways and self.material:
            return parameters_of(self.material)
        return self._parameters_()

    def _nudged_(self, name: str, share: float) -> tuple[float, HalfSpace]:
        if name == "effusivity" or self.material is None:
            return (value := nudged(self.effusivity, share)), HalfSpace(effusivity=value)
        value, material = nudged_material(self.material, name, share)
        return value, HalfSpace(material)

    def _diffusivities_(self) -> Diffusivities:
        return diffusivities(self.material) if self.material else []

    def __repr__(self) -> str:
        return f"HalfSpace({self.material or f'effusivity={self.effusivity!r}'})"
