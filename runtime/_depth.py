"""The inverse Liouville transformation, where λ^q c^(q-1) is constant."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ._numerics import checks
from ._numerics.arrays import Floats

Sampler = Callable[[Floats], Floats]
"""b, db/dξ, ∫b dξ and ∫dξ/b at each ξ: a family's ``sample`` kernel."""

_CONSTANT_AT = {"heat_capacity": 0.0, "diffusivity": 0.5, "conductivity": 1.0}
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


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
        if self.q == 0.5:
            return xi * (self.b0 / self.c0)
        if self.q == 0:
            return np.asarray(sample(xi)[2] / self.c0)
        if self.q == 1:
            return np.asarray(sample(xi)[3] * (self.b0**2 / self.c0))
        return primitive(lambda x: self.speed(sample(x)[0]), xi)

    def position(self, sample: Sampler, z: Floats, xi1: float) -> Floats:
        """ξ at each depth."""
        grid = np.linspace(0.0, xi1, 17)
        return inverse(lambda x: self.depth(sample, x), lambda x: self.speed(sample(x)[0]), grid, z)


def depth_law(
    b0: float, q: float | None, in_plane: float | None, **front: float | None
) -> DepthLaw | None:
    """From one property at the front. Unless q is given, that property is the constant one."""
    given = {name: value for name, value in front.items() if value is not None}
    if not given and q is None and in_plane is None:
        return None
    if len(given) != 1:
        got = " and ".join(given) or "none"
        raise TypeError(f"for its depth, give a layer one of {', '.join(front)}; got {got}")
    ((name, raw),) = given.items()
    value = checks.positive(name, raw)
    capacities = {"conductivity": b0 * b0 / value, "diffusivity": b0 / value**0.5}
    exponent = _CONSTANT_AT[name] if q is None else checks.finite("q", q)
    across = None if in_plane is None else checks.positive("in_plane_conductivity", in_plane)
    return DepthLaw(b0, capacities.get(name, value), exponent, across)


def primitive(function: Callable[[Floats], Floats], x: Floats) -> Floats:
    """The integral of a smooth positive function from 0 to each x, by adaptive Gauss rules."""
    stops, order = np.unique(np.append(x, 0.0), return_inverse=True)
    left, right, owner = stops[:-1], stops[1:], np.arange(1, len(stops))
    totals, whole = np.zeros(len(stops)), _gauss(function, left, right)
    for _ in range(60):
        middle = (left + right) / 2
        first, second = _gauss(function, left, middle), _gauss(function, middle, right)
        known = totals + np.bincount(owner, first + second, len(stops))
        done = abs(first + second - whole) <= 1e-13 * np.cumsum(known)[owner]
        totals += np.bincount(owner[done], (first + second)[done], len(stops))
        if done.all():
            return np.cumsum(totals)[order[:-1]]
        left, right = np.append(left[~done], middle[~done]), np.append(middle[~done], right[~done])
        whole, owner = np.append(first[~done], second[~done]), np.tile(owner[~done], 2)
        if len(left) > 1000 * len(stops):
            break
    raise ValueError("the depth integral does not converge; the profile is too steep for this q")


def _gauss(function: Callable[[Floats], Floats], left: Floats, right: Floats) -> Floats:
    half = (right - left) / 2
    points = (left + half)[:, None] + half[:, None] * _NODES
    return np.asarray(half * (function(points.ravel()).reshape(points.shape) @ _WEIGHTS))


def inverse(
    rising: Callable[[Floats], Floats], slope: Callable[[Floats], Floats], grid: Floats, y: Floats
) -> Floats:
    """Where a rising function takes the values y: Newton's method, kept inside a bracket."""
    table = rising(grid)
    cell = np.clip(np.searchsorted(table, y), 1, len(grid) - 1)
    low, high, x = grid[cell - 1], grid[cell], np.interp(y, table, grid)
    for _ in range(200):
        excess = rising(x) - y
        low, high = np.where(excess <= 0, x, low), np.where(excess >= 0, x, high)
        step = excess / slope(x)
        settled = (abs(excess) <= 1e-14 * y + 1e-18 * table[-1]) | (high - low <= 4e-16 * high)
        wanted = x - step
        if settled.all():
            return np.asarray(np.where((low <= wanted) & (wanted <= high), wanted, x))
        newton = (low < wanted) & (wanted < high)
        x = np.where(settled, x, np.where(newton, wanted, (low + high) / 2))
    raise ValueError("no position was found for a depth; the profile is too steep")
