"""Temperature and flux anywhere in a chain, from a source anywhere.

One solution meets the rear's condition and another the front's. The field of a source is a multiple
of the first behind it, and of the second before it: the Green function of the chain. Each solution
is carried in the direction in which it grows, and growth is summed outwards from the source, so
nothing cancels or overflows however deep the place.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._numerics.arrays import Complexes
from .._numerics.deferred import Deferred
from .._numerics.values import lazy
from .slab_chain import SlabChain
from .steps import Points, State, Step, carry, cost, cross, merged

state_loops: Any = Deferred(f"{__package__}.state_loops")
_PLACE_COST = 4  # Of the arithmetic at a place, in evaluations of an exact piece.


class Network:
    """A chain of steps between two insulated ends, with places in it.

    ``groups`` are the steps before, between and behind the places. One place is the ``source`` of
    a unit flux, and all read the temperature, or else the ``flux``. At the source itself, the flux
    is that which flows towards the rear.
    """

    def __init__(self, groups: Sequence[Sequence[Step]], source: int, flux: bool) -> None:
        self.groups, self.source, self.flux = groups, source, flux
        self.is_plain = len(groups) == 2 and not groups[0] and not flux
        """Whether it reads the temperature of the heated end, which is the chain's impedance."""

    @lazy
    def _merged(self) -> list[list[Step]]:
        return list(map(merged, self.groups))

    @lazy
    def cost(self) -> int:
        return _PLACE_COST * (len(self.groups) - 2) + cost(self.steps)

    @lazy
    def slabs(self) -> SlabChain | None:
        """The same network in a quicker form, if it has one."""
        return SlabChain.of(self.groups[1]) if self.is_plain else None

    @property
    def steps(self) -> list[Step]:
        return [step for group in self.groups for step in group]

    def fields(self, points: Points) -> Complexes:
        """The reading at each place, a row each."""
        if self.is_plain:
            state = carry(self._merged[1], points, State.insulated(len(points.p)))
            return over(state.theta, state.phi, points)[None]
        behind, before = self._from_the_rear(points), self._from_the_front(points)
        left, right = before[self.source], behind[self.source]
        wronskian = cross(left, right)
        fields = np.empty((len(behind), len(points.p)), np.complex128)
        factor, decay = over(left.theta, wronskian, points), np.zeros(len(points.p))
        for place in range(self.source, len(behind)):
            fields[place] = self.reading(behind[place]) * factor * np.exp(-decay)
            decay += behind[place].scale
        factor, decay = over(right.theta, wronskian, points), np.zeros(len(points.p))
        for place in reversed(range(self.source)):
            decay += before[place + 1].scale
            fields[place] = self.reading(before[place]) * factor * np.exp(-decay)
        return fields

    def reading(self, state: State) -> Complexes:
        return state.phi if self.flux else state.theta

    def _from_the_rear(self, points: Points) -> list[State]:
        """The rear's solution at each place, with its growth since the place behind."""
        states = [State.insulated(len(points.p))]
        for steps in self._merged[:0:-1]:
            states.append(carry(steps, points, states[-1].restarted()))
        return states[:0:-1]

    def _from_the_front(self, points: Points) -> list[State]:
        """The front's solution at each place up to the source, likewise."""
        states, state = [], State.insulated(len(points.p))
        for steps in self._merged[: self.source + 1]:
            growth = np.zeros(len(points.p))
            for step in steps:
                state = step.reversed(points, state)
                growth += state.scale
            states.append(State(state.theta, state.phi, growth))
        return states


def over(values: Complexes, wronskian: Complexes, points: Points) -> Complexes:
    """Their quotient. A Wronskian vanishes only where the heat has nowhere to go."""
    quotients = np.empty(len(values), np.complex128)
    if state_loops.divide(values, wronskian, quotients):
        return quotients
    if points.p[wronskian == 0].any():
        raise ValueError("the stack neither stores nor loses heat, so it has no response")
    raise ValueError(
        "f = 0 has no answer: with no losses the temperature never settles. Give the stack "
        "an h_front, or a Convective or Isothermal back"
    )
