"""What was released keeps working. Nothing under format_1/ is ever edited or regenerated."""

import importlib
import io
import runpy
import shutil
import tarfile
from pathlib import Path

import numpy as np
import oracles
import pytest
from sympy import Symbol, cosh

import profidt as pf
from profidt.derive import Family, load, xi

HERE = Path(__file__).parent
SURFACE = runpy.run_path(str(HERE / "surface.py"))


def test_the_recorded_surface_is_kept_and_nothing_is_added_unrecorded():
    now, recorded = set(SURFACE["lines"]()), set(SURFACE["RECORD"].read_text().splitlines())
    assert sorted(recorded - now) == []
    assert sorted(line for line in now - recorded if "generated" not in line) == []


@pytest.mark.parametrize("name", SURFACE["PACKAGES"])
def test_all_that_is_public_is_listed_and_documented(name):
    package, manual = (
        importlib.import_module(name),
        (HERE.parents[1] / "docs/api.md").read_text("utf-8"),
    )
    subpackages = {"cli", "derive", "generated", "inverse", "waves", "families"}
    assert {x for x in vars(package) if not x.startswith("_")} - subpackages <= set(package.__all__)
    assert [x for x in package.__all__ if f"`{x}" not in manual] == []


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    folder = shutil.copytree(HERE / "format_1", tmp_path_factory.mktemp("stored") / "files")
    with tarfile.open(folder / "kernels.tar.gz") as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
            (folder / member.name).write_bytes(archive.extractfile(member).read())
    return folder


@pytest.mark.parametrize("name", sorted(path.stem for path in HERE.glob("format_1/*.toml")))
def test_stored_sample_files_give_their_stored_results(run, stored, name):
    status, out, _ = run("simulate", stored / f"{name}.toml")
    want = (stored / f"{name}.csv").read_text()
    assert (status, out.splitlines()[0]) == (0, want.splitlines()[0])
    got, want = (np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1) for text in (out, want))
    assert (abs(got - want) <= 1e-4 * abs(want).max(axis=0) + 1e-9).all()


def test_a_stored_kernel_folder_and_its_declaration_still_work(stored):
    width, centre = Symbol("width", positive=True), Symbol("centre", real=True)
    family = Family("bump", 4 / width**2).darboux(cosh((xi - centre) / width))
    assert runpy.run_path(str(stored / "my_profiles.py"))["bump"] == family
    given = {"b0": 1.0, "b1": 2.0, "xi": 1.0, "width": 0.7, "centre": 0.4}
    layer, exact = (
        pf.Layer(load("bump", stored / "kernels"), **given),
        oracles.Symbolic(family, **given),
    )
    assert oracles.relative(layer.matrix(30j), exact.matrix(30j)) < 1e-11
    assert oracles.relative(layer.effusivity(0.3), exact.effusivity(0.3)) < 1e-11
    sensitivities = pf.Stack([layer], pf.HalfSpace(effusivity=3)).sensitivity(f=0.2)
    scaling = ("elements[0].b0", "elements[0].b1", "back.effusivity")
    assert sum(sensitivities[name] for name in scaling) == pytest.approx(-1)
