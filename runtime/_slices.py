"""Graded layers in which heat also spreads sideways, where no family is exact.

Each slice becomes two uniform halves that share its integrals and their first moments. That is the
commutator-free Magnus method of fourth order (Blanes and Moan, Appl. Numer. Math. 56, 1519, 2006).
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ._elements import uniform
from ._frozen import recalled, record, unrecorded
from ._numerics.arrays import Complexes, Floats
from ._profile import Profile
from ._quadrature import Quadrature
from ._steps import Step

_MOST = 100_000


class Sliceable(NamedTuple):
    """A graded element, with depths that separate its features, and its tolerance."""

    profile: Profile
    edges: Floats
    rtol: float

    def mesh(self, skin: float, radius: float | None) -> Floats:
        """Those depths, with octaves towards the skin that heat enters and a rod's axis."""
        thickness, octaves = self.profile.thickness, 0.5 ** np.arange(1, 60)
        fixed = np.union1d(self.edges, self.profile.breaks)
        extra = (
            np.append(octaves[: 2 + np.count_nonzero(octaves > skin / thickness)], 0.75) * thickness
        )
        if radius is not None:
            extra = np.append(extra, radius * (1 - octaves[:24]))
        return np.union1d(fixed, extra[extra < thickness])


class TooCoarseError(Exception):
    """A slice is so lopsided that one of its halves would be negative."""


def sliced(
    graded: Sliceable, depths: list[float], level: int, skin: float, radius: float | None = None
) -> list[tuple[Step, ...]]:
    """The steps before, between and behind the depths. radius is that of a shell's outer face."""
    thickness = graded.profile.thickness
    shares = recalled("mesh")
    shares = graded.mesh(skin, radius) / thickness if shares is None else shares
    record("mesh", shares)
    end = thickness if radius is None else min(thickness, radius * (1 - 1e-7))
    stops = np.minimum([0.0, *depths, thickness], end)
    coarse = np.union1d(np.minimum(shares * thickness, end), stops)
    coarse = coarse[np.append(True, np.diff(coarse) > 1e-12 * coarse[1:])]
    if len(coarse) << level > _MOST:
        raise ValueError(
            f"a graded layer does not converge to {graded.rtol:g} in {_MOST} slices when heat "
            "spreads sideways; loosen its rtol"
        )
    edges = np.interp(
        np.arange(((len(coarse) - 1) << level) + 1) / 2**level, range(len(coarse)), coarse
    )
    R, C, G = _halves(graded.profile, edges, radius)
    columns = np.array([np.sqrt(C / R), np.sqrt(R * C), G / C]).T.tolist()
    steps = [uniform(b, xi)._replace(spread=spread) for b, xi, spread in columns]
    cuts = 2 * np.searchsorted(edges, stops * (1 - 2e-12))
    return [tuple(steps[first:last]) for first, last in pairwise(cuts)]


def _halves(profile: Profile, edges: Floats, radius: float | None) -> Floats:
    """Resistance, capacity and sideways conductance of each half slice."""
    rule = Quadrature(profile, edges[:-1], edges[1:])
    k, c, across = profile.thermal(rule.values)
    r = 1.0 if radius is None else radius - rule.z
    offsets = (rule.z - edges[rule.owner, None]) / np.diff(edges)[rule.owner, None] - 0.5
    weights = (0.5 - 2 * offsets, 0.5 + 2 * offsets)
    halves = [[rule.total(w * x) for w in weights] for x in (1 / (k * r), c * r, across / r)]
    if np.min(halves) <= 0:
        raise TooCoarseError
    return np.transpose(halves, (0, 2, 1)).reshape(3, -1)


def converged(at_level: Callable[[int], Complexes], rtol: float | None, faint: float) -> Complexes:
    """Double the slices until the responses, a row a place, settle. None means there are none.

    A response below the faint share of the largest is held to the tolerance of that share.
    """
    if rtol is None:
        return at_level(0)
    if (level := recalled("level")) is not None:
        return at_level(level)
    previous, level = None, 0
    while True:
        try:
            with unrecorded():
                values = at_level(level)
        except TooCoarseError:
            values = None
        if values is not None and previous is not None:
            size = np.maximum(abs(values), faint * abs(values).max(axis=0))
            # Doubling divides the error by 16, or by 4 where a slice is thicker than the skin.
            if (abs(values - previous) <= 2 * rtol * size).all():
                return at_level(level) if record("level", level) else values
        previous, level = values, level + 1
