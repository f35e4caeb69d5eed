"""A batch against frequencies, times or depths, solved as a table with a row for each member."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import checks
from .threads import in_threads

Shape = tuple[int, ...]
Take = Callable[[NDArray[Any]], Any]
"""From an array of a batch to its number in one member, or to a flat array of those in several."""
Solver = Callable[..., NDArray[Any]]
"""From a ``Take`` and each array of points, to values with an axis for the points. Several members
have an axis before that, and a value's own axes come behind it."""


def taking(shape: Shape, chosen: int | slice) -> Take:
    """Members are counted through the shape, with the last index running fastest."""

    def take(array: NDArray[Any]) -> Any:
        if isinstance(chosen, slice) and array.shape == shape and array.flags.c_contiguous:
            return array.ravel()[chosen]
        if isinstance(chosen, slice) and not array.ndim:
            return np.full(chosen.stop - chosen.start, array)
        whole = array if array.shape == shape else np.broadcast_to(array, shape)
        return whole.flat[chosen] if isinstance(chosen, slice) else whole.item(chosen)

    return take


def taken_shape(take: Take) -> Shape:
    """() for one member, or else their count."""
    return np.shape(take(np.zeros(())))


def of_member(problem: Exception, shape: Shape, flat: int) -> Exception:
    """The same error, naming the member that caused it."""
    return type(problem)(f"at index {checks.index_text(shape, flat)}: {problem}")


class Sweep:
    """The axes along which the members vary become rows, and all other axes become columns."""

    def __init__(self, members: Shape, **points: NDArray[Any]) -> None:
        shapes = {"the parameters": members} | {name: x.shape for name, x in points.items()}
        self.members, self.shape = members, checks.broadcast_shapes(shapes)
        padded = (1,) * (len(self.shape) - len(members)) + members
        self._order = sorted(range(len(padded)), key=lambda axis: padded[axis] == 1)
        self._columns = tuple(n if m == 1 else 1 for n, m in zip(self.shape, padded, strict=True))
        self.count, self.width = math.prod(members), math.prod(self._columns)
        self.points = [self._table(array) for array in points.values()]
        """Each as a row that all members share, or else with a row for each."""

    def _table(self, array: NDArray[Any]) -> NDArray[Any]:
        if np.broadcast_shapes(array.shape, self._columns) == self._columns:
            return np.broadcast_to(array, self._columns).ravel()
        whole = np.broadcast_to(array, self.shape).transpose(self._order)
        return whole.reshape(self.count, self.width)

    def solved(self, one: Solver, several: Solver | None = None, rows: int = 1) -> NDArray[Any]:
        """All values, from ``several`` for so many rows at a time, or else ``one`` by one."""

        def solve(start: int) -> NDArray[Any]:
            chosen = slice(start, min(start + rows, self.count))
            if several is not None:
                try:
                    return several(taking(self.members, chosen), *self._points_of(chosen))
                except (ValueError, OverflowError):
                    pass  # One by one, the error names its member.
            return np.array([self._single(one, flat) for flat in range(chosen.start, chosen.stop)])

        first = solve(0)
        table = first
        if rows < self.count:
            table = np.empty((self.count, *first.shape[1:]), first.dtype)
            table[:rows] = first

            def fill(start: int) -> None:
                table[start : start + rows] = solve(start)

            in_threads(fill, range(rows, self.count, rows), worthwhile=several is not None)
        own = table.shape[2:]
        sorted_shape = [self.shape[axis] for axis in self._order]
        back = [*np.argsort(self._order), *range(len(self.shape), len(self.shape) + len(own))]
        return table.reshape(*sorted_shape, *own).transpose(back)

    def _points_of(self, chosen: int | slice) -> list[NDArray[Any]]:
        return [table if table.ndim == 1 else table[chosen] for table in self.points]

    def _single(self, one: Solver, flat: int) -> NDArray[Any]:
        try:
            return one(taking(self.members, flat), *self._points_of(flat))
        except (ValueError, OverflowError) as problem:
            raise of_member(problem, self.members, flat) from None
