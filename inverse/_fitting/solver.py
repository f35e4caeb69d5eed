"""Find one problem's minimum: search, and again while estimated errors change the weights."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._numerics.arrays import Floats, Indices
from .noise import MOST_ROUNDS, SETTLED_WEIGHTS, estimated_errors, first_errors
from .problem import Problem
from .resolution import Resolution
from .search import Search

_MOST_STEPS = 300
_ONLY_MEMBER = np.zeros(1, np.intp)


class Solution(NamedTuple):
    """Where the search ended. The residuals are not weighted."""

    x: Floats
    residuals: Floats
    errors: Floats
    resolution: Resolution
    stopped: bool
    """Whether the search met a tolerance, and did not run out of steps."""


class _Alone:
    """A problem as the only one of a search's ``Members``."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._x = problem, problem.start

    def tried(self, members: Indices, x: Floats, resloped: NDArray[np.bool_]) -> Floats:
        self._x = x[0]
        try:
            return self._problem.residuals(self._x)[None]
        except (ValueError, OverflowError):  # No such sample exists.
            return np.full((1, self._problem.objective.size), np.nan)

    def reslope(self, chosen: NDArray[np.bool_], slopes: Floats) -> None:
        slopes[0] = self._problem.jacobian(self._x).T


def solve(problem: Problem) -> Solution:
    """Minimise, estimate the errors that are not given, and go again until the weights settle."""
    objective, start = problem.objective, problem.start
    first = start, problem.residuals(start), problem.jacobian(start).T
    search = Search(_Alone(problem), problem.scaling.limits, *(each[None].copy() for each in first))
    x, residuals, slopes = search.x[0], search.residuals[0], search.slopes[0]
    errors = first_errors(objective)
    all_given = all(part.channel.error is not None for part in objective.parts)
    for _ in range(MOST_ROUNDS):
        stopped = not len(search.run(_ONLY_MEMBER, 1 / errors[None], _MOST_STEPS))
        if all_given:
            break
        if len(objective.parts) == 1:  # Weights matter only relative to each other.
            resolution = Resolution((slopes / errors).T)
            found = estimated_errors(objective, residuals, resolution.leverage())
            return Solution(x, residuals, found, resolution.scaled(errors[0] / found[0]), stopped)
        used = errors
        errors = estimated_errors(objective, residuals, Resolution((slopes / used).T).leverage())
        if np.ptp(np.log(errors / used)) < SETTLED_WEIGHTS:
            break
    return Solution(x, residuals, errors, Resolution((slopes / errors).T), stopped)
