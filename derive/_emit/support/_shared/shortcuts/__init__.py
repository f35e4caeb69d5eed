"""Shortcuts through numba's compiler. They change how long compiling takes, and no result.

``linking`` makes machine code of entry points alone, ``borrowing`` leaves out needless counts of
references, and ``repeats`` spares work that numba would do again and again. They hold only while a
function of this package compiles. numba has its global lock then, so no other code meets them.

All lean on numba's internals. Importing this package fails if one of those is missing, and
``compiling`` then uses numba as it is.
"""

import contextlib
import gc
from collections.abc import Iterator
from types import CodeType
from typing import Any

from numba.core import compiler, ir, lowering, typed_passes, untyped_passes
from numba.core.registry import cpu_target
from numba.core.types.functions import BaseFunction

from .borrowing import Borrow
from .linking import Library
from .repeats import remembered_call_type, variables_in

_GENERATOR = cpu_target.target_context.codegen()
_REPLACEMENTS = (
    (_GENERATOR, "_library_class", Library),
    (BaseFunction, "get_call_type", remembered_call_type),
    (ir.Inst, "_rec_list_vars", variables_in),
    # numba gives each of its own routines a wrapper for callers in C, and there are none.
    (lowering.BaseLower, "create_cfunc_wrapper", lambda self: None),
)
for _owner, _name, _ in _REPLACEMENTS:  # Fail now, and not while compiling.
    getattr(_owner, _name)


@contextlib.contextmanager
def _shortcuts() -> Iterator[None]:
    with contextlib.ExitStack() as undo:
        for owner, name, replacement in _REPLACEMENTS:
            undo.callback(setattr, owner, name, getattr(owner, name))
            setattr(owner, name, replacement)
        if gc.isenabled():  # Compiling makes millions of objects, and little garbage.
            undo.callback(gc.enable)
            gc.disable()
        yield


class Compiler(compiler.Compiler):  # type: ignore[misc]
    """numba's compiler with the shortcuts, for the option ``pipeline_class``."""

    def compile_extra(self, function: Any) -> Any:
        with _shortcuts():
            return super().compile_extra(function)

    def define_pipelines(self) -> list[Any]:
        (manager,) = super().define_pipelines()
        manager.add_pass_after(Borrow, typed_passes.AnnotateTypes)
        constants = self.state.func_id.code.co_consts
        if not any(isinstance(constant, CodeType) for constant in constants):
            # There is no closure to inline. Kernels are loops, with no array expressions to fuse.
            idle = (untyped_passes.InlineClosureLikes, typed_passes.NopythonRewrites)
            manager.passes = [entry for entry in manager.passes if entry[0] not in idle]
        manager.finalize()
        return [manager]
