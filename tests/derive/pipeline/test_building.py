import os
import pickle
import shutil
import subprocess
import sys

import numpy as np
import oracles
import pytest
from sympy import Max, Symbol, cosh, exp, sinh

import profidt as pf
from profidt.derive import Family, build, load, xi
from profidt.derive._pipeline import ROOT, building, project_plan
from profidt.derive.families import h, xi_c


def quiet(message):
    pass


def test_committed_output_is_current_under_another_hash_seed():
    code = "from profidt.cli import main; raise SystemExit(main(['regenerate', '--check']))"
    environment = os.environ | {"PYTHONHASHSEED": "12345"}
    done = subprocess.run(
        [sys.executable, "-c", code], env=environment, capture_output=True, text=True, check=False
    )
    assert (done.returncode, done.stdout) == (0, "up to date\n")


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    monkeypatch.setattr(building, "declared", lambda: {"linear": Family("linear")})
    (tmp_path / "pyproject.toml").touch()
    project_plan(quiet, tmp_path).apply()
    return tmp_path


def test_deleted_output_is_restored_and_unchanged_output_is_not_rewritten(checkout):
    assert project_plan(quiet, checkout).apply() == []
    shutil.rmtree(checkout / "generated")
    project_plan(quiet, checkout).apply()
    for name in ("linear.py", "_shared/blocks.py", "__init__.py"):
        restored, committed = (root / "generated" / name for root in (checkout, ROOT))
        assert restored.read_bytes() == committed.read_bytes()


def test_check_shows_edited_missing_and_orphaned_files(checkout):
    module = checkout / "generated" / "linear.py"
    shutil.copy(module, module.with_name("gone.py"))
    module.write_text(module.read_text().replace("STEPS = 0", "STEPS = 7"))
    (checkout / "docs" / "families" / "linear.svg").unlink()
    diff = project_plan(quiet, checkout).diff()
    for part in ("-STEPS = 7", "+STEPS = 0", "gone.py: orphaned", "linear.svg: missing"):
        assert part in diff


def test_a_failed_run_leaves_the_old_files_whole(checkout, monkeypatch):
    before = {path: path.read_bytes() for path in checkout.rglob("*.*")}
    changed = {"linear": Family("linear", 1), "bad": Family("bad").darboux(xi**2)}
    monkeypatch.setattr(building, "declared", lambda: changed)
    with pytest.raises(ValueError, match="solves neither"):
        project_plan(quiet, checkout).apply()
    assert {path: path.read_bytes() for path in checkout.rglob("*.*")} == before


@pytest.mark.parametrize(
    ("declare", "message"),
    [
        (lambda: Family("a").darboux(xi**3), r"solves neither.*6/xi\*\*2"),
        (lambda: Family("a").darboux(exp(xi**2)), "not made of polynomials"),
        (lambda: Family("a").darboux(cosh(h)).darboux(2 * cosh(h)), "annihilates"),
        (lambda: Family("a").darboux(0), "u is zero"),
        (lambda: Family("a", potential=xi), "must be constant"),
        (lambda: Family("a", potential=Max(1, Symbol("w", positive=True))), "function Max"),
        (lambda: Family("class"), "reserved"),
        (lambda: Family("../up"), "not an ASCII Python identifier"),
        (lambda: Family("a", potential=Symbol("b0") ** 2), "'b0' is reserved"),
        (lambda: Family("a", steps=tuple(sinh(k * h) for k in range(1, 6))), "too deep"),
    ],
)
def test_a_bad_declaration_says_why_and_writes_nothing(declare, message, tmp_path):
    with pytest.raises(ValueError, match=message):
        build(declare(), out=tmp_path / "kernels")
    assert not list(tmp_path.iterdir())


def test_namesakes_do_not_collide_and_a_change_is_never_stale(tmp_path):
    def check(kernels, family):
        given = {"b0": 1.0, "b1": 3.0, "xi": 1.0, "xi_c": 0.9}
        layer = pf.Layer(kernels, **given)
        want = oracles.Symbolic(family, **given).matrix(2j)
        assert oracles.relative(layer.matrix(2j), want) < 1e-12
        return layer

    first, second = Family("mine", 1 / xi_c**2), Family("mine", 4 / xi_c**2)
    old = build(first, out=tmp_path / "one")
    stored = pickle.dumps(layer := check(old, first))
    assert pickle.loads(stored) == layer
    check(build(second, out=tmp_path / "one"), second)
    check(old, first)
    assert (
        build(first, out=tmp_path / "two").FINGERPRINT != load("mine", tmp_path / "one").FINGERPRINT
    )
    with pytest.raises(ValueError, match="changed after they were pickled"):
        pickle.loads(stored)
    assert np.isfinite(old.matrix(1j, 1.0, 2.0, 1.0, 0.5)).all()


def test_a_file_of_the_users_is_never_replaced(tmp_path):
    (tmp_path / "mine.py").write_text("precious = 1\n")
    with pytest.raises(ValueError, match="not a generated file"):
        build(Family("mine"), out=tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["precious = 1\n"]


def test_a_family_of_the_project_cannot_replace_another_module(tmp_path, monkeypatch):
    monkeypatch.setattr(building, "declared", lambda: {"shell": Family("shell")})
    with pytest.raises(ValueError, match="'shell' is taken by a module that is no family"):
        project_plan(quiet, tmp_path)


@pytest.mark.parametrize("lost", ["blocks.py", "driver/__init__.py"])
def test_a_folder_that_has_lost_shared_code_says_so(lost, tmp_path):
    build(Family("mine"), out=tmp_path / "whole")
    folder = shutil.copytree(tmp_path / "whole", tmp_path / "damaged")
    next(folder.glob(f"_shared_*/{lost}")).unlink()
    with pytest.raises(ValueError, match=r"mine\.py is damaged"):
        load("mine", folder)
