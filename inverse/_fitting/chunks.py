"""Fit one chunk of an image: its pixels together where that works, and the rest one by one."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._numerics.arrays import Floats
from .._measurements import Recording
from .batch import Batch, obstacle
from .fitting import fit
from .objective import Model
from .parameters import Free
from .problem import Problem
from .together import fit_together


class Outcomes:
    """Results for a count of pixels, by flat index. A pixel has failed until it is given values."""

    def __init__(self, count: int, names: Sequence[str] = ()) -> None:
        self.failed = np.ones(count, bool)
        self.estimates: dict[str, Floats] = {name: np.full((2, count), np.nan) for name in names}
        """By parameter, a row of values and a row of standard errors."""
        self.notes: dict[int, str] = {}
        self.obstacle = ""
        """Why the model could not take arrays, if it could not."""

    def put(self, pixels: Any, estimates: Mapping[str, Any]) -> None:
        """Free settings of the instrument are known only from the pixels that were fitted."""
        self.failed[pixels] = False
        for name, pair in estimates.items():
            if name not in self.estimates:
                self.estimates[name] = np.full((2, len(self.failed)), np.nan)
            self.estimates[name][:, pixels] = pair

    def include(self, first: int, chunk: Outcomes) -> None:
        pixels = slice(first, first + len(chunk.failed))
        self.put(pixels, chunk.estimates)
        self.failed[pixels] = chunk.failed
        self.notes.update({first + pixel: note for pixel, note in chunk.notes.items()})
        self.obstacle = self.obstacle or chunk.obstacle

    def fail(self, pixels: Sequence[int], problem: BaseException) -> None:
        self.notes.update(dict.fromkeys(pixels, f"{type(problem).__name__}: {problem}"))


class Task(NamedTuple):
    """What is to be done with each chunk. It pickles if the model does."""

    model: Model
    parameters: Mapping[str, Free]
    recording: Recording

    def obstacle(self) -> str | None:
        """Why the model cannot take arrays; "" if it can; and None if no fit is possible."""
        try:
            problem = self._problem()
        except Exception:  # The model is the user's. Each pixel's own fit will say what is wrong.
            return None
        if not 0 < len(problem.start) < problem.objective.size:
            return None
        return obstacle(problem)

    def together(self, curves: NDArray[Any]) -> Outcomes:
        outcomes, problem = Outcomes(len(curves)), self._problem()
        sound = np.flatnonzero(self.recording.sound(curves))
        if len(sound):
            channels = self.recording.channels(
                curves[sound] if len(sound) < len(curves) else curves
            )
            with np.errstate(all="ignore"):  # A pixel that goes wrong is left undecided.
                found = fit_together(Batch(problem, channels))
            decided, values, stderr, notes, outcomes.obstacle = found
            if not outcomes.obstacle:
                pairs = np.stack([values[decided].T, stderr[decided].T], axis=1)
                outcomes.put(sound[decided], dict(zip(problem.scaling.names, pairs, strict=True)))
                outcomes.notes = {int(sound[k]): "; ".join(each) for k, each in notes.items()}
        return self._completed(outcomes, curves)

    def one_by_one(self, curves: NDArray[Any]) -> Outcomes:
        return self._completed(Outcomes(len(curves)), curves)

    def _problem(self) -> Problem:
        """That of a blank pixel, which has the unknowns of every other."""
        blank = self.recording.measurement(np.ones(len(self.recording.axis)))
        return Problem(self.model, [blank], self.parameters)

    def _completed(self, outcomes: Outcomes, curves: NDArray[Any]) -> Outcomes:
        """Hand each pixel that has no values yet to ``fit``."""
        for pixel in np.flatnonzero(outcomes.failed).tolist():
            try:
                result = fit(self.model, self.recording.measurement(curves[pixel]), self.parameters)
            except Exception as problem:  # The model is the user's, and the other pixels go on.
                outcomes.fail([pixel], problem)
                continue
            if result.notes:
                outcomes.notes[pixel] = "; ".join(result.notes)
            if result.converged:
                outcomes.put(pixel, {n: (x, result.stderr[n]) for n, x in result.values.items()})
        return outcomes
