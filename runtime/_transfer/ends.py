"""Steps for what lies beyond a sample's faces.

Every chain starts and ends insulated, with the state [1, 0]. These steps turn that into any other
boundary, so the rest of the core has no special case for boundaries.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np

from .._numerics.arrays import Complexes, Floats
from .kernels import Kernels, Shape
from .steps import Points, State, Step
from .uniform import loops, squares_of


class Loss(Step):
    """A face that loses h θ. A batch has an h for each member."""

    cost = 0

    def __init__(self, h: Any) -> None:
        self.h = h

    def carry(self, points: Points, state: State) -> None:
        if type(self.h) is np.ndarray or self.h:
            np.add(state.phi, _at_each(self.h, points) * state.theta, out=state.phi)

    def reversed(self, points: Points, before: State) -> State:
        return Loss(-self.h).applied(points, before)

    @property
    def numbers(self) -> tuple[float]:
        return (self.h,)

    def vary(self, points: Points, changes: Floats, behind: State) -> State:
        return _shunted(behind, self.h, changes)


class Grounded(Step):
    """An end that stays at the ambient temperature, whatever lies behind it."""

    cost = 0

    def carry(self, points: Points, state: State) -> None:
        state.theta.fill(0)
        state.phi.fill(1)


class Substrate(Step):
    """A uniform half-space. ``spread`` is its in-plane diffusivity. Both may be a batch's."""

    def __init__(self, effusivity: Any, spread: Any = 0.0) -> None:
        self.effusivity, self.spread = effusivity, spread

    def carry(self, points: Points, state: State) -> None:
        effusivity, spread, theta = self.effusivity, self.spread, state.theta
        squares = squares_of(points)
        if type(effusivity) is np.ndarray:
            effusivity, theta = 1.0, _at_each(effusivity, points) * theta
        if type(spread) is np.ndarray:
            spread, squares = 1.0, _at_each(spread, points) * squares
        loops.absorb(effusivity, spread, points.p, squares, theta, state.phi)

    @property
    def numbers(self) -> tuple[float, float]:
        return self.effusivity, self.spread

    def vary(self, points: Points, changes: Floats, behind: State) -> State:
        root = Substrate(1.0, self.spread).applied(points, State.insulated(len(points.p))).phi
        rows = changes[:, :1] * root
        if points.squares is not None:
            rows += changes[:, 1:] * (self.effusivity * points.squares / (2 * root))
        return _shunted(behind, self.effusivity * root, rows)


class BoundedProfile(Step):
    """A half-space with the bounded profile of a family, whatever lies behind it."""

    def __init__(self, kernels: Kernels, b0: float, flux: bool, shape: Shape) -> None:
        self.kernels, self.b0, self.flux, self.shape = kernels, b0, flux, shape

    def carry(self, points: Points, state: State) -> None:
        self.kernels.half_space(points.p, self.b0, self.flux, self.shape, state)

    @property
    def numbers(self) -> tuple[float, ...]:
        return self.b0, *self.shape

    @property
    def layout(self) -> Hashable:
        return BoundedProfile, self.kernels, self.flux

    def with_numbers(self, numbers: Floats) -> Step:
        b0, *shape = numbers.tolist()
        return BoundedProfile(self.kernels, b0, self.flux, tuple(shape))


def _at_each(number: Any, points: Points) -> Any:
    """A number as it is, or that of each member of a batch at each of its points."""
    return number.repeat(len(points.p) // len(number)) if type(number) is np.ndarray else number


def _shunted(behind: State, admittance: Complexes | float, changes: Complexes | Floats) -> State:
    """``vary`` of a step that adds the admittance times θ to the flux."""
    state = behind.with_rows(len(changes))
    state.phi[0] += admittance * behind.theta
    np.multiply(changes, behind.theta, out=state.phi[1:])
    return state
