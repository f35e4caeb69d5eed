"""Run the kernels as plain Python, for a debugger, when NUMBA_DISABLE_JIT is set.

Compiled arithmetic gives infinity or NaN where Python's raises, and the kernels rely on that: a
vector lane computes results that it then discards. NumPy's scalars behave as compiled numbers do.
"""

import cmath
import math
from collections.abc import Callable
from functools import wraps
from types import ModuleType
from typing import Any

import numpy as np


class _Lenient:
    """``math`` or ``cmath``, with NumPy's answer wherever that module raises."""

    def __init__(self, module: ModuleType) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        strict = getattr(self._module, name)

        def lenient(*arguments: Any) -> Any:
            try:
                return _as_numpy(strict(*arguments))
            except (OverflowError, ValueError):
                return getattr(np, name)(*arguments)

        return lenient if callable(strict) else strict


def interpreted(function: Callable[..., Any]) -> Callable[..., Any]:
    """The function, taking and giving NumPy's scalars, and without NumPy's warnings."""
    for module in (math, cmath):
        if function.__globals__.get(module.__name__) is module:
            function.__globals__[module.__name__] = _Lenient(module)

    @wraps(function)
    def run(*arguments: Any, **named: Any) -> Any:
        named = {name: _as_numpy(value) for name, value in named.items()}
        with np.errstate(all="ignore"):
            return _as_numpy(function(*_as_numpy(arguments), **named))

    return run


def _as_numpy(value: Any) -> Any:
    if type(value) is tuple:
        return tuple(map(_as_numpy, value))
    if type(value) is float:
        return np.float64(value)
    return np.complex128(value) if type(value) is complex else value
