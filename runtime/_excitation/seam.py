"""What a way of heating in time must answer."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, Protocol

from numpy.typing import NDArray

from .._numerics.arrays import Complexes


class Excitation(Protocol):
    """The values of p that a signal needs, and the linear map from the response there to it."""

    @property
    def pointwise(self) -> bool:
        """Whether each value of the signal needs one p of its own, and no other."""

    @property
    def shape(self) -> tuple[int, ...]:
        """Of the frequencies or times that the caller gave."""

    @property
    def settings(self) -> Hashable:
        """All else that defines the map, so that two excitations can be told apart."""

    @property
    def p(self) -> Complexes:
        """The Laplace variables, in a flat array."""

    def signal(self, transform: Complexes) -> NDArray[Any]:
        """A flat row of the signal for each row of values at p."""
