"""The pixels of a chunk as the members of one search, for a model that takes arrays.

Each parameter reaches the model as a column, with a row for each trial. Derivatives along the
model's parameters are differences, between further rows of the same call, so that both ends share
any discretisation. Those along the instrument's settings are exact.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._numerics.arrays import Floats, Indices
from .._measurements import NEUTRAL, Channel, Reading
from .objective import Objective
from .parameters import LEAST_MAGNITUDE
from .problem import Problem

# The relative step of a one-sided difference. An inverted transform has some twelve good digits.
_STEP = 1e-6
_SAME = 1e-5  # Of the largest value. Arrays and numbers may differ by their discretisations.
_PROBING_MOVE = 0.03  # Relative. Enough to show if a model mixes its members, or takes only one.


class Batch:
    """``problem`` is that of any one pixel, and ``channels`` have a row for every pixel."""

    def __init__(self, problem: Problem, channels: Sequence[Channel]) -> None:
        self.problem, self.channels = problem, channels
        scaling, count = problem.scaling, len(channels[0].observed)
        self._own = len(problem.objective.own)
        self._logarithmic = np.array(scaling.logarithmic)
        self._bounds = np.array([(free.min, free.max) for free in scaling.frees]).T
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
        """The parameters, as ``Scaling`` gives them, with a row for each member."""
        values = self.sizes[members] * np.where(self._logarithmic, np.exp(x), x)
        return np.asarray(np.clip(values, *self._bounds))

    def rates(self, members: Indices, values: Floats) -> Floats:
        return np.where(self._logarithmic, values, self.sizes[members])

    def at_start(self) -> tuple[Floats, Floats]:
        """Residuals and slopes. The model's parameters start alike, so one member serves all."""
        members = np.arange(len(self.start))
        predictions, changes = self._solved(members[:1], self.start[:1], np.ones(1, bool))
        self._keep(members, self.start, predictions, changes)
        return self._residuals(), self._slopes(slice(None), changes)

    def tried(self, members: Indices, x: Floats, resloped: NDArray[np.bool_]) -> Floats:
        self._keep(members, x, *self._solved(members, x, resloped))
        self._resloped = resloped.copy()
        return self._residuals()

    def slopes(self, chosen: NDArray[np.bool_]) -> Floats:
        among = chosen[self._resloped]
        changes = self._changes if among.all() else self._changes[:, among]
        return self._slopes(slice(None) if chosen.all() else chosen, changes)

    def _keep(
        self, members: Indices, x: Floats, predictions: NDArray[Any], changes: NDArray[Any]
    ) -> None:
        self._members, self._values = members, self.values(members, x)
        self._predictions, self._changes = predictions, changes

    def _solved(
        self, members: Indices, x: Floats, resloped: NDArray[np.bool_]
    ) -> tuple[NDArray[Any], NDArray[Any]]:
        """Each member's prediction; and its derivative, by unknown, for those that are marked."""
        own, chosen = self._own, x[resloped]
        steps = _STEP * np.where(self._logarithmic, 1.0, np.maximum(abs(chosen), LEAST_MAGNITUDE))
        steps[chosen + steps > self.problem.scaling.high] *= -1
        nudged = chosen + steps * np.eye(own, x.shape[1])[:, None]
        rows = np.concatenate([members, np.tile(members[resloped], own)])
        values = self.values(rows, np.concatenate([x, *nudged]))
        solved = _each_that_exists(self.problem, values[:, :own])
        predictions = solved[: len(x)]
        changes = solved[len(x) :].reshape(own, len(chosen), solved.shape[1])
        changes = changes - (predictions if len(chosen) == len(x) else predictions[resloped])
        changes *= 1 / steps.T[:own, :, None]
        return predictions, changes

    def _reading(self, chosen: Any) -> Reading:
        names, own = self.problem.scaling.names, self._own
        free = dict(zip(names[own:], self._values[chosen].T[own:, :, None], strict=True))
        return Reading(self._predictions[chosen], {**self._instrument, **free})

    def _residuals(self) -> Floats:
        reading, every = self._reading(slice(None)), len(self._members) == len(self.start)
        channels = self.channels if every else [c.of_pixels(self._members) for c in self.channels]
        each = [channel.residuals(reading) for channel in channels]
        return each[0] if len(each) == 1 else np.concatenate(each, axis=1)

    def _slopes(self, chosen: Any, changes: NDArray[Any]) -> Floats:
        reading, objective = self._reading(chosen), self.problem.objective
        rates = self.rates(self._members[chosen], self._values[chosen])
        slopes, still = np.empty((*rates.shape, objective.size)), dict.fromkeys(NEUTRAL, 0.0)
        for index, name in enumerate(self.problem.scaling.names):
            if index < self._own:
                change = Reading(changes[index], still)
            else:
                change = Reading(np.zeros(()), {**still, name: rates[:, index, None]})
            for channel, part in zip(self.channels, objective.parts, strict=True):
                slopes[:, index, part.rows] = channel.slopes(reading, change)
        return slopes


def _predicted(objective: Objective, values: Mapping[str, Any]) -> NDArray[Any]:
    return objective.predictions(values)[0].response.values


def _of_columns(problem: Problem, values: Floats) -> NDArray[Any]:
    columns = np.ascontiguousarray(values.T)[:, :, None]
    found = _predicted(problem.objective, dict(zip(problem.objective.own, columns, strict=True)))
    wanted = (len(values), *problem.first[0].response.values.shape)
    if not len(columns):  # Only the instrument is fitted.
        return np.broadcast_to(found, wanted)
    if found.shape != wanted:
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


def obstacle(problem: Problem, values: Floats) -> str:
    """Why the model cannot take these rows of its parameters as arrays, or "" if it can.

    The first row and the last are compared with what it gives for plain numbers.
    """
    objective = problem.objective
    try:
        together = _of_columns(problem, values)
        for row in (0, -1):
            (alone,) = objective.predictions(
                dict(zip(objective.own, values[row].tolist(), strict=True))
            )
            if alone.instrument != problem.first[0].instrument:
                return "its parameters set the instrument"
            wanted = alone.response.values
            if not abs(together[row] - wanted).max() <= _SAME * abs(wanted).max():
                return "it gives other values than for plain numbers"
    except Exception as refusal:
        return f"{type(refusal).__name__}: {refusal}"
    return ""


def probes(problem: Problem) -> Floats:
    """Three unlike rows of the model's parameters, near the start and within the bounds."""
    scaling, x = problem.scaling, problem.start
    sizes = np.where(scaling.logarithmic, 1.0, np.maximum(abs(x), LEAST_MAGNITUDE))
    roomier = np.where(scaling.high - x >= x - scaling.low, scaling.high, scaling.low) - x
    move = np.clip(roomier / 2, -_PROBING_MOVE * sizes, _PROBING_MOVE * sizes)
    rows = [list(scaling.values(x + share * move).values()) for share in (0.0, 0.3, 1.0)]
    return np.array(rows)[:, : len(problem.objective.own)]
