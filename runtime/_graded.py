"""Any profile, as the fewest exact layers that meet a tolerance."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ._curves import Given, curve
from ._elements import Element
from ._frozen import recalled, record
from ._layer import Layer
from ._matching import matched
from ._materials import PROPERTY_RANGE, conductivity_and_capacity, two_given
from ._meshing import Spline, splines
from ._numerics import checks
from ._numerics.arrays import Floats
from ._profile import Profile, heat_channels
from ._steps import Step, merged

_SHARPEST = 1e-13


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Graded(Element):
    """A layer with any two properties against the depth z below its front.

    Each is a number, a function of z, or a table: (depths, values) or rows of [depth, value].
    Tables are linear between rows, and a repeated depth is a jump.

    rtol bounds the relative error of the temperature at either face, at every frequency.
    ``layers`` are the exact layers that meet it, and ``error`` is the estimate they reach.
    """

    thickness: float
    rtol: float
    layers: tuple[Layer, ...]
    error: float
    _profile: Profile
    _edges: Floats
    _fine: Spline

    def __init__(
        self,
        thickness: float,
        *,
        conductivity: Given | None = None,
        heat_capacity: Given | None = None,
        diffusivity: Given | None = None,
        effusivity: Given | None = None,
        in_plane_conductivity: Given | None = None,
        rtol: float = 1e-6,
    ) -> None:
        thickness = checks.positive("thickness", thickness)
        rtol = checks.within("rtol", rtol, 1e-9, 1e-2)
        two = two_given(
            conductivity=conductivity,
            heat_capacity=heat_capacity,
            diffusivity=diffusivity,
            effusivity=effusivity,
        )
        curves = [curve(name, given, thickness) for name, given in two.items()]
        if in_plane_conductivity is not None:
            curves.append(curve("in_plane_conductivity", in_plane_conductivity, thickness))

        def channels(*values: Floats) -> list[Floats]:
            for name, each in zip((*two, "in_plane_conductivity"), values, strict=False):
                for extreme in (each.min(), each.max()):
                    checks.within(name, extreme, *PROPERTY_RANGE)
            k, c = conductivity_and_capacity(dict(zip(two, values, strict=False)))
            return heat_channels(k, c, *values[2:])

        frozen = recalled("graded")
        # The far face's phase is ξ times up to 750, so ξ must be far better than rtol.
        tolerance = _SHARPEST if frozen else max(1e-5 * rtol, _SHARPEST)
        profile = Profile(thickness, curves, channels, tolerance)
        best, fine = (frozen and _repeated(profile, *frozen)) or splines(profile, rtol)
        record("graded", (_anchors(profile), best, fine))
        vars(self).update(thickness=thickness, rtol=rtol, error=best.error, _profile=profile)
        vars(self).update(layers=tuple(best.layers), _edges=best.edges, _fine=fine)
        vars(self).update(_steps=merged(layer._steps[0] for layer in best.layers))

    def _properties(self, z: Floats) -> tuple[Floats, Floats]:
        return Profile.thermal(self._profile.at(z))[:2]

    def _parts(self, depths: list[float]) -> list[tuple[Step, ...]]:
        """Of the fine spline, as the few layers are held to the tolerance at the faces only."""
        edges, layers = self._fine.edges, self._fine.layers
        if not layers:
            layers = matched(self._profile, edges[:-1], edges[1:], probed=0).layers
        owner = np.searchsorted(edges[1:-1], depths, side="right")
        xi = self._profile.xi(np.array(depths)) - self._profile.xi(edges[owner])
        bounds = np.searchsorted(owner, np.arange(len(layers) + 1))
        groups: list[list[Step]] = [[]]
        for layer, first, last in zip(layers, bounds, bounds[1:], strict=False):
            cuts = np.clip(xi[first:last], 0, layer.xi) if last > first else None
            before, *rest = [layer._steps] if cuts is None else layer._parts_at(cuts)
            groups[-1] += before
            groups += map(list, rest)
        return [tuple(group) for group in groups]

    def __repr__(self) -> str:
        return (
            f"<Graded of {self.thickness:g} m: {len(self.layers)} layers, error {self.error:.1e}>"
        )


def _anchors(profile: Profile) -> Floats:
    return np.concatenate([[0.0], profile.jumps, [profile.thickness]])


def _repeated(profile: Profile, anchors: Floats, best: Spline, fine: Spline) -> Any:
    """Recorded meshes on a nearby profile, following its faces and jumps; None if those differ."""
    if len(moved := _anchors(profile)) != len(anchors):
        return None
    edges, fine_edges = (np.interp(spline.edges, anchors, moved) for spline in (best, fine))
    layers = matched(profile, edges[:-1], edges[1:], probed=0).layers
    return Spline(edges, layers, best.error), Spline(fine_edges, (), fine.error)
