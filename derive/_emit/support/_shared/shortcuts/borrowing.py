"""Leave out the counting of references in a helper that only borrows its arrays.

numba counts each use of an array, and LLVM then works to cancel those counts again. A helper that
neither makes an array nor returns one needs none: its caller keeps them all alive.
"""

from typing import Any

from numba.core import ir, types
from numba.core.compiler_machinery import AnalysisPass, register_pass
from numba.core.types.containers import BaseTuple
from numba.core.types.misc import NoneType, SliceType

_VIEWS = ("getitem", "static_getitem")
_PLAIN = (types.Number, types.Boolean, SliceType, NoneType)


def _only(kinds: tuple[type, ...], kind: Any) -> bool:
    """Whether a value is of those kinds, or a tuple of such."""
    if isinstance(kind, BaseTuple):
        return all(_only(kinds, member) for member in kind)
    return isinstance(kind, kinds)


def _borrows(state: Any) -> bool:
    def counted(variable: Any) -> bool:
        model = state.targetctx.data_model_manager[state.typemap[variable.name]]
        return bool(model.contains_nrt_meminfo())

    def harmless(statement: Any) -> bool:
        if isinstance(statement, (ir.SetItem, ir.StaticSetItem)):
            return not counted(statement.value)  # Assigning to a slice may take a copy.
        if not isinstance(statement, ir.Assign) or not counted(statement.target):
            return True
        value = statement.value
        if not isinstance(value, ir.Expr):
            return True
        if value.op in _VIEWS:  # Unless the index is an array, which copies.
            return not any(counted(used) for used in value.list_vars() if used is not value.value)
        return value.op in ("build_tuple", "exhaust_iter")

    statements = (line for block in state.func_ir.blocks.values() for line in block.body)
    return (
        _only(_PLAIN, state.return_type)
        and all(_only((*_PLAIN, types.Array), argument) for argument in state.args)
        and all(map(harmless, statements))
    )


@register_pass(mutates_CFG=False, analysis_only=True)
class Borrow(AnalysisPass):  # type: ignore[misc]
    """A pass of numba's compiler, for the moment when all types are known."""

    _name = f"borrow_{id(_borrows)}"  # Each kernel folder registers its own.

    def __init__(self) -> None:
        AnalysisPass.__init__(self)

    def run_pass(self, state: Any) -> bool:
        if state.flags.no_cpython_wrapper and _borrows(state):
            state.targetctx = state.targetctx.subtarget(enable_nrt=False)
        return False
