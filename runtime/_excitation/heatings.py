"""Heating against time, as sums of the responses to a Dirac pulse, a step and a ramp."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike

from .._numerics import checks
from .._numerics.arrays import Floats, Indices
from .._numerics.values import Value

DIRAC, STEP, RAMP = range(3)
"""The orders of the three responses: each is the integral of the one before."""

# From this many widths on, a pulse is three Dirac pulses to 1e-15. Its two steps, whose responses
# are then nearly equal, have lost only two digits by cancelling.
_LONG_AFTER = 100
_GAUSS_NODES, _GAUSS_WEIGHTS = legendre.leggauss(3)


class Term(NamedTuple):
    """weights @ response(lags) is added to the chosen times. Lags that are not positive add 0."""

    order: int
    times: Indices
    lags: Floats
    weights: Floats


def sources(order: int, t: Floats, chosen: Indices, starts: ArrayLike, weights: ArrayLike) -> Term:
    """Sources of one order that begin at the starts, as the chosen times see them."""
    return Term(order, chosen, t[chosen] - np.reshape(starts, (-1, 1)), np.asarray(weights, float))


class Heating:
    """A source's course in time."""

    def _terms_(self, t: Floats) -> Iterator[Term]:
        """The terms whose sum is the response at the times t."""
        raise NotImplementedError


@dataclass(frozen=True)
class Dirac(Heating, Value):
    """1 J/m² at t = 0: an ideal flash.

    Examples
    --------
    >>> surface = pf.Stack([], pf.HalfSpace(effusivity=1000))
    >>> print(f"{surface.transient(1.0, pf.Dirac()):.4e} K")
    5.6419e-04 K
    """

    def _terms_(self, t: Floats) -> Iterator[Term]:
        yield sources(DIRAC, t, np.arange(len(t)), 0.0, [1.0])


@dataclass(frozen=True)
class Step(Heating, Value):
    """1 W/m² from t = 0 on.

    Examples
    --------
    >>> surface = pf.Stack([], pf.HalfSpace(effusivity=1000))
    >>> print(f"{surface.transient(1.0, pf.Step()):.4e} K")
    1.1284e-03 K
    """

    def _terms_(self, t: Floats) -> Iterator[Term]:
        yield sources(STEP, t, np.arange(len(t)), 0.0, [1.0])


@dataclass(frozen=True)
class Pulse(Heating, Value):
    """1 J/m², spread evenly from t = 0 to the width.

    Parameters
    ----------
    width : float
        How long the pulse lasts, in s.

    Examples
    --------
    >>> surface = pf.Stack([], pf.HalfSpace(effusivity=1000))
    >>> print(f"{surface.transient(1.0, pf.Pulse(0.5)):.4e} K")
    6.6099e-04 K
    """

    width: float

    def __post_init__(self) -> None:
        self._assign(width=checks.positive("width", self.width))

    def _terms_(self, t: Floats) -> Iterator[Term]:
        late, power = t > _LONG_AFTER * self.width, 1 / self.width
        yield sources(STEP, t, np.flatnonzero(~late), [0.0, self.width], [power, -power])
        starts = self.width * (_GAUSS_NODES + 1) / 2
        yield sources(DIRAC, t, np.flatnonzero(late), starts, _GAUSS_WEIGHTS / 2)
