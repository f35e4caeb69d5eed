"""Steps through uniform slabs, contacts, and the slices of a graded layer."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, cast

import numpy as np

from .._numerics.arrays import Floats
from .._numerics.deferred import Deferred
from .steps import Points, State, Step, too_large

_STRAIGHT = np.zeros(0)
loops: Any = Deferred(f"{__package__}.uniform_loops")


def squares_of(points: Points) -> Floats:
    """The squared wavenumbers as those loops take them: none is an empty array."""
    return _STRAIGHT if points.squares is None else points.squares


class Uniform(Step):
    """Consecutive uniform slabs.

    The table has a row for each: its resistance d/k, its capacity c d, and its conductance
    sideways, k d. A contact is a row with a resistance alone.
    """

    group = "uniform"

    def __init__(self, table: Floats) -> None:
        self.table, self.cost = table, len(table)

    @classmethod
    def one(cls, resistance: float, capacity: float = 0.0, conductance: float = 0.0) -> Uniform:
        return cls(np.array([[resistance, capacity, conductance]]))

    def joined(self, steps: Sequence[Step]) -> Step:
        return Uniform(np.concatenate([step.table for step in cast("Sequence[Uniform]", steps)]))

    def carry(self, points: Points, state: State) -> None:
        if not loops.carry(self.table, points.p, squares_of(points), *state):
            raise too_large(points.p)

    def reversed(self, points: Points, before: State) -> State:
        """A uniform slab is its own mirror image, in which the flux changes sign."""
        mirrored = Uniform(self.table[::-1].copy())
        theta, phi, scale = mirrored.applied(points, State(before.theta, -before.phi, before.scale))
        return State(theta, -phi, scale)

    @property
    def numbers(self) -> Floats:
        return self.table.ravel()

    def vary(self, points: Points, changes: Floats, behind: State) -> State:
        state = behind.with_rows(len(changes))
        tables = np.ascontiguousarray(changes).reshape(-1, *self.table.shape)
        loops.vary(self.table, tables, points.p, squares_of(points), *state)
        return state
