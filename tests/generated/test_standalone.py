"""The kernels without the runtime, and how they are compiled."""

import doctest
import os
import pickle
import re
import shutil
import subprocess
import sys

import numba
import numpy as np
import oracles
import pytest

from profidt.derive import families
from profidt.derive._pipeline import ROOT
from profidt.generated import linear, sech
from profidt.generated._shared import blocks, elementary
from profidt.generated._shared.compiling import OPTIONS

FAR_ZONE = sech.driver.carrying.far_zone


def test_kernels_work_from_python_and_from_numba():
    @numba.njit
    def mine(p):
        return sech.matrix(p, 1.0, 2.0, 1.0, 0.5, -1.0, True)

    exact = oracles.Symbolic(families.sech, b0=1, b1=2, xi=1, form="flux", xi_c=0.5, tau=-1)
    assert oracles.relative(mine(3j), exact.matrix(3j)) < 1e-13
    got = sech.effusivity(0.3, 1.0, 2.0, 1.0, 0.5, -1.0, True)
    assert oracles.relative(got, exact.effusivity(0.3)) < 1e-13


@pytest.mark.parametrize(
    ("p", "b0", "kind", "message"),
    [
        (1j, -1.0, ValueError, "must be positive"),
        (complex("nan"), 1.0, ValueError, "p must be finite"),
        (1e7 + 0j, 1.0, OverflowError, "scaled_matrix"),
    ],
)
def test_kernels_refuse_bad_input(p, b0, kind, message):
    with pytest.raises(kind, match=message):
        linear.matrix(p, b0, 2.0, 1.0)


def test_elementary_functions_are_good_to_rounding():
    @numba.njit
    def both(z):
        alpha, inverse = elementary.root(z)
        return alpha, *elementary.waves(alpha, inverse)

    draw = np.random.default_rng(0)
    for z in 10 ** draw.uniform(0.5, 5, 300) * np.exp(1j * draw.uniform(-3, 3, 300)):
        alpha, cosh, sinhc = both(z)
        assert abs(alpha / np.sqrt(z) - 1) < 5e-16
        want = np.array([np.cosh(alpha), np.sinh(alpha)]) * np.exp(-alpha.real)
        assert abs([cosh, sinhc * alpha] - want).max() < 5e-16 * abs(alpha)


@pytest.mark.parametrize(
    ("hot", "more"),
    [(blocks.find_roots, ""), (blocks.sum_series, ", f8"), (FAR_ZONE, ", f8[::1], f8, b1")],
)
def test_hot_loops_are_vectorised(hot, more):
    compiled = numba.njit(**OPTIONS)(hot.py_func)
    compiled.compile(f"(f8[::1], f8[::1]{more})")
    (text,) = compiled.inspect_llvm().values()
    assert len(re.findall(r"fmul[a-z ]*<\d+ x double>", text)) > 15


def python(code, **options):
    command = [sys.executable, "-c", code]
    return subprocess.run(command, capture_output=True, text=True, check=True, **options).stdout


def test_import_is_light_and_only_the_families_in_use_load():
    code = """
import sys, profidt as pf
print(sorted({"numba", "scipy", "sympy", "matplotlib"} & sys.modules.keys()))
pf.Layer("linear", b0=1, b1=2, xi=1).matrix(1j)
print([name for name in pf.families() if f"profidt.generated.{name}" in sys.modules])
"""
    assert python(code) == "[]\n['linear']\n"


@pytest.fixture
def copied(tmp_path):
    """The generated package under another name, with no cache."""
    return shutil.copytree(
        ROOT / "generated", tmp_path / "kernels", ignore=shutil.ignore_patterns("__pycache__")
    )


def test_the_cache_serves_a_second_process_and_never_a_stale_callee(copied):
    code = """
import numpy as np
from kernels import hyperbolic
theta, phi = np.empty(1, complex), np.empty(1, complex)
hyperbolic.half_space(np.array([3 + 0j]), 4.0, False, (1.0,), theta, phi)
print((phi / theta).real.item(), len(hyperbolic.half_space.stats.cache_hits))
"""

    def admittance_and_hits():
        environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
        return python(code, cwd=copied.parent, env=environment).split()

    def edit(name, old, new):
        (copied / name).write_text((copied / name).read_text("utf-8").replace(old, new), "utf-8")

    assert admittance_and_hits() == ["4.0", "0"]  # b (α - κ)
    assert admittance_and_hits() == ["4.0", "1"]
    edit("hyperbolic.py", "return theta, rest", "return theta, 2.0 * rest")
    assert admittance_and_hits() == ["8.0", "0"]
    edit("_shared/cutting.py", "np.sqrt(b)", "np.sqrt(4.0 * b)")
    assert admittance_and_hits() == ["32.0", "0"]


def test_a_public_kernel_pickles_into_a_fresh_process(tmp_path):
    (tmp_path / "stored").write_bytes(pickle.dumps(linear.effusivity))
    code = "import pickle; print(pickle.load(open('stored', 'rb'))(0.5, 1.0, 9.0, 1.0).round(12))"
    assert python(code, cwd=tmp_path) == "4.0\n"


def test_the_examples_of_the_public_kernels_run():
    for kernel in (sech.matrix, sech.derivatives, sech.effusivity):
        example = doctest.DocTestParser().get_doctest(
            kernel.__doc__, vars(sech), "sech", None, None
        )
        outcome = doctest.DocTestRunner().run(example)
        assert outcome.attempted
        assert not outcome.failed


def test_kernels_run_where_no_cache_can_be_written(copied, tmp_path):
    for folder in ("kernels", "kernels/_shared/driver"):
        blocked = tmp_path / folder / "__pycache__"
        blocked.touch()  # A file in the folder's place stops even root.
    places = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(blocked / "x"))
    code = "from kernels import linear; print(linear.pieces(0., 4., 1., 4., False, ())[1])"
    assert python(code, cwd=tmp_path, env=os.environ | places) == "0\n"
    assert not list(tmp_path.rglob("*.nbi"))
