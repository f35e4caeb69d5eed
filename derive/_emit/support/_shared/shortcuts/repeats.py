"""Quicker stand-ins for the two routines in which numba's compiler repeats itself most."""

from functools import cache
from typing import Any

from numba.core import ir
from numba.core.targetconfig import ConfigStack
from numba.core.types.functions import BaseFunction

_call_type, _current_flags = BaseFunction.get_call_type, ConfigStack.top_or_none
_resolved: dict[object, tuple[Any, Any]] = {}
_latest_flags: list[Any] = [None, ""]
"""The compiler's flags as last seen, and their summary, which is slow to make."""


def remembered_call_type(function: Any, context: Any, arguments: Any, named: Any) -> Any:
    """The signature of a call. numba tries dozens of candidates anew for each + and each x[k]."""
    flags = _current_flags()
    if named or flags is None:
        return _call_type(function, context, arguments, named)
    if flags is not _latest_flags[0]:
        _latest_flags[:] = flags, flags.summary()
    # Finding a signature also notes which implementation it stands for.
    implementations = function._impl_keys  # noqa: SLF001
    key = function, context, tuple(arguments), _latest_flags[1]
    if key not in _resolved:
        signature: Any = _call_type(function, context, arguments, named)
        _resolved[key] = signature, implementations[signature.args]
    signature, implementation = _resolved[key]
    implementations[signature.args] = implementation
    return signature


@cache
def _kind_of(given: Any) -> type | None:
    kinds = (ir.Var, ir.Inst, list, tuple, dict)
    return next((kind for kind in kinds if issubclass(given, kind)), None)


def variables_in(statement: Any, value: Any) -> list[Any]:
    """The variables in a piece of a statement. numba asks for them in nearly every pass."""
    found, waiting = [], [value]
    while waiting:
        value = waiting.pop()
        kind = _kind_of(value.__class__)
        if kind is None:
            continue
        if kind is ir.Var:
            found.append(value)
        elif kind is ir.Inst:
            found += value.list_vars()
        else:
            waiting += reversed(value.values() if kind is dict else value)
    return found
