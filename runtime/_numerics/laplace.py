"""Numerical inversion of the Laplace transform, for many times at once.

Both methods split the times into bands, each of which spans a fixed ratio, and need the transform
at a few dozen points a band. A transform has a row for each place. Order n inverts it over pⁿ,
which integrates the result n times.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from functools import cache
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from .arrays import Complexes, Floats, Indices
from .deferred import Deferred

loops: Any = Deferred(f"{__package__}.laplace_loops")


class Inversion(ABC):
    """A method's points p for some positive times, and the way back from values there."""

    ratio: float
    """Of the last time of a band to its first."""
    is_linear = False
    """Whether the result is a weighted sum of the transform's values."""

    def __init__(self, times: Floats, highest_order: int) -> None:
        self.highest_order, first = highest_order, self._first_start(times.min())
        position = np.log(times / first) / math.log(self.ratio)
        band = position.astype(np.intp)
        used = np.bincount(band) > 0
        self.starts: Floats = first * self.ratio ** used.nonzero()[0]
        """The first time of each band that holds any."""
        self.band: Indices = (np.cumsum(used) - 1)[band]
        self.within: Floats = position - band
        """How far each time lies into its band, from 0 to 1 on a logarithmic scale."""
        self.p = self._points()

    def _first_start(self, earliest: float) -> float:
        """Starting at the earliest time makes the fewest bands."""
        return earliest

    @abstractmethod
    def _points(self) -> Complexes:
        """A row of p for each band."""

    @abstractmethod
    def inverted(self, transform: Complexes, order: int, chosen: Indices) -> Floats:
        """The function at the chosen times, from its transform by place, band and point."""


# The hyperbola p = size (1 + sin(iu - angle)), with u up to the span, for times from 1 to the
# ratio. Angle and span are Weideman and Trefethen's optimum: the error falls as exp(-0.61 nodes).
_RATIO, _ANGLE, _SPAN = 128.0, 0.9109, 6.7501
# These nodes invert the response to a Dirac pulse to 1e-14. Each order makes the pole at p = 0
# stronger, and takes so many more.
_NODES, _NODES_AN_ORDER = 56, 14
_PANELS, _TERMS = 17, 11  # Polynomials of ln t that stand for the result in a band, to 1e-13.


@cache
def _hyperbola(count: int) -> tuple[Complexes, Floats]:
    """Its nodes, and the matrix from values there to each panel's coefficients, highest first.

    The matrix takes the real and the imaginary part of each value in turn.
    """
    size = (4 * math.pi * _ANGLE - math.pi**2) * count / (_SPAN * _RATIO)
    u = 1j * (np.arange(count) + 0.5) * _SPAN / count - _ANGLE
    nodes = size * (1 + np.sin(u))
    weights = size * np.cos(u) * _SPAN / (count * math.pi)
    offsets = chebyshev.chebpts1(_TERMS) / 2  # From the middle of a panel, in panels.
    t = _RATIO ** ((np.arange(_PANELS)[:, None] + 0.5 + offsets) / _PANELS)
    powers = np.linalg.solve(np.vander(offsets), weights * np.exp(t[..., None] * nodes))
    return nodes, np.conj(powers).reshape(-1, count).view(np.float64).T.copy()


class Contour(Inversion):
    """The trapezoidal rule on a hyperbola around the negative axis, where all singularities lie.

    One hyperbola serves two decades: Weideman and Trefethen, Math. Comp. 76, 1341 (2007), §4. The
    result is smooth in ln t, so it is kept as short polynomials, which are cheaper than the sum.
    """

    ratio, is_linear = _RATIO, True

    def _points(self) -> Complexes:
        return _hyperbola(_NODES + _NODES_AN_ORDER * self.highest_order)[0] / self.starts[:, None]

    def inverted(self, transform: Complexes, order: int, chosen: Indices) -> Floats:
        places, bands, count = transform.shape
        factors = 1 / (self.starts[:, None] * self.p**order if order else self.starts[:, None])
        parts = np.multiply(transform, factors, order="C").view(np.float64).reshape(-1, 2 * count)
        coefficients = (parts @ _hyperbola(count)[1]).reshape(places, bands, _PANELS, _TERMS)
        values = np.empty((places, len(chosen)))
        loops.polynomials(coefficients, self.band, self.within, chosen, values)
        return values


_FOURIER_TERMS = 41
_HALF_PERIOD = 4.0  # In first times of the band, so twice its last.
_DAMPING = -math.log(1e-14) / 2  # Over a half period. Later periods then leak in at 1e-14.


class DeHoog(Inversion):
    """A Fourier series on a vertical line, summed as a continued fraction.

    de Hoog, Knight and Stokes, SIAM J. Sci. Stat. Comput. 3, 357 (1982).
    """

    ratio = 2.0

    def _first_start(self, earliest: float) -> float:
        """Its error is above rounding. With fixed bands, that depends on no other time."""
        return math.ldexp(0.5, math.frexp(earliest)[1])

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
