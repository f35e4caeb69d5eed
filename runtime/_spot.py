"""Gaussian pump and probe spots on a plane stack, by Hankel transform."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _fields as fields
from ._backs import Back
from ._elements import Element
from ._frozen import recalled, record
from ._numerics import checks
from ._numerics.arrays import Complexes, Floats
from ._numerics.threads import in_batches
from ._sideways import diffusivities, sliceable, tightest
from ._slices import Sliceable, converged, sliced
from ._steps import Run, Step, cost

_STEP, _TOP, _BLOCK = 0.2, 15.0, 32  # Of ln k; k w at the first node; nodes added at a time.
_FAINT = 1e-6


@dataclass(frozen=True)
class Spot:
    """Coaxial Gaussian beams, by their 1/e² radii. A probe radius of 0 reads the centre."""

    pump_radius: float
    probe_radius: float

    def __post_init__(self) -> None:
        vars(self).update(
            pump_radius=checks.positive("pump_radius", self.pump_radius),
            probe_radius=checks.non_negative("probe_radius", self.probe_radius),
        )


def under_spot(
    spot: Spot,
    elements: Sequence[Element],
    back: Back,
    stops: list[float],
    solve: Callable[..., Complexes],
    p: Complexes,
) -> Complexes:
    """The response to 1 W at each stop. solve(groups, rear, p, k²) gives it for one wavenumber."""
    width, skin = math.hypot(spot.pump_radius, spot.probe_radius), math.inf
    plans: dict[Element, float | Sliceable | None] = {}
    for element in dict.fromkeys(e for e in elements if e.thickness != 0):
        across, along = diffusivities(element)
        even = np.ptp(along) <= 1e-10 * along[0]
        plans[element] = float(along[0]) if even else sliceable(element)
        rates = (abs(p).max(initial=0) + along * (4 / width) ** 2) / across
        skin = min(skin, float(rates.max()) ** -0.5)

    def at_level(level: int) -> Complexes:
        def parts(element: Element, depths: list[float]) -> list[tuple[Step, ...]]:
            if isinstance(plan := plans.get(element), Sliceable):
                return sliced(plan, depths, level, skin)
            return [
                tuple(s._replace(spread=plan or 0.0) if isinstance(s, Run) else s for s in part)
                for part in fields.exact_parts(element, depths)
            ]

        groups = fields.cut(elements, stops, parts)

        def spectrum(k: Floats) -> Complexes:
            points, squares = np.repeat(p, len(k)), np.tile((k / width) ** 2, len(p))

            def batch(part: slice) -> Complexes:
                rear = back._sideways(points[part], squares[part])
                return solve(groups, rear, points[part], squares[part])

            values = in_batches(batch, len(points), sum(map(cost, groups)))
            weights: Floats = k * k * np.exp(-k * k / 8)
            return np.asarray(values.reshape(len(stops), len(p), len(k)) * weights)

        return _integral(spectrum) / (2 * math.pi * width**2)

    rtol = tightest(plan for plan in plans.values() if isinstance(plan, Sliceable))
    return converged(at_level, rtol, _FAINT)


def _integral(spectrum: Callable[[Floats], Complexes]) -> Complexes:
    """∫ spectrum d(ln k). The trapezoidal rule squares its error each time the step is halved."""

    def at(step: float, nodes: Any) -> Complexes:
        return spectrum(_TOP * np.exp(-step * nodes))

    if frozen := recalled("hankel"):
        return np.asarray(frozen[0] * at(frozen[0], np.arange(frozen[1])).sum(axis=-1))
    step, terms = _STEP, at(_STEP, np.arange(2.0 * _BLOCK))
    while (abs(terms[..., -1]) > 1e-10 * abs(terms).sum(axis=-1)).any():
        if terms.shape[-1] > 16 * _BLOCK:
            raise ValueError("f = 0 has no answer: with no losses the temperature never settles")
        terms = np.dstack([terms, at(step, terms.shape[-1] + np.arange(float(_BLOCK)))])
    total, coarse, count = terms.sum(axis=-1), 2 * terms[..., ::2].sum(axis=-1), terms.shape[-1]
    faint = _FAINT * abs(terms).sum(axis=-1).max(axis=0)
    while (abs(total - coarse) > 1e-4 * np.maximum(abs(total), faint)).any():
        if step < _STEP / 60:
            raise ValueError("the Hankel transform does not converge for this stack and spot")
        total, coarse = total + at(step, np.arange(count) + 0.5).sum(axis=-1), 2 * total
        step, count, faint = step / 2, 2 * count, 2 * faint
    record("hankel", (step, count))
    return np.asarray(step * total)
