"""A pulse of any shape, from samples of its power.

Each straight stretch of the pulse is two steps and two ramps, but those cancel badly at later
times, and there may be thousands. Seen from a whole width after its end, any stretch acts as a few
Dirac pulses with its moments. So the pulse is halved again and again, and each time takes the
longest stretches that it is far enough from, as in a tree code.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.polynomial import chebyshev, legendre
from numpy.typing import ArrayLike

from .._numerics import checks
from .._numerics.arrays import Floats, Indices
from .._numerics.tables import in_order
from .._numerics.values import Value
from .heatings import DIRAC, RAMP, STEP, Heating, Term, sources

_PULSES = 16  # One width away, the error of that many falls as 5.8⁻ⁿ, to 1e-12.
_POINTS = chebyshev.chebpts1(_PULSES)
_FROM_MOMENTS = np.linalg.inv(chebyshev.chebvander(_POINTS, _PULSES - 1))
_GAUSS_NODES, _GAUSS_WEIGHTS = legendre.leggauss(_PULSES // 2 + 1)  # Exact for those moments.


@dataclass(frozen=True, init=False, repr=False)
class MeasuredPulse(Heating, Value):
    """1 J/m², with the shape of a sampled power: linear between samples, and zero outside them.

    Parameters
    ----------
    t : array_like
        The times of the samples, in s. A repeated time is a jump.
    power : array_like
        The power at each, in any unit.

    Examples
    --------
    >>> triangle = pf.MeasuredPulse([0, 1e-4, 5e-4], [0, 1, 0])
    >>> surface = pf.Stack([], pf.HalfSpace(effusivity=1000))
    >>> print(f"{surface.transient(1e-3, triangle):.4f} K")
    0.0201 K
    """

    t: tuple[float, ...]
    power: tuple[float, ...]
    if TYPE_CHECKING:  # No fields, so they take no part in comparisons.
        _times: Floats
        _unit_power: Floats

    def __init__(self, t: ArrayLike, power: ArrayLike) -> None:
        times, values = checks.real_array("t", t), checks.real_array("power", power)
        if times.ndim != 1 or times.shape != values.shape or len(times) < 2:
            raise ValueError(
                f"t and power must be lists of one length, at least 2, got shapes {times.shape} "
                f"and {values.shape}"
            )
        times, values = in_order(times, values)
        shape = values / (abs(values).max() or 1.0)  # So that no unit overflows the integral.
        energy = np.trapezoid(shape, times)
        if not energy > 0:
            raise ValueError("power must have a positive integral over t")
        self._assign(t=tuple(times.tolist()), power=tuple(values.tolist()))
        self._assign(_times=times, _unit_power=shape / energy)

    def _terms_(self, t: Floats) -> Iterator[Term]:
        return _stretch(self._times, self._unit_power, t, np.arange(len(t)))

    def __repr__(self) -> str:
        return f"<MeasuredPulse of {len(self.t)} samples from {self.t[0]:g} to {self.t[-1]:g} s>"


def _stretch(samples: Floats, power: Floats, t: Floats, chosen: Indices) -> Iterator[Term]:
    """The terms of a stretch of the pulse, for the chosen times."""
    start, width = samples[0], samples[-1] - samples[0]
    chosen = chosen[t[chosen] > start]
    if not (width and len(chosen) and power.any()):
        return
    late = t[chosen] >= start + 2 * width
    if late.any():
        energies = _moments(2 * (samples - start) / width - 1, power * width / 2) @ _FROM_MOMENTS
        yield sources(DIRAC, t, chosen[late], start + width * (_POINTS + 1) / 2, energies)
    near = chosen[~late]
    if len(samples) == 2:
        slope = (power[1] - power[0]) / width
        yield sources(STEP, t, near, samples, power * [1, -1])
        yield sources(RAMP, t, near, samples, [slope, -slope])
        return
    middle = len(samples) // 2
    yield from _stretch(samples[: middle + 1], power[: middle + 1], t, near)
    yield from _stretch(samples[middle:], power[middle:], t, near)


def _moments(x: Floats, values: Floats) -> Floats:
    """The exact integrals of a broken line on -1 to 1 times each Chebyshev polynomial."""
    shares = (_GAUSS_NODES + 1) / 2
    points = x[:-1, None] + np.diff(x)[:, None] * shares
    heights = values[:-1, None] + np.diff(values)[:, None] * shares
    masses = heights * _GAUSS_WEIGHTS * np.diff(x)[:, None] / 2
    return np.asarray(masses.ravel() @ chebyshev.chebvander(points.ravel(), _PULSES - 1))
