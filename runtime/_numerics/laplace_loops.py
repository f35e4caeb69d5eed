"""The compiled loop of the Laplace inversion. Importing this loads numba."""

from ..generated._shared.compiling import kernel
from .arrays import Floats, Indices

FINGERPRINT = ""  # It calls no other compiled code.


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
