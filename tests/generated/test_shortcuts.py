"""The shortcuts through numba's compiler change no result, and leave numba as they found it."""

import gc
import subprocess
import sys

import numba
import numpy as np
import pytest
from numba.core.errors import TypingError
from numba.core.registry import cpu_target
from numba.core.types.functions import BaseFunction

from profidt.generated._shared.compiling import OPTIONS, helper

entry_point = numba.njit(**OPTIONS)


def borrowing(values):
    return values[1:][0]


def returning_a_view(values):
    return values[1:]


def making(values):
    return np.cumsum(values)[1]


def picking(values):
    return values[values > 1][0]


def shifting(values):
    values[1:] = values[:-1]
    return values[2]


def with_a_closure(values):
    return sum([2 * value for value in values])


@pytest.mark.parametrize(
    "plain", [borrowing, returning_a_view, making, picking, shifting, with_a_closure]
)
def test_a_helper_agrees_with_python_and_keeps_no_array(plain):
    part = helper(plain)
    values = np.array([1.0, 2.0, 4.0])
    expected, held = plain(values.copy()), sys.getrefcount(values)
    assert np.array_equal(entry_point(lambda given: 2 * part(given))(values), 2 * expected)
    assert sys.getrefcount(values) == held


def test_a_helper_gets_no_machine_code_and_still_serves_plain_numba():
    part = helper(borrowing)
    assert entry_point(lambda given: 3 * part(given))(np.arange(3.0)) == 3
    (compiled,) = part.overloads.values()
    assert compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name) == 0
    assert "NRT_incref" not in compiled.library.get_llvm_str()
    assert numba.njit(lambda given: 2 * part(given))(np.arange(3.0)) == 2


def test_numba_is_put_back_even_after_an_error():
    def state():
        library = cpu_target.target_context.codegen().create_library("probe")
        return BaseFunction.get_call_type, type(library), gc.isenabled()

    before = state()
    with pytest.raises(TypingError):
        entry_point(lambda x: x.missing)(1.0)
    assert state() == before


def test_kernels_compile_without_the_shortcuts_if_numba_lacks_what_they_need():
    code = """
import numba, numba.core.lowering
del numba.core.lowering.BaseLower.create_cfunc_wrapper
from profidt.generated._shared.compiling import OPTIONS
print("pipeline_class" in OPTIONS, numba.njit(**OPTIONS)(lambda x: 3 * x)(2))
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout == "False 6\n"
