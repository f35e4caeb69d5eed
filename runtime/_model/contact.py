"""An interface that resists heat."""

from __future__ import annotations

from dataclasses import dataclass

from .._numerics import checks
from .._numerics.values import Value
from .._transfer import Frame, Step, Uniform
from .parts import Element


@dataclass(frozen=True)
class Contact(Element, Value):
    """A thermal contact resistance, across which the temperature jumps.

    Parameters
    ----------
    resistance : float
        In m²K/W.

    Examples
    --------
    >>> wall = pf.Stack([pf.Contact(0.13)], pf.Isothermal())
    >>> float(wall.periodic(0).real)
    0.13
    """

    resistance: float
    thickness = 0.0

    def __post_init__(self) -> None:
        self._assign(resistance=checks.non_negative("resistance", self.resistance))

    def _steps_(self, frame: Frame) -> tuple[Step, ...]:
        return (Uniform.one(self.resistance / frame.face),)

    def _parameters_(self) -> dict[str, float]:
        return {"resistance": self.resistance}
