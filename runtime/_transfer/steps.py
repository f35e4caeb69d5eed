"""A step: a transfer matrix M, with [θ, φ] before it equal to M [θ, φ] behind it.

M grows as exp(√p ξ), which soon overflows. So a state keeps its growth apart, as an exponent.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from .._numerics.arrays import Complexes, Floats
from .._numerics.threads import in_batches

NUDGE = 6e-6
"""The relative step of a central difference: the cube root of the rounding error, at which
truncation and rounding are both near 1e-10."""


class Points(NamedTuple):
    """Where the heat equation is solved: an entry a point."""

    p: Complexes
    squares: Floats | None = None
    """The squared lateral wavenumber, or a round body's order. None where heat flows straight."""

    def part(self, chosen: slice) -> Points:
        return Points(self.p[chosen], None if self.squares is None else self.squares[chosen])


class State(NamedTuple):
    """Temperature and flux as exp(scale) [theta, phi], with the points on the last axis."""

    theta: Complexes
    phi: Complexes
    scale: Floats

    @classmethod
    def insulated(cls, size: int) -> State:
        """At an end that no heat crosses."""
        theta = np.empty(size, np.complex128)
        theta.fill(1)
        return cls(theta, np.zeros(size, np.complex128), np.zeros(size))

    def part(self, chosen: slice) -> State:
        """A view of some points."""
        return State(self.theta[chosen], self.phi[chosen], self.scale[chosen])

    def restarted(self) -> State:
        """A copy whose growth is counted from here."""
        return State(self.theta.copy(), self.phi.copy(), np.zeros(len(self.scale)))

    def with_rows(self, count: int) -> State:
        """A restarted copy in row 0, above that many rows of zeros for its changes."""
        shape = 1 + count, len(self.scale)
        theta, phi = np.zeros(shape, np.complex128), np.zeros(shape, np.complex128)
        theta[0], phi[0] = self.theta, self.phi
        return State(theta, phi, np.zeros(len(self.scale)))

    def value(self) -> State:
        """Row 0 of a state from ``with_rows``."""
        return State(self.theta[0], self.phi[0], self.scale)

    def changes(self) -> State:
        """Its other rows."""
        return State(self.theta[1:], self.phi[1:], self.scale)


def cross(first: State, second: State) -> Complexes:
    """The Wronskian of two states, without their scales. Every step keeps it, as det M = 1."""
    return first.theta * second.phi - first.phi * second.theta


def too_large(p: Complexes) -> ValueError:
    """The phase √p ξ of a step has no digit left."""
    return ValueError(f"|p| = 2πf = {np.abs(p).max():g} is too large: |p| ξ² may be at most 1e30")


class Step:
    """A link of a chain. A new kind needs ``carry``; and for derivatives, ``numbers`` with either
    ``with_numbers`` or ``vary``.
    """

    cost: int = 1
    """Of a point, in evaluations of an exact piece. It decides whether threads pay."""
    group: Hashable = None
    """Neighbours of one group can be ``joined``, so that one compiled call crosses them."""

    def carry(self, points: Points, state: State) -> None:
        """Turn the state behind the step into that before it, in place."""
        raise NotImplementedError

    def joined(self, steps: Sequence[Step]) -> Step:
        """One step for these of its group, of which it is the first."""
        raise NotImplementedError

    @property
    def numbers(self) -> Sequence[float] | Floats:
        """Those on which the matrix depends smoothly."""
        return ()

    @property
    def layout(self) -> Hashable:
        """All else on which it depends. Steps of equal layouts differ in their numbers alone."""
        kind: type = type(self)
        return kind, len(self.numbers)

    def with_numbers(self, numbers: Floats) -> Step:
        """The step of the same layout with other numbers."""
        raise NotImplementedError

    def sizes(self) -> Floats:
        """How far each number can move before the matrix is quite another."""
        numbers = np.abs(self.numbers)
        return np.where(numbers > 0, numbers, 1.0)

    def applied(self, points: Points, behind: State) -> State:
        """The state before the step, with the growth across it as its scale."""
        state = behind.restarted()
        self.carry(points, state)
        return state

    def reversed(self, points: Points, before: State) -> State:
        """The state behind the step, likewise. As det M = 1, the adjugate is the inverse."""
        return carried_back([self], points, before)

    def vary(self, points: Points, changes: Floats, behind: State) -> State:
        """M times the state behind in row 0, then δM times it for each row of changed numbers.

        This default takes central differences. A state's length and phase change exponentially, so
        they are differenced as a logarithm, apart from its direction.
        """
        numbers, middle = np.asarray(self.numbers), self.applied(points, behind)
        norm = abs(middle.theta) ** 2 + abs(middle.phi) ** 2
        rows = middle.with_rows(len(changes))
        for row, change in enumerate(changes, start=1):
            step = NUDGE / (abs(change) / self.sizes()).max()
            for side in (step, -step):
                moved = self.with_numbers(numbers + side * change).applied(points, behind)
                factor = (moved.theta * middle.theta.conj() + moved.phi * middle.phi.conj()) / norm
                growth = np.log(factor) + (moved.scale - middle.scale)
                for total, new, old in zip(rows[:2], moved[:2], middle[:2], strict=True):
                    total[row] += (new / factor - old + growth * old) / (2 * side)
        return State(rows.theta, rows.phi, middle.scale)


def merged(steps: Iterable[Step]) -> list[Step]:
    """The same steps in the fewest compiled calls."""
    runs: list[list[Step]] = []
    group = None
    for step in steps:
        if group is not None and step.group == group:
            runs[-1].append(step)
        else:
            runs.append([step])
            group = step.group
    return [run[0].joined(run) if len(run) > 1 else run[0] for run in runs]


def cost(steps: Iterable[Step]) -> int:
    return sum([step.cost for step in steps])


def carry(steps: Sequence[Step], points: Points, state: State) -> State:
    """Turn the state behind all the steps into that before them, in place."""
    for step in reversed(steps):
        step.carry(points, state)
    return state


def carried_back(steps: Sequence[Step], points: Points, before: State) -> State:
    """The state behind the steps from that before them, with the growth on the way."""
    ((A, B), (C, D)), scale = scaled_matrix(steps, points)
    theta, phi = D * before.theta - B * before.phi, A * before.phi - C * before.theta
    size = abs(theta) + abs(phi)
    return State(theta / size, phi / size, scale + np.log(size))


def scaled_matrix(steps: Sequence[Step], points: Points) -> tuple[Complexes, Floats]:
    """A, B, C and D in an array of shape (2, 2, points), and the exponent taken out of them."""

    def columns(chosen: slice) -> Complexes:
        """Both unit states go through the steps in one call, side by side."""
        p, squares = points.part(chosen)
        twice = Points(np.tile(p, 2), None if squares is None else np.tile(squares, 2))
        theta, phi = np.repeat(np.eye(2, dtype=np.complex128), len(p), axis=1)
        scales = carry(steps, twice, State(theta, phi, np.zeros(2 * len(p)))).scale.reshape(2, -1)
        common = scales.max(axis=0)
        entries = np.reshape([theta, phi], (2, 2, len(p))) * np.exp(scales - common)
        return np.vstack([entries.reshape(4, len(p)), common])

    result = in_batches(columns, len(points.p), 2 * cost(steps))
    return result[:4].reshape(2, 2, len(points.p)), result[4].real
