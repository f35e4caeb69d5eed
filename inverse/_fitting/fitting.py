"""Fit named parameters to measured curves, and say how far the result can be trusted."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import scipy

from ..._numerics import checks
from ..._numerics.arrays import Floats
from .._measurements.curve import Scan, Trace
from .._measurements.setup import Data
from .problem import Free, Model, Problem

_BLIND = 1e-6  # Singular values below this share of the largest are the derivatives' own error.
_REJECTED = 1e100


@dataclass(frozen=True, eq=False)
class Fit:
    """Values, standard errors and correlations, in the order of ``values``.

    A parameter that the data do not determine has an infinite error. ``residuals`` holds, for each
    data set, the model minus the data by channel: ln(amplitude), phase in radians, or signal.
    ``notes`` says in words whatever limits the result.
    """

    values: dict[str, float]
    stderr: dict[str, float]
    correlation: Floats = field(repr=False)
    residuals: tuple[dict[str, Floats], ...] = field(repr=False)
    converged: bool
    at_bound: tuple[str, ...]
    inseparable: tuple[tuple[str, ...], ...]
    notes: tuple[str, ...]


def data_sets(data: Data | Sequence[Data]) -> tuple[Data, ...]:
    listed = data if isinstance(data, list | tuple) and data else [data]
    for each in listed:
        if not isinstance(each, Scan | Trace):
            raise TypeError(f"data must be a Scan, a Trace or a list of them, got {each!r}")
    return tuple(listed)  # type: ignore[arg-type]


def frees(parameters: Mapping[str, float | Free]) -> dict[str, Free]:
    if not isinstance(parameters, Mapping):
        raise TypeError(f"parameters must be a dict of starting values, got {parameters!r}")
    return {
        n: x if isinstance(x, Free) else Free(checks.finite(n, x)) for n, x in parameters.items()
    }


def fit(model: Model, data: Data | Sequence[Data], parameters: Mapping[str, float | Free]) -> Fit:
    """Least squares on ln(amplitude) and wrapped phase, or on a trace.

    ``model(**parameters)`` returns a Stack, a Cylinder or a Setup; for several data sets, it may
    return a list with one for each. Each parameter is a starting value, or a ``Free`` with bounds.
    """
    curves, given = data_sets(data), frees(parameters)
    problem = Problem(model, curves, given)
    if not 0 < (count := len(problem.start)) < problem.size:
        raise ValueError(
            "a fit needs a free parameter, and more values than those; "
            f"got {count} and {problem.size}"
        )
    result = _solved(problem)
    # A start of zero gives a parameter no scale, and a poor start gives the gain a false one.
    sizes = dict(zip(problem.names, problem.sizes.tolist(), strict=True))
    unscaled = [n for n in _gains(problem) if not 1e-3 < abs(result.values[n]) / sizes[n] < 1e3]
    small = [n for n in given if not given[n].value and 0 < abs(result.values[n]) < 1e-3 * sizes[n]]
    if unscaled or any(result.stderr[n] < 1e-3 * sizes[n] or not result.converged for n in small):
        again = {
            name: replace(free, value=_inside(result.values[name], free))
            for name, free in given.items()
        }
        return _solved(Problem(model, curves, again))
    return result


def _inside(value: float, free: Free) -> float:
    """A logarithm's rounding can carry a value just past its bound."""
    return min(max(value, free.min), free.max)


def _gains(problem: Problem) -> list[str]:
    return [label for (_, name), label in problem.fitted.items() if name == "gain"]


def _solved(problem: Problem) -> Fit:
    x = problem.start
    sigma = first_errors(problem)
    unknown = sum(channel.error is None for channel in problem.channels)
    for _ in range(6):
        solved = minimised(problem, x, sigma)
        x, used = solved.x, sigma
        residuals, slopes = solved.fun * sigma, solved.jac * sigma[:, None]
        if not unknown:
            break
        left, singular, _ = np.linalg.svd(_unit_columns(solved.jac)[0], full_matrices=False)
        leverage = (left[:, singular > _BLIND * singular[0]] ** 2).sum(axis=1)
        sigma = estimated_errors(problem, residuals, leverage)
        # Weights matter only relative to each other.
        if np.ptp(np.log(sigma / used)) < 0.05:
            break
    return _reported(problem, x, residuals, slopes, sigma, solved.status > 0)


def first_errors(problem: Problem) -> Floats:
    guesses = (
        (0.01 * (np.ptp(c.observed) or 1.0) if c.name == "signal" else 0.01) + 0 * c.observed
        if c.error is None
        else c.error
        for c in problem.channels
    )
    return np.concatenate(list(guesses))


def estimated_errors(problem: Problem, residuals: Floats, leverage: Floats) -> Floats:
    """The given errors, and for other channels the scatter over their degrees of freedom."""
    sigma = first_errors(problem)
    for channel in problem.channels:
        if channel.error is None:
            freedom = max(float(np.sum(1 - leverage[channel.rows])), 0.5)
            scatter = math.sqrt(np.sum(residuals[channel.rows] ** 2) / freedom)
            sigma[channel.rows] = max(scatter, 1e-9 * sigma[channel.rows.start])
    return sigma


