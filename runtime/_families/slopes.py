"""Shape parameters from the slopes at a layer's ends.

Slopes are handled as ξ1 b'/b, which is (ln b)' of the same shape scaled to b0 = xi = 1.
"""

from __future__ import annotations

import math

import numpy as np

from .._numerics import checks
from .._numerics.arrays import Floats
from .._numerics.calculus import root_between
from .._transfer import FORMS, kernels_of
from .roles import SMOOTH

_SAGGING, _BULGING = "hyperbolic", "trigonometric"
_STRAIGHT_RATE = 1e-9  # ξ/ξc at which a shape is linear to rounding.
_SAME_SLOPE = 1e-14  # Slopes that differ by rounding alone.
_SLOPE_TOLERANCE = 1e-10  # What is promised. Newton's method goes on to rounding where it can.
_NEWTON_STEPS, _MOST_STAGES = 40, 200
_LEAST_STRIDE = 1e-6  # Of the way to the targets. Shorter stages mean that the way is blocked.


def shape_from_slopes(
    family: str,
    b0: float,
    b1: float,
    xi: float,
    slope0: float | None,
    slope1: float | None,
    form: str,
) -> dict[str, float]:
    """The shape that has the given db/dξ at the front, the rear, or both."""
    checks.one_of("family", family, (SMOOTH, _SAGGING, _BULGING))
    flux = checks.one_of("form", form, FORMS) == "flux"
    units = [checks.positive(f"b{end}/xi", b / xi) for end, b in enumerate((b0, b1))]
    wanted = {
        end: checks.finite(f"slope{end}", slope) / units[end]
        for end, slope in enumerate((slope0, slope1))
        if slope is not None
    }
    if family == SMOOTH:
        if len(wanted) != 2:
            raise TypeError("sech needs both slope0 and slope1")
        xi_c, tau = smooth_shapes(np.array([b1 / b0]), flux, np.array([[wanted[0]], [wanted[1]]]))
        return {"xi_c": xi * float(xi_c[0]), "tau": float(tau[0])}
    if len(wanted) != 1:
        raise TypeError(f"{family} takes exactly one of slope0 and slope1; sech takes both")
    ((end, slope),) = wanted.items()
    return {"xi_c": xi / _rate(family, b1 / b0, flux, end, slope, units[end])}


def _rate(family: str, b1: float, flux: bool, end: int, slope: float, unit: float) -> float:
    """ξ/ξc. An end's slope is monotonic in the potential, and linear layers divide the types."""

    def reached(rate: float, flux: bool = flux) -> float:
        return float(kernels_of(family).summaries(flux, b1, 1 / rate).log_slopes[end, 0])

    def family_that_reaches(flux: bool) -> str:
        # A sagging s starts below the straight line's slope and ends above it. In the flux form,
        # b does the opposite of s.
        sags = (slope < reached(_STRAIGHT_RATE, flux)) ^ bool(end) ^ flux
        return _SAGGING if sags else _BULGING

    straight = reached(_STRAIGHT_RATE)
    if abs(slope - straight) <= _SAME_SLOPE * (1 + abs(slope)):
        return _STRAIGHT_RATE
    if family_that_reaches(flux) != family:
        raise ValueError(
            f"slope{end} = {slope * unit:g} is out of reach of {family} in the {FORMS[flux]} form, "
            f"which starts from the linear layer's {straight * unit:g}. Use "
            f"{family_that_reaches(False)} in the T form, or {family_that_reaches(True)} in the "
            "flux form"
        )

    def excess(rate: float) -> float:
        """Negative while the slope is too mild. Past the last layer that exists, it is positive."""
        miss = (reached(rate) - slope) / (slope - straight)
        return 1.0 if math.isnan(miss) else min(miss, 1.0)

    high = 1.0
    while excess(high) < 0:
        high *= 2
    rate = root_between(excess, _STRAIGHT_RATE, high)
    if not abs(reached(rate) - slope) <= _SLOPE_TOLERANCE * (1 + abs(slope)):
        raise ValueError(f"slope{end} = {slope * unit:g} is too steep for a {family} layer")
    return rate


def smooth_shapes(b1: Floats, flux: bool, slopes: Floats) -> Floats:
    """ξc and τ of unit layers that have the given (ln b)' at the front (row 0) and the rear.

    Newton's method goes straight for the targets. Where that fails, it approaches them from the
    linear layer in stages, whose stride grows with each success and shrinks with each failure.
    """
    from . import smooth_solver as solver  # noqa: PLC0415 (numba is slow to import)

    straight = kernels_of(SMOOTH).summaries(flux, b1, 1 / _STRAIGHT_RATE, 0.0).log_slopes
    start, targets = np.arcsinh(straight), np.arcsinh(slopes)
    shapes, potentials = np.zeros((2, 2, len(b1)))
    progress, stride, active = np.zeros(len(b1)), np.ones(len(b1)), np.arange(len(b1))
    for _ in range(_MOST_STAGES):
        share = np.minimum(progress + stride, 1.0)[active]
        stage = targets[:, active] + (1 - share) * (start - targets)[:, active]
        problems = np.vstack([b1[active], stage, potentials[:, active]]).T.copy()
        solved = solver.solve(problems, flux, _SAME_SLOPE, _NEWTON_STEPS).T
        met = solved[2] <= _SLOPE_TOLERANCE
        shapes[:, active[met]], potentials[:, active[met]] = solved[:2, met], solved[3:, met]
        progress[active[met]] = share[met]
        stride[active] *= np.where(met, 1.5, 0.25)
        active = np.flatnonzero(progress < 1)
        if not len(active):
            return np.asarray(shapes)
        if stride[active].min() < _LEAST_STRIDE:
            break
    front, rear = slopes[:, active[0]]
    raise ValueError(
        f"slope0 and slope1 are too steep for a sech layer: xi b'/b is {front:g} at the front and "
        f"{rear:g} at the rear, with b1/b0 = {b1[active[0]]:g}"
    )
