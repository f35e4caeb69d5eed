"""A model beside its data: from the parameters' values to one vector of residuals."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._numerics.arrays import Floats
from ..._samples import Given, Response
from .._measurements import NEUTRAL, Channel, Guess, Measurement, Reading, Setup

Model = Callable[..., Any]
"""From parameters by name to a sample or a Setup, or to a list with one for each data set."""


class Part(NamedTuple):
    """A channel, the index of its data set, and its rows among the residuals."""

    channel: Channel
    owner: int
    rows: slice


class Prediction(NamedTuple):
    """What the model gives for one data set. The response is solved only when it is read."""

    response: Response
    instrument: Mapping[str, Any]


class Objective:
    """Besides the model's own parameters, each "free" setting of an instrument is one."""

    def __init__(self, model: Model, data: Sequence[Measurement], own: Sequence[str]) -> None:
        self.model, self.data, self.own = model, data, own
        self.parts: list[Part] = []
        self.size = 0
        for owner, measurement in enumerate(data):
            for channel in measurement._channels_():
                rows = slice(self.size, self.size + len(channel.observed))
                self.parts.append(Part(channel, owner, rows))
                self.size = rows.stop

    def label(self, owner: int, setting: str) -> str:
        """The name of a free setting among the parameters: gain, or gain_2 among several sets."""
        return setting if len(self.data) == 1 else f"{setting}_{owner + 1}"

    def predictions(self, values: Mapping[str, Any]) -> list[Prediction]:
        """Call the model. Settings that are "free" stay so."""
        made = self.model(**{name: values[name] for name in self.own})
        items = made if isinstance(made, (list, tuple)) else [made] * len(self.data)
        if len(items) != len(self.data):
            raise TypeError(f"the model gives {len(items)} setups for {len(self.data)} data sets")
        found = []
        for measurement, item in zip(self.data, items, strict=True):
            setup = item if isinstance(item, Setup) else Setup(item)
            given = measurement._predict_(setup)
            response = (
                given if isinstance(given, Response) else Response([Given(np.asarray(given))])
            )
            found.append(Prediction(response, setup.instrument))
        return found

    def settings(
        self, owner: int, prediction: Prediction, values: Mapping[str, float]
    ) -> dict[str, float]:
        """A data set's instrument, with each free setting at its value."""
        return {
            name: values[self.label(owner, name)] if given == "free" else given
            for name, given in prediction.instrument.items()
        }

    def readings(
        self,
        predictions: Sequence[Prediction],
        values: Mapping[str, float],
        solved: Sequence[NDArray[Any]] | None = None,
    ) -> list[Reading]:
        """Solve each response, unless its values are given, and set its instrument."""
        found = []
        for owner, prediction in enumerate(predictions):
            predicted = prediction.response.values if solved is None else solved[owner]
            self.data[owner]._check_prediction_(predicted)
            found.append(Reading(predicted, self.settings(owner, prediction, values)))
        return found

    def residuals(self, readings: Sequence[Reading]) -> Floats:
        """The model minus the data, channel after channel."""
        each = [channel.residuals(readings[owner]) for channel, owner, _ in self.parts]
        return np.concatenate(each)

    def by_channel(self, residuals: Floats) -> tuple[dict[str, Floats], ...]:
        """For each data set, the residuals by the name of their channel."""
        found: tuple[dict[str, Floats], ...] = tuple({} for _ in self.data)
        for channel, owner, rows in self.parts:
            found[owner][channel.name] = residuals[rows]
        return found

    def free_settings(self, owner: int, prediction: Prediction) -> dict[str, Guess]:
        """A first guess for each. A setting that no channel responds to must be left alone."""
        measurement, instrument = self.data[owner], prediction.instrument
        measurement._check_prediction_(prediction.response.values)
        if instrument == NEUTRAL:
            return {}
        guesses: dict[str, Guess] = {}
        for part in self.parts:
            if part.owner == owner:
                reading = Reading(prediction.response.values, instrument)
                guesses |= part.channel.first_guesses(reading)
        for name, given in instrument.items():
            if name not in guesses and given != NEUTRAL[name]:
                raise ValueError(
                    f"{name} has no effect on {measurement!r}, so it cannot be set or free"
                )
        return {name: guess for name, guess in guesses.items() if instrument[name] == "free"}
