"""The pixels of a chunk as the members of one search, for a model that takes arrays.

Each parameter reaches the model as a column, with a row for each trial. Derivatives along the
model's parameters are differences, between further rows of the same call, so that both ends share
any discretisation. Those along the instrument's settings are exact.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._numerics.arrays import Floats, Indices
from .._measurements import NEUTRAL, Channel, Reading
from .parameters import LEAST_MAGNITUDE
from .problem import Problem

# The relative step of a one-sided difference. An inverted transform has some twelve good digits.
_STEP = 1e-6
# Arrays and numbers may differ by their discretisations: so much of the largest value, or of a
# channel's usual error.
_SAME, _SAME_RESIDUAL = 1e-5, 1e-3
_OTHER_VALUES = "it gives other values than for plain numbers"
_PROBING_MOVE = 0.03  # Relative. Enough to show if a model mixes its members, or takes only one.


class Batch:
    """``problem`` is that of any one pixel, and ``channels`` have a row for every pixel."""

    def __init__(self, problem: Problem, channels: Sequence[Channel]) -> None:
        self.problem, self.channels = problem, channels
        scaling, count = problem.scaling, len(channels[0].observed)
        self._own = len(problem.objective.own)
        self._logarithmic = np.array(scaling.logarithmic)
        self.sizes, self.start = (
            np.tile(row, (count, 1)) for row in (scaling.sizes, scaling.start)
        )
        (first,) = problem.first
        self._instrument = first.instrument
        settings = scaling.names[self._own :]
        for channel in channels if settings else ():
            guesses = channel.first_guesses(Reading(first.response.values, first.instrument))
            for name in guesses.keys() & settings:
                index, guess = scaling.names.index(name), guesses[name]
                self.sizes[:, index] = guess.size
                self.start[:, index] = 0.0 if guess.positive else guess.value / guess.size

    def values(self, members: Indices, x: Floats) -> Floats:
        """The parameters, as ``Scaling`` gives them. The last two axes are member and unknown."""
        values, sizes = np.empty(x.shape), self.sizes.take(members, axis=0)
        for k, free in enumerate(self.problem.scaling.frees):
            value = sizes[:, k] * (np.exp(x[..., k]) if free.min > 0 else x[..., k])
            values[..., k] = np.minimum(np.maximum(value, free.min), free.max)
        return values

    def rates(self, members: Indices, values: Floats) -> Floats:
        return np.where(self._logarithmic, values, self.sizes.take(members, axis=0))

    def at_start(self) -> tuple[Floats, Floats]:
        """Residuals and slopes. The model's parameters start alike, so one member serves all."""
        members = np.arange(len(self.start))
        self._solve(members[:1], self.start[:1], np.ones(1, bool))
        self._members, self._values = members, self.values(members, self.start)
        slopes = np.empty((*self.start.shape, self.problem.objective.size))
        self._write_slopes(slice(None), self._changes, slopes)
        return self._residuals(), slopes

    def tried(self, members: Indices, x: Floats, resloped: NDArray[np.bool_]) -> Floats:
        self._solve(members, x, resloped)
        return self._residuals()

    def reslope(self, chosen: NDArray[np.bool_], slopes: Floats) -> None:
        among = chosen[self._resloped]
        changes = self._changes if among.all() else self._changes[:, among]
        self._write_slopes(slice(None) if chosen.all() else chosen, changes, slopes)

    def obstacle_at(self, member: int, x: Floats, residuals: Floats) -> str:
        """What is wrong if the model, given plain numbers, does not leave these residuals."""
        self._members = np.array([member])
        self._values = self.values(self._members, x[None])
        try:
            self._predictions = _of_numbers(self.problem, self._values[0, : self._own])[None]
        except Exception as refusal:
            return _described(refusal)
        alone = self._residuals()[0]
        for channel, (_, _, rows) in zip(self.channels, self.problem.objective.parts, strict=True):
            misses = channel.difference(alone[rows], residuals[rows])
            if (
                not abs(misses).max()
                <= _SAME_RESIDUAL * channel.of_pixels(self._members).usual_error()
            ):
                return _OTHER_VALUES
        return ""

    def _solve(self, members: Indices, x: Floats, resloped: NDArray[np.bool_]) -> None:
        """Keep each member's prediction; and its derivative by unknown, if the member is marked."""
        self._members, self._values = members, self.values(members, x)
        self._resloped = resloped.copy()
        own, chosen = self._own, x.compress(resloped, axis=0)
        steps = _STEP * np.where(self._logarithmic, 1.0, np.maximum(abs(chosen), LEAST_MAGNITUDE))
        steps[chosen + steps > self.problem.scaling.high] *= -1
        nudged = self.values(members[resloped], chosen + steps * np.eye(own, x.shape[1])[:, None])
        solved = _each_that_exists(self.problem, np.concatenate([self._values, *nudged])[:, :own])
        self._predictions = solved[: len(x)]
        self._changes = solved[len(x) :].reshape(own, len(chosen), solved.shape[1])
        self._changes -= self._predictions[slice(None) if len(chosen) == len(x) else resloped]
        self._changes *= 1 / steps.T[:own, :, None]

    def _reading(self, chosen: Any) -> Reading:
        names, own = self.problem.scaling.names, self._own
        free = dict(zip(names[own:], self._values[chosen].T[own:, :, None], strict=True))
        return Reading(self._predictions[chosen], {**self._instrument, **free})

    def _residuals(self) -> Floats:
        reading, every = self._reading(slice(None)), len(self._members) == len(self.start)
        channels = self.channels if every else [c.of_pixels(self._members) for c in self.channels]
        each = [channel.residuals(reading) for channel in channels]
        return each[0] if len(each) == 1 else np.concatenate(each, axis=1)

    def _write_slopes(self, chosen: Any, changes: NDArray[Any], slopes: Floats) -> None:
        reading, objective = self._reading(chosen), self.problem.objective
        members, still = self._members[chosen], dict.fromkeys(NEUTRAL, 0.0)
        rates = self.rates(members, self._values[chosen])
        for index, name in enumerate(self.problem.scaling.names):
            if index < self._own:
                change = Reading(changes[index], still)
            else:
                change = Reading(np.zeros(()), {**still, name: rates[:, index, None]})
            for channel, part in zip(self.channels, objective.parts, strict=True):
                slopes[members, index, part.rows] = channel.slopes(reading, change)


