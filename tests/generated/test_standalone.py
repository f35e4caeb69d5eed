"""The kernels without the runtime, and how they are compiled."""

import os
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


@pytest.mark.parametrize("hot", [blocks.propagate, blocks.sum_series, FAR_ZONE])
def test_hot_loops_are_vectorised(hot):
    compiled = numba.njit(**OPTIONS)(hot.py_func)
    compiled.compile("(f8[::1], f8[::1], f8)" if hot is blocks.sum_series else "(f8[::1], f8[::1])")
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


def test_kernels_run_where_no_cache_can_be_written(tmp_path):
    shutil.copytree(
        ROOT / "generated", tmp_path / "kernels", ignore=shutil.ignore_patterns("__pycache__")
    )
    for folder in ("kernels", "kernels/_shared/driver"):
        blocked = tmp_path / folder / "__pycache__"
        blocked.touch()  # A file in the folder's place stops even root.
    places = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(blocked / "x"))
    code = "from kernels import linear; print(linear.pieces(0., 4., 1., 4., False, ())[1])"
    assert python(code, cwd=tmp_path, env=os.environ | places) == "0\n"
    assert not list(tmp_path.rglob("*.nbi"))
