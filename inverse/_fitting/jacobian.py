"""The derivative of the residuals along each unknown.

The chain rule has two links. The parameters set the *inputs*: the raw numbers of each response,
such as its layers' effusivities, and the settings of each instrument. That link is the user's
model, so it is differenced, which takes a sample for each parameter but solves nothing. The inputs
set the residuals, and the responses and the channels differentiate that link exactly.

A parameter that acts in another way, as a spot's radius does, is left to central differences of
the residuals. Those stay on the meshes and modes of the base point: a discretisation that changed
between two nearby models would put its own error into their difference.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from ..._numerics.arrays import Floats
from ..._numerics.deferred import Deferred
from ..._samples import Linearised
from .._measurements import Reading
from .objective import Objective, Prediction
from .parameters import Scaling

_loops = Deferred(f"{__package__}.direction_loops")

# Relative steps that balance truncation against rounding: near the square root of the precision
# for a one-sided difference, and near its cube root for a central one.
_INPUT_STEP = 1e-7
_RESIDUAL_STEP = 1e-5
# An input that moves a thousand times faster than its parameter is too curved for a one-sided
# difference, as τ is when it follows the slopes of a nearly linear layer. Inputs near zero are
# exempt, as any change is large beside them.
_STEEPEST_CHANGE = 1e-4
_NEAR_ZERO = 1e-3


class Point(NamedTuple):
    """The model, evaluated at one value of the unknowns."""

    x: Floats
    values: dict[str, float]
    predictions: list[Prediction]
    readings: list[Reading]


_Neighbour = tuple[dict[str, float], list[Prediction]]
"""The values with one parameter nudged, and the model there."""


class _Directions(NamedTuple):
    """The derivative of the inputs along each parameter, and where it was taken."""

    rows: Floats
    """NaN for a parameter that has none."""
    layouts: list[Hashable]
    parameters: Floats
    inputs: Floats

    def carried(self, layouts: list[Hashable], inputs: Floats, parameters: Floats) -> Floats | None:
        """The rows at another point, if the inputs there prove to follow simple laws."""
        if layouts != self.layouts:
            return None
        rows = np.empty_like(self.rows)
        lawful = _loops.carry(self.rows, self.parameters, self.inputs, rows, parameters, inputs)
        return rows if lawful else None


class Jacobian:
    """Differentiates one objective. It keeps the directions while they follow simple laws."""

    def __init__(self, objective: Objective, scaling: Scaling) -> None:
        self._objective, self._scaling = objective, scaling
        self._kept: _Directions | None = None
        self._linearised: list[Linearised] = []

    def at(self, point: Point) -> Floats:
        """A row for each residual, and a column for each unknown."""
        self._linearised = [
            prediction.response.linearised(like)
            for prediction, like in zip_longest(point.predictions, self._linearised)
        ]
        directions = self._directions(point) * self._scaling.rates(point.values)[:, None]
        linearised = self._linearised
        differenced = [k for k, first in enumerate(directions[:, 0].tolist()) if math.isnan(first)]
        for index in differenced:
            directions[index] = 0.0
        rows = self._along(directions, point, linearised)
        for index in differenced:
            rows[index] = self._differenced(index, point, linearised)
        return rows.T

    def _along(self, directions: Floats, point: Point, linearised: Sequence[Linearised]) -> Floats:
        """The exact derivative of the residuals along each direction of the inputs."""
        changes, column = [], 0
        for held, reading in zip(linearised, point.readings, strict=True):
            of_numbers = directions[:, column : column + len(held.numbers)]
            column += len(held.numbers)
            of_settings = {}
            for name in reading.instrument:
                of_settings[name] = directions[:, column, None]
                column += 1
            if np.count_nonzero(of_numbers):
                slopes = held.slopes(of_numbers)
            else:
                slopes = np.zeros((len(directions), *reading.prediction.shape))
            changes.append(Reading(slopes, of_settings))
        rows = np.empty((len(directions), self._objective.size))
        for channel, owner, own in self._objective.parts:
            rows[:, own] = channel.slopes(point.readings[owner], changes[owner])
        return rows

    def _directions(self, point: Point) -> Floats:
        """The derivative of the inputs along each parameter, or a row of NaN if it has none."""
        parameters = np.array(list(point.values.values()))
        if self._kept is not None:
            carried = self._kept.carried(*self._state(point), parameters)
            if carried is not None:
                return carried
        neighbours = {}
        for index in range(len(parameters)):
            with suppress(ValueError):  # At a bound, or at the edge of the model.
                neighbours[index] = self._neighbour(index, point)
        self._linearised = [
            held.admitting(predictions[owner].response for _, predictions in neighbours.values())
            for owner, held in enumerate(self._linearised)
        ]
        layouts, inputs = self._state(point)
        rows = np.full((len(parameters), len(inputs)), math.nan)
        for index, neighbour in neighbours.items():
            with suppress(ValueError):
                rows[index] = self._direction(index, point, neighbour, inputs)
        self._kept = _Directions(rows, layouts, parameters, inputs)
        return rows

    def _state(self, point: Point) -> tuple[list[Hashable], Floats]:
        """The layouts and the inputs at the point that was linearised last."""
        numbers = [held.numbers for held in self._linearised]
        inputs = self._inputs(numbers, point.predictions, point.values)
        return [held.layout for held in self._linearised], inputs

    def _neighbour(self, index: int, point: Point) -> _Neighbour:
        values = self._scaling.values(self._scaling.moved(point.x, index, _INPUT_STEP))
        of_model = self._scaling.names[index] in self._objective.own
        return values, self._objective.predictions(values) if of_model else point.predictions

    def _direction(
        self, index: int, point: Point, neighbour: _Neighbour, inputs: Floats
    ) -> Floats | float:
        """One row of the directions, from the model at a nudged parameter."""
        name, (values, predictions) = self._scaling.names[index], neighbour
        numbers = [held.numbers for held in self._linearised]
        if name in self._objective.own:
            for owner, held in enumerate(self._linearised):
                nudged = held.numbers_of(predictions[owner].response)
                if nudged is None:
                    return math.nan
                numbers[owner] = nudged
        change = self._inputs(numbers, predictions, values) - inputs
        magnitudes = abs(inputs)
        if ((abs(change) > _STEEPEST_CHANGE * magnitudes) & (magnitudes > _NEAR_ZERO)).any():
            return math.nan
        return change / (values[name] - point.values[name])

    def _inputs(
        self,
        numbers: Sequence[Floats],
        predictions: Sequence[Prediction],
        values: Mapping[str, float],
    ) -> Floats:
        """For each data set in turn, its response's numbers and then its instrument's settings."""
        pieces: list[Any] = []
        for owner, prediction in enumerate(predictions):
            settings = self._objective.settings(owner, prediction, values)
            pieces += [numbers[owner], list(settings.values())]
        return np.concatenate(pieces)

    def _differenced(self, index: int, point: Point, linearised: Sequence[Linearised]) -> Floats:
        """A central difference, or a one-sided one at a bound or at the edge of the model."""
        ends = []
        for step in (_RESIDUAL_STEP, -_RESIDUAL_STEP, 0.0):
            with suppress(ValueError):
                x = self._scaling.moved(point.x, index, step)
                ends.append((x[index], self._held_residuals(x, linearised)))
            if len(ends) == 2:
                (x_after, after), (x_before, before) = ends
                changes = [
                    channel.difference(after[rows], before[rows])
                    for channel, _, rows in self._objective.parts
                ]
                return np.asarray(np.concatenate(changes) / (x_after - x_before))
        name = self._scaling.names[index]
        raise ValueError(f"the model fails on both sides of {name} = {point.values[name]:g}")

    def _held_residuals(self, x: Floats, linearised: Sequence[Linearised]) -> Floats:
        """The residuals at x, on the discretisation of the base point."""
        values = self._scaling.values(x)
        predictions = self._objective.predictions(values)
        pairs = zip(linearised, predictions, strict=True)
        solved = [held.values_of(nudged.response) for held, nudged in pairs]
        return self._objective.residuals(self._objective.readings(predictions, values, solved))
