"""A free-form depth profile from a measurement.

The profile is a solvable spline, with ln b at its nodes as the unknowns. A Gaussian prior keeps it
smooth. The prior's amplitude and length, and any error that is not given, come from the data: each
candidate prior counts by the evidence for it, and the band holds their disagreement too.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ... import HalfSpace, Stack
from ..._model import Back, Material, Properties, conductivity_and_capacity
from ..._numerics import checks
from ..._numerics.arrays import Floats
from ..._numerics.values import Value
from ..._splines import spline, straight_positions
from .._fitting import POSITIVE, Free, Problem, correlation_notes, first_errors
from .._measurements import Measurement, Setup
from .posterior import Posterior, posterior
from .priors import prior_roots

_FEWEST_POINTS = 5
_FEWEST_NODES, _MOST_NODES = 4, 200
_NODE_SPREAD = 16  # About the ratio of the last gap between nodes to the first.
_REPORTED_DEPTHS = 201
_BAND = 1.96  # Standard deviations on each side, which hold 95 %.
_MISFIT = 1.5  # Residuals beyond this many errors, in the rms, make the band too narrow.
_TRIAL_EFFUSIVITIES = np.geomspace(3, 1e5, 31)  # From a gas to diamond, in steps of √2.


@dataclass(frozen=True, eq=False)
class Reconstruction(Value):
    """What ``reconstruct`` found.

    Attributes
    ----------
    depth : ndarray
        Even steps through the thickness, in m.
    properties : Properties
        The conductivity, heat_capacity, diffusivity and effusivity at each depth, in SI units.
    low, high : Properties
        The edges of a 95 % band.
    reach : float
        The depth in m below which the data say nothing: doubling the effusivity there, over half
        that depth, would go unnoticed.
    assumption : str
        In words, the constant property that turns ξ into depth.
    stack : Stack
        The fitted sample.
    residuals : dict
        The model minus the data by channel, as in ``Fit``.
    converged : bool
        Whether the search settled.
    notes : tuple of str
        In words, whatever limits the result.

    Examples
    --------
    >>> from profidt import inverse
    >>> f = np.geomspace(100, 1e4, 20)
    >>> values = pf.Stack([], pf.HalfSpace(effusivity=2000)).periodic(f)
    >>> scan = inverse.Scan(f, abs(values), np.angle(values), 0.01, 0.003)
    >>> found = inverse.reconstruct(scan, 1e-3, heat_capacity=2e6, nodes=12)
    >>> found.assumption
    'the heat capacity is 2e+06 at every depth'
    >>> found.reach < 0.5e-3  # These waves do not go deep.
    True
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


class _Constant(NamedTuple):
    """The property that is the same at every depth. With b, it fixes all the others."""

    name: str
    value: float

    def properties(self, b: Floats) -> Properties:
        given = {"effusivity": b, self.name: np.full_like(b, self.value)}
        k, c = conductivity_and_capacity(given)
        return Properties(k, c, k / c, b)


