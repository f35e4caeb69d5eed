"""Numerical inversion of the Laplace transform, for many times at once.

Both methods split the times into bands, each of which spans a fixed ratio, and need the transform
at a few dozen points a band. A transform has a row for each place. Order n inverts it over pⁿ,
which integrates the result n times.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev

from .arrays import Complexes, Floats, Indices


class Inversion(ABC):
    """A method's points p for some positive times, and the way back from values there."""

    ratio: float
    """Of the last time of a band to its first."""

    def __init__(self, times: Floats) -> None:
        position = np.log(times) / math.log(self.ratio)
        whole = np.floor(position)
        lowest = whole.min()
        band = (whole - lowest).astype(np.intp)
        used = np.bincount(band) > 0
        self.starts: Floats = self.ratio ** (lowest + np.flatnonzero(used))
        """The first time of each band that holds any."""
        self.band: Indices = (np.cumsum(used) - 1)[band]
        self.within: Floats = position - whole
        """How far each time lies into its band, from 0 to 1 on a logarithmic scale."""
        self.p = self._points()

    @abstractmethod
    def _points(self) -> Complexes:
        """A row of p for each band."""

    @abstractmethod
    def inverted(self, transform: Complexes, order: int, chosen: Indices) -> Floats:
        """The function at the chosen times, from its transform by place, band and point."""


# The hyperbola p = size (1 + sin(iu - angle)) for times from 1 to 10, with u up to the span. Angle
# and span are Weideman and Trefethen's optimum, at which the error falls as about exp(-nodes).
_DECADE, _NODES, _ANGLE, _SPAN = 10.0, 40, 1.0236, 3.3744
_PANELS, _TERMS = 8, 11  # Polynomials of ln t that stand for the result in a decade, to 1e-13.


@cache
def _hyperbola() -> tuple[Complexes, Complexes]:
    """Its nodes, and the matrix from values there to each panel's coefficients, highest first."""
    size = (4 * math.pi * _ANGLE - math.pi**2) * _NODES / (_SPAN * _DECADE)
    u = 1j * (np.arange(_NODES) + 0.5) * _SPAN / _NODES - _ANGLE
    nodes = size * (1 + np.sin(u))
    weights = size * np.cos(u) * _SPAN / (_NODES * math.pi)
    offsets = chebyshev.chebpts1(_TERMS) / 2  # From the middle of a panel, in panels.
    t = _DECADE ** ((np.arange(_PANELS) + 0.5 + offsets[:, None]) / _PANELS)
    terms = (weights * np.exp(t[..., None] * nodes)).reshape(_TERMS, -1)
    return nodes, np.linalg.solve(np.vander(offsets), terms).reshape(-1, _NODES)


class Contour(Inversion):
    """The trapezoidal rule on a hyperbola around the negative axis, where all singularities lie.

    One hyperbola serves a decade: Weideman and Trefethen, Math. Comp. 76, 1341 (2007), §4. The
    result is smooth in ln t, so it is kept as short polynomials, which are cheaper than the sum.
    """

    ratio = _DECADE

    def _points(self) -> Complexes:
        return _hyperbola()[0] / self.starts[:, None]

    def inverted(self, transform: Complexes, order: int, chosen: Indices) -> Floats:
        places = len(transform)
        scaled = transform / (self.starts[:, None] * self.p**order)
        by_band = (scaled @ _hyperbola()[1].T).real.reshape(places, -1, _TERMS, _PANELS)
        by_power = by_band.transpose(2, 0, 1, 3).reshape(_TERMS, places, -1)
        offset = self.within[chosen] * _PANELS
        panel = np.minimum(offset.astype(np.intp), _PANELS - 1)
        offset -= panel + 0.5
        panel += self.band[chosen] * _PANELS
        total = np.zeros((places, len(offset)))
        for coefficients in by_power:  # Horner's rule.
            total *= offset
            total += coefficients.take(panel, axis=1)
        return total


_FOURIER_TERMS = 41
_HALF_PERIOD = 4.0  # In first times of the band, so twice its last.
_DAMPING = -math.log(1e-14) / 2  # Over a half period. Later periods then leak in at 1e-14.


class DeHoog(Inversion):
    """A Fourier series on a vertical line, summed as a continued fraction.

    de Hoog, Knight and Stokes, SIAM J. Sci. Stat. Comput. 3, 357 (1982).
    """

    ratio = 2.0

    def _points(self) -> Complexes:
        line = np.asarray(_DAMPING + 1j * math.pi * np.arange(_FOURIER_TERMS), np.complex128)
        return line / (_HALF_PERIOD * self.starts[:, None])

    def inverted(self, transform: Complexes, order: int, chosen: Indices) -> Floats:
        scaled = transform / (_HALF_PERIOD * self.starts[:, None] * self.p**order)
        series = np.moveaxis(scaled, -1, 0)
        series[0] /= 2
        first, *rest = _continued_fraction(series)
        band = self.band[chosen]
        half_periods = self.ratio ** self.within[chosen] / _HALF_PERIOD
        z, tail = np.exp(1j * math.pi * half_periods), 0j
        for coefficient in reversed(rest):
            tail = coefficient[:, band] * z / (1 + tail)
        return np.asarray(np.exp(_DAMPING * half_periods) * (first[:, band] / (1 + tail)).real)


def _continued_fraction(series: Complexes) -> Complexes:
    """The quotient-difference algorithm. Where it breaks down, the fraction has ended."""
    with np.errstate(all="ignore"):
        terms, quotients = [series[0]], series[1:] / series[:-1]
        differences = np.zeros_like(quotients)
        while len(quotients):
            differences = quotients[1:] - quotients[:-1] + differences[1 : len(quotients)]
            terms += [-quotients[0], -differences[0]]
            quotients = quotients[1:-1] * differences[1:] / differences[:-1]
    return np.where(np.logical_and.accumulate(np.isfinite(terms)), terms, 0)


METHODS: dict[str, type[Inversion]] = {"contour": Contour, "dehoog": DeHoog}
