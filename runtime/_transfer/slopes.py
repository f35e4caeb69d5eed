"""Derivatives of a network's readings along any changes of its steps, from one pass each way.

A change δM of one step acts as a small source before it, of the strength δM [θ, φ]. By reciprocity,
the reading feels it through the field [θ̃, φ̃] that a unit source at the detector would make:

    δ(reading) = cross(δM [θ, φ] behind the step, [θ̃, φ̃] before it).

Both fields are multiples of the two solutions of ``network.py``, so each step needs at most three
such products, whatever the number of places. The product is symmetric in the two fields. δM is
therefore applied to the rear's solution wherever that takes part, as the other order would cancel.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from .._numerics.arrays import Complexes, Floats, Indices
from .network import Network, over, state_loops
from .steps import Points, State, Step, cross


class Changes(NamedTuple):
    """How one step changes along the directions that move it at all."""

    step: int
    """Its index among the network's steps."""
    directions: Indices
    numbers: Floats
    """The change of its numbers, with a row for each of those directions."""


def changes_of(
    steps: Sequence[Step], directions: Floats, first_step: int = 0, first_direction: int = 0
) -> list[Changes]:
    """Split some directions, each a row of changes of all the steps' numbers, between the steps."""
    found, start = [], 0
    for index, step in enumerate(steps, start=first_step):
        own = directions[:, start : start + len(step.numbers)]
        start += own.shape[1]
        if np.count_nonzero(own):
            moving = np.logical_or.reduce(own, axis=1).nonzero()[0]
            found.append(Changes(index, first_direction + moving, own[moving]))
    return found


class _Solutions:
    """Both solutions at the nodes between steps. Step j lies between the nodes j and j + 1."""

    def __init__(self, steps: Sequence[Step], points: Points, last_place: int) -> None:
        self.points = points
        self.of_rear = [State.insulated(len(points.p))]
        for step in reversed(steps):
            self.of_rear.append(step.applied(points, self.of_rear[-1]))
        self.of_rear.reverse()
        self.of_front = [self.of_rear[-1]]
        for step in steps[:last_place]:
            self.of_front.append(step.reversed(points, self.of_front[-1]))

    def amplitudes(self, node: int, flux: bool) -> Complexes:
        """The field of a unit source at the node, with a row for each step.

        Behind the node it is the multiple of the rear's solution at the step's front. Before it, it
        is that of the front's solution at the step's rear. The source to which a reading of the
        ``flux`` is reciprocal is a jump of the temperature.
        """
        left, right = self.of_front[node], self.of_rear[node]
        wronskian = cross(left, right)
        decays = np.zeros((len(self.of_rear) - 1, len(wronskian)))
        for j in range(node + 1, len(decays)):
            decays[j] = decays[j - 1] + self.of_rear[j - 1].scale
        for j in reversed(range(node - 1)):
            decays[j] = decays[j + 1] + self.of_front[j + 2].scale
        amplitudes = np.exp(-decays).astype(np.complex128)
        amplitudes[node:] *= over(left.phi if flux else left.theta, wronskian, self.points)
        amplitudes[:node] *= over(right.phi if flux else right.theta, wronskian, self.points)
        return amplitudes

    def products(self, step: Step, change: Changes, sides: set[int]) -> Complexes:
        """The step's products, by the number of the two fields that are the rear's solution.

        Only those in ``sides`` are computed. They are scaled to suit ``amplitudes``.
        """
        j = change.step
        products = np.zeros((3, len(change.directions), len(self.points.p)), np.complex128)
        if sides & {1, 2}:
            varied = step.vary(self.points, change.numbers, self.of_rear[j + 1]).changes()
            growth = varied.scale - self.of_rear[j].scale
            if 2 in sides:
                products[2] = cross(varied, self.of_rear[j]) * np.exp(growth)
            if 1 in sides:
                decay = self.of_front[j + 1].scale
                products[1] = cross(varied, self.of_front[j]) * np.exp(growth - decay)
        if 0 in sides:
            varied = step.vary(self.points, change.numbers, self.of_front[j + 1]).changes()
            growth = varied.scale - self.of_front[j + 1].scale
            products[0] = cross(varied, self.of_front[j]) * np.exp(growth)
        return products


def slopes(
    network: Network, places: Sequence[int], changes: Sequence[Changes], count: int, points: Points
) -> Complexes:
    """The derivatives of the readings at the places: by direction, of ``count``; place; point."""
    result = np.zeros((count, len(places), len(points.p)), np.complex128)
    if not (changes and len(places)):
        return result
    if network.is_plain:
        _add_impedance_slopes(network.steps, changes, points, result.reshape(count, -1))
        return result
    steps, nodes = network.steps, list(accumulate(map(len, network.groups)))
    source, detectors = nodes[network.source], [nodes[place] for place in places]
    first, last = min(detectors), max(detectors)
    solutions = _Solutions(steps, points, max(source, last))

    def products(change: Changes) -> Complexes:
        sides = {(change.step >= source) + (change.step >= node) for node in (first, last)}
        return solutions.products(steps[change.step], change, sides)

    # A term is one step along one direction. They are sorted, so that each direction's are summed.
    directions = np.concatenate([change.directions for change in changes])
    order = np.argsort(directions, kind="stable")
    moved, starts = np.unique(directions[order], return_index=True)
    owners = np.repeat([c.step for c in changes], [len(c.directions) for c in changes])[order]
    terms = np.concatenate([products(change) for change in changes], axis=1)
    of_source = solutions.amplitudes(source, flux=False)
    for column, node in enumerate(detectors):
        same = node == source and not network.flux
        weights = of_source * (of_source if same else solutions.amplitudes(node, network.flux))
        sides = (owners >= source).astype(np.intp) + (owners >= node)
        result[moved, column] = np.add.reduceat(terms[sides, order] * weights[owners], starts)
    return result


def _add_impedance_slopes(
    steps: Sequence[Step], changes: Sequence[Changes], points: Points, result: Complexes
) -> None:
    """The commonest case, where both fields are the rear's solution over its front flux."""
    by_step = {change.step: change for change in changes}
    state, stretches = State.insulated(len(points.p)), []
    for index in reversed(range(len(steps))):
        if change := by_step.get(index):
            varied = steps[index].vary(points, change.numbers, state)
            state = varied.value().restarted()
            stretches.append((change.directions, varied, state.scale))
        else:
            steps[index].carry(points, state)
    over(state.theta, state.phi, points)  # It refuses a sample that has no response.
    # Each stretch is a changed step, with the growth of the unchanged ones before it.
    decay = np.zeros(len(points.p))
    for directions, varied, before in reversed(stretches):
        decay -= before
        state_loops.add_products(
            result, directions, varied.theta, varied.phi, state.phi, np.exp(decay)
        )
        decay -= varied.scale
