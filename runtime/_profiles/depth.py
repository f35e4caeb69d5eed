"""From ξ back to depth: the inverse Liouville transformation, where λ^q c^(q-1) is constant.

Then z = √a₀ ∫(b/b0)^(1 - 2q) dξ. For q = 0, 1/2 and 1 the kernels have that in closed form.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._numerics import checks
from .._numerics.arrays import Floats
from .._numerics.calculus import NoConvergenceError, inverse, primitive
from .._transfer import Samples

Sampler = Callable[[Floats], Samples]
"""A layer's profile at each ξ."""

_Q_THAT_KEEPS = {"heat_capacity": 0.0, "diffusivity": 0.5, "conductivity": 1.0}
_BRACKETS = 16  # Equal parts of a layer, from one of which each search for a position starts.


class DepthLaw(NamedTuple):
    """How effusivity splits into conductivity and heat capacity: c = c0 (b/b0)^(2q)."""

    b0: float
    c0: float
    q: float
    in_plane: float | None = None
    """A constant in-plane conductivity. None makes the layer isotropic."""

    def heat_capacity(self, b: Floats) -> Floats:
        return np.asarray(self.c0 * (b / self.b0) ** (2 * self.q))

    def speed(self, b: Floats) -> Floats:
        """dz/dξ, the root of the diffusivity."""
        return b / self.heat_capacity(b)

    def depth(self, sample: Sampler, xi: Floats) -> Floats:
        """z at each ξ."""
        if self.q == 0.5:
            return xi * (self.b0 / self.c0)
        if self.q == 0:
            return sample(xi).capacity / self.c0
        if self.q == 1:
            return sample(xi).resistance * (self.b0**2 / self.c0)
        try:
            return primitive(lambda x: self.speed(sample(x).effusivity), xi)
        except NoConvergenceError:
            raise ValueError(
                "the depth integral does not converge; the profile is too steep for this q"
            ) from None

    def position(self, sample: Sampler, z: Floats, xi1: float) -> Floats:
        """ξ at each depth, in a layer that ends at xi1."""
        grid = np.linspace(0.0, xi1, _BRACKETS + 1)
        try:
            return inverse(
                lambda x: self.depth(sample, x), lambda x: self.speed(sample(x).effusivity), grid, z
            )
        except NoConvergenceError:
            raise ValueError(
                "no position was found for a depth; the profile is too steep"
            ) from None


def depth_law(
    b0: float,
    heat_capacity: float | None,
    diffusivity: float | None,
    conductivity: float | None,
    q: float | None,
    in_plane: float | None,
) -> DepthLaw | None:
    """From one property at the front. Unless q is given, that property is the constant one."""
    if heat_capacity is diffusivity is conductivity is q is in_plane is None:
        return None
    front = zip(_Q_THAT_KEEPS, (heat_capacity, diffusivity, conductivity), strict=True)
    given = {name: value for name, value in front if value is not None}
    if len(given) != 1:
        got = " and ".join(given) or "none"
        raise TypeError(f"for its depth, give a layer one of {', '.join(_Q_THAT_KEEPS)}; got {got}")
    ((name, unchecked),) = given.items()
    value = checks.positive(name, unchecked)
    capacities = {"conductivity": b0 * b0 / value, "diffusivity": b0 / value**0.5}
    exponent = _Q_THAT_KEEPS[name] if q is None else checks.finite("q", q)
    if in_plane is not None:
        in_plane = checks.positive("in_plane_conductivity", in_plane)
    return DepthLaw(b0, capacities.get(name, value), exponent, in_plane)
