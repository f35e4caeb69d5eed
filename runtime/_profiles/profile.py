"""A profile as piecewise polynomials, resolved far below the tolerance asked of its layers.

It has a few *channels*: ln b, the slowness dξ/dz, and the logarithm of any in-plane conductivity.
Each is a Chebyshev series on every *panel* between two edges. It keeps no function of the user's.
"""

from __future__ import annotations

import numpy as np
from numpy.polynomial import chebyshev

from .._numerics.arrays import Floats, Indices
from .._numerics.values import lazy

LOG_B, SLOWNESS, LOG_IN_PLANE = range(3)
TERMS = 17

_INTEGRAL = chebyshev.chebint(np.eye(TERMS), lbnd=-1)
_AT_ENDS = np.array([(-1.0) ** np.arange(TERMS), np.ones(TERMS)])  # T_n(∓1)
_SLOPES_AT_ENDS = np.arange(TERMS) ** 2 * _AT_ENDS * [[-1], [1]]
_ENDS_AND_SLOPES = np.vstack([_AT_ENDS, _SLOPES_AT_ENDS]).T.copy()
_NOWHERE = np.zeros(0)
# In tolerances. A series is less accurate at its ends than its last terms suggest, most of all in
# its slope. A gap between two panels counts as real only if it is larger than this.
_EDGE_NOISE = 3e3
_NOISY_PANEL = 1e3  # In tolerances of the thickness: a shorter panel's slopes are noise.


def heat_channels(conductivity: Floats, capacity: Floats, *in_plane: Floats) -> list[Floats]:
    """The channels, from the thermal properties."""
    log_b = np.log(conductivity * capacity) / 2
    return [log_b, np.sqrt(capacity / conductivity), *map(np.log, in_plane)]


def thermal(channels: Floats) -> tuple[Floats, Floats, Floats]:
    """Conductivity, heat capacity and in-plane conductivity, from the channels."""
    b, slowness = np.exp(channels[LOG_B]), channels[SLOWNESS]
    conductivity = b / slowness
    in_plane = np.exp(channels[LOG_IN_PLANE]) if len(channels) > LOG_IN_PLANE else conductivity
    return conductivity, b * slowness, in_plane


def misses(differences: Floats, values: Floats) -> Floats:
    """The largest of the channels' errors: relative for the slowness, absolute for logarithms."""
    sizes = abs(differences)
    sizes[SLOWNESS] /= values[SLOWNESS]
    return np.asarray(sizes.max(axis=0))


