"""Refuse a bad argument, also in a parallel loop, which cannot raise.

An exception inside ``prange`` may reach nobody, and it ends its thread's share of the loop, so that
good rows stay unwritten too. There a kernel warns instead, and returns NaN. numba does not tell a
function whether such a loop calls it, so a kernel asks when it meets a fault, and only then.
"""

import ctypes
import sys
import warnings
from collections.abc import Callable
from typing import Any

import numba
from numba.core import cgutils
from numba.extending import intrinsic

from .compiling import helper

_INSIDE_A_LOOP = {
    "omp": ("omp_get_level", ctypes.c_int),
    "tbb": ("_ZN3tbb6detail2r115current_contextEv", ctypes.c_void_p),  # tbb::task::current_context
}
"""The threading layers that give a share of a loop to the thread that starts it. Each has a
function, named here with the type of its result, that is zero outside a loop."""


def _shares_a_loop() -> bool | None:
    """Whether this thread of Python's is running its share of a loop. None if nobody can tell."""
    try:
        layer = numba.threading_layer()
    except ValueError:  # No parallel loop has run yet.
        return False
    if layer not in _INSIDE_A_LOOP:
        return False
    name, result = _INSIDE_A_LOOP[layer]
    try:
        library = ctypes.CDLL(sys.modules[f"numba.np.ufunc.{layer}pool"].__file__)
        return bool(ctypes.CFUNCTYPE(result)((name, library))())
    except (AttributeError, KeyError, OSError):  # Windows does not search a library's libraries.
        return None


def warn_if_parallel(message: str) -> bool:
    """Warn wherever an exception might be lost, and say whether this is surely a parallel loop."""
    on_numbas_thread = sys._getframe().f_back is None  # noqa: SLF001 (no Python code is above)
    parallel = on_numbas_thread or _shares_a_loop()
    if parallel is not False:
        outcome = "so the result is NaN" if parallel else "so rows of one may be left unwritten"
        text = f"{message}. A parallel loop cannot raise, {outcome}"
        try:
            warnings.warn(text, RuntimeWarning, stacklevel=2)
        except RuntimeWarning:  # A filter made it an exception, which would be lost as well.
            print(f"RuntimeWarning: {text}", file=sys.stderr)
    return bool(parallel)


def _call_from_compiled_code(_: object, message: object) -> tuple[object, Callable[..., object]]:
    """Call ``warn_if_parallel`` under the GIL. ``objmode`` would compile inside the loop."""

    def emit(context: Any, builder: Any, signature: object, arguments: list[Any]) -> Any:
        python = context.get_python_api(builder)
        lock = python.gil_ensure()
        string = context.make_helper(builder, numba.types.unicode_type, arguments[0])
        text = python.string_from_kind_and_data(string.kind, string.data, string.length)
        function = python.unserialize(python.serialize_object(warn_if_parallel))
        answer = python.call_function_objargs(function, [text])  # Null if either is, or it raises.
        with builder.if_then(cgutils.is_null(builder, answer)):
            python.err_write_unraisable(python.get_null_object())
        true = python.bool_from_bool(cgutils.true_bit)
        parallel = builder.icmp_unsigned("==", answer, true)
        for reference in (true, answer, function, text):
            python.decref(reference)
        python.gil_release(lock)
        return parallel

    return numba.types.boolean(numba.types.unicode_type), emit


_warned: Callable[[str], bool]
_warned = warn_if_parallel if numba.config.DISABLE_JIT else intrinsic(_call_from_compiled_code)


@helper
def refuse(message: str) -> None:
    """Raise ValueError. In a parallel loop this warns and returns, and the caller must give NaN."""
    if not _warned(message):
        raise ValueError(message)


@helper
def refuse_overflow(message: str) -> None:
    """As ``refuse``, with OverflowError."""
    if not _warned(message):
        raise OverflowError(message)