def reconstruct(
    data: Measurement,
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
    """Recover the profile through a thickness, given one property that is constant in it.

    Parameters
    ----------
    data : Scan or Trace
        Errors that it does not state are estimated.
    thickness : float
        Of the unknown zone, in m.
    back : HalfSpace, Adiabatic or another back, optional
        What lies behind. By default the last value continues as a half-space.
    h_front : float
        Losses at the front, in W/m²/K.
    heat_capacity, conductivity, diffusivity : float
        Exactly one, in J/m³/K, W/m/K or m²/s. It turns ξ into depth, and the data cannot check it.
    nodes : int
        How many the spline has, from 4 to 200.
    **setup
        Keywords of ``Setup``, such as gain or heating.

    Returns
    -------
    Reconstruction
        The properties against depth, with a band and the reach of the data.

    Examples
    --------
    >>> from profidt import inverse
    >>> plate = pf.Graded(5e-4, conductivity=lambda z: 25 - 2e4 * z, heat_capacity=3.6e6)
    >>> f = np.geomspace(1, 1e4, 40)
    >>> values = pf.Stack([plate], pf.Adiabatic()).periodic(f)
    >>> scan = inverse.Scan(f, abs(values), np.angle(values), 0.002, 0.001)
    >>> found = inverse.reconstruct(scan, 5e-4, back=pf.Adiabatic(), heat_capacity=3.6e6, nodes=12)
    >>> np.interp([0, 2.5e-4], found.depth, found.properties.conductivity).round()
    array([25., 20.])
    """
    if not isinstance(data, Measurement):
        raise TypeError(f"data must be a Scan or a Trace, got {data!r}")
    thickness = checks.positive("thickness", thickness)
    if len(data._axis_().values) < _FEWEST_POINTS:
        raise ValueError(f"a profile needs at least {_FEWEST_POINTS} points of data, got {data!r}")
    checks.within("nodes", checks.count("nodes", nodes), _FEWEST_NODES, _MOST_NODES)
    constant = _one_constant(
        heat_capacity=heat_capacity, conductivity=conductivity, diffusivity=diffusivity
    )
    keyword: dict[str, Any] = {constant.name: constant.value}
    # Heat blurs what lies deep, so the nodes spread out from the front to the rear.
    z = _geometric_mesh(thickness, nodes, growth=_NODE_SPREAD)

    def stack(b: Floats) -> Stack:
        xi = straight_positions(z, b, constant.name, constant.value)
        layers = spline(xi, b, smoothness=0, **keyword)
        return Stack(layers, back or HalfSpace(Material(effusivity=b[-1], **keyword)), h_front)

    def model(**effusivities: float) -> Setup:
        return Setup(stack(np.array(list(effusivities.values()))), **setup)

    problem = _best_uniform(model, data, nodes)
    found = posterior(problem, prior_roots(z / thickness, len(problem.start)))
    fitted = stack(np.array(list(problem.scaling.values(found.x).values())[:nodes]))

    depth = np.linspace(0, thickness, _REPORTED_DEPTHS)
    middle = fitted.properties(np.minimum(depth, fitted.thickness))
    half_width = np.interp(depth, z, _BAND * np.sqrt(np.diag(found.covariance)[:nodes]))
    # A property may fall as b rises, so either edge of b may give its low one.
    edges = [constant.properties(middle.effusivity * np.exp(side * half_width)) for side in (-1, 1)]
    residuals = problem.residuals(found.x)
    return Reconstruction(
        depth=depth,
        properties=middle,
        low=Properties(*np.min(edges, axis=0)),
        high=Properties(*np.max(edges, axis=0)),
        reach=_reach(problem, found, z),
        assumption=f"the {constant.name.replace('_', ' ')} is {constant.value:g} at every depth",
        stack=fitted,
        residuals=problem.objective.by_channel(residuals)[0],
        converged=found.converged,
        notes=(*data.notes, *_doubts(problem, found, residuals)),
    )


def _one_constant(**offered: float | None) -> _Constant:
    given = [
        _Constant(name, checks.positive(name, value))
        for name, value in offered.items()
        if value is not None
    ]
    if len(given) != 1:
        raise TypeError(
            f"the data see only b(ξ), so give one of {', '.join(offered)} as a constant"
        )
    return given[0]


def _geometric_mesh(thickness: float, nodes: int, growth: float) -> Floats:
    """Depths from 0 to the thickness, whose gaps grow by a constant factor."""
    return thickness * ((np.geomspace(1, growth, nodes) - 1) / (growth - 1))


def _best_uniform(model: Callable[..., Setup], data: Measurement, nodes: int) -> Problem:
    """The problem that starts at the uniform effusivity which fits best."""
    problems, refusals = [], []
    for b in _TRIAL_EFFUSIVITIES:
        start = {f"b{node}": Free(b, POSITIVE) for node in range(nodes)}
        try:
            problems.append(Problem(model, [data], start))
        except ValueError as refusal:
            refusals.append(refusal)
    if not problems:
        raise refusals[-1]

    def misfit(problem: Problem) -> float:
        residuals = problem.residuals(problem.start)
        return float(np.linalg.norm(residuals / first_errors(problem.objective)))

    return min(problems, key=misfit)


def _reach(problem: Problem, found: Posterior, z: Floats) -> float:
    """The deepest node where doubling b, over half its depth, would move the data by one error."""
    weighted_slopes = problem.jacobian(found.x)[:, : len(z)] / found.errors[:, None]
    spans = np.convolve(np.diff(z), [0.5, 0.5])  # A node stands for half of the layer on each side.
    effect_per_metre = np.linalg.norm(weighted_slopes, axis=0) / spans
    seen = np.flatnonzero(math.log(2) * effect_per_metre * z / 2 >= 1)
    return float(z[seen[-1]]) if len(seen) else 0.0


def _doubts(problem: Problem, found: Posterior, residuals: Floats) -> list[str]:
    notes = [] if found.converged else ["the reconstruction did not converge"]
    weighted = residuals / found.errors
    excess = math.sqrt(np.mean(weighted**2))
    if excess > _MISFIT:
        notes.append(
            f"the residuals are {excess:.3g} times the stated errors, so the band is too narrow"
        )
    return notes + correlation_notes(problem.objective, weighted)
