"""Certification bites: each planted fault fails, and a harmless edit passes.

Mutants run as plain Python, which spares their compilation.
"""

import math
import shutil
from functools import partial
from types import SimpleNamespace

import pytest
from sympy import Symbol, sin

from profidt.derive import Family, families, xi
from profidt.derive._pipeline import ROOT, certify, project_subjects
from profidt.derive._proofs._numerical import drawing
from profidt.derive._proofs._numerical.families import examine_family
from profidt.derive._proofs._numerical.reference import Exact
from profidt.derive._proofs._numerical.tally import Tally
from profidt.generated import linear

OFF = "1.00001 * "


@pytest.fixture
def edited(tmp_path, monkeypatch):
    """The certificate of a module of the project, after some edits of one generated file."""
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    shutil.copytree(ROOT / "generated", tmp_path / "generated", ignore=lambda *_: ["__pycache__"])

    def certificate(name, file, *edits):
        path = tmp_path / "generated" / file
        text = path.read_text("utf-8")
        for old, new in edits:
            assert old in text
            text = text.replace(old, new)
        path.write_text(text, "utf-8")
        return next(certify([project_subjects(tmp_path)[name]]))

    return certificate


@pytest.mark.parametrize(
    ("name", "file", "product", "kernel"),
    [
        ("linear", "linear.py", "d_alpha2 * sinhc", "derivatives"),
        ("linear", "_shared/blocks.py", "terms[3]", ""),
        ("linear", "_shared/driver/sampling.py", "before[RESISTANCE]", "sample"),
        ("uniform", "uniform.py", "Y * Y * rest * theta", "varied"),
        ("shell", "_shared/bessel.py", "z * above / below", "advance"),
        ("maxwell", "maxwell.py", "beta * beta / epsilon", "analogue"),
    ],
)
def test_one_product_off_by_1e_5_fails(edited, name, file, product, kernel):
    certificate = edited(name, file, (product, OFF + product))
    assert (certificate.passed, certificate.faults) == (False, ())
    assert 1e-9 < certificate.error < 1e-2
    assert kernel in certificate.where


def test_a_harmless_edit_passes(edited):
    edits = [
        ("alpha2", "square"),
        ("cosh * psi_1 - dpsi_1 * sinhc", "-sinhc * dpsi_1 + psi_1 * cosh  # Across the piece."),
    ]
    certificate = edited("linear", "linear.py", *edits)
    assert certificate.passed, certificate
    assert 0 < certificate.error < 1e-10


@pytest.mark.parametrize(
    ("addition", "message"),
    [("(", "is damaged"), ("import os; os._exit(3)", "its process ended with the status 3")],
)
def test_a_module_that_does_not_run_fails(edited, addition, message):
    certificate = edited("linear", "linear.py", ("FORMAT = 1", f"{addition}\nFORMAT = 1"))
    assert not certificate.passed
    assert message in str(certificate)


def verdict(family=families.linear, **replaced):
    """On the compiled linear family, with some of its kernels replaced."""
    tally = Tally("linear")
    examine_family(family, SimpleNamespace(**vars(linear) | replaced), tally)
    assert not tally.certificate.passed
    return str(tally.certificate)


def refusing(when, front, b0, rear, *rest):
    table, problem = linear.pieces(front, b0, rear, *rest)
    return table, problem or int(when(front, rear))


def test_a_kernel_that_refuses_regular_layers_fails():
    found = verdict(pieces=partial(refusing, lambda front, rear: front != 0))
    assert "it refuses the regular layer b0=" in found
    assert "never reached: a front that is not at 0 in the T form" in found


def test_too_few_layers_fail(monkeypatch):
    monkeypatch.setattr(drawing, "_DRAWS", 4)
    assert "too few layers to judge" in verdict()


def test_nan_fails():
    found = verdict(summaries=lambda *given: math.nan * linear.summaries(*given))
    assert "in summaries with b0=" in found
    assert "NaN" in found


def test_the_kernels_of_another_declaration_fail():
    assert "not the declared {'w': 'real'}" in verdict(Family("linear", Symbol("w", real=True)))
    assert "which has a pole or a zero inside" in verdict(Family("linear").darboux(sin(xi)))


@pytest.mark.parametrize(("movement", "passed"), [(1e-16, False), (1e-10, True)])
def test_only_conditioning_excuses_an_error(movement, passed):
    tally = Tally("any")
    tally.compare("here", [1 + 1e-8], [Exact(1, 1)], lambda: [movement])
    assert tally.certificate.passed is passed
