"""numba's cache on disk: damage to it, and the length of its names."""

import os
import subprocess
import sys
from pathlib import Path, PureWindowsPath

import numba
import pytest

from profidt.generated._shared.compiling import kernel

SOURCE = "FINGERPRINT = 'one'\ndef triple(x):\n    return 3 * x\n"
DAMAGE = {
    "empty": lambda content: b"",
    "truncated": lambda content: content[: len(content) // 2],
    "garbage": lambda content: bytes(range(7, 250)),
    "zeros": lambda content: bytes(len(content)),
    "readable but wrong": lambda content: content.replace(b"float64", b"float32"),
}


@pytest.fixture
def fresh(tmp_path, monkeypatch):
    """Makes a small kernel anew, as another process would, in a module with a long name."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    file = tmp_path / f"{'a_family_with_a_long_name_' * 3}.py"
    file.write_text(SOURCE)

    def make():
        namespace = {"__name__": "builtins"}
        exec(compile(SOURCE, file, "exec"), namespace)
        return kernel(namespace["triple"])

    return make


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_cache_is_rebuilt(fresh, tmp_path, suffix, damage):
    def value_and_hits():
        triple = fresh()
        return triple(2.0), len(triple.stats.cache_hits)

    assert value_and_hits() == (6.0, 0)
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert value_and_hits() == (6.0, 0)
    assert value_and_hits() == (6.0, 1)


def test_a_cache_that_cannot_be_replaced_is_passed_over(fresh, tmp_path):
    fresh()(2.0)
    (index,) = tmp_path.rglob("*.nbi")
    index.unlink()
    index.mkdir()
    assert fresh()(2.0) == 6.0


def test_names_fit_the_longest_usual_path_of_windows(fresh, monkeypatch):
    written, replace = [], os.replace
    monkeypatch.setattr(os, "replace", lambda old, new: (written.append(old), replace(old, new)))
    fresh()(2.0)
    longest = max((Path(draft).name for draft in written), key=len)
    store_python = PureWindowsPath(
        "C:/Users/firstname.lastname/AppData/Local/Packages",
        "PythonSoftwareFoundation.Python.3.11_qbz5n2kfra8p0/LocalCache/local-packages/Python311",
    )
    folder = store_python / "site-packages/profidt/generated/_shared/driver/__pycache__"
    assert len(longest) <= 44
    assert len(str(folder / longest)) < 260


def test_a_family_and_the_runtime_recover_in_another_process(tmp_path):
    code = """
import numpy as np, profidt as pf
from profidt.generated import hyperbolic
theta, phi = np.empty(1, complex), np.empty(1, complex)
hyperbolic.half_space(np.array([3 + 0j]), 4.0, False, (1.0,), theta, phi)
print(phi / theta, pf.Slab(1e-3, conductivity=1.0, heat_capacity=1e6).matrix(2j))
"""

    def output():
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        done = subprocess.run(
            [sys.executable, "-c", code], env=environment, capture_output=True, check=True
        )
        return done.stdout, done.stderr

    sound = output()
    files = list(tmp_path.rglob("*.nbi"))
    assert {file.parent.name.rpartition("_")[0] for file in files} >= {"driver", "_transfer"}
    for file in files:
        file.write_bytes(b"")
    assert output() == sound
    assert all(file.stat().st_size for file in files)


@pytest.mark.parametrize("terminal", [True, False])
def test_compiling_is_announced_once_and_only_on_a_terminal(fresh, monkeypatch, capsys, terminal):
    def notices(argument):
        fresh()(argument)
        return capsys.readouterr().err.count("compiling kernels")

    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    monkeypatch.setattr(os, "environ", {})
    assert [notices(2.0), notices(2j)] == [terminal, 0]
    os.environ.clear()
    assert notices(2.0) == 0  # It comes from the cache.


def test_cached_kernels_load_without_the_compiler():
    code = """
import sys, profidt as pf
pf.Slab(1e-3, conductivity=1.0, heat_capacity=1e6).matrix(2j)
print({"numba.np.arraymath", "scipy.linalg"} & sys.modules.keys())
"""
    for _ in range(2):
        done = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True)
    assert done.stdout.strip() == b"set()"
