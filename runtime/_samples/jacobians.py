"""Derivatives of a response along each named parameter of a body."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._model import Part
from .._transfer import Changes, changes_of
from .body import EXACT, Body
from .calculation import Calculation, Discretisation, Held


def _parts(body: Body) -> dict[str, Part]:
    elements = {f"elements[{index}]": element for index, element in enumerate(body.elements)}
    return {**elements, "back": body.back}


def parameters(body: Body) -> dict[str, float]:
    """Their values, under the names by which Python reaches them."""
    found = {
        f"{label}.{name}": value
        for label, part in _parts(body).items()
        for name, value in part._parameters_().items()
    }
    return found | {"h_front": body.h_front}


def jacobian(calculation: Calculation) -> dict[str, NDArray[Any]]:
    """Of a plane wave that is read at a face, where each part's steps stand whole and in order."""
    body, changes = calculation.body, []
    first_step, first_direction = 1, 0  # Step 0 is the front's loss.
    for part in _parts(body).values():
        steps, count = part._steps_(body.frame), len(part._parameters_())
        if (own := part._changes_()) is None:
            own = np.eye(count, sum(len(step.numbers) for step in steps))
        changes += changes_of(steps, own, first_step, first_direction)
        first_step, first_direction = first_step + len(steps), first_direction + count
    changes.append(Changes(0, np.array([first_direction]), np.ones((1, 1))))
    exact = Discretisation(EXACT, calculation.lateral._rule_(None), body, calculation.lateral)
    held = Held(calculation, body.lowered(calculation.reading, {}, EXACT), exact)
    return dict(zip(parameters(body), held.slopes_under(changes, first_direction + 1), strict=True))
