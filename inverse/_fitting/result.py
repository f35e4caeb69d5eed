"""The result of a fit, and how far it can be trusted."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from ..._numerics.arrays import Floats
from ..._numerics.values import Value
from .noise import correlation_notes, excess_scatter
from .parameters import Scaling
from .problem import Problem
from .solver import Solution

# An unknown sits on a bound that stops it within this share of its step, or within rounding.
_STOPPED_SHORT = 1e-2
_TOUCHING = 1e-9
# A fit has converged if the minimum is within half a standard error. Data without noise have
# almost no error, so a step that changes only the sixth digit is accepted too.
NEAR_MINIMUM = 0.5
NEGLIGIBLE_STEP = 1e-5


@dataclass(frozen=True, eq=False)
class Fit(Value):
    """What ``fit`` found. The errors are those of the model linearised at the minimum.

    Attributes
    ----------
    values : dict
        The model's parameters, and then any free settings: "gain", or "gain_2" for the second of
        several data sets.
    stderr : dict
        Their standard errors, in the same units. One that the data do not determine is infinite.
    correlation : ndarray
        Their correlation matrix, in the order of ``values``.
    residuals : tuple of dict
        For each data set, the model minus the data by channel: "amplitude" as a logarithm,
        "phase" in radians, or "signal".
    converged : bool
        Whether the values are a minimum. If not, they are no result.
    at_bound : tuple of str
        The parameters that sit on a bound.
    inseparable : tuple of tuple of str
        The groups of parameters of which the data see only a combination.
    notes : tuple of str
        In words, whatever limits the result.

    Examples
    --------
    The amplitude of a half-space gives only the product of the gain and 1/b.

    >>> from profidt import inverse
    >>> def model(b):
    ...     return inverse.Setup(pf.Stack([], pf.HalfSpace(effusivity=b)), gain="free")
    >>> result = inverse.fit(model, inverse.Scan([1, 4, 16], [4.0, 2.0, 1.0]), {"b": 1000})
    >>> result.inseparable, result.stderr
    ((('b', 'gain'),), {'b': inf, 'gain': inf})
    """

    values: dict[str, float]
    stderr: dict[str, float]
    correlation: Floats = field(repr=False)
    residuals: tuple[dict[str, Floats], ...] = field(repr=False)
    converged: bool
    at_bound: tuple[str, ...]
    inseparable: tuple[tuple[str, ...], ...]
    notes: tuple[str, ...]


def assessed(problem: Problem, solution: Solution) -> Fit:
    """Judge a solution by the step that is left to the minimum, not by the solver's word alone."""
    objective, scaling, x = problem.objective, problem.scaling, solution.x
    values = scaling.values(x)
    weighted = solution.residuals / solution.errors
    resolution = solution.resolution

    step = resolution.step(weighted)
    held = on_bounds(x, step, resolution.gradient(weighted), scaling)
    near = resolution.distance(weighted, held) < NEAR_MINIMUM
    converged = bool(solution.stopped and (near or abs(step).max() < NEGLIGIBLE_STEP))

    at_bound = tuple(compress(scaling.names, held))
    groups = tuple(tuple(scaling.names[k] for k in group) for group in resolution.inseparable())
    excess = excess_scatter(weighted, len(weighted) - resolution.rank)
    errors = excess * resolution.standard_errors() * scaling.rates(values)

    notes = [note for measurement in objective.data for note in measurement.notes]
    if not converged:
        notes.append("the fit did not converge, so its values are not a result; try another start")
    notes += map(bound_note, at_bound)
    notes += [negative_gain_note(name) for name in problem.gains if values[name] < 0]
    notes += map(_inseparable_note, groups)
    if excess > 1:
        notes.append(
            f"the residuals are {excess:.3g} times the stated errors, and the errors scaled by that"
        )
    notes += correlation_notes(objective, weighted)
    return Fit(
        values=values,
        stderr=dict(zip(values, errors.tolist(), strict=True)),
        correlation=resolution.correlation(),
        residuals=objective.by_channel(solution.residuals),
        converged=converged,
        at_bound=at_bound,
        inseparable=groups,
        notes=tuple(notes),
    )


def on_bounds(x: Floats, step: Floats, gradient: Floats, scaling: Scaling) -> NDArray[np.bool_]:
    """Which unknowns a bound keeps from their Gauss-Newton step, or from going downhill.

    The two differ where the step counts on the move of another unknown that is held.
    """
    below, above = x - scaling.low, scaling.high - x
    stopped = np.where(step < 0, below, above) <= np.maximum(_STOPPED_SHORT * abs(step), _TOUCHING)
    return np.asarray(stopped | (np.where(gradient > 0, below, above) <= 0))


def bound_note(name: str) -> str:
    return f"{name} sits on a bound, so its error is no interval"


def negative_gain_note(name: str) -> str:
    return f"{name} is negative: if the signal is not inverted, this is a false minimum"


def _inseparable_note(group: tuple[str, ...]) -> str:
    if len(group) == 1:
        return f"the data do not depend on {group[0]}; fix it"
    return f"the data cannot separate {', '.join(group)}; fix some of them"
