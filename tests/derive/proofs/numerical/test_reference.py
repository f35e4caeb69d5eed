"""The high-precision reference, against the heat equation and against the derived formulas."""

import math

import numpy as np
import oracles
import pytest
from scipy.integrate import quad
from sympy import Symbol, cosh, exp, sinh, tanh

from profidt.derive import Family, families, xi
from profidt.derive._proofs._numerical.reference import ROUNDING, Reference

a, b = Symbol("a", positive=True), Symbol("b", positive=True)
c = Symbol("c", real=True)


def values(exacts):
    return np.array([complex(exact.value) for exact in exacts])


@pytest.mark.parametrize("flux", [False, True])
@pytest.mark.parametrize("family", [families.sech, families.sec, families.sech2])
def test_it_gives_the_derived_formulas_at_their_removable_singularities_too(family, flux):
    layer = Reference(family, 900.0, 1500.0, 0.5, (1.0, 0.25), flux)
    given = {"b0": 900.0, "b1": 1500.0, "xi": 0.5, "xi_c": 1.0, "tau": 0.25}
    derived = oracles.Symbolic(family, form="flux" if flux else "T", **given)
    for p in (1e-12j, 3j, -1.0, 1.0, -3.0, -4.0, 4e4j):
        assert oracles.relative(values(layer.matrix(p)), derived.matrix(p).ravel()) < 1e-15
    assert float(layer.effusivity(0.2).value) == pytest.approx(derived.effusivity(0.2), rel=1e-15)


@pytest.mark.parametrize(
    ("family", "shape"),
    [
        (Family("equal").darboux(cosh(a * xi)).darboux(sinh(b * xi + c)), (1.0, 1.0, 0.3)),
        (Family("confluent").darboux(sinh(a * xi + c)).darboux(sinh(b * xi + c)), (1.0, 1.0, -3)),
        (Family("current", 1).darboux(cosh(xi)).darboux(exp(2 * xi) * (2 - tanh(xi))), ()),
        (Family("twice").darboux(exp(xi)).darboux(exp(xi)), ()),
        (Family("four", steps=(sinh(2 * xi), cosh(xi), cosh(3 * xi), sinh(4 * xi))), ()),
    ],
)
def test_its_matrix_and_integrals_are_those_of_its_profile(family, shape):
    layer = Reference(family, 2.0, 5.0, 0.3, shape, flux=True)
    assert layer.is_plainly_regular()
    nodes = np.polynomial.chebyshev.chebpts2(25) * 0.15 + 0.15
    profile = np.polynomial.Chebyshev.fit(
        nodes, [float(layer.effusivity(x).value) for x in nodes], 24
    )
    want = oracles.along_xi(profile, 0.3, [1.0, 30j]).reshape(2, 4)
    assert oracles.relative([values(layer.matrix(p)) for p in (1.0, 30j)], want) < 1e-10
    integrals = quad(profile, 0, 0.2)[0], quad(lambda x: 1 / profile(x), 0, 0.2)[0]
    want = [profile(0.2), profile.deriv()(0.2), *integrals]
    assert oracles.relative(values(layer.profile(0.2)), want) < 1e-9
    assert values(layer.matrix(0))[[0, 2, 3]] == pytest.approx([1, 0, 1], abs=1e-15)


def test_it_holds_at_a_contrast_of_exp_40():
    given = {"b0": 900.0, "b1": 1500.0, "xi": 1.0, "xi_c": 1 / 40, "tau": -22.1911}
    layer = Reference(families.sech, 900.0, 1500.0, 1.0, (1 / 40, -22.1911))
    want = oracles.Symbolic(families.sech, **given).matrix(3j).ravel()
    assert oracles.relative(values(layer.matrix(3j)), want) < 1e-15


@pytest.mark.parametrize("rate", [62.0, 100.0])
def test_a_nudge_leaves_no_well_where_cosh_and_sinh_cancel(rate):
    # The step is exp(-aξ), which leaves the potential at zero.
    family = Family("mixed").darboux(cosh(a * xi) + c * sinh(a * xi))
    got = Reference(family, 900.0, 1500.0, 1.0, (rate, -1.0)).matrix(3j)
    want = Reference(families.linear, 900.0, 1500.0, 1.0, ()).matrix(3j)
    assert values(got) == pytest.approx(values(want), rel=1e-15)


def test_it_settles_where_the_wronskian_has_a_factor_that_is_zero():
    family = Family("twice").darboux(exp(a * xi)).darboux(exp(b * xi))
    got = Reference(family, 900.0, 1500.0, 1.0, (2.0, 2.0)).matrix(3j)
    want = Reference(families.linear, 900.0, 1500.0, 1.0, ()).matrix(3j)
    assert values(got) == pytest.approx(values(want), rel=1e-15)


def test_derivatives_and_conditioning_of_a_uniform_layer():
    # A = cosh(√p ξ), so a rounding of ξ moves it by √p ξ roundings, and one of p by half that.
    layer = Reference(families.linear, 3.0, 3.0, 1.0, ())
    assert values(layer.derivatives(1e4))[8] == pytest.approx(100 * math.sinh(100), rel=1e-15)
    moved = layer.conditioning(1e4)[0] / layer.matrix(1e4)[0].size
    assert moved / ROUNDING == pytest.approx(150, rel=0.02)


def test_a_pole_or_a_zero_is_not_regular():
    assert not Reference(families.coth, 1.0, 2.0, 1.0, (1.0, -0.37)).is_plainly_regular()
    assert not Reference(families.trigonometric, 1.0, 2.0, 4.0, (1.0,)).is_plainly_regular()
