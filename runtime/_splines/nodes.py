"""Krapez's solvable splines through given nodes."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .._families import SMOOTH, STRAIGHT, smooth_shapes
from .._model import Layer, conductivity_and_capacity
from .._numerics import checks
from .._numerics.arrays import Floats
from .._transfer import FORMS, kernels_of

_CONSTANTS = ("heat_capacity", "diffusivity", "conductivity")
_CURVATURE_TOLERANCE = 1e-8  # Of the potential's jump at a node, in units of its layers' lengths.
# Each node's mismatch depends on its own slope and its neighbours', and is smooth to 1e-13. The
# first step is no longer than the unknowns, which start at 1.
_SOLVER = {"band": (1, 1), "xtol": 1e-13, "eps": 1e-13, "factor": 1.0}


def spline(
    xi: ArrayLike,
    b: ArrayLike,
    *,
    smoothness: int = 1,
    slopes: ArrayLike | None = None,
    form: str = "T",
    **depth: float,
) -> tuple[Layer, ...]:
    """Exact layers through given effusivities.

    Parameters
    ----------
    xi : array_like
        The rising positions of the nodes, in s^½.
    b : array_like
        The effusivity at each, in W s^½/m²K.
    smoothness : {0, 1, 2}
        0 joins linear layers. 1 joins sech layers with a continuous slope, and 2 makes their
        curvature continuous too.
    slopes : array_like, optional
        db/dξ, in W/m²K. For smoothness 1 it has one for each node, and defaults to those of a
        monotone cubic through ln b. For 2 it has the two ends', and defaults to a cubic spline's.
    form : {"T", "flux"}
        As for ``Layer``.
    **depth : float
        A constant heat_capacity, diffusivity or conductivity, which gives the layers a depth.

    Returns
    -------
    tuple of Layer
        One between each pair of nodes.

    Examples
    --------
    >>> layers = pf.spline([0, 0.1, 0.3], [900, 2500, 1500], smoothness=2)
    >>> [(layer.b0, layer.b1) for layer in layers]
    [(900.0, 2500.0), (2500.0, 1500.0)]
    """
    nodes, values = checks.real_array("xi", xi), checks.positive_array("b", b)
    if nodes.ndim != 1 or nodes.shape != values.shape or len(nodes) < 2:
        raise ValueError(
            f"xi and b must be lists of one length, at least 2, got shapes {nodes.shape} and "
            f"{values.shape}"
        )
    lengths = checks.positive_array("each step of xi", np.diff(nodes))
    flux = checks.one_of("form", form, FORMS) == "flux"
    checks.within("smoothness", checks.count("smoothness", smoothness, 0), 0, 2)
    for name in depth:
        checks.one_of("a keyword", name, _CONSTANTS)
    shapes: list[dict[str, float]] = [{}] * len(lengths)
    if smoothness:
        rates = _rates(nodes, values, smoothness, slopes)
        if smoothness == 2 and len(nodes) > 2:
            rates = _with_even_curvature(lengths, values, flux, rates)
        xi_c, tau = _shapes(lengths, values, flux, rates)
        shapes = [{"xi_c": x, "tau": t} for x, t in zip(xi_c * lengths, tau, strict=True)]
    elif slopes is not None:
        raise ValueError("smoothness 0 takes no slopes")
    family = SMOOTH if smoothness else STRAIGHT
    return tuple(
        Layer(family, b0=values[k], b1=values[k + 1], xi=lengths[k], form=form, **shape, **depth)
        for k, shape in enumerate(shapes)
    )


def straight_positions(z: Floats, b: Floats, constant: str, value: float) -> Floats:
    """ξ at the depths z of a spline of smoothness 0, in which one named property is constant."""
    unit_layers = kernels_of(STRAIGHT).summaries(False, b[1:] / b[:-1])
    # The mean of dz/dξ in each layer, over its value at that layer's front.
    means = {"heat_capacity": unit_layers.capacity, "conductivity": unit_layers.resistance}
    fronts = {"effusivity": b[:-1], constant: np.full(len(b) - 1, value)}
    conductivity, capacity = conductivity_and_capacity(fronts)
    speeds = means.get(constant, 1.0) * np.sqrt(conductivity / capacity)
    return np.append(0.0, np.cumsum(np.diff(z) / speeds))


def _rates(nodes: Floats, values: Floats, smoothness: int, slopes: ArrayLike | None) -> Floats:
    """(ln b)' at each node."""
    from scipy.interpolate import CubicSpline, PchipInterpolator  # noqa: PLC0415 (slow to import)

    if slopes is None:
        cubic = PchipInterpolator if smoothness == 1 else CubicSpline
        return np.asarray(cubic(nodes, np.log(values))(nodes, 1))
    given, at = checks.real_array("slopes", slopes), values if smoothness == 1 else values[[0, -1]]
    if given.shape != at.shape:
        raise ValueError(f"smoothness {smoothness} takes {len(at)} slopes, got {given.size}")
    if smoothness == 1:
        return given / at
    ends = [(1, rate) for rate in given / at]
    return np.asarray(CubicSpline(nodes, np.log(values), bc_type=ends)(nodes, 1))


def _shapes(lengths: Floats, values: Floats, flux: bool, rates: Floats) -> Floats:
    slopes = np.array([rates[:-1], rates[1:]]) * lengths
    return smooth_shapes(values[1:] / values[:-1], flux, slopes)


def _with_even_curvature(lengths: Floats, values: Floats, flux: bool, rates: Floats) -> Floats:
    """The inner slopes at which the potential s''/s is continuous."""
    from scipy.optimize import root  # noqa: PLC0415 (slow to import)

    scale = np.sqrt(lengths[:-1] * lengths[1:])

    def shifted(changes: Floats) -> Floats:
        # Offset by 1, as the solver's differences are relative to the unknowns.
        return rates + np.pad((changes - 1) / scale, 1)

    def mismatch(changes: Floats) -> Floats:
        shapes = _shapes(lengths, values, flux, shifted(changes))
        summaries = kernels_of(SMOOTH).summaries(flux, values[1:] / values[:-1], *shapes)
        front, rear = summaries.potentials / lengths**2
        return np.asarray(np.arcsinh(rear[:-1] * scale**2) - np.arcsinh(front[1:] * scale**2))

    solved = root(mismatch, np.ones(len(scale)), options=_SOLVER)
    if not abs(solved.fun).max() < _CURVATURE_TOLERANCE:
        raise ValueError(
            "no sech spline of continuous curvature was found; add nodes where b turns"
        )
    return shifted(solved.x)
