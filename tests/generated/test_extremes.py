"""Layers at which sums cancel, or terms vanish, against the derivation in 150 digits."""

from types import SimpleNamespace

import mpmath
import numpy as np
import oracles
import pytest
from sympy import Symbol, cosh, sinh

import profidt as pf
from profidt.derive import Family, build, families, xi
from profidt.derive._pipeline import staging
from profidt.derive._proofs._numerical import drawing
from profidt.derive._proofs._numerical import families as examination
from profidt.derive._proofs._numerical.reference import Reference
from profidt.derive._proofs._numerical.tally import DIGITS, TOLERANCE, Tally
from profidt.generated import two_soliton

a, b = Symbol("a", positive=True), Symbol("b", positive=True)
m, t, u = Symbol("m", real=True), Symbol("t", real=True), Symbol("u", real=True)
MIXED = Family("mixed").darboux(cosh(a * xi) + m * sinh(a * xi))
PAIR = Family("pair", b**2).darboux(cosh(a * xi + t)).darboux(sinh(b * xi + u))
FREE = Family("free", Symbol("V", real=True)).darboux(cosh(a * xi + t))
ENDS = {"b0": 900.0, "b1": 1500.0, "xi": 1.0}
POINTS = [1e-6j, 3j, 200j, -20 + 3j]
EXACT = 1e-11


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    return build(MIXED, out=tmp_path_factory.mktemp("mixed"))


@pytest.fixture(scope="module")
def pair(tmp_path_factory):
    return build(PAIR, out=tmp_path_factory.mktemp("pair"))


