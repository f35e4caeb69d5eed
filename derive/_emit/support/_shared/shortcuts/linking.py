"""Compile an entry point and all that it calls as one unit.

numba optimises every function on its own and turns it into machine code, down to its own ``min``
and ``np.empty``. Then it does both again inside each caller, at every level. But only an entry
point ever runs. So here a function that Python cannot call is a *part*: it stays as LLVM's
intermediate code, until it is linked into an entry point.
"""

from typing import Any

from llvmlite import binding, ir
from numba.core.codegen import JITCodeLibrary

_WRAPPER, _SLOT = "_ZN7cpython", "_ZN08NumbaEnv"
"""How the names start of a function that Python calls, and of the slot for a function's globals."""

for _name in ("_optimize_functions", "_optimize_final_module", "_finalize_final_module"):
    getattr(JITCodeLibrary, _name)  # Fail now, and not while compiling.


class Library(JITCodeLibrary):  # type: ignore[misc]
    """The code of one function."""

    _is_part = False  # What comes from the cache is an entry point.

    def _optimize_functions(self, module: Any) -> None:
        """This first round lets counts of references cancel. Without any it can be left out."""
        names = [function.name for function in module.functions]
        if "NRT_incref" in names and not any(name.startswith(_WRAPPER) for name in names):
            super()._optimize_functions(module)

    def _optimize_final_module(self) -> None:
        self._is_part = not any(f.name.startswith(_WRAPPER) for f in self._final_module.functions)
        if not self._is_part:
            super()._optimize_final_module()

    def _finalize_final_module(self) -> None:
        if self._is_part:
            self._finalized = True
        else:
            super()._finalize_final_module()

    def get_pointer_to_function(self, name: str) -> Any:
        """A part has no address. But numba goes on to fill its slot, so that must exist."""
        self._ensure_finalized()
        if not self._is_part:
            return super().get_pointer_to_function(name)
        slots = ir.Module()
        slots.triple, slots.data_layout = self._final_module.triple, self._final_module.data_layout
        for variable in self._final_module.global_variables:
            if variable.name.startswith(_SLOT):
                slot = ir.GlobalVariable(slots, ir.IntType(8).as_pointer(), variable.name)
                slot.linkage, slot.initializer = "common", ir.Constant(slot.value_type, None)
        self.codegen._add_module(binding.parse_assembly(str(slots)))  # noqa: SLF001
        return 0
