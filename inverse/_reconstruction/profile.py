"""A free-form depth profile from a measurement.

The profile is a solvable spline, with ln b at its nodes as the unknowns. A Gaussian prior keeps it
smooth. The prior's amplitude and length, and any error that is not given, come from the data: each
candidate prior counts by the evidence for it, and the band holds their disagreement too.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import product
from typing import Any

import numpy as np

from ..._backs import Back, HalfSpace
from ..._kernels import kernels_of
from ..._materials import Material, Properties, conductivity_and_capacity
from ..._numerics import checks
from ..._numerics.arrays import Floats
from ..._splines import spline
from ..._stack import Stack
from .._fitting.fitting import by_channel, correlations, estimated_errors, first_errors
from .._fitting.problem import POSITIVE, Free, Problem
from .._measurements.curve import Scan, Trace
from .._measurements.setup import Data, Setup

_AMPLITUDES = np.geomspace(0.01, 3, 10)  # Of ln b.
_LENGTHS = (0.03, 0.07, 0.16, 0.37, 0.85)  # In thicknesses.
_FEWEST = 5
_VAGUE = 10.0  # The prior's width for the mean of ln b, and for the instrument.


@dataclass(frozen=True, eq=False)
class Reconstruction:
    """The properties at each ``depth``, with a 95 % band from ``low`` to ``high``.

    Below ``reach`` the data say nothing: doubling the effusivity there, over half that depth,
    would go unnoticed. ``assumption`` turns ξ into depth, and ``stack`` is the fitted sample.
    """

    depth: Floats = field(repr=False)
    properties: Properties = field(repr=False)
    low: Properties = field(repr=False)
    high: Properties = field(repr=False)
    reach: float
    assumption: str
    stack: Stack = field(repr=False)
    residuals: dict[str, Floats] = field(repr=False)
    converged: bool
    notes: tuple[str, ...]


def reconstruct(
    data: Data,
    thickness: float,
    *,
    back: Back | None = None,
    h_front: float = 0.0,
    heat_capacity: float | None = None,
    conductivity: float | None = None,
    diffusivity: float | None = None,
    nodes: int = 33,
    **setup: Any,
) -> Reconstruction:
    """The profile through a thickness, given one property that is constant in it.

    With no back, the last value continues as a half-space. Other keywords go to ``Setup``.
    """
    if not isinstance(data, Scan | Trace):
        raise TypeError(f"data must be a Scan or a Trace, got {data!r}")
    thickness = checks.positive("thickness", thickness)
    if len(data._axis) < _FEWEST:
        raise ValueError(f"a profile needs at least {_FEWEST} points of data, got {data!r}")
    checks.within("nodes", checks.count("nodes", nodes), 4, 200)
    given = {
        "heat_capacity": heat_capacity,
        "conductivity": conductivity,
        "diffusivity": diffusivity,
    }
    constant = {name: checks.positive(name, x) for name, x in given.items() if x is not None}
    if len(constant) != 1:
        raise TypeError(f"the data see only b(ξ), so give one of {', '.join(given)} as a constant")
    z = thickness * ((np.geomspace(1, 16, nodes) - 1) / 15)

    def stack(b: Floats) -> Stack:
        layers = spline(_positions(z, b, constant), b, smoothness=0, **constant)  # type: ignore[arg-type]
        return Stack(layers, back or HalfSpace(_material(b[-1], constant)), h_front)

    def model(**values: float) -> Setup:
        return Setup(stack(np.array(list(values.values()))), **setup)

    problem = _started(model, data, nodes)
    x, covariance, sigma, converged = _posterior(problem, z / thickness)
    b = np.array(list(problem.values(x).values())[:nodes])
    fitted, depth = stack(b), np.linspace(0, thickness, 201)
    middle = fitted.properties(np.minimum(depth, fitted.thickness))
    width = np.interp(depth, z, 1.96 * np.sqrt(np.diag(covariance)[:nodes]))
    ends = np.array([_properties(middle.effusivity * np.exp(s * width), constant) for s in (-1, 1)])
    # A node stands for half of the layer on each side of it.
    spans = np.convolve(np.diff(z), [0.5, 0.5])
    density = np.linalg.norm(problem.jacobian(x)[:, :nodes] / sigma[:, None], axis=0) / spans
    seen = np.flatnonzero(math.log(2) * density * z / 2 >= 1)
    ((name, value),), residuals = constant.items(), problem.residuals(x)
    notes = [*data.notes, *([] if converged else ["the reconstruction did not converge"])]
    if (excess := math.sqrt(np.mean((residuals / sigma) ** 2))) > 1.5:
        notes.append(
            f"the residuals are {excess:.3g} times the stated errors, so the band is too narrow"
        )
    notes += correlations(problem, residuals / sigma)
    return Reconstruction(
        depth=depth,
        properties=middle,
        low=Properties(*ends.min(axis=0)),
        high=Properties(*ends.max(axis=0)),
        reach=float(z[seen[-1]]) if len(seen) else 0.0,
        assumption=f"the {name.replace('_', ' ')} is {value:g} at every depth",
        stack=fitted,
        residuals=by_channel(problem, residuals)[0],
        converged=converged,
        notes=tuple(notes),
    )


def _material(b: float, constant: dict[str, float]) -> Material:
    return Material(effusivity=b, **constant)


def _properties(b: Floats, constant: dict[str, float]) -> Properties:
    k, c = conductivity_and_capacity(
        {"effusivity": b, **{n: x + 0 * b for n, x in constant.items()}}
    )
    return Properties(k, c, k / c, b)


def _positions(z: Floats, b: Floats, constant: dict[str, float]) -> Floats:
    """ξ at the nodes of a linear spline, from each layer's mean of dz/dξ."""
    ((name, _),) = constant.items()
    resistance, capacity = kernels_of("linear").summaries(False, b[1:] / b[:-1])[4:6]
    mean = {"heat_capacity": capacity, "conductivity": resistance}.get(name, 1.0)
    return np.append(
        0.0, np.cumsum(np.diff(z) / (mean * _properties(b[:-1], constant).diffusivity ** 0.5))
    )


