"""A profile as piecewise polynomials, resolved far below the tolerance asked of its spline.

Users' functions are called here and nowhere else, so what is built from them can be pickled.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from ._curves import Curve
from ._numerics.arrays import Floats

Indices = NDArray[np.intp]
Channels = Callable[..., Sequence[Floats]]
"""ln b, dξ/dz and any further logarithms, from the values of the curves."""
LOG_B, SLOWNESS = range(2)

SCAN = 2**15
"""Equal steps in which a function is searched for narrow features."""
STEEP = "loosen rtol, or write a very steep step as a jump, by repeating its depth in a table"
_TERMS, _START, _MAX_PANELS = 17, 16, 500_000
_NODES = chebyshev.chebpts2(_TERMS)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, _TERMS - 1))
_INTEGRAL = chebyshev.chebint(np.eye(_TERMS), lbnd=-1)
_SIGNS = (-1.0) ** np.arange(_TERMS)
_END_SLOPES = np.arange(_TERMS) ** 2 * np.array([-_SIGNS, _SIGNS**2])
_SCANNED = (np.arange(SCAN) + 0.5) / SCAN


def heat_channels(conductivity: Floats, capacity: Floats, *in_plane: Floats) -> list[Floats]:
    return [
        np.log(conductivity * capacity) / 2,
        np.sqrt(capacity / conductivity),
        *np.log(in_plane),
    ]


class Profile:
    """Chebyshev series of the channels, on panels between ``edges``."""

    def __init__(
        self, thickness: float, curves: Sequence[Curve], channels: Channels, tolerance: float
    ) -> None:
        def sample(z: Floats) -> tuple[Floats, Floats]:
            """The channels, and what the curves' rounding does to them, as near a turning point."""
            given = [curve.at(z) for curve in curves]
            values = np.array(channels(*given))
            return values, _misses(channels(*(x * (1 + 1e-14) for x in given)) - values, values)

        self.thickness, self.tolerance = thickness, tolerance
        knots = np.concatenate([curve.knots for curve in curves])
        start = np.linspace(0, thickness, 1 + (_START if any(c.opaque for c in curves) else 1))
        edges = np.union1d(start, knots[(knots > 0) & (knots < thickness * (1 - 1e-12))])
        suspects = _suspects(thickness, curves, tolerance)
        for _ in range(20):
            self._resolve(sample, edges)
            if not len(suspects):
                return
            panel, (true, doubt) = self.panel(suspects), sample(suspects)
            miss = _misses(self.at(suspects, panel) - true, true) - 100 * doubt
            if miss.max() <= 100 * tolerance:
                return
            # A panel that ends on its worst point cannot overlook it.
            worst = np.argsort(-miss)[: np.count_nonzero(miss > 100 * tolerance)]
            _, first = np.unique(panel[worst], return_index=True)
            edges = np.union1d(self.edges, suspects[worst[first]])
        raise ValueError("the profile has too many narrow features to be resolved; give a table")

    def _resolve(self, sample: Callable[[Floats], tuple[Floats, Floats]], edges: Floats) -> None:
        left, right, done = edges[:-1], edges[1:], []
        while len(left):
            width = right - left
            z = left[:, None] + width[:, None] * (_NODES + 1) / 2
            # Just inside, so that a jump on an edge is seen from the right side.
            z[:, 0], z[:, -1] = np.nextafter(left + 1e-17 * width, right), np.nextafter(right, left)
            values, doubt = sample(z.ravel())
            values = values.reshape(-1, *z.shape)
            series = values @ _TO_SERIES.T
            # The rounding of z itself shows in a steep profile.
            noise = _misses(np.ptp(values, axis=-1), values[..., 0]) * (1e-15 * right / width)
            tail = _misses(abs(series[..., -3:]).max(axis=-1), values.min(axis=-1))
            least = width <= np.maximum(8 * np.spacing(right), 1e-30 * self.thickness)
            noise = np.minimum(noise, 1e3 * self.tolerance) + doubt.reshape(z.shape).min(axis=1)
            good = (tail <= self.tolerance + noise) | least
            done.append((left[good], series[:, good], ~least[good]))
            middle = ((left + right) / 2)[~good]
            left, right = np.append(left[~good], middle), np.append(middle, right[~good])
            if len(left) + sum(len(part[0]) for part in done) > _MAX_PANELS:
                raise ValueError(
                    f"the profile is rough at the level of {self.tolerance:.0e}, as noise, single "
                    "precision or the rounding of z would make it; tabulate a noisy function, "
                    + STEEP
                )
        starts, series, kept = (np.concatenate([d[k] for d in done], axis=k % 2) for k in range(3))
        # A panel of a few floats holds a jump. It is left to the neighbour before it.
        order = np.flatnonzero(kept)[np.argsort(starts[kept])]
        self.edges = np.concatenate([[0.0], starts[order][1:], [self.thickness]])
        self.series, self.halves = series[:, order], np.diff(self.edges) / 2

    def panel(self, z: Floats, behind: bool = True) -> Indices:
        """The panel of each depth. On an edge it is the one behind, or the one before."""
        return np.searchsorted(self.edges[1:-1], z, side="right" if behind else "left")

    def at(self, z: Floats, panel: Indices | None = None) -> Floats:
        """The channels, a row each."""
        return self._summed(self.series, z, self.panel(z) if panel is None else panel)

    def xi(self, z: Floats) -> Floats:
        series = self.series[SLOWNESS] @ _INTEGRAL.T * self.halves[:, None]
        series[1:, 0] += np.cumsum(series.sum(axis=1))[:-1]
        return self._summed(series[None], z, self.panel(z))[0]  # type: ignore[no-any-return]

    def _summed(self, series: Floats, z: Floats, panel: Indices) -> Floats:
        x = (z - self.edges[panel]) / self.halves[panel] - 1
        basis = chebyshev.chebvander(x, series.shape[-1] - 1)
        return np.asarray(np.einsum("c...k,...k->c...", series[:, panel], basis))

    @staticmethod
    def thermal(channels: Floats) -> tuple[Floats, Floats, Floats]:
        """Conductivity, heat capacity and in-plane conductivity, whose logarithm is a third row."""
        b, slowness = np.exp(channels[LOG_B]), channels[SLOWNESS]
        return (
            b / slowness,
            b * slowness,
            np.exp(channels[2]) if len(channels) > 2 else b / slowness,
        )

    @cached_property
    def jumps(self) -> Floats:
        """The depths at which b jumps."""
        gaps = abs(np.subtract(*self._at_edges())[LOG_B])
        return np.asarray(self.edges[1:-1][gaps > 3e3 * self.tolerance])

    @cached_property
    def breaks(self) -> Floats:
        """The depths at which any channel jumps."""
        before, behind = self._at_edges()
        return np.asarray(self.edges[1:-1][_misses(behind - before, before) > 3e3 * self.tolerance])

    def _at_edges(self) -> tuple[Floats, Floats]:
        return self.series[:, :-1].sum(axis=-1), self.series[:, 1:] @ _SIGNS

    @cached_property
    def kinks(self) -> tuple[Floats, Floats]:
        """The depths at which (ln b)' jumps along ξ, and the size of each jump."""
        slowness = self.series[SLOWNESS] @ np.array([_SIGNS, _SIGNS**2]).T
        spans = slowness * self.halves[:, None]
        slopes = self.series[LOG_B] @ _END_SLOPES.T / spans
        doubt = 3e3 * self.tolerance / spans.min(axis=1)
        # Panels shrink towards a kink until their slopes are noise, so those are passed over.
        clear = np.flatnonzero(self.halves > 1e3 * self.tolerance * self.thickness)
        before, after = clear[:-1], clear[1:]
        sizes = abs(slopes[after, 0] - slopes[before, 1])
        real = np.flatnonzero(sizes > doubt[before] + doubt[after])
        places = self.edges[after[real]]
        for k in np.flatnonzero((after - before)[real] > 1):
            first, last = before[real[k]] + 1, after[real[k]]
            places[k] = self.edges[first + np.argmin(self.halves[first:last])]
        return places, sizes[real]


def _misses(differences: Floats, values: Floats) -> Floats:
    """The largest of the channels' errors: relative for the slowness, absolute for logarithms."""
    sizes = abs(differences)
    sizes[SLOWNESS] /= values[SLOWNESS]
    return np.asarray(sizes.max(axis=0))


def _suspects(thickness: float, curves: Sequence[Curve], tolerance: float) -> Floats:
    """The scanned depths at which a function changes too fast for the first panels to see it."""
    z, found = _SCANNED * thickness, []
    for curve in curves:
        if curve.opaque:
            values = curve.at(z)
            rough = abs(np.diff(values, 4)) > max(tolerance / 10, 3e-14) * values.min()
            found.append(np.flatnonzero(rough) + 2)
    flagged = np.concatenate([np.zeros(0, int), *found])
    return np.asarray(z[np.unique(np.concatenate([flagged - 2, flagged, flagged + 2]))])
