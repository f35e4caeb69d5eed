"""Graded layers as slices, for where no family is exact, and for derivatives along a profile.

Each slice becomes two uniform halves that share its integrals and their first moments. That is the
commutator-free Magnus method of fourth order (Blanes and Moan, Appl. Numer. Math. 56, 1519, 2006).
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from .._numerics.arrays import Floats
from .._numerics.checks import END_ROUNDING
from .._numerics.values import lazy
from .._transfer import Frame, Step, Uniform
from .curves import Curve
from .depth import DepthLaw
from .profile import LOG_B, SLOWNESS, TERMS, Profile, thermal
from .quadrature import DEPTH, ORDER, loops, quadrature
from .resolving import resolved

_MOST_SLICES = 100_000
_LEAST_LEVELS = 4  # A long table may be refined so often, however many slices that makes.
_OCTAVES = 0.5 ** np.arange(1, 60)
_OCTAVES_INTO_THE_SKIN = 2
_PROBES = np.linspace(0.001, 0.999, 17) ** 1.3  # In each panel. Uneven, so no ripple hides.
_AT_PROBES = chebyshev.chebvander(2 * _PROBES - 1, TERMS - 1).T.copy()
_NARROW = 1 / 20  # Of the thickness. A function's panel is narrower only if it had to be halved.
_FEW_FEATURES = 32  # A mesh takes so many edges of panels, and more only for steps of this size:
_FEATURE_STEP = 0.2  # The change of ln b, plus that of the logarithm of the slowness.
_FLAT: Floats = np.zeros((0, 0))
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
    """A graded element's profile, with the tolerance to which it is sliced."""

    def __init__(self, profile: Profile, rtol: float) -> None:
        self.profile, self.rtol = profile, rtol

    def equals(self, other: Grading) -> bool:
        return self is other or (self.rtol == other.rtol and self.profile.equals(other.profile))

    @lazy
    def _samples(self) -> Floats:
        """Samples of the diffusivity across the element, and a second row of that along it."""
        channels = self.profile.series @ _AT_PROBES
        conductivity, capacity, in_plane = thermal(channels.reshape(len(channels), -1))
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

    @lazy
    def _anchors(self) -> Floats:
        return np.array([0.0, *self.profile.breaks.tolist(), self.profile.thickness])

    def _features(self) -> Floats:
        """Depths that separate the profile's features: its kinks, and its narrow panels' edges."""
        profile = self.profile
        narrow = 2 * profile.half_widths < _NARROW * profile.thickness
        places = profile.kinks[0]
        if narrow.any():
            places = np.union1d(places, profile.edges[1:-1][narrow[1:] | narrow[:-1]])
        if len(places) <= _FEW_FEATURES:
            return places
        channels = profile.at(places)
        steps = abs(np.diff(channels[LOG_B])) + abs(np.diff(np.log(channels[SLOWNESS])))
        chosen = np.append(True, np.diff(np.cumsum(steps) // _FEATURE_STEP, prepend=0) > 0)
        chosen[:: len(places) // _FEW_FEATURES + 1] = chosen[-1] = True
        return np.asarray(places[chosen])

    def mesh(self, frame: Frame, p: float, wavenumber: float) -> Mesh:
        """The features, with octaves towards the skin that heat enters at the largest p."""
        thickness, (across, along) = self.profile.thickness, self._samples
        steepest = np.sqrt(((p + along * wavenumber**2) / across).max())
        octaves = _OCTAVES_INTO_THE_SKIN + np.count_nonzero(_OCTAVES * thickness * steepest > 1)
        marks = np.concatenate([_OCTAVES[:octaves] * thickness, [0.75 * thickness], frame.marks()])
        edges = np.concatenate([self._features(), self._anchors, marks[marks < thickness]])
        return Mesh(_distinct(edges), self._anchors)

    def sliced(
        self, mesh: Mesh, level: int, frame: Frame, depths: list[float]
    ) -> list[tuple[Step, ...]]:
        """The steps before, between and behind the depths, on the mesh halved ``level`` times."""
        thickness, coarse = self.profile.thickness, self._followed(mesh)
        end = min(thickness, frame.deepest)
        stops = [min(depth, end) for depth in (0.0, *depths, thickness)]
        if depths or end < thickness:
            coarse = _distinct(np.append(np.minimum(coarse, end), stops))
        if len(coarse) << level > _MOST_SLICES and level > _LEAST_LEVELS:
            raise ValueError(
                f"a graded layer does not converge to {self.rtol:g} in {_MOST_SLICES} slices when "
                "heat spreads sideways; loosen its rtol"
            )
        positions = np.arange(0, len(coarse) - 1 + 0.5**level, 0.5**level)
        edges = np.interp(positions, np.arange(len(coarse)), coarse) if level else coarse
        halves = self._halves(edges, frame)
        if not depths and len(halves):
            return [(Uniform(halves),)]
        cuts = 2 * np.searchsorted(edges, np.array(stops) * (1 - 2 * END_ROUNDING))
        return [
            (Uniform(halves[first:last]),) if last > first else () for first, last in pairwise(cuts)
        ]

    def _followed(self, mesh: Mesh) -> Floats:
        """The mesh's edges, moved with the faces and jumps of this profile."""
        old, new = mesh.anchors, self._anchors
        if old.tobytes() == new.tobytes():
            return mesh.edges
        if len(old) != len(new):
            old, new = old[[0, -1]], new[[0, -1]]
        return _distinct(np.interp(mesh.edges, old, new))

    def _halves(self, edges: Floats, frame: Frame) -> Floats:
        """A row of resistance, capacity and sideways conductance for each half of each slice."""
        starts, table = quadrature(self.profile, edges[:-1], edges[1:])
        area = bypass = _FLAT
        if not frame.flat:
            z = table[: starts[-1], DEPTH, :ORDER]
            area, bypass = np.full(z.shape, frame.area(z)), np.full(z.shape, frame.bypass(z))
        halves = np.zeros((2 * len(edges) - 2, 3))
        if not loops.halve(edges, starts, table, area, bypass, halves):
            raise TooCoarseError("the mesh is too coarse for this profile")
        return halves


def _distinct(depths: Floats) -> Floats:
    """In order, and without those that differ from the one before by rounding alone."""
    depths = np.sort(depths)
    keep = np.ones(len(depths), bool)
    keep[1:] = depths[1:] - depths[:-1] > END_ROUNDING * depths[1:]
    return depths[keep]


def grading_of(effusivity: Callable[[Floats], Floats], law: DepthLaw, thickness: float) -> Grading:
    """Of an exact layer, from its effusivity against depth."""

    def channels(b: Floats) -> list[Floats]:
        in_plane = [] if law.in_plane is None else [np.full_like(b, np.log(law.in_plane))]
        return [np.log(b), 1 / law.speed(b), *in_plane]

    profile = resolved(thickness, [Curve(effusivity, np.zeros(0))], channels, _LAYER_RESOLUTION)
    return Grading(profile, _LAYER_RTOL)
