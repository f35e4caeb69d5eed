"""Steps for several members of a batch, whose points lie one member after another.

``Uniform``, ``Loss`` and ``Substrate`` take a number for each member themselves.
"""

from __future__ import annotations

from collections.abc import Sequence

from .steps import Points, State, Step, carry, cost, merged


class OneByOne(Step):
    """Each member has steps of its own."""

    def __init__(self, members: Sequence[Sequence[Step]]) -> None:
        self.members = [merged(steps) for steps in members]
        self.cost = cost(self.members[0])

    def carry(self, points: Points, state: State) -> None:
        width = len(points.p) // len(self.members)
        for k, steps in enumerate(self.members):
            own = slice(k * width, (k + 1) * width)
            carry(steps, points.part(own), state.part(own))

    def reversed(self, points: Points, before: State) -> State:
        behind, width = before.restarted(), len(points.p) // len(self.members)
        for k, steps in enumerate(self.members):
            own = slice(k * width, (k + 1) * width)
            state = before.part(own)
            for step in steps:
                state = step.reversed(points.part(own), state)
                behind.scale[own] += state.scale
            behind.theta[own], behind.phi[own] = state.theta, state.phi
        return behind


class SharedEnd(Step):
    """The last steps of a chain, where all members are alike and have the same points."""

    cost = 0

    def __init__(self, steps: Sequence[Step], count: int) -> None:
        self.steps, self.count = merged(steps), count

    def state_of_one(self, points: Points) -> State:
        """Before the steps, at the points of one member."""
        return carry(self.steps, points, State.insulated(len(points.p)))

    def carry(self, points: Points, state: State) -> None:
        width = len(points.p) // self.count
        one = self.state_of_one(points.part(slice(width)))
        for every, values in zip(state, one, strict=True):
            every.reshape(self.count, width)[:] = values
