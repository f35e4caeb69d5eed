"""The base of the immutable objects that users make, and attributes that are computed once."""

from __future__ import annotations

import copy
from collections.abc import Callable
from dataclasses import fields
from functools import cache
from typing import Any, Generic, Self, TypeVar

_T = TypeVar("_T")
_Pickled = tuple[dict[str, Any] | None, dict[str, Any]]
"""The constructor's arguments, and the attributes that it does not make."""


class Value:
    """A base for frozen dataclasses that check their arguments, and that pickle as those.

    Unpickling runs the constructor again, so tables and caches never travel between processes. A
    user's subclass may mean anything by its arguments, so it pickles as its attributes instead.
    """

    def _assign(self, **attributes: object) -> None:
        """Set attributes while the object is being made, which a frozen class otherwise refuses."""
        self.__dict__.update(attributes)

    def _arguments(self) -> dict[str, Any]:
        """The keywords with which the constructor makes an equal object: by default, the fields."""
        return {name: getattr(self, name) for name in field_names(self)}

    def __getstate__(self) -> _Pickled:
        if not type(self).__module__.startswith("profidt."):
            return None, self._lasting()
        arguments = self._arguments()
        made = {*arguments, *field_names(self)}
        public = {name: x for name, x in self.__dict__.items() if not name.startswith("_")}
        return arguments, {name: x for name, x in public.items() if name not in made}

    def __setstate__(self, state: _Pickled) -> None:
        arguments, attributes = state
        if arguments is not None:
            type(self).__init__(self, **arguments)
        self._assign(**attributes)

    def __copy__(self) -> Self:
        return self._with(self.__dict__)

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        return self._with(copy.deepcopy(self._lasting(), memo))

    def _with(self, attributes: dict[str, Any]) -> Self:
        other = object.__new__(type(self))
        other.__dict__.update(attributes)
        return other

    def _lasting(self) -> dict[str, Any]:
        """The attributes, but for private ones that are computed again at need."""
        return {
            name: value
            for name, value in self.__dict__.items()
            if not (name.startswith("_") and isinstance(getattr(type(self), name, None), lazy))
        }


def field_names(value: object) -> tuple[str, ...]:
    kind: type = type(value)
    return _fields_of(kind)


@cache
def _fields_of(kind: type) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind))


class lazy(Generic[_T]):
    """An attribute that is computed at its first use, and then kept.

    Python 3.11's ``cached_property`` holds one lock for all objects of a class while it computes,
    so threads that solve different samples would take turns.
    """

    def __init__(self, compute: Callable[[Any], _T]) -> None:
        self._compute, self.__doc__ = compute, compute.__doc__

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, instance: object, owner: type | None = None) -> _T:
        if instance is None:
            return self  # type: ignore[return-value]
        value = instance.__dict__[self._name] = self._compute(instance)
        return value
