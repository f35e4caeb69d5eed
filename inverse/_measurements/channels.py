"""The kinds of value that a measurement records, and how each is compared with a prediction."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._numerics import checks
from ..._numerics.arrays import Floats

_USUAL_NOISE = 0.01  # Of a channel's full scale. It only weighs the first round of a fit.


class Reading(NamedTuple):
    """A measurement's predicted values, and the settings of the instrument that reads them."""

    prediction: NDArray[Any]
    instrument: Mapping[str, Any]


class Guess(NamedTuple):
    """Where a free setting of the instrument starts."""

    value: float
    size: float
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
    """One kind of value of a measurement, with its standard deviations if they are known."""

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

    def usual_error(self) -> float:
        """Stands in for an unknown error, until there are residuals to estimate it from."""
        return _USUAL_NOISE

    def difference(self, after: Floats, before: Floats) -> Floats:
        """The change between the residuals of two nearby models."""
        return after - before


class Signal(Channel):
    """A real value, read as baseline + gain times the prediction."""

    def residuals(self, reading: Reading) -> Floats:
        prediction, instrument = reading
        return np.asarray(instrument["baseline"] + instrument["gain"] * prediction - self.observed)

    def slopes(self, reading: Reading, change: Reading) -> Floats:
        from_sample = reading.instrument["gain"] * change.prediction
        from_gain = change.instrument["gain"] * reading.prediction
        return np.asarray(from_sample + from_gain + change.instrument["baseline"])

    def first_guesses(self, reading: Reading) -> dict[str, Guess]:
        """The gain that matches the range of the data, and the baseline that matches their mean."""
        prediction, instrument = reading
        sign = math.copysign(1.0, np.dot(prediction - prediction.mean(), self.observed))
        gain = sign * _span(self.observed) / _span(prediction)
        applied = gain if instrument["gain"] == "free" else instrument["gain"]
        baseline = float(np.mean(self.observed - applied * prediction))
        return {"gain": Guess(gain, abs(gain)), "baseline": Guess(baseline, _span(self.observed))}

    def shown(self, residuals: Floats) -> Shown:
        return Shown(self.name, self.name, self.observed, self.observed + residuals, residuals)

    def usual_error(self) -> float:
        return _USUAL_NOISE * _span(self.observed)


class Amplitude(Channel):
    """The gain times the modulus of a complex prediction.

    It spans decades, so logarithms are compared, and its error is relative.
    """

    def residuals(self, reading: Reading) -> Floats:
        gain = checks.positive("gain", reading.instrument["gain"])
        return math.log(gain) + self._log_ratio(reading.prediction)

    def slopes(self, reading: Reading, change: Reading) -> Floats:
        from_gain = change.instrument["gain"] / reading.instrument["gain"]
        return np.asarray((change.prediction / reading.prediction).real + from_gain)

    def first_guesses(self, reading: Reading) -> dict[str, Guess]:
        gain = math.exp(-self._log_ratio(reading.prediction).mean())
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
        return _wrapped(reading.instrument["phase_offset"] + self._lead(reading.prediction))

    def slopes(self, reading: Reading, change: Reading) -> Floats:
        from_sample = (change.prediction / reading.prediction).imag
        return np.asarray(from_sample + change.instrument["phase_offset"])

    def first_guesses(self, reading: Reading) -> dict[str, Guess]:
        """Angles are averaged as points on a circle, which the wrap at ±π does not disturb."""
        mean = np.exp(-1j * self._lead(reading.prediction)).mean()
        return {"phase_offset": Guess(math.atan2(mean.imag, mean.real), size=1.0)}

    def shown(self, residuals: Floats) -> Shown:
        continuous = np.unwrap(np.angle(np.exp(1j * self.observed)))
        measured, fitted, missed = np.degrees([continuous, continuous + residuals, residuals])
        return Shown(f"{self.name} (deg)", f"{self.name}_deg", measured, fitted, missed)

    def difference(self, after: Floats, before: Floats) -> Floats:
        return _wrapped(after - before)

    def _lead(self, prediction: NDArray[Any]) -> Floats:
        _check_not_zero(prediction)
        return np.asarray(np.arctan2(prediction.imag, prediction.real) - self.observed)


def _span(values: NDArray[Any]) -> float:
    """The range of the values, or 1 if they are all equal and so give no scale."""
    return float(np.ptp(values)) or 1.0


def _wrapped(angle: Floats) -> Floats:
    return np.asarray(angle - math.tau * np.rint(angle / math.tau))


def _check_not_zero(prediction: NDArray[Any]) -> None:
    if np.count_nonzero(prediction) < prediction.size:
        raise ValueError("the response is zero at some frequency, so it has no phase")
