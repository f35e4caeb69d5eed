"""Free parameters, and the unknowns of order one that stand for them in a solver."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from ..._numerics import checks
from ..._numerics.arrays import Floats
from ..._numerics.values import Value

POSITIVE = 1e-300
"""A min that makes a parameter move by factors, and is no bound."""
LEAST_MAGNITUDE = 0.1
"""A step is relative to the unknown, but must not vanish where that does."""


@dataclass(frozen=True)
class Free(Value):
    """A fitted parameter's starting value and bounds.

    Parameters
    ----------
    value : float
        The start, in the unit that the model takes.
    min, max : float
        The bounds. With min > 0 the parameter moves by factors, which suits one that is known
        only to an order of magnitude.

    Examples
    --------
    >>> from profidt import inverse
    >>> inverse.Free(30, min=0.1)
    Free(value=30.0, min=0.1, max=inf)
    """

    value: float
    min: float = -math.inf
    max: float = math.inf

    def __post_init__(self) -> None:
        low, high = checks.number("min", self.min), checks.number("max", self.max)
        if not low < high:
            raise ValueError(f"min must be below max, got {low} and {high}")
        value = checks.within("value", checks.finite("value", self.value), low, high)
        self._assign(value=value, min=low, max=high)


def frees(parameters: Mapping[str, float | Free]) -> dict[str, Free]:
    """A user's parameters, checked. A plain number is a start without bounds."""
    if not isinstance(parameters, Mapping):
        raise TypeError(f"parameters must be a dict of starting values, got {parameters!r}")
    return {
        name: given if isinstance(given, Free) else Free(checks.finite(name, given))
        for name, given in parameters.items()
    }


def size_of(free: Free) -> float:
    """The magnitude of the start. A start of zero has none, so its bounds or 1 stand in."""
    return abs(free.value) or min(free.max - free.min, 1.0)


class Scaling:
    """The unknowns x: each parameter over its size, or the logarithm of that if it is positive."""

    def __init__(
        self, parameters: Mapping[str, Free], sizes: Mapping[str, float], offsets: Collection[str]
    ) -> None:
        """``offsets`` names those, such as a baseline, for which zero is a value like any other."""
        self.names, self.frees = list(parameters), list(parameters.values())
        self.sizes = [sizes[name] for name in parameters]
        self.logarithmic = [free.min > 0 for free in self.frees]
        scaled = [
            (*_scaled(free, sizes[name]), free.min > 0 or name in offsets)
            for name, free in parameters.items()
        ]
        table = np.array(scaled, float).reshape(-1, 4).T.copy()
        self.start, self.low, self.high, self.limits = table[0], table[1], table[2], table[1:]
        """The rows of the limits: low, high, and the least size to which a move is relative."""

    def values(self, x: Floats) -> dict[str, float]:
        """The parameters at x. Rounding must not carry one past its bound."""
        each = zip(self.names, self.frees, self.sizes, x.tolist(), strict=True)
        return {
            name: min(max(size * (math.exp(u) if free.min > 0 else u), free.min), free.max)
            for name, free, size, u in each
        }

    def rates(self, values: Mapping[str, float]) -> Floats:
        """The derivative of each parameter along its unknown, at these values."""
        each = zip(values.values(), self.sizes, self.logarithmic, strict=True)
        return np.array([value if log else size for value, size, log in each])

    def moved(self, x: Floats, index: int, step: float) -> Floats:
        """x with one parameter changed by a relative step. A ValueError if that passes a bound."""
        magnitude = 1.0 if self.logarithmic[index] else max(abs(x[index]), LEAST_MAGNITUDE)
        moved = x.copy()
        moved[index] += step * magnitude
        if not self.low[index] <= moved[index] <= self.high[index]:
            raise ValueError(f"{self.names[index]} would pass a bound")
        return moved


def _scaled(free: Free, size: float) -> tuple[float, float, float]:
    """The start and the bounds, as values of the unknown."""
    if free.min <= 0:
        return free.value / size, free.min / size, free.max / size
    unbounded = free.min == POSITIVE or free.min / size == 0
    low = -math.inf if unbounded else math.log(free.min / size)
    return math.log(free.value / size), low, math.log(free.max / size)
