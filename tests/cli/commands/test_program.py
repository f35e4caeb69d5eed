"""The command line on a poor console, when interrupted, and when installed."""

import io
import pickle
import sys
import warnings
from pathlib import Path

import pytest

from profidt.cli import main
from profidt.derive import _pipeline

DECLARATION = "from profidt.derive import Family\nmine = Family('mine')\n"


@pytest.mark.parametrize(
    ("arguments", "status", "text"),
    [
        ("regenerate own.py --out kernels --check", 1, "[theta, phi] at the layer's front"),
        ("show mine --file own.py", 0, "mine"),
        ("verify --file own.py", 0, "proved"),
        ("--help", 0, "regenerate"),
        ("show ξµ√л", 2, r"xiµsqrt\u043b"),
    ],
)
def test_a_cp1252_console(arguments, status, text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("own.py").write_text(DECLARATION)
    console = io.TextIOWrapper(io.BytesIO(), encoding="cp1252", write_through=True)
    monkeypatch.setattr(sys, "stdout", console)
    monkeypatch.setattr(sys, "stderr", console)
    assert main(arguments.split()) == status
    assert text in console.buffer.getvalue().decode("cp1252")
    assert console.errors == "strict"


def raising(problem):
    def fail(*_):
        raise problem

    return fail


def test_only_an_interrupt_ends_with_130(run, refusal, monkeypatch):
    monkeypatch.setattr(_pipeline, "declared", raising(KeyboardInterrupt()))
    assert run("verify")[0] == 130
    for problem in (EOFError("Ran out of input"), pickle.UnpicklingError("invalid load key")):
        monkeypatch.setattr(_pipeline, "declared", raising(problem))
        assert f"damaged or cut short ({problem})" in refusal("verify")


def test_a_librarys_deprecation_is_no_note(run, monkeypatch):
    class Deprecated(UserWarning, DeprecationWarning):  # As pyparsing's, under an old Matplotlib.
        pass

    def declared(file):
        warnings.warn("for programmers", Deprecated, stacklevel=1)
        warnings.warn("for users", stacklevel=1)
        return {}

    monkeypatch.setattr(_pipeline, "declared", declared)
    Path("own.py").touch()
    assert run("verify", "--file", "own.py") == (0, "", "note: for users\n")


def test_an_installed_package_is_not_rewritten(refusal, tmp_path, monkeypatch):
    monkeypatch.setattr(_pipeline, "ROOT", tmp_path)  # It holds no pyproject.toml.
    assert "regenerate FILE --out DIR" in refusal("regenerate")
