"""A family's layer from its thickness and its properties at both faces."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .._numerics import checks
from .._numerics.calculus import root_between

_LARGEST_GROWTH = 100  # Of ln c through a layer. More is a q all but equal to 1.
_LARGEST_Q = 1e3  # Beyond it, the powers (b/b0)^(2q) amplify the rounding of b too much.
_THICKNESS_RTOL = 1e-10  # A larger miss is no root, but the edge at which layers cease to exist.
_MOST_HALVINGS, _MOST_RUNGS = 60, 400


class Ends(NamedTuple):
    b0: float
    b1: float
    c0: float
    q: float


def ends(conductivity: Any, capacity: Any, q: float | None) -> Ends:
    """From a pair of conductivities, and either a pair of heat capacities or the front's with q."""
    k0, k1 = _pair("conductivity", conductivity)
    if np.ndim(capacity) == 0:
        c0 = checks.positive("heat_capacity", capacity)
        q = 0.0 if q is None else checks.finite("q", q)
        c1 = c0 * math.exp(_growth_of_capacity(k0, k1, q))
    elif q is not None:
        raise TypeError("q follows from the two heat capacities, so it cannot be given too")
    else:
        c0, c1 = _pair("heat_capacity", capacity)
        q = _exponent(k0, k1, c0, c1)
    return Ends(math.sqrt(k0 * c0), math.sqrt(k1 * c1), c0, q)


def as_pair(given: Any) -> Any:
    """Two values in a list or a flat array are the two ends, and not two members of a batch."""
    return tuple(given) if isinstance(given, list) or getattr(given, "ndim", 0) == 1 else given


def _pair(name: str, given: Any) -> tuple[float, float]:
    if np.shape(given) != (2,):
        raise TypeError(f"{name} must be a pair, for the front and the rear, got {given!r}")
    return checks.positive(name, given[0]), checks.positive(name, given[1])


def _growth_of_capacity(k0: float, k1: float, q: float) -> float:
    """ln(c1/c0), where λ^q c^(q-1) is constant."""
    if k0 == k1:
        return 0.0
    if q == 1:
        raise ValueError(f"q = 1 keeps the conductivity constant, but its ends are {k0}, {k1}")
    growth = math.log(k1 / k0) * q / (1 - q)
    if abs(growth) > _LARGEST_GROWTH:
        raise ValueError(f"q = {q} would change the heat capacity by a factor exp({growth:.0f})")
    return growth


def _exponent(k0: float, k1: float, c0: float, c1: float) -> float:
    """The q for which λ^q c^(q-1) is the same at both ends."""
    contrast = math.log(k1 * c1 / (k0 * c0))
    if abs(math.log(c1 / c0)) > _LARGEST_Q * abs(contrast):
        raise ValueError(
            "conductivity and heat_capacity give all but equal effusivities at both ends, which "
            "no q describes; use Graded"
        )
    return 0.0 if c0 == c1 else 1.0 if k0 == k1 else math.log(c1 / c0) / contrast


def xi_for(thickness: float, thickness_at: Callable[[float], float], guess: float) -> float:
    """The ξ at which a layer has the thickness. One that does not exist counts as too thick."""

    def excess(xi: float) -> float:
        try:
            return min(thickness_at(xi) / thickness - 1, 1.0)
        except ValueError:
            return 1.0

    halved = (guess / 2**k for k in range(_MOST_HALVINGS))
    too_thin = next((xi for xi in halved if excess(xi) < 0), guess)
    # Climb until the layer is too thick. The thickness need not rise with ξ, and long strides may
    # pass over its maximum, so a second climb starts lower and takes short ones.
    for start, stride in ((too_thin, 2.0), (too_thin / 64, 1.02)):
        rungs = (start * stride**k for k in range(1, _MOST_RUNGS))
        high = next((xi for xi in rungs if excess(xi) >= 0), None)
        if high and excess(high / stride) < 0:
            xi = root_between(excess, high / stride, high)
            if abs(excess(xi)) < _THICKNESS_RTOL:
                return xi
    raise ValueError(
        f"no layer of this family and shape has thickness={thickness:g} between these end values"
    )
