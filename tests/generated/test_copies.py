"""Kernel folders in a project that has only NumPy and numba, and in its parallel loops."""

import json
import os
import shutil
import subprocess
import sys

import numba
import numpy as np
import pytest

from profidt.derive import Family, build
from profidt.derive._pipeline import ROOT
from profidt.generated import linear
from profidt.generated._shared import refusing

BARE = """
import json, sys, warnings
sys.modules.update(dict.fromkeys(["profidt", "sympy", "mpmath", "scipy"]))
import numba, numpy as np

def outcome(loop, *arguments):
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        rows = loop(*arguments).tolist()
    return rows, [str(each.message) for each in heard if each.category is RuntimeWarning]
"""

# The family with V = 0, whose √b is linear. Each row has its own p, b0 and position.
THREE_KERNELS = """
from kernels import mine

@numba.njit(parallel=True)
def loop(p, b0, at):
    out = np.zeros((len(p), 3))
    for i in numba.prange(len(p)):
        out[i, 0] = mine.matrix(p[i], b0[i], 9.0, 1.0, False)[0, 1].real
        out[i, 1] = mine.derivatives(p[i], b0[i], 9.0, 1.0, False)[0, 0, 1].real
        out[i, 2] = mine.effusivity(at[i], b0[i], 9.0, 1.0, False).item()
    return out

def with_fault(argument, row, value):
    arguments = [np.full(8, 1 + 0j), np.full(8, 1.0), np.full(8, 0.5)]
    arguments[argument][row] = value
    return outcome(loop, *arguments)

faults = {"b0": (1, -1.0), "p": (0, np.nan), "overflow": (0, 1e7), "at": (2, 2.0)}
found = {name: [with_fault(k, row, x) for row in range(8)] for name, (k, x) in faults.items()}
found["none"] = with_fault(1, 0, 1.0)
numba.set_num_threads(1)
found["all"] = with_fault(1, slice(None), -1.0)

@numba.njit(nogil=True)
def serial(b0):
    return mine.effusivity(0.5, b0, 9.0, 1.0, False)

warnings.simplefilter("error")
found["strict"] = loop(np.full(2, 1 + 0j), np.array([-1.0, 1.0]), np.full(2, 0.5)).tolist()
try:
    serial(-1.0)
except ValueError as problem:
    found["serial"] = str(problem)
print(json.dumps(found))
"""
SOUND_ROW = [np.sinh(1) / 3, -np.sinh(1) / 6, 4.0]  # B = sinh(√p ξ)/√(p b0 b1), ∂B/∂b0, and b.


def run_beside(folder, project, code, **variables):
    shutil.copytree(folder, project / "kernels", ignore=shutil.ignore_patterns("__pycache__"))
    environment = os.environ | {"NUMBA_NUM_THREADS": "2"} | variables
    command = [sys.executable, "-c", BARE + code]
    done = subprocess.run(
        command, cwd=project, env=environment, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    built = tmp_path_factory.mktemp("built")
    build(Family("mine"), out=built)
    return run_beside(built, tmp_path_factory.mktemp("project"), THREE_KERNELS)


def test_a_users_folder_works_on_its_own(outcomes):
    rows, messages = outcomes["none"]
    np.testing.assert_allclose(rows, [SOUND_ROW] * 8, rtol=1e-12)
    assert messages == []


@pytest.mark.parametrize(
    ("fault", "cause", "refused"),
    [
        ("b0", "must be positive", [0, 1, 2]),
        ("p", "p must be finite", [0, 1]),
        ("overflow", "overflows", [0, 1]),
        ("at", "outside the layer", [2]),
    ],
)
def test_a_bad_argument_in_any_row_names_its_cause_and_spoils_no_other(
    outcomes, fault, cause, refused
):
    for bad, (rows, messages) in enumerate(outcomes[fault]):
        assert messages
        assert all(cause in message for message in messages)
        want = np.array([SOUND_ROW] * 8)
        want[bad, refused] = np.nan
        np.testing.assert_allclose(rows, want, rtol=1e-12)


def test_a_loop_of_nothing_but_bad_rows_on_one_thread_says_so(outcomes):
    rows, messages = outcomes["all"]
    assert "must be positive" in messages[0]
    assert np.isnan(rows).all()


def test_a_filter_that_raises_warnings_loses_no_row(outcomes):
    np.testing.assert_allclose(outcomes["strict"], [[np.nan] * 3, SOUND_ROW], rtol=1e-12)


def test_after_a_parallel_loop_a_serial_call_still_raises(outcomes):
    assert "must be positive" in outcomes["serial"]


def test_a_thread_that_may_be_in_a_loop_both_warns_and_raises(monkeypatch):
    monkeypatch.setattr(numba, "threading_layer", lambda: "omp")
    monkeypatch.setitem(refusing._INSIDE_A_LOOP, "omp", ("no_such_function", None))
    with pytest.warns(RuntimeWarning, match="unwritten"), pytest.raises(ValueError, match="posit"):
        linear.matrix(1j, -1.0, 2.0, 1.0)


def test_the_built_in_folder_works_on_its_own(tmp_path):
    code = """
from kernels import linear

@numba.njit(parallel=True)
def loop(b0):
    out = np.zeros(len(b0))
    for i in numba.prange(len(b0)):
        out[i] = linear.effusivity(0.5, b0[i], 9.0, 1.0, False).item()
    return out

print(json.dumps(outcome(loop, np.array([-1.0, 1.0, 9.0, 25.0]))))
"""
    # With this layer, every row runs on a thread of numba's own.
    rows, (message,) = run_beside(
        ROOT / "generated", tmp_path, code, NUMBA_THREADING_LAYER="workqueue"
    )
    np.testing.assert_allclose(rows, [np.nan, 4, 9, 16], rtol=1e-13)
    assert "must be positive" in message
