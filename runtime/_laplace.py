"""Numerical inversion of the Laplace transform, for many times at once.

Both methods split the times into bands, and evaluate the transform at a few dozen points a band.
A transform has a row for each place. Order n inverts it over pⁿ.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from ._heating import Heating
from ._numerics.arrays import Complexes, Floats

Transform = Callable[[Complexes], Complexes]
Indices = NDArray[np.intp]


class Contour:
    """The trapezoidal rule on a hyperbola around the negative axis, where all singularities lie.

    One hyperbola serves a decade: Weideman and Trefethen, Math. Comp. 76, 1341 (2007), §4. The
    result is smooth in ln t, so it is kept as short polynomials, which are cheaper than the sum.
    """

    RATIO = 10.0
    _NODES, _ANGLE, _SPAN = 40, 1.0236, 3.3744
    _PANELS, _TERMS = 8, 11

    @staticmethod
    @cache
    def _rule() -> tuple[Complexes, Complexes]:
        """The nodes for times from 1 to 10, and the matrix from values there to coefficients."""
        n, angle, span = Contour._NODES, Contour._ANGLE, Contour._SPAN
        size = (4 * math.pi * angle - math.pi**2) * n / (span * Contour.RATIO)
        u = 1j * (np.arange(n) + 0.5) * span / n - angle
        nodes, weights = size * (1 + np.sin(u)), size * np.cos(u) * span / (n * math.pi)
        x = chebyshev.chebpts1(Contour._TERMS) / 2
        t = Contour.RATIO ** ((np.arange(Contour._PANELS) + 0.5 + x[:, None]) / Contour._PANELS)
        terms = (weights * np.exp(t[..., None] * nodes)).reshape(Contour._TERMS, -1)
        powers = np.linalg.solve(np.vander(x), terms)
        return nodes, powers.reshape(Contour._TERMS, Contour._PANELS, n)

    def __init__(self, transform: Transform, starts: Floats) -> None:
        self.starts, self.p = starts, self._rule()[0] / starts[:, None]
        self.values = transform(self.p.ravel()).reshape(-1, *self.p.shape)

    def __call__(self, order: int, band: Indices, within: Floats) -> Floats:
        scaled = self.values / (self.starts[:, None] * self.p**order)
        table = (scaled @ self._rule()[1].reshape(-1, self._NODES).T).real
        table = table.reshape(len(scaled), -1, self._TERMS, self._PANELS).transpose(2, 0, 1, 3)
        x = within * self._PANELS
        panel = np.minimum(x.astype(np.intp), self._PANELS - 1)
        x -= panel + 0.5
        panel += band * self._PANELS
        total = np.zeros((len(scaled), len(x)))
        for coefficients in table.reshape(self._TERMS, len(scaled), -1):
            total *= x
            total += coefficients.take(panel, axis=1)
        return total


class DeHoog:
    """A Fourier series, summed as a continued fraction.

    de Hoog, Knight and Stokes, SIAM J. Sci. Stat. Comput. 3, 357 (1982).
    """

    RATIO = 2.0
    _TERMS, _PERIOD, _ALIASING = 41, 4.0, 1e-14

    def __init__(self, transform: Transform, starts: Floats) -> None:
        self.half_period = self._PERIOD * starts
        self.damping = -math.log(self._ALIASING) / 2
        line = np.asarray(self.damping + 1j * math.pi * np.arange(self._TERMS), np.complex128)
        self.p = line / self.half_period[:, None]
        self.values = transform(self.p.ravel()).reshape(-1, *self.p.shape)

    def __call__(self, order: int, band: Indices, within: Floats) -> Floats:
        series = np.moveaxis(self.values / (self.half_period[:, None] * self.p**order), -1, 0)
        series[0] /= 2
        first, *rest = self._fraction(series)
        x = self.RATIO**within / self._PERIOD
        z, tail = np.exp(1j * math.pi * x), 0j
        for d in reversed(rest):
            tail = d[:, band] * z / (1 + tail)
        return np.asarray(np.exp(self.damping * x) * (first[:, band] / (1 + tail)).real)

    @staticmethod
    def _fraction(series: Complexes) -> Complexes:
        """The quotient-difference algorithm. Where it breaks down, the fraction has ended."""
        with np.errstate(all="ignore"):
            terms, q = [series[0]], series[1:] / series[:-1]
            e = np.zeros_like(q)
            while len(q):
                e = q[1:] - q[:-1] + e[1 : len(q)]
                terms += [-q[0], -e[0]]
                q = q[1:-1] * e[1:] / e[:-1]
        return np.where(np.logical_and.accumulate(np.isfinite(terms)), terms, 0)


METHODS: dict[str, type[Contour | DeHoog]] = {"contour": Contour, "dehoog": DeHoog}


def response(transform: Transform, rows: int, t: Floats, heating: Heating, method: str) -> Floats:
    """The response to the heating at each time, from the transform of that to a Dirac pulse."""
    out, kind = np.zeros((rows, len(t))), METHODS[method]
    terms = [term for term in heating._terms(t) if len(term.times)]
    lags = np.concatenate([np.zeros(0), *(term.lags.ravel() for term in terms)])
    begun = lags > 0
    if not (rows and begun.any()):
        return out
    least, most = lags[begun].min(), lags.max()
    if not 1e-60 < least <= most < 1e60:
        raise ValueError(f"t must lie between 1e-60 and 1e60 s, or be ≤ 0; got {least} to {most}")
    position = np.log(np.where(begun, lags, least)) / math.log(kind.RATIO)
    whole = np.floor(position)
    lowest = whole.min()
    band = (whole - lowest).astype(np.intp)
    used = np.bincount(band) > 0
    inverse = kind(transform, kind.RATIO ** (lowest + np.flatnonzero(used)))
    band, within = (np.cumsum(used) - 1)[band], position - whole
    orders = np.repeat([term.order for term in terms], [term.lags.size for term in terms])
    values = np.zeros((rows, len(lags)))
    for order in {term.order for term in terms}:
        chosen = np.flatnonzero(begun & (orders == order))
        values[:, chosen] = inverse(order, band[chosen], within[chosen])
    start = 0
    for term in terms:
        own = values[:, start : (start := start + term.lags.size)]
        out[:, term.times] += term.weights @ own.reshape(rows, *term.lags.shape)
    return out
