"""Compiled loops over values of the Laplace variable. Importing this loads numba."""

import math

from ..generated._shared.compiling import kernel
from .arrays import Complexes, Floats, Indices

FINGERPRINT = ""  # It calls no other compiled code.


@kernel
def clearance(p: Complexes) -> tuple[float, float]:
    """How near the points come to the negative axis with its origin: in distance, and in angle.

    The angle is the largest argument of a point, or π/2 if that is more.
    """
    nearest, angle = math.inf, math.pi / 2
    for point in p:
        nearest = min(nearest, abs(point) if point.real > 0 else abs(point.imag))
        if point.real < 0:
            angle = max(angle, math.atan2(point.imag, point.real))
    return nearest, angle


@kernel
def polynomials(
    coefficients: Floats, band: Indices, within: Floats, chosen: Indices, values: Floats
) -> None:
    """Fill in the values at the chosen times, by Horner's rule.

    The coefficients are by place, band, panel and power, highest first. A polynomial's variable is
    the distance from the middle of its panel, in panels.
    """
    places, _, panels, terms = coefficients.shape
    for place in range(places):
        for n in range(len(chosen)):
            position = within[chosen[n]] * panels
            panel = min(int(position), panels - 1)
            offset, total = position - (panel + 0.5), 0.0
            for power in range(terms):
                total = total * offset + coefficients[place, band[chosen[n]], panel, power]
            values[place, n] = total
