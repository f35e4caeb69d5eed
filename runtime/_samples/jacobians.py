"""Derivatives of a response along each named parameter of a sample.

A parameter moves the numbers of some steps, and one pass each way through the network gives the
response's derivative along all such moves. A part may know its moves. Otherwise they are central
differences of the numbers alone, which solves nothing and errs by 1e-10. Only what changes the
wavenumbers, or the kind of the steps, costs two solutions of its own.
"""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._model import Part
from .._numerics.arrays import Floats
from .._numerics.batches import member_of
from .._numerics.sweeps import Sweep, Take
from .._profiles import TooCoarseError
from .._transfer import NUDGE, Changes, Step, changes_of
from .body import Body
from .calculation import Calculation, Discretisation, Held

_SLICED_RTOL = 1e-7  # Slices that serve a Jacobian alone are no finer.

Derivatives = dict[str, NDArray[Any]]


class Outside(NamedTuple):
    """A parameter that belongs to no part, such as a spot's radius."""

    value: float
    nudged: Callable[[float], tuple[float, Calculation]]
    """From a small share to the parameter moved by about that, and the calculation there."""


class Jacobian(NamedTuple):
    parameters: dict[str, float]
    """Their values, under the names by which Python reaches them."""
    slopes: Derivatives

    def relative(self, size: NDArray[Any] | float) -> Derivatives:
        """Per relative change of each parameter, and over the size."""
        if not np.all(size):
            raise ValueError("the response there is zero, so it has no relative sensitivity")
        return {name: self.parameters[name] * slope / size for name, slope in self.slopes.items()}


class _OtherStepsError(Exception):
    """A nudge changes more than the numbers of the steps."""


def jacobian(calculation: Calculation, back: str, outside: Mapping[str, Outside]) -> Jacobian:
    """``back`` is the name of the last part."""
    body = calculation.body
    labels = [*(f"elements[{index}]" for index in range(len(body.elements))), back]
    moving = frozenset(body.splined)
    exact = _Moves(calculation, calculation.discretisation(frozenset()))
    sliced = (
        _Moves(calculation, calculation.discretisation(moving, _SLICED_RTOL)) if moving else exact
    )
    # A spline has no numbers. So it is sliced for its own parameters, and wherever cuts may move.
    moves = [sliced if k in moving or any(exact.depths) else exact for k in range(len(labels))]
    values: dict[str, float] = {}
    slopes: Derivatives = {}
    for index, (label, own) in enumerate(zip(labels, moves, strict=True)):
        values |= {f"{label}.{name}": x for name, x in own.parameters(index).items()}
        slopes |= own.add(index, label)
    exact.add_front_loss("h_front")
    values["h_front"] = body.h_front
    slopes |= exact.slopes() | (sliced.slopes() if moving else {})
    for name, (value, nudged) in outside.items():
        values[name], slopes[name] = value, exact.differenced(nudged)
    return Jacobian(values, {name: slopes[name] for name in values})


def of_lateral(own: Calculation, label: str) -> dict[str, Outside]:
    """The parameters of a calculation's lateral shape."""

    def nudged(name: str, share: float) -> tuple[float, Calculation]:
        value, lateral = own.lateral._nudged_(name, share)
        return value, Calculation(own.body, own.reading, lateral, own.excitation, own.columns)

    parameters = own.lateral._parameters_().items()
    return {f"{label}.{name}": Outside(x, partial(nudged, name)) for name, x in parameters}


def of_members(sweep: Sweep, solve: Callable[..., Derivatives], *batches: Any) -> Derivatives:
    """solve(*members, *points) for all the members of some batches."""
    names: list[str] = []

    def one(take: Take, *points: Floats) -> NDArray[Any]:
        found = solve(*member_of(batches, take), *points)
        if names and names != list(found):
            raise ValueError(f"its parameters are {list(found)}, unlike those of other members")
        names[:] = found
        return np.stack(list(found.values()), axis=-1)

    slopes = np.moveaxis(sweep.solved(one), -1, 0)
    return dict(zip(names, slopes, strict=True))


