"""Heating against time, by inversion of the Laplace transform."""

from __future__ import annotations

from functools import lru_cache
from typing import cast

import numpy as np

from .._numerics import checks
from .._numerics.arrays import Complexes, Floats
from .._numerics.laplace import METHODS, Inversion
from .._numerics.values import lazy
from .heatings import Heating, Term

_SHORTEST, _LONGEST = 1e-60, 1e60  # In s. Beyond them, powers of p leave the range of floats.
_DENSE = 100_000  # Entries of a matrix from p to t that is quicker than the inversion itself.


class Transient:
    """The signal at some times.

    The heating lists it as weighted sums of the responses to a Dirac pulse, a step and a ramp, at
    some lags. One inversion serves all those lags.
    """

    pointwise = False

    def __init__(self, times: Floats, heating: Heating, method: str) -> None:
        checks.instance("heating", heating, Heating, "Dirac(), Step(), Pulse or MeasuredPulse")
        checks.one_of("method", method, METHODS)
        self.shape, self.settings = times.shape, (heating, method)
        self.times, self._heating, self._method = times.ravel(), heating, METHODS[method]

    @lazy
    def _terms(self) -> list[Term]:
        return [term for term in self._heating._terms_(self.times) if len(term.times)]

    @lazy
    def _lags(self) -> Floats:
        return np.concatenate([np.zeros(0), *(term.lags.ravel() for term in self._terms)])

    @lazy
    def _inversion(self) -> Inversion | None:
        """None if every time lies before the heating."""
        begun = self._lags > 0
        if not begun.any():
            return None
        least, most = self._lags[begun].min(), self._lags.max()
        if not _SHORTEST < least <= most < _LONGEST:
            raise ValueError(
                f"t must lie between 1e-60 and 1e60 s, or be ≤ 0; got {least} to {most}"
            )
        return self._method(
            np.where(begun, self._lags, least), max(term.order for term in self._terms)
        )

    @property
    def p(self) -> Complexes:
        return np.zeros(0, complex) if self._inversion is None else self._inversion.p.ravel()

    def signal(self, transform: Complexes) -> Floats:
        rows, size = transform.shape
        if self._method.is_linear and rows > 2 * size > 0 and 2 * size * len(self.times) < _DENSE:
            return np.ascontiguousarray(transform).view(np.float64) @ _matrix(self)
        return self.inverted(transform)

    def __eq__(self, other: object) -> bool:
        same_kind = isinstance(other, Transient) and self.settings == other.settings
        return same_kind and np.array_equal(self.times, cast("Transient", other).times)

    def __hash__(self) -> int:
        return hash(self.times.tobytes())

    def inverted(self, transform: Complexes) -> Floats:
        rows, terms = len(transform), self._terms
        signal = np.zeros((rows, len(self.times)))
        if self._inversion is None or not rows:
            return signal
        by_band = transform.reshape(rows, *self._inversion.p.shape)
        orders = np.repeat([term.order for term in terms], [term.lags.size for term in terms])
        at_lags = np.zeros((rows, len(self._lags)))
        for order in {term.order for term in terms}:
            chosen = np.flatnonzero((self._lags > 0) & (orders == order))
            at_lags[:, chosen] = self._inversion.inverted(by_band, order, chosen)
        start = 0
        for term in terms:
            own = at_lags[:, start : start + term.lags.size].reshape(rows, *term.lags.shape)
            signal[:, term.times] += term.weights @ own
            start += term.lags.size
        return signal


@lru_cache(maxsize=8)  # A fit of an image asks for the same times again and again.
def _matrix(transient: Transient) -> Floats:
    """The signal of the real and the imaginary unit at each p. It serves many rows at once."""
    return transient.inverted(np.eye(2 * len(transient.p)).view(np.complex128))
