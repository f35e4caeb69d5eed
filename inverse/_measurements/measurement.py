"""The seam between a kind of measurement and everything that uses one."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple

from numpy.typing import NDArray

from ..._numerics import checks
from ..._numerics.arrays import Floats
from ..._samples import Response
from .channels import Channel
from .setup import Setup


class Axis(NamedTuple):
    """What the data were recorded against."""

    label: str
    """With its unit, as in "time (s)"."""
    values: Floats
    logarithmic: bool = False
    """Whether a plot takes a logarithmic scale when the values span decades."""


class Measurement(ABC):
    """Data, and how a sample would produce them. Fits, plots and commands see only this.

    A new kind gives its axis, its channels and its prediction. The channels do the rest: the
    residuals and their derivatives, the instrument's settings, and the units in which to show them.
    """

    notes: tuple[str, ...] = ()
    """Whatever a result should repeat about the data, such as the rows that a reader left out."""

    @abstractmethod
    def _axis_(self) -> Axis:
        """The points at which the data were recorded."""

    @abstractmethod
    def _channels_(self) -> Sequence[Channel]:
        """The observed values and their errors. Each channel has a name of its own."""

    @abstractmethod
    def _predict_(self, setup: Setup) -> Response | NDArray[Any]:
        """What the setup's sample gives at each point, before the instrument's gain and offsets.

        A ``Response`` has exact derivatives. A plain array is fitted by differences.
        """

    def _check_prediction_(self, values: NDArray[Any]) -> None:
        """Refuse predicted values that cannot be compared with the data."""
        if values.shape != self._axis_().values.shape:
            raise ValueError(f"a Setup must read one place, but gives the shape {values.shape}")
        if not checks.all_finite(values):
            raise ValueError(f"the prediction for {self!r} is not finite")
