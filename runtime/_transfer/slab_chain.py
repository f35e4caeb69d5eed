"""The commonest network, solved in one compiled call: slabs and contacts, read at the heated face.

Step by step, such a small problem spends most of its time between the calls.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .._numerics.arrays import Complexes, Floats
from .._numerics.deferred import Deferred
from .ends import Grounded, Loss, Substrate
from .members import SharedEnd
from .steps import Points, Step, merged
from .uniform import Uniform

_loops: Any = Deferred(f"{__package__}.slab_chain_loops")
_NO_SLABS = np.zeros((0, 3))
_STRAIGHT, _WHOLE, _NO_DOUBTS = np.zeros(1), np.ones((1, 1)), np.zeros((1, 0))


def impedances_of_members(steps: Sequence[Step], p: Complexes) -> Complexes | None:
    """By member and p, if the steps are one loss, the slabs of a batch, and a shared end."""
    match merged(steps):
        case [Loss(h=float(h)), Uniform(table=tables), SharedEnd() as end] if tables.ndim == 3:
            behind = np.array(end.state_of_one(Points(p))[:2])
            found = np.empty((len(tables), len(p)), np.complex128)
            return found if _loops.impedance_of_each(tables, h, p, behind, found) else None
    return None


class SlabChain(NamedTuple):
    table: Floats
    ends: tuple[float, float, float, float, float]
    """As the loops take them."""
    rear: slice
    """Where the last step's numbers stand among the front's h, and the rear's h, b and spread."""

    @classmethod
    def of(cls, steps: Sequence[Step]) -> SlabChain | None:
        """From a loss, uniform steps, and any uniform end; or None if the steps are others."""
        front, *slabs = steps
        last = slabs.pop() if slabs and type(slabs[-1]) is not Uniform else None
        tables = [step.table for step in slabs if type(step) is Uniform]
        if type(front) is not Loss or len(tables) < len(slabs):
            return None
        if type(last) is Substrate:
            ends, rear = (front.h, 0.0, 0.0, last.effusivity, last.spread), slice(2, 4)
        elif type(last) is Loss:
            ends, rear = (front.h, 0.0, last.h, 0.0, 0.0), slice(1, 2)
        elif last is None or type(last) is Grounded:
            ends, rear = (front.h, float(last is not None), 0.0, 0.0, 0.0), slice(0)
        else:
            return None
        table = tables[0] if len(tables) == 1 else np.concatenate(tables or [_NO_SLABS])
        return cls(table, ends, rear)

    def impedance(
        self,
        p: Complexes,
        squares: Floats | None,
        weights: Floats | None,
        doubts: Floats | None,
        faint: float,
    ) -> tuple[Complexes, bool] | None:
        """The weighted sum at each p, and whether it is beyond doubt; or None if it has none."""
        if squares is None:
            squares, weights = _STRAIGHT, _WHOLE
        doubts = _NO_DOUBTS if doubts is None else doubts
        total = np.empty(len(p), np.complex128)
        verdict = _loops.impedance(self.table, self.ends, p, squares, weights, doubts, faint, total)
        return None if verdict == _loops.NO_ANSWER else (total, verdict == _loops.STANDS)

    def slopes(
        self, p: Complexes, squares: Floats | None, weights: Floats | None, directions: Floats
    ) -> Complexes:
        """The sum's derivative along each row of changes of the steps' numbers."""
        if squares is None:
            squares, weights = _STRAIGHT, _WHOLE
        end, of_ends = 1 + self.table.size, np.zeros((len(directions), 4))
        of_ends[:, 0], of_ends[:, self.rear] = directions[:, 0], directions[:, end:]
        of_table = directions[:, 1:end].copy()
        totals = np.empty((len(directions), len(p)), np.complex128)
        _loops.slopes(self.table, self.ends, p, squares, weights, of_table, of_ends, totals)
        return totals
