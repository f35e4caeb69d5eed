"""A model and its data as a least-squares problem: residuals, and their derivatives."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._frozen import Choices
from ..._numerics import checks
from ..._numerics.arrays import Floats
from .._measurements.curve import Scan, Trace
from .._measurements.setup import NEUTRAL, Data, Setup

Model = Callable[..., Any]
_MAP_STEP, _RESPONSE_STEP = 1e-7, 1e-5
POSITIVE = 1e-300
"""A min that makes a parameter move by factors, and is no bound."""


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
    return np.asarray(angle - math.tau * np.rint(angle / math.tau))


class Problem:
    """The unknowns x are the parameters over their sizes, or their logarithms."""

    def __init__(self, model: Model, data: Sequence[Data], parameters: Mapping[str, Free]) -> None:
        self.model, self.data, self.own = model, data, list(parameters)
        self.channels = _channels(data)
        self.size = self.channels[-1].rows.stop
        self._last_jacobian: tuple[bytes, Floats] = b"", np.zeros(0)
        self._last_mapping: tuple[list[Any], Floats, Floats, Floats] | None = None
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
        scaled[1, limits[1] == POSITIVE] = -math.inf
        self.start, self.low, self.high = scaled
        first = _Point(
            setups, responses, self._instruments(setups, self.values(self.start)), choices
        )
        self._last = self.start.tobytes(), first

    def values(self, x: Floats) -> dict[str, float]:
        scaled = zip(
            self.names, self.sizes.tolist(), self.logarithmic.tolist(), x.tolist(), strict=True
        )
        return {name: size * (math.exp(u) if log else u) for name, size, log, u in scaled}

    def _setups(self, values: Mapping[str, float]) -> list[Setup]:
        made = self.model(**{name: values[name] for name in self.own})
        items = made if isinstance(made, (list, tuple)) else [made] * len(self.data)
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
        """From the derivative kernels where they apply, and else by frozen differences."""
        if x.tobytes() != self._last_jacobian[0]:
            point, values = self._at(x), self.values(x)
            kinds, inputs = self._inputs(point.setups, values)
            units = np.where(self.logarithmic, list(values.values()), self.sizes)
            rows = (
                self._mapping(x, np.array(list(values.values())), kinds, inputs)
                @ self._slopes(point, kinds)
                * units[:, None]
            )
            for j in np.flatnonzero(np.isnan(rows[:, 0])).tolist():
                rows[j] = self._differenced(x, j, point.choices)
            self._last_jacobian = x.tobytes(), rows.T
        return self._last_jacobian[1]

    def _inputs(self, setups: list[Setup], values: Mapping[str, float]) -> tuple[list[Any], Floats]:
        """What kind each setup is, and the numbers along which derivatives are exact."""
        kinds, inputs = [], []
        for setup, instrument in zip(setups, self._instruments(setups, values), strict=True):
            kind, own = setup._exact()
            kinds.append(kind)
            inputs += [*own, *instrument.values()]
        return kinds, np.array(inputs)

    def _slopes(self, point: _Point, kinds: list[Any]) -> Floats:
        """The derivative of the residuals along each input."""
        blocks = []
        for k, (setup, response) in enumerate(zip(point.setups, point.responses, strict=True)):
            slopes = setup._slopes(self.data[k], response) if kinds[k] else np.zeros((0, 1))
            block, gain = np.zeros((len(slopes) + 3, self.size)), point.instruments[k]["gain"]
            for _, name, rows, *_ in (channel for channel in self.channels if channel.owner == k):
                if name == "signal":
                    block[:-3, rows], block[-3, rows], block[-2, rows] = gain * slopes, response, 1
                elif name == "amplitude":
                    block[:-3, rows], block[-3, rows] = slopes.real, 1 / gain
                else:
                    block[:-3, rows], block[-1, rows] = slopes.imag, 1
            blocks.append(block)
        return np.concatenate(blocks)

    def _mapping(self, x: Floats, values: Floats, kinds: list[Any], inputs: Floats) -> Floats:
        """The derivative of the inputs along each parameter, or a row of NaN if it has none.

        It takes a sample for each parameter, but no response. It is kept while each input follows
        one parameter in proportion, as for a model that only passes its parameters on.
        """
        if self._last_mapping and self._last_mapping[0] == kinds:
            _, old_values, old_inputs, rows = self._last_mapping
            miss = inputs - old_inputs - (moves := values - old_values) @ rows
            if (abs(miss) <= 1e-7 * (abs(moves) @ abs(rows))).all() and moves.all():
                return rows
        rows = np.full((len(x), len(inputs)), math.nan)
        for j, name in enumerate(self.names):
            if name in self.own and not all(kinds):
                continue
            with suppress(ValueError):
                moved = self.values(self._moved(x, j, _MAP_STEP))
                setups = self._setups(moved) if name in self.own else self._at(x).setups
                same, after = self._inputs(setups, moved)
                # From slopes to τ in a nearly linear layer, the map is too steep to difference.
                if (
                    same == kinds
                    and (abs(after - inputs) <= 1e-4 * abs(inputs))[abs(inputs) > 1e-3].all()
                ):
                    rows[j] = (after - inputs) / (moved[name] - values[j])
        separate = (np.count_nonzero(rows, axis=0) <= 1).all()
        self._last_mapping = (kinds, values, inputs, rows) if separate else None
        return rows

    def _moved(self, x: Floats, j: int, step: float) -> Floats:
        moved = x.copy()
        moved[j] += step * (1.0 if self.logarithmic[j] else max(abs(x[j]), 0.1))
        if not self.low[j] <= moved[j] <= self.high[j]:
            raise ValueError(f"{self.names[j]} would pass a bound")
        return moved

    def _differenced(self, x: Floats, j: int, frozen: Choices) -> Floats:
        ends = []
        for step in (_RESPONSE_STEP, -_RESPONSE_STEP, 0.0):
            with suppress(ValueError):  # At a bound, or at the edge of the model: use one side.
                moved = self._moved(x, j, step)
                ends.append((moved[j], self._residuals(self._at(moved, frozen))))
            if len(ends) == 2:
                change = ends[0][1] - ends[1][1]
                for channel in (each for each in self.channels if each.name == "phase"):
                    change[channel.rows] = wrapped(change[channel.rows])
                return np.asarray(change / (ends[0][0] - ends[1][0]))
        name = self.names[j]
        raise ValueError(f"the model fails on both sides of {name} = {self.values(x)[name]:g}")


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
            guesses["gain"] = Free(gain, POSITIVE), gain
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
