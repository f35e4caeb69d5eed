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
    sideways, k d. A contact is a row with a resistance alone. A batch has an axis before
    those, with a table for each member.
    """

    group = "uniform"

    def __init__(self, table: Floats) -> None:
        self.table, self.cost = table, table.shape[-2]

    @classmethod
    def one(cls, resistance: Any, capacity: Any = 0.0, conductance: Any = 0.0) -> Uniform:
        if type(total := resistance + capacity + conductance) is not np.ndarray:
            return cls(np.array([[resistance, capacity, conductance]]))
        table = np.empty((len(total), 1, 3))
        table[:, 0, 0], table[:, 0, 1], table[:, 0, 2] = resistance, capacity, conductance
        return cls(table)

    def joined(self, steps: Sequence[Step]) -> Step:
        tables = [step.table for step in cast("Sequence[Uniform]", steps)]
        if counts := [len(table) for table in tables if table.ndim > 2]:
            tables = [np.broadcast_to(table, (counts[0], *table.shape[-2:])) for table in tables]
            return Uniform(np.ascontiguousarray(np.concatenate(tables, axis=1)))
        return Uniform(np.concatenate(tables))

    def carry(self, points: Points, state: State) -> None:
        loop = loops.carry if self.table.ndim == 2 else loops.carry_each
        if not loop(self.table, points.p, squares_of(points), *state):
            raise too_large(points.p)

    def reversed(self, points: Points, before: State) -> State:
        """A uniform slab is its own mirror image, in which the flux changes sign."""
        mirrored = Uniform(self.table[..., ::-1, :].copy())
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
