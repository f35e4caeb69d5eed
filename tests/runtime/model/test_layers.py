"""Layers as people specify them: by slopes, and in metres."""

import numpy as np
import oracles
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import relative
from scipy.integrate import quad
from strategies import FAMILIES, decades, layers

import profidt as pf

forms = st.sampled_from(["T", "flux"])
steepness = st.builds(lambda size, sign: size * sign, decades(-3, 2), st.sampled_from([-1, 1]))


def slopes(layer):
    ends = {"b0": layer.b0, "b1": layer.b1, "xi": layer.xi, "form": layer.form}
    exact = oracles.Symbolic(FAMILIES[layer.family], **ends, **layer.shape)
    return np.array([exact.slope(0), exact.slope(layer.xi)])


@settings(max_examples=60)
@given(decades(-3, 3), steepness, steepness, forms)
def test_sech_meets_both_slopes(ratio, front, rear, form):
    unit = np.array([70.0, 70.0 * ratio]) / 0.02
    wanted = {"slope0": front * unit[0], "slope1": rear * unit[1]}
    layer = pf.Layer.from_slopes("sech", b0=70.0, b1=70.0 * ratio, xi=0.02, form=form, **wanted)
    assert slopes(layer) / unit == pytest.approx([front, rear], rel=1e-9, abs=1e-9)


@pytest.mark.parametrize("offset", [0, 1e-15, -1e-12, 1e-9, -1e-6, 1e-3])
@pytest.mark.parametrize("rear", [-1, 0, 1])
def test_sech_in_the_nearly_linear_limit(offset, rear):
    wanted = [2 + offset, 4 + rear * offset]
    layer = pf.Layer.from_slopes("sech", b0=1, b1=4, xi=1, slope0=wanted[0], slope1=wanted[1])
    assert slopes(layer) == pytest.approx(wanted, abs=1e-13)


@given(decades(-2, 2), steepness, st.sampled_from([0, 1]), forms)
def test_exactly_one_type_reaches_a_slope_and_the_other_names_it(ratio, slope, end, form):
    wanted = {f"slope{end}": slope * ratio**end, "b0": 1.0, "b1": ratio, "xi": 1.0, "form": form}
    found, refusals = [], []
    for family in ("hyperbolic", "trigonometric"):
        try:
            found.append(pf.Layer.from_slopes(family, **wanted))
        except ValueError as problem:
            refusals.append(str(problem))
    (layer,), (refusal,) = found, refusals
    assert slopes(layer)[end] == pytest.approx(slope * ratio**end, rel=1e-9)
    assert f"{layer.family} in the {form} form" in refusal


@pytest.mark.parametrize(
    ("form", "limit", "below", "above"),
    [("T", 1.464, "hyperbolic", "trigonometric"), ("flux", 0.845, "trigonometric", "hyperbolic")],
)
def test_limiting_slopes_of_fig_16(form, limit, below, above):
    ends = {"b0": 1, "b1": 3, "xi": 1, "form": form}
    for family, other, slope in ((below, above, limit - 5e-4), (above, below, limit + 5e-4)):
        assert pf.Layer.from_slopes(family, slope0=slope, **ends).shape["xi_c"] > 10
        with pytest.raises(ValueError, match=f"linear layer's {limit}"):
            pf.Layer.from_slopes(other, slope0=slope, **ends)


@pytest.mark.parametrize("name", FAMILIES)
@settings(max_examples=8)
@given(st.data(), st.sampled_from([0, 0.5, 1, -0.4, 0.3]), st.floats(0.01, 1))
def test_depth_is_the_integral_of_the_root_of_diffusivity(name, data, q, share):
    layer = pf.Layer(name, **data.draw(layers(name, -0.3)), diffusivity=4e-6, q=q)
    at = share * layer.xi

    def speed(x):
        return 2e-3 * (layer.effusivity(x) / layer.b0) ** (1 - 2 * q)

    z = layer.depth(at)
    assert z == pytest.approx(quad(speed, 0, at, epsabs=0, epsrel=1e-12, limit=200)[0], rel=1e-10)
    assert layer.properties(z).diffusivity == pytest.approx(speed(at) ** 2, rel=1e-6)


@pytest.mark.parametrize("q", [-1, 0, 0.25, 0.5, 1, 2])
@pytest.mark.parametrize(("form", "sign"), [("T", 1), ("flux", -1)])
def test_linear_layers_follow_the_power_laws_of_eq_19_to_21(q, form, sign):
    layer = pf.Layer("linear", b0=1, b1=3, xi=1, form=form, heat_capacity=1, q=q)
    share, m = np.linspace(0, 1, 9), 1 + sign * 2 * (1 - 2 * q)
    b = (1 + (3 ** (sign * m / 2) - 1) * share) ** (2 * sign / m) if m else 3**share
    want = [b ** (2 - 2 * q), b ** (2 * q), b ** (2 - 4 * q), b]
    assert relative(layer.properties(share * layer.thickness), want) < 1e-11


def test_sech_depth_is_eq_14_and_16():
    def s(h):
        return 2 / np.cosh(h) + 0.3 * (np.sinh(h) + h / np.cosh(h))

    def f(h):
        shared = np.sinh(2 * h) / 4 - h / 2 + h * h * np.tanh(h)
        return 4 * np.tanh(h) + 0.09 * shared + 1.2 * h * np.tanh(h)

    layer = pf.Layer("sech", b0=s(-1) ** 2, b1=s(3) ** 2, xi=2, xi_c=0.5, tau=-1, heat_capacity=7)
    xi = np.linspace(0.1, 2, 7)
    assert relative(layer.depth(xi), 0.5 / 7 * (f(2 * xi - 1) - f(-1))) < 1e-13


@pytest.mark.parametrize(
    ("family", "options", "rear_capacity"),
    [
        ("linear", {"heat_capacity": 2e6}, 2e6),
        ("sech", {"heat_capacity": 2e6, "q": 0.5, "xi_c": 0.2, "tau": -1.0}, 8e6),
        ("trigonometric", {"heat_capacity": (2e6, 3e6), "xi_c": 0.4, "form": "flux"}, 3e6),
    ],
)
def test_a_layer_in_metres_has_its_thickness_and_end_values(family, options, rear_capacity):
    layer = pf.Layer.from_depth(family, 1e-3, conductivity=(5, 20), **options)
    assert layer.depth(layer.xi) == pytest.approx(1e-3, rel=1e-12)
    assert relative(layer.properties([0, 1e-3])[:2], [[5, 20], [2e6, rear_capacity]]) < 1e-11


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: pf.Layer.from_slopes("sech", b0=1, b1=2, xi=1, slope0=0), "both slope0 and"),
        (lambda: pf.Layer.from_slopes("hyperbolic", b0=1, b1=2, xi=1), "exactly one"),
        (lambda: pf.Layer.from_slopes("hyperbolic", b0=1, b1=2, xi=1, slope0=-1e7), "too steep"),
        (lambda: pf.Layer.from_depth("linear", 1, conductivity=1, heat_capacity=1), "a pair"),
        (
            lambda: pf.Layer.from_depth("linear", 1, conductivity=(1, 2), heat_capacity=1, q=1),
            "q = 1",
        ),
        (
            lambda: pf.Layer.from_depth(
                "trigonometric", 9, conductivity=(1, 2), heat_capacity=1, xi_c=0.1, form="flux"
            ),
            "no layer of this family",
        ),
    ],
)
def test_impossible_layers_are_refused(make, message):
    with pytest.raises((ValueError, TypeError), match=message):
        make()