class _Moves:
    """Gathers how parameters move the steps of a calculation, on one discretisation."""

    def __init__(self, calculation: Calculation, discretisation: Discretisation) -> None:
        self._calculation, self._discretisation = calculation, discretisation
        self._body = body = calculation.body
        self._parts: list[Part] = [*body.elements, body.back]
        self.depths = body.depths_in_parts(calculation.reading)
        self._in_metres = body.frame.sideways or any(self.depths)
        self._steps = [self._steps_of(body, k, depths) for k, depths in enumerate(self.depths)]
        # Step 0 is the front's loss.
        self._first_steps = np.cumsum([1, *map(len, self._steps)]).tolist()
        self._names: list[str] = []
        self._changes: dict[int, dict[int, Floats]] = {}
        """By part and by direction, the change of the numbers of the part's steps."""
        self._of_front_loss: list[Changes] = []

    def parameters(self, index: int) -> dict[str, float]:
        part = self._parts[index]
        if self._in_metres:
            return part._parameters_in_metres_(self._body.frames[index])
        return part._parameters_()

    def add(self, index: int, label: str) -> Derivatives:
        """Take in a part's parameters. It returns the derivatives that needed solutions."""
        known = None if self._in_metres else self._parts[index]._changes_()
        solved = {}
        for row, name in enumerate(self.parameters(index)):
            try:
                moved = {index: known[row]} if known is not None else self._moved(index, name)
            except (_OtherStepsError, TooCoarseError):
                solved[f"{label}.{name}"] = self.differenced(partial(self._nudged, index, name))
                continue
            for part, change in moved.items():
                self._changes.setdefault(part, {})[len(self._names)] = change
            self._names.append(f"{label}.{name}")
        return solved

    def add_front_loss(self, name: str) -> None:
        face = np.full((1, 1), self._body.frame.face)
        self._of_front_loss = [Changes(0, np.array([len(self._names)]), face)]
        self._names.append(name)

    def slopes(self) -> Derivatives:
        changes = list(self._of_front_loss)
        for part, by_direction in sorted(self._changes.items()):
            directions, rows = np.array(list(by_direction)), np.array(list(by_direction.values()))
            for step, chosen, numbers in changes_of(
                self._steps[part], rows, self._first_steps[part]
            ):
                changes.append(Changes(step, directions[chosen], numbers))
        held = Held.of(self._calculation, self._discretisation)
        return dict(zip(self._names, held.slopes_under(changes, len(self._names)), strict=True))

    def differenced(self, nudged: Callable[[float], tuple[float, Calculation]]) -> NDArray[Any]:
        """From solutions at a nudged parameter, on this discretisation wherever that fits."""

        def solved(share: float) -> tuple[float, NDArray[Any]]:
            value, calculation = nudged(share)
            held = calculation.held(self._discretisation)
            return value, calculation.values if held is None else held.values()

        return _slope(solved)[()]

    def _nudged(self, index: int, name: str, share: float) -> tuple[float, Calculation]:
        value, body = self._nudged_body(index, name, share)
        own = self._calculation
        reading = self._body.followed(own.reading, body)
        return value, Calculation(body, reading, own.lateral, own.excitation, own.columns)

    def _nudged_body(self, index: int, name: str, share: float) -> tuple[float, Body]:
        body, parts = self._body, list[Any](self._parts)
        value, parts[index] = parts[index]._nudged_(name, share)
        return value, Body(parts[:-1], parts[-1], body.h_front, body.frame)

    def _moved(self, index: int, name: str) -> dict[int, Floats]:
        """By part, the derivative of the numbers along a parameter."""
        if not self._parts[index]._has_smooth_numbers_:
            raise _OtherStepsError
        # A change of thickness moves the cuts behind it, and in a rod every shell.
        curved = not self._body.frame.flat
        behind = range(index + 1, len(self._parts)) if self._in_metres else ()
        touched = [index, *(k for k in behind if curved or self.depths[k])]

        def numbers(share: float) -> tuple[float, Floats]:
            value, body = self._nudged_body(index, name, share)
            return value, np.concatenate([np.zeros(0), *self._numbers(body, touched)])

        counts = [sum(len(step.numbers) for step in self._steps[k]) for k in touched]
        return dict(zip(touched, np.split(_slope(numbers), np.cumsum(counts)[:-1]), strict=True))

    def _numbers(self, body: Body, touched: list[int]) -> Iterator[Any]:
        """Of the steps of some parts of a body, in which the first of those was nudged."""
        first, shift = touched[0], 0.0
        if len(touched) > 1:
            shift = body.elements[first].thickness - self._body.elements[first].thickness
        for k in touched:
            depths = [depth - shift * (k > first) for depth in self.depths[k]]
            steps = self._steps_of(body, k, depths)
            if [step.layout for step in steps] != [step.layout for step in self._steps[k]]:
                raise _OtherStepsError
            yield from (step.numbers for step in steps)

    def _steps_of(self, body: Body, index: int, depths: list[float]) -> list[Step]:
        slicing, frame = self._discretisation.slicing, body.frames[index]
        if index == len(body.elements):
            groups = body.back._cut_(frame, depths) if depths else [body.back._steps_(frame)]
        elif grading := body.elements[index]._grading_(frame, index in slicing.meshes):
            if index not in slicing.meshes:
                raise _OtherStepsError
            groups = body.cut({index: grading}, slicing, index, depths)
        else:
            groups = body.cut({}, slicing, index, depths)
        return [step for group in groups or () for step in group]


def _slope(at: Callable[[float], tuple[float, NDArray[Any]]]) -> NDArray[Any]:
    """A central difference; or one of the same order on one side, at the end of a range."""
    sides = {}
    for share in (NUDGE, -NUDGE):
        with contextlib.suppress(ValueError):
            sides[share] = at(share)
    if len(sides) == 2:
        (after, above), (before, below) = sides.values()
        return np.asarray((above - below) / (after - before))
    share = next(iter(sides), NUDGE)
    (start, first), (_, second), (end, third) = at(0.0), at(share), at(2 * share)
    return np.asarray((4 * second - 3 * first - third) / (end - start))
