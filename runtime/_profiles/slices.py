"""Graded layers as slices, for where no family is exact, and for derivatives along a profile.

Each slice becomes two uniform halves that share its integrals and their first moments. That is the
commutator-free Magnus method of fourth order (Blanes and Moan, Appl. Numer. Math. 56, 1519, 2006).
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .._numerics.arrays import Floats
from .._numerics.checks import END_ROUNDING
from .._numerics.values import lazy
from .._transfer import Frame, Step, Uniform
from .curves import Curve
from .depth import DepthLaw
from .profile import Profile, thermal
from .quadrature import Quadrature
from .resolving import resolved

_MOST_SLICES = 100_000
_LEAST_LEVELS = 4  # A long table may be refined so often, however many slices that makes.
_OCTAVES = 0.5 ** np.arange(1, 60)
_OCTAVES_INTO_THE_SKIN = 2
_PROBES = np.linspace(0.001, 0.999, 17) ** 1.3  # In each panel. Uneven, so no ripple hides.
_EVEN = 1e-10  # The variation of a diffusivity that is the profile's own rounding.
# An exact layer has no rtol of its own. It is sliced to the first, from a profile to the second.
_LAYER_RTOL, _LAYER_RESOLUTION = 1e-8, 1e-11


Diffusivities = list[tuple[float, float]]
"""Pairs of the diffusivity across the layers and that along them, in m²/s."""


class TooCoarseError(ValueError):
    """A slice is so lopsided that one of its halves would be negative."""


class Mesh(NamedTuple):
    """The coarsest slices of a graded element: a value that a nearby profile can reuse."""

    edges: Floats
    anchors: Floats
    """The faces and jumps of the profile for which it was made."""


class Grading:
    """A graded element's profile, with the tolerance to which it is sliced.

    ``features`` gives depths that separate the profile's features, when a new mesh needs them.
    """

    def __init__(self, profile: Profile, rtol: float, features: Callable[[], Floats]) -> None:
        self.profile, self.rtol, self._features = profile, rtol, features

    def equals(self, other: Grading) -> bool:
        return self is other or (self.rtol == other.rtol and self.profile.equals(other.profile))

    @lazy
    def _samples(self) -> Floats:
        """Samples of the diffusivity across the element, and a second row of that along it."""
        edges = self.profile.edges
        z = edges[:-1, None] + np.diff(edges)[:, None] * _PROBES
        conductivity, capacity, in_plane = thermal(self.profile.at(z.ravel()))
        return np.array([conductivity, in_plane]) / capacity

    @lazy
    def diffusivities(self) -> Diffusivities:
        """Where either is least, that along the layers is greatest, and so is their ratio."""
        across, along = self._samples
        places = across.argmin(), along.argmin(), along.argmax(), (across / along).argmax()
        return [(float(across[k]), float(along[k])) for k in places]

    def is_exact_in(self, frame: Frame) -> bool:
        """Whether the families hold: where heat spreads, they need one in-plane diffusivity."""
        if not frame.sideways:
            return True
        along = self._samples[1]
        return frame.flat and bool(np.ptp(along) <= _EVEN * along[0])

    def spread_in(self, frame: Frame) -> float:
        """That diffusivity, or 0 where it plays no part."""
        return float(self._samples[1, 0]) if frame.sideways else 0.0

    @property
    def _anchors(self) -> Floats:
        return np.concatenate([[0.0], self.profile.breaks, [self.profile.thickness]])

    def mesh(self, frame: Frame, p: float, wavenumber: float) -> Mesh:
        """The features, with octaves towards the skin that heat enters at the largest p."""
        thickness, (across, along) = self.profile.thickness, self._samples
        steepest = np.sqrt(((p + along * wavenumber**2) / across).max())
        octaves = _OCTAVES_INTO_THE_SKIN + np.count_nonzero(_OCTAVES * thickness * steepest > 1)
        marks = np.concatenate([_OCTAVES[:octaves] * thickness, [0.75 * thickness], frame.marks()])
        edges = np.concatenate([self._features(), self._anchors, marks[marks < thickness]])
        return Mesh(np.unique(edges), self._anchors)

    def sliced(
        self, mesh: Mesh, level: int, frame: Frame, depths: list[float]
    ) -> list[tuple[Step, ...]]:
        """The steps before, between and behind the depths, on the mesh halved ``level`` times."""
        end = min(self.profile.thickness, frame.deepest)
        stops = np.minimum([0.0, *depths, self.profile.thickness], end)
        coarse = np.union1d(np.minimum(self._followed(mesh), end), stops)
        coarse = coarse[np.append(True, np.diff(coarse) > END_ROUNDING * coarse[1:])]
        if len(coarse) << level > _MOST_SLICES and level > _LEAST_LEVELS:
            raise ValueError(
                f"a graded layer does not converge to {self.rtol:g} in {_MOST_SLICES} slices when "
                "heat spreads sideways; loosen its rtol"
            )
        positions = np.arange(((len(coarse) - 1) << level) + 1) / 2**level
        edges = np.interp(positions, np.arange(len(coarse)), coarse)
        halves = self._halves(edges, frame)
        cuts = 2 * np.searchsorted(edges, stops * (1 - 2 * END_ROUNDING))
        return [
            (Uniform(halves[first:last]),) if last > first else () for first, last in pairwise(cuts)
        ]

    def _followed(self, mesh: Mesh) -> Floats:
        """The mesh's edges, moved with the faces and jumps of this profile."""
        old, new = mesh.anchors, self._anchors
        if len(old) != len(new):
            old, new = old[[0, -1]], new[[0, -1]]
        return np.asarray(np.interp(mesh.edges, old, new))

    def _halves(self, edges: Floats, frame: Frame) -> Floats:
        """A row of resistance, capacity and sideways conductance for each half of each slice."""
        rule = Quadrature(self.profile, edges[:-1], edges[1:])
        conductivity, capacity, in_plane = thermal(rule.values)
        area = frame.area(rule.z)
        densities = 1 / (conductivity * area), capacity * area, in_plane * frame.bypass(rule.z)
        offsets = (rule.z - edges[rule.owner, None]) / np.diff(edges)[rule.owner, None] - 0.5
        shares = 0.5 - 2 * offsets, 0.5 + 2 * offsets
        halves = np.array([[rule.total(share * each) for share in shares] for each in densities])
        if halves.min() <= 0:
            raise TooCoarseError("the mesh is too coarse for this profile")
        return np.ascontiguousarray(halves.transpose(2, 1, 0)).reshape(-1, 3)


def grading_of(effusivity: Callable[[Floats], Floats], law: DepthLaw, thickness: float) -> Grading:
    """Of an exact layer, from its effusivity against depth."""

    def channels(b: Floats) -> list[Floats]:
        in_plane = [] if law.in_plane is None else [np.full_like(b, np.log(law.in_plane))]
        return [np.log(b), 1 / law.speed(b), *in_plane]

    profile = resolved(thickness, [Curve(effusivity, np.zeros(0))], channels, _LAYER_RESOLUTION)
    return Grading(profile, _LAYER_RTOL, lambda: profile.edges)
