"""A model and its data as a least-squares problem: residuals, and their derivatives."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _checks as checks
from .._checks import Floats
from .._frozen import Choices
from ._data import Scan, Trace
from ._setup import NEUTRAL, Data, Setup

Model = Callable[..., Any]
_MAP_STEP, _RESPONSE_STEP = 1e-7, 1e-5


@dataclass(frozen=True)
class Free:
    """A fitted parameter's starting value and bounds. With min > 0 it moves by factors."""

    value: float
    min: float = -math.inf
    max: float = math.inf

    def __post_init__(self) -> None:
        low, high = checks.number("min", self.min), checks.number("max", self.max)
        if not low < high:
            raise ValueError(f"min must be below max, got {low} and {high}")
        value = checks.within("value", checks.finite("value", self.value), low, high)
        vars(self).update(value=value, min=low, max=high)


class Channel(NamedTuple):
    """One kind of value of one data set, and its rows among the residuals."""

    owner: int
    name: str
    rows: slice
    observed: Floats
    error: Floats | None


class _Point(NamedTuple):
    setups: list[Setup]
    responses: list[NDArray[Any]]
    instruments: list[dict[str, float]]
    choices: Choices


def wrapped(angle: Floats) -> Floats:
    return np.asarray(angle - math.tau * np.round(angle / math.tau))


class Problem:
    """The unknowns x are the parameters over their sizes, or their logarithms."""

    def __init__(self, model: Model, data: Sequence[Data], parameters: Mapping[str, Free]) -> None:
        self.model, self.data, self.own = model, data, list(parameters)
        self.channels = _channels(data)
        self.fitted: dict[tuple[int, str], str] = {}
        start, frees = {name: free.value for name, free in parameters.items()}, dict(parameters)
        choices = Choices()
        with choices.applied(replay=False):
            setups = self._setups(start)
            responses = [s._response(each) for s, each in zip(setups, data, strict=True)]
        sizes = {n: abs(f.value) or min(f.max - f.min, 1.0) for n, f in parameters.items()}
        for k, setup in enumerate(setups):
            for name, (free, size) in _first_guesses(setup, data[k], responses[k]).items():
                label = self.fitted[k, name] = name if len(data) == 1 else f"{name}_{k + 1}"
                if label in frees:
                    raise ValueError(f"{label} is both a parameter of the model and 'free'")
                frees[label], sizes[label] = free, size
        self.names, self.sizes = list(frees), np.array(list(sizes.values()))
        limits = np.array([[f.value, f.min, f.max] for f in frees.values()]).reshape(-1, 3).T
        self.logarithmic = limits[1] > 0
        with np.errstate(all="ignore"):
            scaled = np.where(self.logarithmic, np.log(limits / self.sizes), limits / self.sizes)
        scaled[1, limits[1] == _POSITIVE] = -math.inf
        self.start, self.low, self.high = scaled
        first = _Point(
            setups, responses, self._instruments(setups, self.values(self.start)), choices
        )
        self._last = self.start.tobytes(), first

    def values(self, x: Floats) -> dict[str, float]:
        values = self.sizes * np.where(self.logarithmic, np.exp(np.minimum(x, 300)), x)
        return dict(zip(self.names, values.tolist(), strict=True))

    def _setups(self, values: Mapping[str, float]) -> list[Setup]:
        made = self.model(**{name: values[name] for name in self.own})
        items = made if isinstance(made, list | tuple) else [made] * len(self.data)
        if len(items) != len(self.data):
            raise TypeError(f"the model gives {len(items)} setups for {len(self.data)} data sets")
        return [item if isinstance(item, Setup) else Setup(item) for item in items]

    def _instruments(
        self, setups: list[Setup], values: Mapping[str, float]
    ) -> list[dict[str, Any]]:
        return [
            {
                n: values[self.fitted[k, n]] if x == "free" else x
                for n, x in setup.instrument.items()
            }
            for k, setup in enumerate(setups)
        ]

    def _at(self, x: Floats, frozen: Choices | None = None) -> _Point:
        if frozen is None and x.tobytes() == self._last[0]:
            return self._last[1]
        choices, values = frozen or Choices(), self.values(x)
        with choices.applied(replay=frozen is not None):
            setups = self._setups(values)
            responses = [s._response(each) for s, each in zip(setups, self.data, strict=True)]
        point = _Point(setups, responses, self._instruments(setups, values), choices)
        if frozen is None:
            self._last = x.tobytes(), point
        return point

    def residuals(self, x: Floats) -> Floats:
        """Model minus data: of ln(amplitude), of the phase wrapped to ±π, and of a trace."""
        return self._residuals(self._at(x))

    def _residuals(self, point: _Point) -> Floats:
        parts = []
        for owner, name, _, observed, _ in self.channels:
            response, instrument = point.responses[owner], point.instruments[owner]
            if name == "signal":
                parts.append(instrument["baseline"] + instrument["gain"] * response - observed)
            elif name == "amplitude":
                gain = checks.positive("gain", instrument["gain"])
                parts.append(math.log(gain) + response.real - observed)
            else:
                parts.append(wrapped(instrument["phase_offset"] + response.imag - observed))
        return np.concatenate(parts)

    def jacobian(self, x: Floats) -> Floats:
        """From the derivative kernels where they apply, and else by differences on frozen meshes."""
        point = self._at(x)
        exact = [setup._exact() for setup in point.setups]
        slopes = [
            setup._slopes(data, response)
            for setup, data, response in zip(point.setups, self.data, point.responses, strict=True)
            if None not in exact
        ]
        columns = []
        for j, name in enumerate(self.names):
            column = None
            if slopes or name not in self.own:
                column = self._chained(x, j, point, exact, slopes)
            columns.append(self._differenced(x, j, point.choices) if column is None else column)
        return np.transpose(columns)

    def _moved(self, x: Floats, j: int, step: float) -> Floats:
        moved = x.copy()
        moved[j] += step * (1.0 if self.logarithmic[j] else max(abs(x[j]), 0.1))
        if not self.low[j] <= moved[j] <= self.high[j]:
            raise ValueError(f"{self.names[j]} is held too tightly by its bounds")
        return moved

    def _chained(
        self, x: Floats, j: int, point: _Point, exact: list[Any], slopes: list[NDArray[Any]]
    ) -> Floats | None:
        """Only the cheap map from x to the stacks' own parameters is differenced."""
        try:
            moved = self._moved(x, j, _MAP_STEP)
            values, own = self.values(moved), self.names[j] in self.own
            setups = self._setups(values) if own else point.setups
        except ValueError:
            return None
        step, responses = moved[j] - x[j], list(point.responses)
        for k, setup in enumerate(setups if own else []):
            (kind, before), after = exact[k], setup._exact()
            if after is None or after[0] != kind:
                return None
            change = after[1] - before
            # A map this steep, as from slopes to τ in a nearly linear layer, is no longer linear.
            if np.count_nonzero((abs(change) > 1e-4 * abs(before)) & (abs(before) > 1e-3)):
                return None
            responses[k] = responses[k] + change @ slopes[k]
        shifted = _Point(setups, responses, self._instruments(setups, values), point.choices)
        return self._difference(shifted, point) / step

    def _differenced(self, x: Floats, j: int, frozen: Choices) -> Floats:
        ends = []
        for step in (_RESPONSE_STEP, -_RESPONSE_STEP, 0.0):
            try:
                moved = self._moved(x, j, step)
                ends.append((moved[j], self._at(moved, frozen)))
            except ValueError:  # At a bound, or at the edge of the model's domain: use one side.
                continue
            if len(ends) == 2:
                return self._difference(ends[0][1], ends[1][1]) / (ends[0][0] - ends[1][0])
        raise ValueError(
            f"the model fails on both sides of {self.names[j]} = {self.values(x)[self.names[j]]:g}"
        )

    def _difference(self, first: _Point, second: _Point) -> Floats:
        """Of the residuals, taken term by term so that the data add no rounding."""
        parts = []
        for k, name, *_ in self.channels:
            change, a, b = (
                first.responses[k] - second.responses[k],
                first.instruments[k],
                second.instruments[k],
            )
            if name == "signal":
                gained = (a["gain"] - b["gain"]) * second.responses[k] + a["gain"] * change
                parts.append(gained + (a["baseline"] - b["baseline"]))
            elif name == "amplitude":
                parts.append(change.real + math.log(a["gain"] / b["gain"]))
            else:
                parts.append(wrapped(change.imag + (a["phase_offset"] - b["phase_offset"])))
        return np.concatenate(parts)


