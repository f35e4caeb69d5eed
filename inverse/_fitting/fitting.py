"""Fit named parameters to measurements."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from .._measurements import Measurement
from .objective import Model
from .parameters import Free, frees
from .problem import Problem
from .result import Fit, assessed
from .solver import solve

# Steps and tolerances are relative to each unknown's size, and fail if that is off by this factor.
OUT_OF_SCALE = 1e3


def fit(
    model: Model,
    data: Measurement | Sequence[Measurement],
    parameters: Mapping[str, float | Free],
) -> Fit:
    """Fit a model's parameters by least squares: on ln(amplitude) and phase, or on a signal.

    Parameters
    ----------
    model : callable
        ``model(**parameters)`` returns a Stack, a Cylinder or a Setup. For several data sets, it
        may return a list with one for each.
    data : Scan, Trace, or a list of them
        Errors that they do not state are estimated from the residuals.
    parameters : dict
        For each name, a starting value or a ``Free`` with bounds, in the model's units.

    Returns
    -------
    Fit
        The values and their errors, with notes on whatever limits them.

    Examples
    --------
    >>> from profidt import inverse
    >>> def coated(k):
    ...     paint = pf.Slab(1e-4, conductivity=k, heat_capacity=2e6)
    ...     return pf.Stack([paint], pf.HalfSpace(effusivity=3000))
    >>> f = np.geomspace(0.1, 1e3, 20)
    >>> scan = inverse.Scan(f, phase=np.angle(coated(0.5).periodic(f)))
    >>> result = inverse.fit(coated, scan, {"k": inverse.Free(1.0, min=0.01)})
    >>> result.converged, round(result.values["k"], 4)
    (True, 0.5)
    """
    measurements, given = _measurements(data), frees(parameters)
    problem = Problem(model, measurements, given)
    if not 0 < len(problem.start) < problem.objective.size:
        raise ValueError(
            "a fit needs a free parameter, and more values than those; "
            f"got {len(problem.start)} and {problem.objective.size}"
        )
    result = assessed(problem, solve(problem))
    if _out_of_scale(problem, given, result):
        restarted = {name: replace(free, value=result.values[name]) for name, free in given.items()}
        problem = Problem(model, measurements, restarted)
        result = assessed(problem, solve(problem))
    return result


def _measurements(data: object) -> list[Measurement]:
    listed: list[Any] = list(data) if isinstance(data, list | tuple) and data else [data]
    for each in listed:
        if not isinstance(each, Measurement):
            raise TypeError(f"data must be a Scan, a Trace or a list of them, got {each!r}")
    return listed


def _out_of_scale(problem: Problem, given: Mapping[str, Free], result: Fit) -> bool:
    """A start of zero gives a parameter no size, and a poor start gives the gain a false one."""
    sizes = dict(zip(problem.scaling.names, problem.scaling.sizes, strict=True))
    for name in problem.gains:
        if not 1 / OUT_OF_SCALE < abs(result.values[name]) / sizes[name] < OUT_OF_SCALE:
            return True
    for name, free in given.items():
        tiny = sizes[name] / OUT_OF_SCALE
        ended_tiny = free.value == 0 and 0 < abs(result.values[name]) < tiny
        if ended_tiny and (result.stderr[name] < tiny or not result.converged):
            return True
    return False
