"""A coating and a substrate that meet in a diffuse interface."""

from __future__ import annotations

import math

from ._backs import GradedHalfSpace
from ._layer import Layer
from ._numerics import checks
from ._stack import Stack


def diffuse_bilayer(
    *,
    b0: float,
    b_interface: float,
    b_inf: float,
    xi: float,
    xi_c: float,
    xi_c_coating: float | None = None,
    b_substrate: float | None = None,
    h_front: float = 0.0,
    **depth: float,
) -> Stack:
    """Krapez's bilayer: √b is a tanh or a coth on either side of an interface at ξ = xi.

    The effusivity is b0 at the surface, b_interface at the interface, and tends to b_inf over
    the scale xi_c. The slope is continuous, unless xi_c_coating gives the coating its own scale.
    With that, b_substrate may start the substrate at another value. Further keywords give the
    coating a depth, as for ``Layer``.
    """
    if "form" in depth:
        raise TypeError("form cannot be given: the bilayer is in the T form")
    b0, b_interface = checks.positive("b0", b0), checks.positive("b_interface", b_interface)
    b_inf, xi = checks.positive("b_inf", b_inf), checks.positive("xi", xi)
    start = b_interface if b_substrate is None else checks.positive("b_substrate", b_substrate)
    back = GradedHalfSpace(b0=start, b_inf=b_inf, xi_c=xi_c)
    ratio = math.sqrt(min(b0 / b_interface, b_interface / b0))
    if xi_c_coating is not None:
        span = xi / checks.positive("xi_c_coating", xi_c_coating)
    elif b_substrate is not None:
        raise TypeError("b_substrate makes a jump, which has no slope to match: give xi_c_coating")
    elif (b_interface - b0) * (b_inf - b_interface) <= 0:
        raise ValueError(
            f"for a smooth profile, b_interface must lie strictly between b0 = {b0} and b_inf = "
            f"{b_inf}, got {b_interface}; give xi_c_coating for one that is only continuous"
        )
    else:
        span = _smooth_span(ratio, xi * _steepness(math.sqrt(b_interface / b_inf)), back.xi_c)
    family, shape = "linear", {}
    if ratio < 1:
        # The paper's (8) runs from the interface to the surface, so against ξ.
        family = "tanh" if b0 > b_interface else "coth"
        shape = {"xi_c": xi / span, "tau": -span - math.atanh(_at_interface(ratio, span))}
    coating = Layer(family, b0=b0, b1=b_interface, xi=xi, form="T", **shape, **depth)
    return Stack([coating], back, h_front)


def _at_interface(ratio: float, span: float) -> float:
    """The t = tanh h for which tanh h / tanh(h + span) is the ratio."""
    grown, gap = math.tanh(span), 1 - ratio
    return 2 * ratio * grown / (gap + math.sqrt(gap * gap + 4 * ratio * grown * grown))


def _steepness(t: float) -> float:
    """|(ln tanh h)'| where tanh h, or coth h, is t."""
    return abs(1 / t - t)


def _smooth_span(ratio: float, steepness: float, xi_c: float) -> float:
    """The coating's xi/xi_c at which both slopes agree: the paper's (9)."""
    from scipy.optimize import brentq  # noqa: PLC0415 (slow to import)

    def excess(span: float) -> float:
        return span * _steepness(_at_interface(ratio, span)) - steepness / xi_c

    least = 1e-9 * (1 - ratio)
    if excess(least) >= 0:
        raise ValueError(
            f"xi_c = {xi_c:g} is too wide for a smooth profile, which needs it below "
            f"{steepness * ratio / (1 - ratio):g}; give xi_c_coating for a merely continuous one"
        )
    high = 1.0
    while excess(high) < 0:
        high *= 2
    return float(brentq(excess, least, high, xtol=1e-300, rtol=1e-15, maxiter=300))
