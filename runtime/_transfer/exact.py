"""Steps that a family's kernels cross exactly."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import cast

import numpy as np

from .._numerics.arrays import Complexes, Floats
from .kernels import Kernels, Samples, Shape
from .steps import Points, State, Step


class Pieces(Step):
    """Consecutive exact pieces of one family, known by their table alone.

    The families stay exact when heat spreads sideways, as long as the in-plane diffusivity is the
    same at every depth. That is the ``spread``: times the squared wavenumber, it adds to p.
    """

    def __init__(self, kernels: Kernels, table: Floats, spread: float = 0.0) -> None:
        self.kernels, self.table, self.spread = kernels, table, spread
        self.cost, self.group = len(table), (kernels, spread)

    @classmethod
    def of(cls, layers: Sequence[Pieces], spread: float = 0.0) -> Pieces:
        """All the pieces of some layers of one family."""
        return Pieces(layers[0].kernels, np.concatenate([each.table for each in layers]), spread)

    def joined(self, steps: Sequence[Step]) -> Step:
        return Pieces.of(cast("Sequence[Pieces]", steps), self.spread)

    def carry(self, points: Points, state: State) -> None:
        self.kernels.advance(self.table, self._shifted(points), state)

    @property
    def layout(self) -> Hashable:
        """With no numbers, it is all in the table."""
        return self.kernels, self.spread, self.table.tobytes()

    def _shifted(self, points: Points) -> Complexes:
        return points.p if points.squares is None else points.p + self.spread * points.squares


class ExactLayer(Pieces):
    """One layer of a family, from ξ = front, where the effusivity is b0, to ξ = rear."""

    def __init__(
        self,
        kernels: Kernels,
        b0: float,
        b1: float,
        rear: float,
        flux: bool,
        shape: Shape,
        front: float = 0.0,
        spread: float = 0.0,
    ) -> None:
        table = kernels.table(front, b0, rear, b1, flux, shape)
        Pieces.__init__(self, kernels, table, spread)
        self.b0, self.b1, self.front, self.rear = b0, b1, front, rear
        self.flux, self.shape = flux, shape

    def sample(self, xi: Floats) -> Samples:
        return self.kernels.sample(self.table, self.shape, xi)

    def cut(self, xi: Floats, spread: float = 0.0) -> list[tuple[Step, ...]]:
        """The steps before, between and behind some sorted positions."""
        inner = zip(xi.tolist(), self.sample(xi).effusivity.tolist(), strict=True)
        ends = [(self.front, self.b0), *inner, (self.rear, self.b1)]
        return [
            (ExactLayer(self.kernels, b0, b1, rear, self.flux, self.shape, front, spread),)
            if rear > front
            else ()
            for (front, b0), (rear, b1) in pairwise(ends)
        ]

    @property
    def numbers(self) -> tuple[float, ...]:
        """A whole layer's parameters, then the two for which the kernels have no derivative."""
        return self.b0, self.b1, self.rear, *self.shape, self.front, self.spread

    @property
    def layout(self) -> Hashable:
        return self.kernels, self.flux

    def with_numbers(self, numbers: Floats) -> Step:
        b0, b1, rear, *shape, front, spread = numbers.tolist()
        return ExactLayer(self.kernels, b0, b1, rear, self.flux, tuple(shape), front, spread)

    def sizes(self) -> Floats:
        domains = self.kernels.domains.values()
        shape = [
            value if domain == "positive" else max(abs(value), 1.0)
            for value, domain in zip(self.shape, domains, strict=True)
        ]
        return np.array([self.b0, self.b1, self.rear, *shape, self.rear, self.spread or 1.0])

    def vary(self, points: Points, changes: Floats, behind: State) -> State:
        of_parameters, of_others = changes[:, :-2], changes[:, -2:]
        if self.front or np.count_nonzero(of_others):
            return super().vary(points, changes, behind)
        along_each = self.kernels.changes(self.b0, self.b1, self.rear, self.flux, self.shape)
        of_table = of_parameters @ along_each.reshape(len(along_each), -1)
        state = behind.with_rows(len(changes))
        tables = of_table.reshape(-1, *self.table.shape)
        self.kernels.vary(self.table, tables, self._shifted(points), state)
        return state
