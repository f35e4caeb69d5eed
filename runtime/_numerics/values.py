"""The base of the immutable objects that users make."""

from __future__ import annotations

from dataclasses import fields
from typing import Any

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
