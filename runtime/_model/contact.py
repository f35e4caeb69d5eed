"""An interface that resists heat."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._numerics import checks
from .._numerics.arrays import Floats
from .._numerics.batches import Batchable
from .._transfer import Frame, Step, Uniform
from .parts import Element


@dataclass(frozen=True, eq=False)
class Contact(Element, Batchable):
    """A thermal contact resistance, across which the temperature jumps.

    Parameters
    ----------
    resistance : float or array_like
        In m²K/W.

    Examples
    --------
    >>> wall = pf.Stack([pf.Contact(0.13)], pf.Isothermal())
    >>> float(wall.periodic(0).real)
    0.13
    """

    resistance: Any
    thickness, _takes_arrays_ = 0.0, True

    def __post_init__(self) -> None:
        resistance = checks.each(checks.non_negative, "resistance", self.resistance)
        self._assign_numbers(resistance=resistance)

    def _steps_(self, frame: Frame) -> tuple[Step, ...]:
        return (Uniform.one(self.resistance / frame.face),)

    def _parameters_(self) -> dict[str, float]:
        return {"resistance": self.resistance}

    def _changes_(self) -> Floats:
        return np.eye(1, 3)