@pytest.fixture(scope="module")
def free(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:  # Certifying would compile every kernel.
        patch.setattr(staging, "require_certificates", lambda subjects, progress: None)
        return build(FREE, out=tmp_path_factory.mktemp("free"))


def error(kernels, family, **shape):
    """The worst of the matrix and of the effusivity, in both forms."""
    errors, at = [], np.linspace(0, 1, 9)
    for form in ("T", "flux"):
        layer = pf.Layer(kernels, **ENDS, form=form, **shape)
        exact = oracles.Symbolic(family, **ENDS, form=form, **shape)
        errors.append(oracles.relative(layer.matrix(POINTS), [exact.matrix(p) for p in POINTS]))
        errors.append(oracles.relative(layer.effusivity(at), [exact.effusivity(x) for x in at]))
    return np.max(errors)


def derivative_error(kernels, family, name, **shape):
    given = ENDS | shape
    got = kernels.derivatives(3j, *given.values())[list(given).index(name)]
    with mpmath.workdps(oracles.DIGITS):
        step = mpmath.mpf(10) ** -60
        above, below = (
            oracles.Symbolic(family, **given | {name: given[name] + shift}).precise(3j)
            for shift in (step, -step)
        )
        want = [complex((x - y) / (2 * step)) for x, y in zip(above, below, strict=True)]
    return oracles.relative(got.ravel(), want)


@pytest.mark.parametrize("tau", [-22.1911, -20.0, -7.3])
def test_a_cut_near_a_zero_of_a_profile_in_a_deep_well(tau):
    assert error("sech", families.sech, xi_c=1 / 40, tau=tau) < EXACT


def test_a_deep_well_of_two_steps(pair):
    assert error(pair, PAIR, a=22.46, b=25.01, t=-10.49, u=-15.56) < EXACT


@pytest.mark.parametrize(("a", "m"), [(13.4, -1.0), (9.0, -1 + 1e-12), (1e-7, 1e7)])
def test_cosh_and_sinh_that_cancel(mixed, a, m):
    assert error(mixed, MIXED, a=a, m=m) < EXACT


@pytest.mark.parametrize("m", [-1.0, 1.0])
def test_one_exponential_leaves_the_potential_alone_in_a_thick_layer(mixed, m):
    got = pf.Layer(mixed, **ENDS, a=500.0, m=m).matrix(POINTS)
    assert oracles.relative(got, pf.Layer("linear", **ENDS).matrix(POINTS)) < 1e-10


@pytest.mark.parametrize(("a", "m"), [(8.0, 1.0), (8.0, -1.0), (45.0, -1.0)])
def test_the_derivative_along_a_term_that_is_zero(mixed, a, m):
    assert derivative_error(mixed, MIXED, "m", a=a, m=m) < 1e-10


def test_a_derivative_out_of_reach_is_refused(mixed):
    with pytest.raises(ValueError, match="above 1e110"):
        mixed.derivatives(3j, *ENDS.values(), 200.0, -1.0)


def test_equal_rates_leave_the_potential_alone(pair):
    got = pf.Layer(pair, **ENDS, a=12.0, b=12.0, t=0.3, u=0.9).matrix(POINTS)
    want = pf.Layer("hyperbolic", **ENDS, xi_c=1 / 12).matrix(POINTS)
    assert oracles.relative(got, want) < EXACT


@pytest.mark.parametrize("gap", [1e-6, 1e-13])
def test_nearly_equal_rates(pair, gap):
    assert error(pair, PAIR, a=12.0, b=12.0 + gap, t=0.3, u=0.9) < EXACT


@pytest.mark.parametrize(
    ("a", "V", "t"), [(116.1, 116.1**2, -81.7), (24.3, 24.3**2 * (1 + 3e-12), -12.6)]
)
def test_a_well_is_refused_where_the_rounding_of_a_root_decides_the_profile(free, a, V, t):
    with pytest.raises(ValueError, match="too sensitive to rounding"):
        pf.Layer(free, **ENDS, a=a, V=V, t=t)


@pytest.mark.parametrize(
    ("a", "V", "t"), [(40.0, 1616.0, -22.0), (40.0, 1600.0, 3.0), (3.1, 3.1**2, -1.5)]
)
def test_a_potential_near_a_squared_rate_holds_in_a_well_conditioned_layer(free, a, V, t):
    got = pf.Layer(free, **ENDS, a=a, V=V, t=t).matrix(3j)
    want = Reference(FREE, *ENDS.values(), (a, V, t)).matrix(3j)
    assert oracles.relative(got.ravel(), [complex(x.value) for x in want]) < EXACT


def test_a_pole_among_cancelling_terms_is_refused(mixed):
    with pytest.raises(ValueError, match="pole inside"):
        pf.Layer(mixed, **ENDS, a=13.4, m=-1 - 1e-9)


# The fronts lie 5e-4 and 4e-5 from a pole. Derivatives cancel in both, a half-space in the second.
BEHIND_A_POLE = Reference(
    PAIR,
    1.9356851181554617,
    23.14063937734284,
    66.40732833374615,
    (1.3515160424043364, 0.6023431600646586, 0.6605077770098227, 1.0213918164217852),
)
BETWEEN_POLES = Reference(
    PAIR,
    0.19802946443501723,
    0.13672052764265946,
    0.15561294898077296,
    (1.9204739129890287, 1.0101779501545634, -0.7219749645604234, -1.2595399604127087),
)


def certificate(layer, kernels, monkeypatch, **replaced):
    """Of the kernels at this one layer, with some of them replaced."""
    table, problem = drawing.table_of(kernels, layer)
    assert not problem
    lengths = table[:, drawing.layout_of(kernels).LENGTH].tolist()
    drawn = drawing.Drawn(layer, table, frozenset(), lengths, [])
    monkeypatch.setattr(examination, "draw_layers", lambda *_: ([drawn], set()))
    tally = Tally(layer.family.name)
    with mpmath.workdps(DIGITS):
        examined = SimpleNamespace(**vars(kernels) | replaced)
        examination.examine_family(layer.family, examined, tally)
    assert tally.certificate.compared
    return tally.certificate


@pytest.mark.parametrize("layer", [BEHIND_A_POLE, BETWEEN_POLES])
def test_a_face_close_to_a_pole_does_not_fail_right_kernels(pair, layer, monkeypatch):
    assert certificate(layer, pair, monkeypatch).error < TOLERANCE / 10


def test_a_face_close_to_a_pole_does_not_excuse_a_wrong_derivative(pair, monkeypatch):
    def changes(*given):
        found = pair.changes(*given)
        found[-1] *= 1 + 1e-7
        return found

    found = certificate(BEHIND_A_POLE, pair, monkeypatch, changes=changes)
    assert found.error > TOLERANCE
    assert "the derivatives of vary" in found.where


def test_the_derivatives_of_a_long_layer_of_two_steps():
    """With pieces as long as those of one step, those along the phases are off by 1e-8."""
    shape = 0.8120137912963834, 0.9511552307888826, 0.8172433200562712
    ends = 2508.347633584649, 758.9017886798081, 34.95478329919774
    layer, p = Reference(families.two_soliton, *ends, shape), 5.407260345491793 + 14.75441476205524j
    with mpmath.workdps(DIGITS):
        found = two_soliton.derivatives(p, *ends, *shape).ravel().tolist()
        pairs = zip(found, layer.derivatives(p), strict=True)
        assert max(abs(got - want.value) / want.size for got, want in pairs) < TOLERANCE / 10
