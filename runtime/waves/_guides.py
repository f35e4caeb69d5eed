"""Sound in ducts and layers, and signals on lossless lines. The time factor is exp(+iωt)."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from .._numerics import checks
from .._numerics.arrays import Floats
from .._numerics.values import Value
from .._profiles import Curve, Given, curve, kept
from ._chain import Repeat, Spectrum, chained, scattered
from ._media import FINEST, Transfer, of_graded, of_uniform


@dataclass(frozen=True)
class _Guide(Value):
    """A medium whose named properties are numbers, functions of position or tables."""

    thickness: float
    rtol: float = field(default=1e-6, kw_only=True)
    _PROPERTIES: ClassVar[tuple[str, ...]]

    def __post_init__(self) -> None:
        self._assign(thickness=checks.positive("thickness", self.thickness))
        self._assign(rtol=checks.within("rtol", self.rtol, FINEST, 1e-2))
        self._assign(**{n: kept(n, getattr(self, n), self.thickness) for n in self._PROPERTIES})

    def _curves(self) -> list[Curve]:
        return [curve(name, getattr(self, name), self.thickness) for name in self._PROPERTIES]

    @staticmethod
    def _medium(*values: Floats) -> tuple[Floats, Floats]:
        """The conductivity and heat capacity that give the same equation at p = -ω²."""
        raise NotImplementedError

    def _transfer_(self, omega: Floats, copies: int) -> Transfer:
        """Its matrix, with the tolerance shared between that many copies of it."""
        curves = self._curves()
        if any(each.opaque or len(each.knots) for each in curves):
            return of_graded(self.thickness, curves, self._medium, -(omega**2), self.rtol / copies)
        conductivity, capacity = self._medium(*(each.at(np.zeros(1)) for each in curves))
        return of_uniform(self.thickness, conductivity + 0j, capacity + 0j, omega)


@dataclass(frozen=True, kw_only=True)
class Duct(_Guide):
    """A fluid layer, or with an area a horn.

    Each property is a number, a function of the distance from its front in m, or a table.

    Parameters
    ----------
    thickness : float
        Its length, in m.
    rtol : float
        Bounds the error of its matrix, as a share of the largest entry.
    density : float, callable or table
        In kg/m³.
    speed : float, callable or table
        Of sound, in m/s.
    area : float, callable or table
        Of its section, in m².

    Examples
    --------
    >>> from profidt import waves
    >>> horn = waves.Duct(0.7, density=1.2, speed=340, area=lambda x: 1e-3 * np.exp(6 * x))
    >>> waves.acoustic_spectrum([horn], [20, 2000], source=408e3, load=6118).T.round(2)
    array([0.06, 1.  ])
    """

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
    """A lossless transmission line.

    Each property is a number, a function of the distance from its front in m, or a table.

    Parameters
    ----------
    thickness : float
        Its length, in m.
    rtol : float
        Bounds the error of its matrix, as a share of the largest entry.
    inductance : float, callable or table
        In H/m.
    capacitance : float, callable or table
        In F/m.

    Examples
    --------
    >>> from profidt import waves
    >>> taper = waves.Line(0.3, inductance=([0, 0.3], [250e-9, 500e-9]), capacitance=1e-10)
    >>> waves.line_spectrum([taper], [1e6, 1e10], source=50, load=70.7).R.round(3)
    array([0.029, 0.   ])
    """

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
    """Reflection and transmission of sound at normal incidence.

    Parameters
    ----------
    elements : list of Duct or Repeat
        From the source's side.
    f : array_like
        Frequencies, in Hz.
    source, load : array_like
        The impedances at both ends, density × speed / area, in Pa s/m³. The load may be complex.

    Returns
    -------
    Spectrum
        With r and t for the pressure.

    Examples
    --------
    >>> from profidt import waves
    >>> print(f"{waves.acoustic_spectrum([], 440, source=408, load=1.48e6).T:.4f}")  # Into water.
    0.0011
    """
    return _spectrum(elements, Duct, f, source, load)


def line_spectrum(
    elements: Iterable[Line | Repeat], f: ArrayLike, *, source: ArrayLike, load: ArrayLike
) -> Spectrum:
    """Reflection and transmission of a signal on a line.

    Parameters
    ----------
    elements : list of Line or Repeat
        From the source's side.
    f : array_like
        Frequencies, in Hz.
    source, load : array_like
        The impedances at both ends, in Ω. The load may be complex.

    Returns
    -------
    Spectrum
        With r and t for the voltage.

    Examples
    --------
    >>> from profidt import waves
    >>> quarter_wave = waves.Line(0.5, inductance=5e-7, capacitance=5e-11)
    >>> print(f"{waves.line_spectrum([quarter_wave], 1e8, source=50, load=200).T:.3f}")
    1.000
    """
    return _spectrum(elements, Line, f, source, load)


def _spectrum(
    elements: Iterable[object], kind: type[_Guide], f: ArrayLike, source: ArrayLike, load: ArrayLike
) -> Spectrum:
    frequencies, sources = checks.positive_array("f", f), checks.positive_array("source", source)
    loads = checks.complex_array("load", load)
    if (loads.real < 0).any():
        raise ValueError(f"load must be passive, with a real part ≥ 0; got {loads.real.min():g}")
    shape = checks.broadcast(f=frequencies, source=sources, load=loads)
    frequencies, sources = (np.broadcast_to(x, shape).ravel() for x in (frequencies, sources))
    omega, loads = 2 * math.pi * frequencies, np.broadcast_to(loads, shape).ravel()
    whole = chained(
        elements, kind, lambda guide, copies: guide._transfer_(omega, copies), len(omega)
    )
    return scattered(whole, 1j * omega, 1 / sources, np.array([loads, np.ones_like(loads)]), shape)