def minimised(problem: Problem, x: Floats, sigma: Floats) -> Any:
    def weighted(x: Floats) -> Floats:
        try:
            return problem.residuals(x - shift) / sigma
        except (ValueError, OverflowError):  # No such sample exists, so the step is taken back.
            return np.full(len(sigma), _REJECTED)

    def slopes(x: Floats) -> Floats:
        return problem.jacobian(x - shift) / sigma[:, None]

    options: dict[str, Any] = {"method": "lm"}
    shift = np.zeros(len(x))
    if np.isfinite([problem.low, problem.high]).any():
        # SciPy's first step is as long as its start, which must therefore not be near zero.
        shift += abs(x).max() < 0.5
        options = {"bounds": (problem.low + shift, problem.high + shift), "xtol": 1e-13}
    solved = scipy.optimize.least_squares(
        weighted, x + shift, slopes, x_scale=1.0, ftol=1e-6, gtol=1e-14, max_nfev=300, **options
    )
    solved.x -= shift
    return solved


def _unit_columns(matrix: Floats) -> tuple[Floats, Floats]:
    norms = np.linalg.norm(matrix, axis=0)
    norms = np.where(norms > max(1e-8 * norms.max(), _BLIND), norms, math.inf)
    return matrix / norms, norms


def _reported(
    problem: Problem, x: Floats, residuals: Floats, slopes: Floats, sigma: Floats, stopped: bool
) -> Fit:
    names, values, scaled = np.array(problem.names), problem.values(x), residuals / sigma
    matrix, norms = _unit_columns(slopes / sigma[:, None])
    left, singular, right = np.linalg.svd(matrix, full_matrices=False)
    seen = singular > _BLIND * singular[0]
    spread = right[seen].T / singular[seen]
    blind = right[~seen].T @ right[~seen]
    lost = np.diag(blind) > 1e-6
    groups = tuple(dict.fromkeys(tuple(names[abs(row) > 1e-6].tolist()) for row in blind[lost]))
    widths = np.linalg.norm(spread, axis=1)
    step = -spread @ (left[:, seen].T @ scaled) / norms
    room = np.where(step < 0, x - problem.low, problem.high - x)
    held = room <= np.maximum(1e-2 * abs(step), 1e-9)
    rest = np.linalg.lstsq(matrix[:, ~held], scaled, rcond=_BLIND)[0] if held.any() else None
    left_over = left[:, seen].T @ scaled if rest is None else matrix[:, ~held] @ rest
    converged = stopped and (np.linalg.norm(left_over) < 0.5 or abs(step).max() < 1e-5)
    notes = [note for data in problem.data for note in data.notes]
    if not converged:
        notes.append("the fit did not converge, so its values are not a result; try another start")
    notes += [f"{name} sits on a bound, so its error is no interval" for name in names[held]]
    notes += [
        f"{name} is negative: if the signal is not inverted, this is a false minimum"
        for name in _gains(problem)
        if values[name] < 0
    ]
    for group in groups:
        verb = "do not depend on" if len(group) == 1 else "cannot separate"
        notes.append(
            f"the data {verb} {', '.join(group)}; fix {'it' if len(group) == 1 else 'some of them'}"
        )
    excess, doubts = _misfit(scaled, len(scaled) - int(seen.sum()))
    units = np.where(problem.logarithmic, list(values.values()), problem.sizes)
    errors = np.where(lost, math.inf, excess * widths / norms * units)
    directions = np.where(
        lost[:, None], np.hstack([0 * spread, blind]), np.hstack([spread, 0 * blind])
    )
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    return Fit(
        values=values,
        stderr=dict(zip(values, errors.tolist(), strict=True)),
        correlation=np.clip(directions @ directions.T, -1, 1),
        residuals=by_channel(problem, residuals),
        converged=bool(converged),
        at_bound=tuple(names[held].tolist()),
        inseparable=groups,
        notes=(*notes, *doubts, *correlations(problem, scaled)),
    )


def by_channel(problem: Problem, residuals: Floats) -> tuple[dict[str, Floats], ...]:
    return tuple(
        {c.name: residuals[c.rows] for c in problem.channels if c.owner == k}
        for k in range(len(problem.data))
    )


def _misfit(scaled: Floats, freedom: int) -> tuple[float, list[str]]:
    """A factor for the errors, and a note, if the residuals exceed them."""
    excess, notes, total = 1.0, [], float(scaled @ scaled)
    if scipy.special.chdtrc(freedom, total) < 1e-3:
        excess = math.sqrt(total / freedom)
        notes.append(
            f"the residuals are {excess:.3g} times the stated errors, and the errors scaled by that"
        )
    return excess, notes


def correlations(problem: Problem, scaled: Floats) -> list[str]:
    """A note for each channel whose residuals are no white noise."""
    notes = []
    for channel in problem.channels:
        own = scaled[channel.rows]
        if own @ own > 0.01 * len(own) and (
            memory := own[1:] @ own[:-1] / (own @ own)
        ) > 4 / math.sqrt(len(own)):
            which = f" of data set {channel.owner + 1}" if len(problem.data) > 1 else ""
            notes.append(
                f"neighbouring {channel.name} residuals{which} are correlated ({memory:.2f}): the "
                "model misses something or the noise is not white, so the errors are too small"
            )
    return notes
