"""The kinds of value that a measurement records, and how each is compared with a prediction."""

from __future__ import annotations

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from ..._numerics import checks
from ..._numerics.arrays import Floats, Indices

_USUAL_NOISE = 0.01  # Of a channel's full scale. It only weighs the first round of a fit.


class Reading(NamedTuple):
    """A measurement's predicted values, and the settings of the instrument that reads them."""

    prediction: NDArray[Any]
    instrument: Mapping[str, Any]


class Guess(NamedTuple):
    """Where a free setting of the instrument starts: numbers, or one for each pixel."""

    value: Any
    size: Any
    """A change of the setting that counts as large."""
    positive: bool = False


class Shown(NamedTuple):
    """A channel beside its fit, in the units of tables and plots."""

    label: str
    key: str
    """Its name in a report, where ``_deg`` marks degrees."""
    measured: Floats
    fitted: Floats
    residual: Floats
    relative: bool = False
    """Whether the residual is ln(fitted / measured), and not their difference."""


class Channel(ABC):
    """One kind of value of a measurement, with its standard deviations if they are known.

    It may hold a row of values for each of many pixels. A setting is then a number or a column.
    """

    def __init__(self, name: str, observed: Floats, error: Floats | float | None = None) -> None:
        self.name = name
        self.observed = observed
        self.error = None if error is None else np.full(observed.shape, error, float)

    @abstractmethod
    def residuals(self, reading: Reading) -> Floats:
        """The model minus the data, in the units of ``error``."""

    @abstractmethod
    def slopes(self, reading: Reading, change: Reading) -> Floats:
        """The derivative of the residuals, with a row for each direction.

        ``change`` holds the derivatives of the reading: a row for each direction in its
        prediction, and a column of them for each setting.
        """

    @abstractmethod
    def first_guesses(self, reading: Reading) -> dict[str, Guess]:
        """Each setting that this channel responds to. In the reading, any may still be "free"."""

    @abstractmethod
    def shown(self, residuals: Floats) -> Shown:
        """The data and the fit that left these residuals."""

    def usual_error(self) -> Any:
        """Stands in for an unknown error, until there are residuals to estimate it from."""
        return _USUAL_NOISE

    def of_pixels(self, pixels: Indices) -> Self:
        """Some of the rows of many pixels, whose errors are never given."""
        part = copy.copy(self)
        part.observed = self.observed[pixels]
        return part

    def difference(self, after: Floats, before: Floats) -> Floats:
        """The change between the residuals of two nearby models."""
        return after - before


class Signal(Channel):
    """A real value, read as baseline + gain times the prediction."""

    def residuals(self, reading: Reading) -> Floats:
        prediction, instrument = reading
        read = _plus(_times(prediction, instrument["gain"]), instrument["baseline"])
        return np.asarray(read - self.observed)

    def slopes(self, reading: Reading, change: Reading) -> Floats:
        slopes = _times(change.prediction, reading.instrument["gain"])
        if not _is(change.instrument["gain"], 0.0):
            slopes = slopes + change.instrument["gain"] * reading.prediction
        return _plus(slopes, change.instrument["baseline"])

    def first_guesses(self, reading: Reading) -> dict[str, Guess]:
        """The gain that matches the range of the data, and the baseline that matches their mean."""
        prediction, instrument = reading
        sign = np.copysign(1.0, self.observed @ (prediction - prediction.mean()))
        gain = sign * _span(self.observed) / _span(prediction)
        applied = gain if instrument["gain"] == "free" else instrument["gain"]
        baseline = self.observed.mean(axis=-1) - applied * prediction.mean()
        return {"gain": Guess(gain, abs(gain)), "baseline": Guess(baseline, _span(self.observed))}

    def shown(self, residuals: Floats) -> Shown:
        return Shown(self.name, self.name, self.observed, self.observed + residuals, residuals)

    def usual_error(self) -> Any:
        return _USUAL_NOISE * _span(self.observed)


class Amplitude(Channel):
    """The gain times the modulus of a complex prediction.

    It spans decades, so logarithms are compared, and its error is relative.
    """

    def residuals(self, reading: Reading) -> Floats:
        gain = reading.instrument["gain"]
        if isinstance(gain, float):  # A column is a free gain, which moves by factors.
            checks.positive("gain", gain)
        return _plus(self._log_ratio(reading.prediction), np.log(gain))

    def slopes(self, reading: Reading, change: Reading) -> Floats:
        from_gain = change.instrument["gain"] / reading.instrument["gain"]
        return _plus((change.prediction / reading.prediction).real, from_gain)

    def first_guesses(self, reading: Reading) -> dict[str, Guess]:
        gain = np.exp(-self._log_ratio(reading.prediction).mean(axis=-1))
        return {"gain": Guess(gain, gain, positive=True)}

    def shown(self, residuals: Floats) -> Shown:
        fitted = self.observed * np.exp(residuals)
        return Shown(self.name, self.name, self.observed, fitted, residuals, relative=True)

    def _log_ratio(self, prediction: NDArray[Any]) -> Floats:
        _check_not_zero(prediction)
        return np.asarray(np.log(abs(prediction)) - np.log(self.observed))


class Phase(Channel):
    """The angle of a complex prediction plus an offset, in radians. Whole turns do not count."""

    def residuals(self, reading: Reading) -> Floats:
        return _wrapped(_plus(self._lead(reading.prediction), reading.instrument["phase_offset"]))

    def slopes(self, reading: Reading, change: Reading) -> Floats:
        from_sample = (change.prediction / reading.prediction).imag
        return _plus(from_sample, change.instrument["phase_offset"])

    def first_guesses(self, reading: Reading) -> dict[str, Guess]:
        """Angles are averaged as points on a circle, which the wrap at ±π does not disturb."""
        mean = np.exp(-1j * self._lead(reading.prediction)).mean(axis=-1)
        return {"phase_offset": Guess(np.angle(mean), size=1.0)}

    def shown(self, residuals: Floats) -> Shown:
        continuous = np.unwrap(np.angle(np.exp(1j * self.observed)))
        measured, fitted, missed = np.degrees([continuous, continuous + residuals, residuals])
        return Shown(f"{self.name} (deg)", f"{self.name}_deg", measured, fitted, missed)

    def difference(self, after: Floats, before: Floats) -> Floats:
        return _wrapped(after - before)

    def _lead(self, prediction: NDArray[Any]) -> Floats:
        _check_not_zero(prediction)
        return np.asarray(np.arctan2(prediction.imag, prediction.real) - self.observed)


def _span(values: NDArray[Any]) -> Any:
    """The range of each row of values, or 1 if they are all equal and so give no scale."""
    span = np.ptp(values, axis=-1)
    return span + (span == 0)


def _is(setting: Any, number: float) -> bool:
    """Most settings are neutral, and a pass over many pixels is saved by seeing that."""
    return isinstance(setting, float) and setting == number


def _plus(values: Floats, setting: Any) -> Floats:
    return values if _is(setting, 0.0) else values + setting


def _times(values: Floats, setting: Any) -> Floats:
    return values if _is(setting, 1.0) else values * setting


def _wrapped(angle: Floats) -> Floats:
    return np.asarray(angle - math.tau * np.rint(angle / math.tau))


def _check_not_zero(prediction: NDArray[Any]) -> None:
    if np.count_nonzero(prediction) < prediction.size:
        raise ValueError("the response is zero at some frequency, so it has no phase")