def _started(model: Callable[..., Setup], data: Data, nodes: int) -> Problem:
    """The problem at the uniform effusivity that fits best."""
    found, failure = [], None
    for b in np.geomspace(3, 1e5, 31):
        try:
            problem = Problem(model, [data], {f"b{k}": Free(b, POSITIVE) for k in range(nodes)})
        except ValueError as refusal:
            failure = refusal
            continue
        found.append(
            (np.linalg.norm(problem.residuals(problem.start) / first_errors(problem)), problem)
        )
    if not found:
        raise failure or ValueError
    return min(found, key=lambda pair: pair[0])[1]


def _priors(z: Floats, size: int) -> Floats:
    """Roots of covariances, even in depth or finer near the surface.

    Either ln b is a Matérn 5/2 process, which returns to its mean as a buried feature does, or its
    slope is a Matérn 3/2 process, as in a ramp or a step; or that slope also dies out at half the
    thickness, as in a case on a uniform core.
    """
    roots = []
    for position, length in product((z, np.linspace(0, 1, len(z))), _LENGTHS):
        r, jitter = abs(position - position[:, None]) / length, 1e-10 * np.eye(len(z))
        returning = np.linalg.cholesky((1 + r + r * r / 3) * np.exp(-r) + jitter)
        slopes = np.linalg.cholesky((1 + r) * np.exp(-r) + jitter)
        rises = np.gradient(position)[:, None] * slopes
        settling = np.cumsum(np.exp(-((2 * z[:, None]) ** 4)) * rises, axis=0)
        for root, amplitude in product((returning, rises.cumsum(axis=0), settling), _AMPLITUDES):
            whole = _VAGUE * np.eye(size, size + 1, 1)
            whole[: len(z), 0] = _VAGUE
            whole[: len(z), 1 : len(z) + 1] = amplitude * root / np.linalg.norm(root[-1])
            roots.append(whole)
    return np.array(roots)


def _averaged(roots: Floats, slopes: Floats, target: Floats) -> tuple[Floats, Floats, Floats]:
    """For slopes @ x = target with unit noise: the mean and covariance of x, and the leverages."""
    rotation, triangle = np.linalg.qr(slopes)
    left, gains, right = np.linalg.svd(triangle @ roots)
    seen = (rotation.T @ target) @ left
    evidence = -0.5 * (seen**2 / (1 + gains**2) + np.log1p(gains**2)).sum(axis=1)
    weights = np.exp(evidence - evidence.max())
    weights /= weights.sum()
    axes, known = roots @ right.transpose(0, 2, 1), gains.shape[1]
    means = np.einsum("hij,hj->hi", axes[..., :known], seen * gains / (1 + gains**2))
    axes[..., :known] /= np.sqrt(1 + gains**2)[:, None]
    mean, covariances = weights @ means, axes @ axes.transpose(0, 2, 1)
    leverages = np.einsum("ni,ij,nj->n", slopes, np.tensordot(weights, covariances, 1), slopes)
    # The evidence dismisses priors for features that the data barely see. The band must allow for
    # those, so it weighs the priors by the root of their evidence.
    cautious = np.sqrt(weights) / np.sqrt(weights).sum()
    between = (means - mean).T * cautious @ (means - mean)
    return mean, np.tensordot(cautious, covariances, 1) + between, leverages


def _posterior(problem: Problem, z: Floats) -> tuple[Floats, Floats, Floats, bool]:
    """Gauss-Newton steps to the posterior's mean: x, its covariance, the errors, and success."""
    x, roots, sigma = problem.start, _priors(z, len(problem.start)), first_errors(problem)
    # Errors start as wide as the misfit, so that the first steps stay where the model is linear.
    floor, damping, last = math.inf, 1.0, math.inf
    for _ in range(60):
        residuals, slopes = problem.residuals(x), problem.jacobian(x)
        floor = min(floor / 3, max(1.0, math.sqrt(np.mean((residuals / sigma) ** 2))))
        used = sigma * max(floor, 1.0)
        target = (slopes @ (x - problem.start) - residuals) / used
        mean, covariance, leverage = _averaged(roots, slopes / used[:, None], target)
        step = problem.start + mean - x
        size = float(abs(step / (np.sqrt(np.diag(covariance)) + 1e-4)).max())
        scatter = estimated_errors(problem, residuals + slopes @ step, leverage)
        scatter = np.maximum(scatter, 1e-2 * first_errors(problem))
        if size < 0.02 and floor <= 1 and abs(np.log(scatter / sigma)).max() < 0.02:
            return x, covariance, sigma, True
        damping = max(damping / 2, 0.1) if size > last and floor <= 1 else min(1.0, 1.3 * damping)
        x, sigma, last = x + step * min(damping, 0.5 / abs(step).max()), scatter, size
    return x, covariance, sigma, False
