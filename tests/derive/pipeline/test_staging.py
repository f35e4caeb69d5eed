"""Nothing is written before it is certified."""

from pathlib import Path

import numpy as np
import pytest

import profidt as pf
from profidt.derive import Family, build
from profidt.derive._emit import family as emitter
from profidt.derive._pipeline import building, project_plan, staging

DECLARATION = "from profidt.derive import Family\nmine = Family('mine', potential={})"


def contents(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


@pytest.mark.certifying
def test_a_build_is_certified_once_and_leaves_its_kernels_compiled(tmp_path, capsys):
    kernels = build(Family("mine"), out=tmp_path)
    assert "mine: certified to" in capsys.readouterr().err
    pf.Layer(kernels, b0=1.0, b1=2.0, xi=1.0).matrix([1j])
    kernels.matrix(np.array([1j]), 1.0, 2.0, 1.0, False)
    for kernel in (kernels.pieces, kernels.advance, kernels.matrix):
        assert kernel.stats.cache_hits
        assert not kernel.stats.cache_misses
    build(Family("mine"), out=tmp_path)
    assert "certif" not in capsys.readouterr().err


@pytest.mark.certifying
def test_a_fault_in_the_emitter_leaves_the_old_files_whole(run, monkeypatch):
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    Path("own.py").write_text(DECLARATION.format(0))
    with monkeypatch.context() as quickly:
        quickly.setattr(staging, "require_certificates", lambda *_: None)
        run("regenerate", "own.py", "--out", "kernels")
    before = contents("kernels")

    def faulty(derived, shared):
        return emitter.family_source(derived, shared).replace("cosh * ", "1.00001 * cosh * ", 1)

    monkeypatch.setattr(building, "family_source", faulty)
    Path("own.py").write_text(DECLARATION.format(-1))
    status, _, err = run("regenerate", "own.py", "--out", "kernels")
    assert status == 1
    assert all(part in err for part in ("mine: NOT CERTIFIED", "above 1e-09", "No file was"))
    assert contents("kernels") == before


def test_each_changed_module_is_certified_and_shared_code_changes_all(tmp_path, monkeypatch):
    asked = []
    monkeypatch.setattr(staging, "require_certificates", lambda found, _: asked.extend(found))
    monkeypatch.setattr(building, "declared", lambda: {"linear": Family("linear")})

    def certified_without(*files):
        asked.clear()
        for file in files:
            (tmp_path / "generated" / file).unlink()
        project_plan(lambda message: None, tmp_path).apply()
        return {subject.path.stem for subject in asked}

    everything = {"linear", "maxwell", "shell", "uniform"}
    assert certified_without() == everything
    assert certified_without() == set()
    assert certified_without("linear.py", "shell.py") == {"linear", "shell"}
    assert certified_without("_shared/driver/tables.py") == everything
