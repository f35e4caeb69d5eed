"""The base of the immutable objects that users make, and attributes that are computed once."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import fields
from typing import Any, Generic, TypeVar

_T = TypeVar("_T")
_Pickled = tuple[dict[str, Any], dict[str, Any]]
"""The constructor's arguments, and any other public attributes, such as those of a subclass."""


class Value:
    """A base for frozen dataclasses that check their arguments, and that pickle as those.

    Unpickling runs the constructor again, so tables and caches never travel between processes.
    """

    def _assign(self, **attributes: object) -> None:
        """Set attributes while the object is being made, which a frozen class otherwise refuses."""
        self.__dict__.update(attributes)

    def _arguments(self) -> dict[str, Any]:
        """The keywords with which the constructor makes an equal object: by default, the fields."""
        return {name: getattr(self, name) for name in _field_names(self)}

    def __getstate__(self) -> _Pickled:
        arguments = self._arguments()
        made_anew = {*arguments, *_field_names(self)}
        others = {
            name: value
            for name, value in self.__dict__.items()
            if name not in made_anew and not name.startswith("_")
        }
        return arguments, others

    def __setstate__(self, state: _Pickled) -> None:
        arguments, others = state
        # A user's subclass may have a constructor of its own, which takes other arguments.
        maker: Any = next(kind for kind in type(self).__mro__ if _is_own_dataclass(kind))
        maker.__init__(self, **arguments)
        self._assign(**others)


def _field_names(value: Any) -> list[str]:
    return [field.name for field in fields(value)]


def _is_own_dataclass(kind: type) -> bool:
    """Whether the class was itself decorated, and does not merely inherit fields."""
    return "__dataclass_fields__" in kind.__dict__


class lazy(Generic[_T]):
    """An attribute that is computed at its first use, and then kept.

    Python 3.11's ``cached_property`` holds one lock for all objects of a class while it computes,
    so threads that solve different samples would take turns.
    """

    def __init__(self, compute: Callable[[Any], _T]) -> None:
        self._compute, self._name, self.__doc__ = compute, compute.__name__, compute.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> _T:
        if instance is None:
            return self  # type: ignore[return-value]
        value = instance.__dict__[self._name] = self._compute(instance)
        return value
