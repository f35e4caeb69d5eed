"""What each element needs once heat spreads along it as well as across."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from ._curves import Curve
from ._elements import NO_DEPTH, Element, Slab
from ._graded import Graded
from ._layer import Layer
from ._numerics.arrays import Floats
from ._profile import Profile
from ._slices import Sliceable

_LAYER_RTOL = 1e-8
"""The tolerance to which an exact layer is sliced."""


def sliceable(element: Element) -> Sliceable | None:
    """The profile of a graded element, or None for a uniform one."""
    if isinstance(element, Graded):
        return Sliceable(element._profile, element._edges, element.rtol)
    return _of_layer(element) if isinstance(element, Layer) else None


@lru_cache(maxsize=256)
def _of_layer(layer: Layer) -> Sliceable:
    if (law := layer._law) is None:
        raise ValueError(f"heat spreads sideways in metres, but {layer!r} {NO_DEPTH}")

    def channels(b: Floats) -> list[Floats]:
        across = [] if law.in_plane is None else [np.full_like(b, np.log(law.in_plane))]
        return [np.log(b), 1 / law.speed(b), *across]

    effusivity = Curve(lambda z: layer.properties(z).effusivity, np.zeros(0))
    profile = Profile(layer.thickness, [effusivity], channels, 1e-11)
    return Sliceable(profile, profile.edges, _LAYER_RTOL)


def diffusivities(element: Element) -> tuple[Floats, Floats]:
    """Samples of the diffusivity across the element, and of that along it."""
    if isinstance(element, Slab):
        m = element.material
        return np.array([m.diffusivity]), np.array([m.in_plane_conductivity / m.heat_capacity])
    if (graded := sliceable(element)) is None:
        return np.zeros(0), np.zeros(0)
    edges = graded.profile.edges
    z = edges[:-1, None] + np.diff(edges)[:, None] * np.linspace(0.001, 0.999, 17) ** 1.3
    k, c, across = graded.profile.thermal(graded.profile.at(z.ravel()))
    return k / c, across / c


def tightest(graded: Iterable[Sliceable | None]) -> float | None:
    return min((each.rtol for each in graded if each), default=None)