_POSITIVE = 1e-300


def _channels(data: Sequence[Data]) -> list[Channel]:
    found, start = [], 0
    for k, each in enumerate(data):
        if isinstance(each, Trace):
            kinds = [("signal", each.signal, each.error)]
        else:
            logarithm = None if each.amplitude is None else np.log(each.amplitude)
            kinds = [
                ("amplitude", logarithm, each.amplitude_error),
                ("phase", each.phase, each.phase_error),
            ]
        for name, values, error in kinds:
            if values is not None:
                found.append(
                    Channel(k, name, slice(start, start := start + len(values)), values, error)
                )
    return found


def _first_guesses(
    setup: Setup, data: Data, response: NDArray[Any]
) -> dict[str, tuple[Free, float]]:
    """Each free setting of the instrument, with its size."""
    guesses: dict[str, tuple[Free, float]] = {}
    if isinstance(data, Scan):
        if data.amplitude is not None:
            gain = math.exp(np.mean(np.log(data.amplitude) - response.real))
            guesses["gain"] = Free(gain, _POSITIVE), gain
        if data.phase is not None:
            turn = np.exp(1j * (data.phase - response.imag)).mean()
            guesses["phase_offset"] = Free(float(np.angle(turn))), 1.0
    else:
        spread = float(np.ptp(data.signal)) or 1.0
        sign = math.copysign(1.0, np.dot(response - response.mean(), data.signal))
        gain = sign * spread / (float(np.ptp(response)) or 1.0)
        guesses["gain"] = Free(gain), abs(gain)
        known = gain if isinstance(setup.instrument["gain"], str) else setup.instrument["gain"]
        guesses["baseline"] = Free(float(np.mean(data.signal - known * response))), spread
    for name, given in setup.instrument.items():
        if name not in guesses and given != NEUTRAL[name]:
            raise ValueError(f"{name} has no effect on {data!r}, so it cannot be set or free")
    return {name: guess for name, guess in guesses.items() if setup.instrument[name] == "free"}
