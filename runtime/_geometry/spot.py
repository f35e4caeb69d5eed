"""Gaussian pump and probe spots on a plane stack, by Hankel transform.

With w² the sum of both squared radii and s = k²w²/8, the reading is (2/πw²) ∫ h(k) exp(-s) ds,
where h is the response at the wavenumber k.

The singularities of h lie at k² = -(p/a + a positive number), for a mean in-plane diffusivity a. So
h is analytic in a strip around the real axis of ln s, where the trapezoidal rule converges
geometrically. It is also analytic in a disc around s = 0. The rule's endless tail of nodes inside
that disc is replaced by the Gauss rule of those very nodes and weights.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from .._numerics import checks, laplace
from .._numerics.arrays import Complexes, Floats
from .._numerics.batches import Batchable
from .._profiles import Diffusivities
from .lateral import Lateral, Rule

_TOP = 28.0  # The first node's s. The Gaussian is 1e-12 there.
_STEP = 0.4  # In ln s, where the strip has its greatest half-width, π/2. The error is then 1e-9.
_STEP_RUNGS = 16  # Narrower strips take the next of this many smaller steps, so rules are shared.
_COARSE_TOLERANCE = 1e-4  # Of the rule with every other node, whose error is the root of ours.
_TAIL_NODES, _TAIL_REACH = 5, 0.4  # The tail spans that share of the disc, with an error of 1e-10.
_REFINEMENTS = 5
# At p = 0 the disc may have no radius. The tail then starts so low that it should add nothing.
_STEADY_TAIL, _STEADY_TOLERANCE = 1e-22, 1e-9


class _Choice(NamedTuple):
    step: float
    nodes: int
    """Those before the tail. Their number is even."""
    steady: bool


@dataclass(frozen=True, eq=False)
class Spot(Lateral, Batchable):
    """Coaxial Gaussian beams: one heats, and the other reads the mean temperature under it.

    Parameters
    ----------
    pump_radius, probe_radius : float or array_like
        Their 1/e² radii, in m. A probe radius of 0 reads the centre.

    Examples
    --------
    >>> sapphire = pf.Stack([], pf.HalfSpace(conductivity=30, heat_capacity=3e6))
    >>> print(f"{abs(sapphire.periodic(1e6, spot=pf.Spot(4e-6, 4e-6))):.0f} K/W")
    790 K/W
    """

    pump_radius: Any
    probe_radius: Any

    def __post_init__(self) -> None:
        self._assign_numbers(
            pump_radius=checks.each(checks.positive, "pump_radius", self.pump_radius),
            probe_radius=checks.each(checks.non_negative, "probe_radius", self.probe_radius),
        )

    @property
    def _area(self) -> Any:
        """w²/8, which turns k² into s."""
        return (self.pump_radius**2 + self.probe_radius**2) / 8

    def _wavenumber_(self) -> float:
        return math.sqrt(2 / self._area)

    def _parameters_(self) -> dict[str, float]:
        return {"pump_radius": self.pump_radius, "probe_radius": self.probe_radius}

    def _nudged_(self, name: str, share: float) -> tuple[float, Spot]:
        radii = self._parameters_()
        radii[name] += share * math.hypot(*radii.values())
        return radii[name], Spot(**radii)

    def _rule_(self, choice: _Choice) -> Rule:
        return _rule(choice, self._area) if self._shape_ else _kept_rule(choice, self._area)

    def _rules_(self, p: Complexes, diffusivities: Diffusivities) -> Iterator[Rule]:
        # Left of the imaginary axis, the singularities' ray passes the origin at |Im p|/a.
        nearest, angle = laplace.loops.clearance(p)
        fastest, steady = max([0.0] + [along for _, along in diffusivities]), nearest == 0
        area = self._area.min() if self._shape_ else self._area
        disc = nearest * area / fastest if fastest else math.inf
        strip = 2 - 2 * angle / math.pi  # Over π/2.
        step = _STEP * math.floor(_STEP_RUNGS * strip) / _STEP_RUNGS
        for refinement in range(_REFINEMENTS):
            # The Gaussian itself is smooth enough for the tail only up to s = 1.
            tail = min(_TAIL_REACH * disc, 1.0) / 4**refinement
            tail = _STEADY_TAIL ** (1 + refinement) if steady else tail
            finer = step / 2**refinement
            count = 2 * math.ceil(math.log(_TOP / tail) / finer / 2)
            yield self._rule_(_Choice(finer, count, steady))
        if steady:
            raise ValueError("f = 0 has no answer: with no losses the temperature never settles")
        raise ValueError("the Hankel transform does not converge for this stack and spot")


def _rule(choice: _Choice, area: Any) -> Rule:
    s, weights, doubts = _nodes_and_weights(choice)
    areas = np.asarray(area)[..., None]
    per_watt = 1 / (4 * math.pi * areas[..., None])
    return Rule(s / areas, weights * per_watt, doubts * per_watt, choice)


_kept_rule = lru_cache(maxsize=64)(_rule)  # An instrument keeps its beams from sample to sample.


@lru_cache(maxsize=256)
def _nodes_and_weights(choice: _Choice) -> tuple[Floats, Floats, Floats]:
    """s, a column of the weights of ∫ h exp(-s) ds, and the columns of doubts."""
    step, count, steady = choice
    body = _TOP * np.exp(-step * np.arange(count))
    every_other = np.where(np.arange(count) % 2, 0.0, 2.0)
    start, (tail, fine, coarse) = _TOP * math.exp(-step * count), _tail(step)
    s = np.append(body, start * tail)
    weights = np.append(step * body, start * fine)
    doubts = [(weights - np.append(step * body * every_other, start * coarse)) / _COARSE_TOLERANCE]
    if steady:
        doubts.append(np.append(np.zeros(count), start * fine) / _STEADY_TOLERANCE)
    gaussian = np.exp(-s)[:, None]
    return s, weights[:, None] * gaussian, np.column_stack(doubts) * gaussian


@lru_cache(maxsize=64)
def _tail(step: float) -> tuple[Floats, Floats, Floats]:
    """A few nodes that stand for all those at s = 1 and below, with weights for both rules.

    The nodes are the zeros of the polynomial that is orthogonal to all lower ones under the tail's
    weights. Their moments are geometric series.
    """

    def moments(step: float, count: int) -> Floats:
        return np.asarray(step / -np.expm1(-step * np.arange(1, count + 1)))

    fine, degrees = moments(step, 2 * _TAIL_NODES), np.arange(_TAIL_NODES)
    lower = np.linalg.solve(fine[degrees + degrees[:, None]], -fine[_TAIL_NODES:])
    nodes = np.polynomial.polynomial.polyroots(np.append(lower, 1.0)).real
    both = np.column_stack([fine[:_TAIL_NODES], moments(2 * step, _TAIL_NODES)])
    weights = np.linalg.solve(nodes ** degrees[:, None], both)
    return nodes, weights[:, 0], weights[:, 1]
