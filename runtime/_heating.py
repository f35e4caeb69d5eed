"""Heating against time, as sums of the responses to a Dirac pulse, a step and a ramp."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev, legendre
from numpy.typing import ArrayLike, NDArray

from ._curves import in_order
from ._numerics import checks
from ._numerics.arrays import Floats

DIRAC, STEP, RAMP = range(3)


class Term(NamedTuple):
    """weights @ response(lags) is added to the chosen times. Lags that are not positive add 0."""

    order: int
    times: NDArray[np.intp]
    lags: Floats
    weights: Floats


class Heating:
    """A source's course in time."""

    def _terms(self, t: Floats) -> Iterator[Term]:
        raise NotImplementedError


def _term(
    order: int, t: Floats, chosen: NDArray[np.intp], at: ArrayLike, weights: ArrayLike
) -> Term:
    return Term(order, chosen, t[chosen] - np.reshape(at, (-1, 1)), np.asarray(weights, float))


@dataclass(frozen=True)
class Dirac(Heating):
    """1 J/m² at t = 0."""

    def _terms(self, t: Floats) -> Iterator[Term]:
        yield _term(DIRAC, t, np.arange(len(t)), 0.0, [1.0])


@dataclass(frozen=True)
class Step(Heating):
    """1 W/m² from t = 0 on."""

    def _terms(self, t: Floats) -> Iterator[Term]:
        yield _term(STEP, t, np.arange(len(t)), 0.0, [1.0])


@dataclass(frozen=True)
class Pulse(Heating):
    """1 J/m², spread evenly from t = 0 to the width."""

    width: float

    def __post_init__(self) -> None:
        vars(self).update(width=checks.positive("width", self.width))

    def _terms(self, t: Floats) -> Iterator[Term]:
        # Long after the pulse the two steps would cancel, and a short Gauss rule is exact.
        late, width = t > 100 * self.width, self.width
        yield _term(STEP, t, np.flatnonzero(~late), [0.0, width], [1 / width, -1 / width])
        nodes, weights = _GAUSS_3
        yield _term(DIRAC, t, np.flatnonzero(late), width * (nodes + 1) / 2, weights / 2)


_GAUSS_3, _GAUSS_9 = legendre.leggauss(3), legendre.leggauss(9)
_POINTS = chebyshev.chebpts1(16)
_CARDINAL = np.linalg.inv(chebyshev.chebvander(_POINTS, 15))


@dataclass(frozen=True, init=False, repr=False)
class MeasuredPulse(Heating):
    """1 J/m², with the shape of a sampled power: linear between samples, and zero outside them.

    The power is in any unit. A repeated time is a jump.
    """

    t: tuple[float, ...]
    power: tuple[float, ...]

    def __init__(self, t: ArrayLike, power: ArrayLike) -> None:
        times, values = checks.real_array("t", t), checks.real_array("power", power)
        if times.ndim != 1 or times.shape != values.shape or len(times) < 2:
            raise ValueError(
                f"t and power must be lists of one length, at least 2, got shapes {times.shape} "
                f"and {values.shape}"
            )
        times, values = in_order(times, values)
        shape = values / (abs(values).max() or 1.0)
        if not (energy := np.trapezoid(shape, times)) > 0:
            raise ValueError("power must have a positive integral over t")
        vars(self).update(t=tuple(times.tolist()), power=tuple(values.tolist()))
        vars(self).update(_samples=(times, shape / energy))

    def _terms(self, t: Floats) -> Iterator[Term]:
        at, power = vars(self)["_samples"]
        return _shaped(at, power, t, np.arange(len(t)))

    def __repr__(self) -> str:
        return f"<MeasuredPulse of {len(self.t)} samples from {self.t[0]:g} to {self.t[-1]:g} s>"


def _shaped(at: Floats, power: Floats, t: Floats, chosen: NDArray[np.intp]) -> Iterator[Term]:
    """Times a whole width after a stretch see it as 16 Dirac pulses. For others, halve it."""
    start, width = at[0], at[-1] - at[0]
    chosen = chosen[t[chosen] > start]
    if not (width and len(chosen) and power.any()):
        return
    late = t[chosen] >= start + 2 * width
    if late.any():
        weights = _moments(2 * (at - start) / width - 1, power * width / 2) @ _CARDINAL
        yield _term(DIRAC, t, chosen[late], start + width * (_POINTS + 1) / 2, weights)
    if len(at) == 2:
        slope = (power[1] - power[0]) / width
        yield _term(STEP, t, chosen[~late], at, power * [1, -1])
        yield _term(RAMP, t, chosen[~late], at, [slope, -slope])
        return
    middle = len(at) // 2
    yield from _shaped(at[: middle + 1], power[: middle + 1], t, chosen[~late])
    yield from _shaped(at[middle:], power[middle:], t, chosen[~late])


def _moments(x: Floats, values: Floats) -> Floats:
    """The exact integrals of a broken line times each Chebyshev polynomial."""
    nodes, weights = _GAUSS_9
    points, heights = (v[:-1, None] + np.diff(v)[:, None] * (nodes + 1) / 2 for v in (x, values))
    masses = heights * weights * np.diff(x)[:, None] / 2
    return np.asarray(masses.ravel() @ chebyshev.chebvander(points.ravel(), 15))
