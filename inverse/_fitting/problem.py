"""A model and its data as a least-squares problem: residuals and their derivatives against x."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from ..._numerics.arrays import Floats
from .._measurements import Measurement
from .jacobian import Jacobian, Point
from .objective import Model, Objective, Prediction
from .parameters import POSITIVE, Free, Scaling, size_of


class Problem:
    """The unknowns x are the model's parameters and then the free settings, through ``Scaling``.

    A solver asks for the residuals and the Jacobian at one x in turn, so the last point is kept.
    """

    def __init__(
        self, model: Model, data: Sequence[Measurement], parameters: Mapping[str, Free]
    ) -> None:
        self.objective = Objective(model, data, list(parameters))
        self.gains: list[str] = []
        """The names of the free gains among the parameters."""
        unknowns = dict(parameters)
        sizes = {name: size_of(free) for name, free in parameters.items()}
        first = self.objective.predictions({name: free.value for name, free in parameters.items()})
        self.first = first
        """What the model gives at the start."""
        for owner, prediction in enumerate(first):
            for setting, guess in self.objective.free_settings(owner, prediction).items():
                label = self.objective.label(owner, setting)
                if label in unknowns:
                    raise ValueError(f"{label} is both a parameter of the model and 'free'")
                unknowns[label] = Free(
                    float(guess.value), POSITIVE if guess.positive else -math.inf
                )
                sizes[label] = float(guess.size)
                if setting == "gain":
                    self.gains.append(label)
        self.scaling = Scaling(unknowns, sizes, unknowns.keys() - {*parameters, *self.gains})
        self.start: Floats = self.scaling.start
        self._jacobian = Jacobian(self.objective, self.scaling)
        self._point = self._evaluated(self.start, first)
        self._slopes: tuple[bytes, Floats] | None = None

    def residuals(self, x: Floats) -> Floats:
        """The model minus the data, for every channel of every data set."""
        return self.objective.residuals(self._at(x).readings)

    def jacobian(self, x: Floats) -> Floats:
        """The derivatives of the residuals, with a column for each unknown."""
        if self._slopes is None or self._slopes[0] != x.tobytes():
            self._slopes = x.tobytes(), self._jacobian.at(self._at(x))
        return self._slopes[1]

    def _at(self, x: Floats) -> Point:
        if x.tobytes() != self._point.x.tobytes():
            self._point = self._evaluated(x)
        return self._point

    def _evaluated(self, x: Floats, predictions: list[Prediction] | None = None) -> Point:
        values = self.scaling.values(x)
        if predictions is None:
            predictions = self.objective.predictions(values)
        return Point(x.copy(), values, predictions, self.objective.readings(predictions, values))
