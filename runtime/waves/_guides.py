"""Sound in ducts and layers, and signals on lossless lines. The time factor is exp(+iωt)."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from .._curves import Curve, Given, curve, kept
from .._numerics import checks
from .._numerics.arrays import Floats
from ._chain import Repeat, Spectrum, chained, scattered
from ._media import FINEST, Transfer, of_graded, of_uniform


@dataclass(frozen=True)
class _Guide:
    thickness: float
    rtol: float = field(default=1e-6, kw_only=True)
    _PROPERTIES: ClassVar[tuple[str, ...]]

    def __post_init__(self) -> None:
        vars(self).update(thickness=checks.positive("thickness", self.thickness))
        vars(self).update(rtol=checks.within("rtol", self.rtol, FINEST, 1e-2))
        vars(self).update({n: kept(n, getattr(self, n), self.thickness) for n in self._PROPERTIES})

    def _curves(self) -> list[Curve]:
        return [curve(name, getattr(self, name), self.thickness) for name in self._PROPERTIES]

    @staticmethod
    def _medium(*values: Floats) -> tuple[Floats, Floats]:
        """The conductivity and heat capacity that give the same equation at p = -ω²."""
        raise NotImplementedError

    def _transfer(self, omega: Floats, copies: int) -> Transfer:
        curves = self._curves()
        if any(each.opaque or len(each.knots) for each in curves):
            return of_graded(self.thickness, curves, self._medium, -(omega**2), self.rtol / copies)
        conductivity, capacity = self._medium(*(each.at(np.zeros(1)) for each in curves))
        return of_uniform(self.thickness, conductivity + 0j, capacity + 0j, omega)


@dataclass(frozen=True, kw_only=True)
class Duct(_Guide):
    """A fluid layer, or with an area a horn. Each property is a number, a function or a table."""

    density: Given
    speed: Given
    area: Given = 1.0
    _PROPERTIES = ("density", "speed", "area")

    @staticmethod
    def _medium(*values: Floats) -> tuple[Floats, Floats]:
        density, speed, area = values
        return area / density, area / (density * speed**2)


@dataclass(frozen=True, kw_only=True)
class Line(_Guide):
    """A lossless line. Each property is per metre, and a number, a function or a table."""

    inductance: Given
    capacitance: Given
    _PROPERTIES = ("inductance", "capacitance")

    @staticmethod
    def _medium(*values: Floats) -> tuple[Floats, Floats]:
        inductance, capacitance = values
        return 1 / inductance, capacitance


def acoustic_spectrum(
    elements: Iterable[Duct | Repeat], f: ArrayLike, *, source: ArrayLike, load: ArrayLike
) -> Spectrum:
    """Of the pressure at normal incidence, between impedances density × speed / area."""
    return _spectrum(elements, Duct, f, source, load)


def line_spectrum(
    elements: Iterable[Line | Repeat], f: ArrayLike, *, source: ArrayLike, load: ArrayLike
) -> Spectrum:
    """Of the voltage, between impedances in ohms."""
    return _spectrum(elements, Line, f, source, load)


def _spectrum(
    elements: Iterable[object], kind: type[_Guide], f: ArrayLike, source: ArrayLike, load: ArrayLike
) -> Spectrum:
    given = checks.positive_array("f", f), checks.positive_array("source", source)
    if ((loads := checks.complex_array("load", load)).real < 0).any():
        raise ValueError(f"load must be passive, with a real part ≥ 0; got {loads.real.min():g}")
    shape = checks.broadcast(f=given[0], source=given[1], load=loads)
    frequencies, sources = (np.broadcast_to(x, shape).ravel() for x in given)
    omega, loads = 2 * math.pi * frequencies, np.broadcast_to(loads, shape).ravel()
    whole = chained(
        elements, kind, lambda guide, copies: guide._transfer(omega, copies), len(omega)
    )
    return scattered(whole, 1j * omega, 1 / sources, np.array([loads, np.ones_like(loads)]), shape)