class Profile:
    """``series`` holds the coefficients by channel, panel and degree."""

    def __init__(self, edges: Floats, series: Floats, tolerance: float) -> None:
        self.edges, self.series, self.tolerance = edges, series, tolerance
        self.thickness = float(edges[-1])
        self.half_widths = (edges[1:] - edges[:-1]) / 2

    def equals(self, other: Profile) -> bool:
        same_panels = self.edges.tobytes() == other.edges.tobytes()
        return same_panels and self.series.tobytes() == other.series.tobytes()

    def scaled(self, conductivity: float, capacity: float, in_plane: float) -> Profile:
        """With those factors on its properties. An isotropic profile stays so."""
        series = self.series.copy()
        series[LOG_B, :, 0] += np.log(conductivity * capacity) / 2
        series[SLOWNESS] *= np.sqrt(capacity / conductivity)
        series[LOG_IN_PLANE:, :, 0] += np.log(in_plane)
        return Profile(self.edges, series, self.tolerance)

    def extended(self, share: float) -> Profile:
        """With its last panel longer by a small share, over which the polynomials go on."""
        nodes, edges, series = chebyshev.chebpts1(TERMS), self.edges.copy(), self.series.copy()
        edges[-1] += 2 * share * self.half_widths[-1]
        gained = chebyshev.chebvander(nodes + share * (nodes + 1), TERMS - 1)
        change = np.linalg.solve(basis := chebyshev.chebvander(nodes, TERMS - 1), gained - basis)
        series[:, -1] += series[:, -1] @ change.T
        return Profile(edges, series, self.tolerance)

    def panel(self, z: Floats, behind: bool = True) -> Indices:
        """The panel of each depth. On an edge it is the one behind, or the one before."""
        return np.searchsorted(self.edges[1:-1], z, side="right" if behind else "left")

    def at(self, z: Floats, panel: Indices | None = None) -> Floats:
        """The channels, a row each."""
        return self._summed(self.series, z, self.panel(z) if panel is None else panel)

    def xi(self, z: Floats) -> Floats:
        """The integral of the slowness from the front to each depth."""
        series = self.series[SLOWNESS] @ _INTEGRAL.T * self.half_widths[:, None]
        series[1:, 0] += np.cumsum(series.sum(axis=1))[:-1]
        return np.asarray(self._summed(series[None], z, self.panel(z))[0])

    def _summed(self, series: Floats, z: Floats, panel: Indices) -> Floats:
        x = (z - self.edges[panel]) / self.half_widths[panel] - 1
        basis = chebyshev.chebvander(x, series.shape[-1] - 1)
        return np.asarray(np.einsum("c...k,...k->c...", series[:, panel], basis))

    @lazy
    def is_smooth(self) -> bool:
        """Whether the panels surely join without a jump or a kink. It spares a search."""
        ends = self.series @ _ENDS_AND_SLOPES
        ends[..., 2:] *= (self.half_widths[0] / self.half_widths)[:, None]
        gaps = abs(ends[:, 1:, ::2] - ends[:, :-1, 1::2])
        gaps[SLOWNESS] /= ends[SLOWNESS, 1:, :1]
        return not np.count_nonzero(gaps > _EDGE_NOISE * self.tolerance)

    @lazy
    def jumps(self) -> Floats:
        """The depths at which b jumps."""
        if self.is_smooth:
            return _NOWHERE
        before, behind = self._at_inner_edges()
        real = abs(behind - before)[LOG_B] > _EDGE_NOISE * self.tolerance
        return np.asarray(self.edges[1:-1][real])

    @lazy
    def breaks(self) -> Floats:
        """The depths at which any channel jumps."""
        if self.is_smooth:
            return _NOWHERE
        before, behind = self._at_inner_edges()
        real = misses(behind - before, before) > _EDGE_NOISE * self.tolerance
        return np.asarray(self.edges[1:-1][real])

    def _at_inner_edges(self) -> tuple[Floats, Floats]:
        return self.series[:, :-1] @ _AT_ENDS[1], self.series[:, 1:] @ _AT_ENDS[0]

    @lazy
    def kinks(self) -> tuple[Floats, Floats]:
        """The depths at which (ln b)' jumps along ξ, and the size of each jump."""
        if self.is_smooth:
            return _NOWHERE, _NOWHERE
        spans = self.series[SLOWNESS] @ _AT_ENDS.T * self.half_widths[:, None]
        slopes = self.series[LOG_B] @ _SLOPES_AT_ENDS.T / spans
        doubt = _EDGE_NOISE * self.tolerance / spans.min(axis=1)
        # Panels shrink towards a kink until their slopes are noise, so those are passed over.
        clear = np.flatnonzero(self.half_widths > _NOISY_PANEL * self.tolerance * self.thickness)
        before, after = clear[:-1], clear[1:]
        sizes = abs(slopes[after, 0] - slopes[before, 1])
        real = np.flatnonzero(sizes > doubt[before] + doubt[after])
        places = self.edges[after[real]]
        for k in np.flatnonzero((after - before)[real] > 1):  # The kink is in the shortest of them.
            first, last = before[real[k]] + 1, after[real[k]]
            places[k] = self.edges[first + np.argmin(self.half_widths[first:last])]
        return places, sizes[real]