def _predicted(problem: Problem, values: Iterable[Any]) -> NDArray[Any]:
    objective = problem.objective
    (prediction,) = objective.predictions(dict(zip(objective.own, values, strict=True)))
    if prediction.instrument != problem.first[0].instrument:
        raise ValueError("its parameters set the instrument")
    return prediction.response.values


def _of_numbers(problem: Problem, values: Floats) -> NDArray[Any]:
    return _predicted(problem, values.tolist())


def _of_columns(problem: Problem, values: Floats) -> NDArray[Any]:
    found = _predicted(problem, np.array(values.T, order="C")[:, :, None])
    if not values.shape[1]:  # Only the instrument is fitted.
        return np.tile(found, (len(values), 1))
    if found.shape != (len(values), *problem.first[0].response.values.shape):
        raise ValueError(f"it gives the shape {found.shape} for {len(values)} members")
    return found


def _each_that_exists(problem: Problem, values: Floats) -> NDArray[Any]:
    """The predictions, and NaN for each row that the model refuses. Halving finds those."""
    try:
        found = _of_columns(problem, values)
    except Exception:  # The model is the user's. A pixel that ends here is fitted again alone.
        if len(values) == 1:
            return np.full_like(problem.first[0].response.values, np.nan)[None]
        return np.concatenate([_each_that_exists(problem, v) for v in np.array_split(values, 2)])
    if found.dtype.kind == "c" and not found.all():  # Zero has no phase.
        return np.where(found == 0, np.nan, found)
    return found


def obstacle(problem: Problem) -> str:
    """Why the model cannot take arrays, or "" if it can, as three members near the start show."""
    scaling, x = problem.scaling, problem.start
    sizes = np.where(scaling.logarithmic, 1.0, np.maximum(abs(x), LEAST_MAGNITUDE))
    roomier = np.where(scaling.high - x >= x - scaling.low, scaling.high, scaling.low) - x
    move = np.clip(roomier / 2, -_PROBING_MOVE * sizes, _PROBING_MOVE * sizes)
    rows = [list(scaling.values(x + share * move).values()) for share in (0.3, 0.0, 1.0)]
    try:
        at_start = _of_columns(problem, np.array(rows)[:, : len(problem.objective.own)])[1]
    except Exception as refusal:
        return _described(refusal)
    wanted = problem.first[0].response.values
    return "" if abs(at_start - wanted).max() <= _SAME * abs(wanted).max() else _OTHER_VALUES


def _described(refusal: Exception) -> str:
    """Its first line alone, as it may go on to print an array."""
    return f"{type(refusal).__name__}: {refusal}".splitlines()[0]
