"""A user's folder under another version of SymPy."""

from pathlib import Path

import pytest
import sympy

from profidt.derive._pipeline import building, sealing

DECLARATION = """
from sympy import Symbol
from profidt.derive import Family
mine = Family("mine", potential=4 / Symbol("w", positive=True) ** 2)
"""
COMMAND = ("regenerate", "own.py", "--out", "kernels")


def edit(file, old, new):
    text = Path(file).read_text("utf-8")
    assert old in text
    Path(file).write_text(text.replace(old, new), "utf-8")


@pytest.fixture
def stored(run, monkeypatch):
    """A folder from a SymPy that orders a product in another way."""
    Path("own.py").write_text(DECLARATION)
    source = building.family_source
    with monkeypatch.context() as other:
        other.setattr(sympy, "__version__", "1.0")
        other.setattr(
            building,
            "family_source",
            lambda *given: source(*given).replace("4.0 * length * length", "length * length * 4.0"),
        )
        assert run(*COMMAND)[0] == 0
    assert "length * length * 4.0" in Path("kernels/mine.py").read_text("utf-8")


def test_another_sympy_alone_leaves_it_current(run, stored):
    assert run(*COMMAND, "--check")[:2] == (0, "up to date\n")
    assert run(*COMMAND)[:2] == (0, "up to date\n")


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("own.py", "4 /", "9 /"),
        ("own.py", "positive", "real"),
        ("kernels/mine.py", "length * 4.0", "length * 4.1"),
        ("kernels/_shared_*/blocks.py", "BLOCK = ", "BLOCK = 2 * "),
    ],
)
def test_an_edit_still_makes_it_stale(run, stored, file, old, new):
    edit(next(Path().glob(file)), old, new)
    assert run(*COMMAND, "--check")[0] == 1


def test_so_does_another_generator(run, stored, monkeypatch):
    monkeypatch.setattr(sealing, "generator", lambda: "another")
    status, out, _ = run(*COMMAND, "--check")
    assert status == 1
    assert "mine.py: stale" in out
