"""The tanh and coth profiles that level off with depth.

Equation numbers are those of J.-C. Krapez, "Modélisation analytique exacte du transfert thermique
dans des bicouches avec interface diffuse".
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from .._numerics.arrays import Floats
from .._numerics.calculus import root_between
from .._transfer import Shape
from .roles import STRAIGHT

_RISING, _FALLING, _EXPONENTIAL = "tanh", "coth", "hyperbolic"
_STRAIGHT_SPAN = 1e-9  # xi/xi_c, for each unit of contrast, at which a coating is straight.


class BoundedShape(NamedTuple):
    """The family, form and shape whose bounded profile runs from b0 to b_inf."""

    family: str
    flux: bool
    shape: Shape
    b0: float
    b_inf: float

    @classmethod
    def between(cls, b0: float, b_inf: float, xi_c: float, flux: bool) -> BoundedShape:
        if b_inf in (0, math.inf):  # s = exp(-ξ/xi_c), in whichever form makes b go that way.
            return cls(_EXPONENTIAL, b_inf > 0, (xi_c,), b0, b_inf)
        ratio = math.sqrt(b0 / b_inf)
        if ratio == 1:
            return cls(STRAIGHT, False, (), b0, b_inf)
        family = _RISING if (ratio < 1) != flux else _FALLING
        return cls(family, flux, (xi_c, math.atanh(min(ratio, 1 / ratio))), b0, b_inf)

    def effusivity(self, xi: Floats) -> Floats:
        power = -2 if self.flux else 2  # b is s to this power.
        if self.family == STRAIGHT:
            return np.full_like(xi, self.b0)
        if self.family == _EXPONENTIAL:
            return np.asarray(self.b0 * np.exp(-power * xi / self.shape[0]))
        xi_c, tau = self.shape
        power *= 1 if self.family == _RISING else -1
        return np.asarray(self.b_inf * np.tanh(xi / xi_c + tau) ** power)


def coating_shape(
    b0: float, b_interface: float, xi: float, span: float
) -> tuple[str, dict[str, float]]:
    """The family and shape of a coating that levels off towards its surface. span is xi/xi_c."""
    ratio = _ratio(b0, b_interface)
    if ratio == 1:
        return STRAIGHT, {}
    # Equation (8) runs from the interface to the surface, so against ξ.
    shape = {"xi_c": xi / span, "tau": -span - math.atanh(_at_interface(ratio, span))}
    return (_RISING if b0 > b_interface else _FALLING), shape


def smooth_span(b0: float, b_interface: float, b_inf: float, xi: float, xi_c: float) -> float:
    """The coating's xi/xi_c at which its slope meets the substrate's: equation (9)."""
    ratio, steepness = _ratio(b0, b_interface), xi * _steepness(math.sqrt(b_interface / b_inf))

    def excess(span: float) -> float:
        return span * _steepness(_at_interface(ratio, span)) - steepness / xi_c

    least = _STRAIGHT_SPAN * (1 - ratio)
    if excess(least) >= 0:
        raise ValueError(
            f"xi_c = {xi_c:g} is too wide for a smooth profile, which needs it below "
            f"{steepness * ratio / (1 - ratio):g}; give xi_c_coating for a merely continuous one"
        )
    high = 1.0
    while excess(high) < 0:
        high *= 2
    return root_between(excess, least, high)


def _ratio(first: float, second: float) -> float:
    """Of the smaller √b to the larger."""
    return math.sqrt(min(first / second, second / first))


def _at_interface(ratio: float, span: float) -> float:
    """The t = tanh h for which tanh h / tanh(h + span) is the ratio: a quadratic's stable root."""
    grown, gap = math.tanh(span), 1 - ratio
    return 2 * ratio * grown / (gap + math.sqrt(gap * gap + 4 * ratio * grown * grown))


def _steepness(t: float) -> float:
    """|(ln tanh h)'| where tanh h, or coth h, is t."""
    return abs(1 / t - t)
