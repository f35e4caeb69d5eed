"""Krapez's solvable splines through given nodes."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ._kernels import FORMS, kernels_of
from ._layer import Layer
from ._numerics import checks
from ._numerics.arrays import Floats
from ._slopes import sech_shapes


def spline(
    xi: ArrayLike,
    b: ArrayLike,
    *,
    smoothness: int = 1,
    slopes: ArrayLike | None = None,
    form: str = "T",
    **depth: float,
) -> tuple[Layer, ...]:
    """Exact layers through the effusivities b at the rising positions xi.

    Smoothness 0 joins linear layers. Smoothness 1 joins sech layers with a continuous slope: the
    db/dξ in ``slopes``, or else those of a monotone cubic through ln b. Smoothness 2 makes the
    curvature continuous too; ``slopes`` is then the pair at the two ends, or else that of a cubic
    spline. A constant heat_capacity, diffusivity or conductivity gives the layers a depth.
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
        checks.one_of("a keyword", name, ("heat_capacity", "diffusivity", "conductivity"))
    shapes: list[dict[str, float]] = [{}] * len(lengths)
    if smoothness:
        rates = _rates(nodes, values, smoothness, slopes)
        if smoothness == 2 and len(nodes) > 2:
            rates = _with_even_curvature(lengths, values, flux, rates)
        xi_c, tau = _shapes(lengths, values, flux, rates)
        shapes = [{"xi_c": x, "tau": t} for x, t in zip(xi_c * lengths, tau, strict=True)]
    elif slopes is not None:
        raise ValueError("smoothness 0 takes no slopes")
    family = "sech" if smoothness else "linear"
    return tuple(
        Layer(family, b0=values[k], b1=values[k + 1], xi=lengths[k], form=form, **shape, **depth)
        for k, shape in enumerate(shapes)
    )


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
    return sech_shapes(values[1:] / values[:-1], flux, np.array([rates[:-1], rates[1:]]) * lengths)


def _with_even_curvature(lengths: Floats, values: Floats, flux: bool, rates: Floats) -> Floats:
    """The inner slopes at which the potential s''/s is continuous."""
    from scipy.optimize import root  # noqa: PLC0415 (slow to import)

    scale = np.sqrt(lengths[:-1] * lengths[1:])

    def shifted(changes: Floats) -> Floats:
        # Offset by 1, as the solver's differences are relative to the unknowns.
        return rates + np.pad((changes - 1) / scale, 1)

    def mismatch(changes: Floats) -> Floats:
        shapes = _shapes(lengths, values, flux, shifted(changes))
        summaries = kernels_of("sech").summaries(flux, values[1:] / values[:-1], *shapes)
        front, rear = summaries[2:4] / lengths**2
        return np.asarray(np.arcsinh(rear[:-1] * scale**2) - np.arcsinh(front[1:] * scale**2))

    options = {"band": (1, 1), "xtol": 1e-13, "eps": 1e-13, "factor": 1.0}
    solved = root(mismatch, np.ones(len(scale)), options=options)
    if not abs(solved.fun).max() < 1e-8:
        raise ValueError(
            "no sech spline of continuous curvature was found; add nodes where b turns"
        )
    return shifted(solved.x)
