"""Parameters as people name them."""

import inspect
from pathlib import Path

import numpy as np
import pytest
from sympy import Symbol, cosh, symbols

import profidt as pf
from profidt.derive import Family, build, derivation, verify, xi
from profidt.derive._emit.family import family_source

MICRO, MU = "\N{MICRO SIGN}", "\N{GREEK SMALL LETTER MU}"
SAMPLE = f"""
format = 1
kernels = "kernels"
layer = [{{ family = "greek", b0 = 900, b1 = 1500, xi = 0.3, "{MICRO}" = 0.1, "λ" = -0.5 }}]
back = {{ type = "adiabatic" }}
periodic = {{ f = [1, 10] }}
"""


def test_greek_names_reach_layers_kernels_and_sample_files(run):
    width, phase = Symbol(MICRO, positive=True), Symbol("λ", real=True)
    kernels = build(Family("greek").darboux(cosh(Symbol("ξ") / width + phase)), out="kernels")
    ends = {"b0": 900.0, "b1": 1500.0, "xi": 0.3}
    want = pf.Layer("tanh", **ends, xi_c=0.1, tau=-0.5).matrix(3j)
    for name in (MICRO, MU):
        layer = pf.Layer(kernels, **ends, **{name: 0.1, "λ": -0.5})
        np.testing.assert_allclose(layer.matrix(3j), want, rtol=1e-12)
    assert list(inspect.signature(kernels.matrix).parameters)[4:6] == [MU, "λ"]
    with pytest.raises(TypeError, match="unknown argument"):
        pf.Layer(kernels, **ends, **{MICRO: 0.1, MU: 0.2, "λ": -0.5})

    built_in = SAMPLE.replace("greek", "tanh").replace(MICRO, "xi_c").replace("λ", "tau")
    tables = []
    for text in (SAMPLE, built_in):
        Path("sample.toml").write_text(text, encoding="utf-8")
        status, out, err = run("simulate", "sample.toml")
        assert status == 0, err
        tables.append(np.loadtxt(out.splitlines()[-2:], delimiter=","))
    np.testing.assert_allclose(*tables, rtol=1e-9)


def test_a_parameter_may_be_named_like_one_of_the_engines_symbols():
    alpha, sigma = Symbol("alpha", positive=True), Symbol("sigma", real=True)
    family = Family("mine", alpha**2).darboux(cosh(alpha * xi + sigma))
    assert all(verdict.proved for verdict in verify(family))
    typed = 1 / cosh(Symbol("α") * xi + Symbol("sigma"))
    assert verify(family, profile=typed)[0].proved


@pytest.mark.parametrize(
    ("names", "message"),
    [
        ("lambda,", "Write 'λ' or 'lamda'"),
        ("ξ₁,", "not a Python identifier"),
        ("é,", "Latin or Greek"),
        ("tau τ", "two spellings"),
        (f"{MICRO} {MU}", "two spellings"),
        ("\N{GREEK PHI SYMBOL} φ", "two spellings"),
        ("\N{MATHEMATICAL ITALIC SMALL P},", "'p' is reserved"),
    ],
)
def test_a_name_that_cannot_work_is_refused_with_the_reason(names, message):
    with pytest.raises(ValueError, match=message):
        Family("mine", sum(symbols(names, positive=True)))


def test_kernels_keep_the_keywords_of_format_1():
    names = "a at c0 driver h2 k k_ kappa scale w width"
    source = family_source(
        derivation(Family("mine", sum(symbols(names, positive=True)))), "_shared"
    )
    signature = source[source.index("def matrix(") :].split(")")[0]
    kept = "a_ at_ c0 driver h2_ k_ k__ kappa_ scale_ w width"
    assert ", ".join(f"{name}: float" for name in kept.split()) in signature
    assert "return _driver.matrix(" in source  # The parameter hides the plain name.
