"""Objects whose numbers may be arrays: a batch of like objects, which are its members."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterator, Mapping
from typing import Any, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import checks
from .sweeps import Shape, Sweep, Take, of_member, taken_shape, taking
from .values import Value, field_names, lazy

_T = TypeVar("_T")


class Batchable(Value):
    """A value that may be a batch. Its dataclass needs ``eq=False``, as arrays compare apart."""

    _shape_: Shape = ()
    """That to which its arrays broadcast."""
    _given: dict[str, Any] | None = None
    """The arguments of a batch whose members are made one by one."""

    def _assign_numbers(self, **attributes: object) -> None:
        """As ``_assign``, where any of them may be an array or a batch."""
        self.__dict__.update(attributes)
        for value in attributes.values():
            if type(value) is float:
                continue
            if type(value) is np.ndarray or getattr(value, "_shape_", None):
                self._assign(_shape_=common_shape(attributes))
                return

    def _became_a_batch(self, **given: Any) -> bool:
        """Whether a constructor was given arrays. If so, each member is checked by making it."""
        given = {name: _arrays_checked(name, value) for name, value in given.items()}
        if not any(map(shape_of, given.values())):
            return False
        self._assign(_given=given, _shape_=common_shape(given))
        for _ in of_members(self._member_, self._shape_):
            pass
        return True

    def _member_(self, take: Take) -> Self:
        if not self._shape_:
            return self
        if self._given:
            return type(self)(**{name: member_of(x, take) for name, x in self._given.items()})
        kind = type(self)
        own = {k: x for k, x in self.__dict__.items() if not isinstance(getattr(kind, k, 0), lazy)}
        own |= {name: member_of(own[name], take) for name in field_names(self)}
        return self._with(own | {"_shape_": taken_shape(take)})

    def _arguments(self) -> dict[str, Any]:
        return dict(self._given or super()._arguments())

    def _of_each(self, method: Callable[..., NDArray[Any]], **points: NDArray[Any]) -> NDArray[Any]:
        """method(member, *points) for all members, where the points broadcast with the batch."""
        sweep = Sweep(self._shape_, **points)
        return sweep.solved(lambda take, *own: method(self._member_(take), *own))

    def _compared(self) -> Hashable:
        values = self._given.values() if self._given else map(self.__dict__.get, field_names(self))
        return tuple(map(_hashable, values)) if self._shape_ else tuple(values)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Batchable) or type(other) is not type(self):
            return NotImplemented
        return self._compared() == other._compared()

    def __hash__(self) -> int:
        return hash(self._compared())


def arguments_of_each(make: Callable[..., Value], given: dict[str, Any]) -> dict[str, Any]:
    """Those of the batch whose members a factory makes; or none if it was given no array."""
    given = {name: _arrays_checked(name, value) for name, value in given.items()}
    if not (shape := common_shape(given)):
        return {}

    def make_one(take: Take) -> dict[str, Any]:
        member = make(**{name: member_of(x, take) for name, x in given.items()})
        return member._arguments()  # noqa: SLF001 (this module is its base class)

    each = list(of_members(make_one, shape))
    return {
        name: np.reshape([own[name] for own in each], shape) if isinstance(first, float) else first
        for name, first in each[0].items()
    }


def of_members(work: Callable[[Take], _T], shape: Shape) -> Iterator[_T]:
    """The work's result for each member in turn. An error names its member."""
    for flat in range(math.prod(shape)):
        try:
            yield work(taking(shape, flat))
        except ValueError as problem:
            raise of_member(problem, shape, flat) from None


def _arrays_checked(name: str, value: Any) -> Any:
    if isinstance(value, tuple):
        return tuple(_arrays_checked(name, item) for item in value)
    return checks.each(checks.number, name, value) if checks.is_array(value) else value


def _hashable(value: Any) -> Any:
    return (value.shape, value.tobytes()) if isinstance(value, np.ndarray) else value


def shape_of(value: object) -> Shape:
    """Of an array, a batch, or a tuple of those. All else is a single thing."""
    if isinstance(value, tuple):
        shapes = {f"item {k}": item for k, item in enumerate(value) if shape_of(item)}
        return common_shape(shapes) if shapes else ()
    return value.shape if isinstance(value, np.ndarray) else getattr(value, "_shape_", ())


def common_shape(named: Mapping[str, object]) -> Shape:
    shapes = {name: shape for name, value in named.items() if (shape := shape_of(value))}
    return checks.broadcast_shapes(shapes)


def member_of(value: Any, take: Take) -> Any:
    if isinstance(value, tuple):
        return tuple(member_of(item, take) for item in value)
    if isinstance(value, np.ndarray):
        return take(value)
    return value._member_(take) if isinstance(value, Batchable) else value
