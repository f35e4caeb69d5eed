"""Find the minimum: SciPy's least squares, repeated while estimated errors change the weights."""

from __future__ import annotations

from typing import NamedTuple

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
# These are so fine that it is the cost that stops the search. Steps shrink early near a bound.
_GRADIENT_TOLERANCE = 1e-14
_STEP_TOLERANCE, _BOUNDED_STEP_TOLERANCE = 1e-8, 1e-13
_MINPACK_SUCCESS = (1, 2, 3, 4)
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
        x, stopped = _minimised(problem, x, errors)
        residuals, slopes, used = problem.residuals(x), problem.jacobian(x), errors
        if all_given:
            break
        leverage = Resolution(slopes / used[:, None]).leverage()
        errors = estimated_errors(objective, residuals, leverage)
        # Weights matter only relative to each other.
        if np.ptp(np.log(errors / used)) < _SETTLED_WEIGHTS:
            break
    return Solution(x, residuals, slopes, errors, stopped)


def _minimised(problem: Problem, start: Floats, errors: Floats) -> tuple[Floats, bool]:
    """Levenberg-Marquardt, or a reflective trust region if there are bounds; and if it stopped."""
    low, high = problem.scaling.low, problem.scaling.high
    bounded = np.isfinite([low, high]).any()
    # The trust region's first step is as long as its start, which must therefore not be near zero.
    shift = 1.0 if bounded and abs(start).max() < _SHORT_START else 0.0

    def weighted(x: Floats) -> Floats:
        try:
            return problem.residuals(x - shift) / errors
        except (ValueError, OverflowError):  # No such sample exists.
            return np.full(len(errors), _REJECTED)

    def slopes(x: Floats) -> Floats:
        return problem.jacobian(x - shift) / errors[:, None]

    tolerances = {"ftol": _COST_TOLERANCE, "gtol": _GRADIENT_TOLERANCE}
    if bounded:
        found = scipy.optimize.least_squares(
            weighted,
            start + shift,
            slopes,
            bounds=(low + shift, high + shift),
            x_scale=1.0,
            xtol=_BOUNDED_STEP_TOLERANCE,
            max_nfev=_MOST_EVALUATIONS,
            **tolerances,
        )
        return found.x - shift, found.status > 0
    # least_squares calls the same MINPACK routine, through wrappers that slow a small fit. leastsq
    # also forms a covariance, which is not used here, and which overflows for an unseen unknown.
    with np.errstate(over="ignore", invalid="ignore"):
        x, *_, status = scipy.optimize.leastsq(
            weighted,
            start,
            Dfun=slopes,
            full_output=True,
            diag=np.ones(len(start)),
            xtol=_STEP_TOLERANCE,
            maxfev=_MOST_EVALUATIONS,
            **tolerances,
        )
    return x, status in _MINPACK_SUCCESS
