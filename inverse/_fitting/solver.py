"""Find the minimum: SciPy's least squares, repeated while estimated errors change the weights."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import scipy

from ..._numerics.arrays import Floats
from .noise import estimated_errors, first_errors
from .problem import Problem
from .resolution import Resolution

_MOST_ROUNDS = 6
_SETTLED_WEIGHTS = 0.05  # In ln(weight): no more than the scatter of 200 points can tell.
_MOST_EVALUATIONS = 300
_COST_TOLERANCE = 1e-6  # Of χ², where a change of 1 is one standard error.
# These two are near rounding, so that it is the cost that stops the search.
_GRADIENT_TOLERANCE = 1e-14
_STEP_TOLERANCE = 1e-13
_REJECTED = 1e100  # A residual that makes the solver step back, and whose square is finite.
_SHORT_START = 0.5  # The length of x below which SciPy's first step would be too timid.


class Solution(NamedTuple):
    """Where the search ended. The residuals and their slopes are not weighted."""

    x: Floats
    residuals: Floats
    slopes: Floats
    errors: Floats
    stopped: bool
    """Whether the solver met a tolerance, and did not run out of evaluations."""


def solve(problem: Problem) -> Solution:
    """Minimise, estimate the errors that are not given, and go again until the weights settle."""
    objective = problem.objective
    x, errors = problem.start, first_errors(objective)
    all_given = all(part.channel.error is not None for part in objective.parts)
    for _ in range(_MOST_ROUNDS):
        found = _minimised(problem, x, errors)
        x, used = found.x, errors
        residuals, slopes = found.fun * used, found.jac * used[:, None]
        if all_given:
            break
        errors = estimated_errors(objective, residuals, Resolution(found.jac).leverage())
        # Weights matter only relative to each other.
        if np.ptp(np.log(errors / used)) < _SETTLED_WEIGHTS:
            break
    return Solution(x, residuals, slopes, errors, found.status > 0)


def _minimised(problem: Problem, start: Floats, errors: Floats) -> Any:
    """Levenberg-Marquardt, or SciPy's reflective trust region if there are bounds."""
    low, high = problem.scaling.low, problem.scaling.high
    options: dict[str, Any] = {"method": "lm"}
    shift = 0.0
    if np.isfinite([low, high]).any():
        # SciPy's first step is as long as its start, which must therefore not be near zero.
        shift = 1.0 if abs(start).max() < _SHORT_START else 0.0
        options = {"bounds": (low + shift, high + shift), "xtol": _STEP_TOLERANCE}

    def weighted(x: Floats) -> Floats:
        try:
            return problem.residuals(x - shift) / errors
        except (ValueError, OverflowError):  # No such sample exists.
            return np.full(len(errors), _REJECTED)

    def slopes(x: Floats) -> Floats:
        return problem.jacobian(x - shift) / errors[:, None]

    found = scipy.optimize.least_squares(
        weighted,
        start + shift,
        slopes,
        x_scale=1.0,
        ftol=_COST_TOLERANCE,
        gtol=_GRADIENT_TOLERANCE,
        max_nfev=_MOST_EVALUATIONS,
        **options,
    )
    found.x -= shift
    return found
