"""How kernels are compiled and cached."""

import contextlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import config, njit
from numba.np.unsafe.ndarray import to_fixed_tuple

from .caching import Cache, NoCache, digest
from .interpreting import interpreted
from .types import Floats

Function = TypeVar("Function", bound=Callable[..., object])

# Fused multiply-add and a free sign of zero. NaN, infinity and the order of operations are kept.
OPTIONS = {"error_model": "numpy", "fastmath": {"contract", "nsz"}, "no_cfunc_wrapper": True}

with contextlib.suppress(ImportError, AttributeError):  # This numba is built differently inside.
    from .shortcuts import Compiler

    OPTIONS["pipeline_class"] = Compiler


def _shared_code() -> str:
    here = Path(__file__).parent
    files = sorted(here.rglob("*.py"))
    return digest(*(file.read_bytes() for file in files))


_SHARED_CODE = _shared_code()


def kernel(function: Function) -> Function:
    """An entry point: compiled on first use, cached, and run without the GIL.

    numba's cache watches only the function's own file, and ignores the module's name. So its key
    is joined by that name, by this package's code, and by the module's global FINGERPRINT, which
    must change with anything else that the function calls.
    """
    if config.DISABLE_JIT:
        return _compiled(function)
    key = f"{function.__module__} {_SHARED_CODE} {function.__globals__['FINGERPRINT']}"
    function.__qualname__ += f"_{digest(key.encode())}"
    compiled = _compiled(function, nogil=True)
    try:
        cache = Cache(function)
    except RuntimeError:  # No folder for the cache is writable.
        cache = NoCache()
    # What cache=True does, which offers no choice of the class.
    cast(Any, compiled)._cache = cache  # noqa: SLF001
    return compiled


def helper(function: Function) -> Function:
    """A function that only compiled code may call."""
    return _compiled(function, no_cpython_wrapper=True)


def inline(function: Function) -> Function:
    """A helper that melts into the loop that calls it, so that the loop can be vectorised."""
    return _compiled(function, no_cpython_wrapper=True, forceinline=True)


def merged(function: Function) -> Function:
    """A helper with a single caller, compiled as part of it. Compiling it apart takes longer."""
    return _compiled(function, no_cpython_wrapper=True, inline="always")


def _compiled(function: Function, **options: object) -> Function:
    decorate = interpreted if config.DISABLE_JIT else njit(**options, **OPTIONS)
    return cast(Function, decorate(function))


def _first(values: Floats, count: int) -> tuple[float, ...]:
    return tuple(values[:count])


as_tuple: Callable[[Floats, int], tuple[float, ...]]
"""The first values of an array, as a tuple. In compiled code their count must be a constant."""
as_tuple = _first if config.DISABLE_JIT else to_fixed_tuple
