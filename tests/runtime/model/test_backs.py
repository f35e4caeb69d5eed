import numpy as np
import oracles
import pytest
from oracles import relative

import profidt as pf

F = np.geomspace(1e-2, 1e2, 5)
P = 2j * np.pi * F


@pytest.mark.parametrize("form", ["T", "flux"])
@pytest.mark.parametrize("b_inf", [0, 0.3, 2, 9, np.inf])
def test_graded_half_space_against_integration(b_inf, form):
    back = pf.GradedHalfSpace(b0=2, b_inf=b_inf, xi_c=0.7, form=form)
    assert back.effusivity(0) == pytest.approx(2)
    assert min(back.effusivity(50), 1e9) == pytest.approx(min(b_inf, 1e9))
    matrices = oracles.along_xi(back.effusivity, 14.0, P[:4])
    want, _ = oracles.faces(matrices, back.effusivity(14.0) * np.sqrt(P[:4]))
    assert relative(pf.Stack([], back).periodic(F[:4]), want) < 1e-10


def test_exponential_half_spaces_at_vanishing_frequency():
    falling, rising = (
        pf.Stack([], pf.GradedHalfSpace(b0=2, b_inf=end, xi_c=0.7)) for end in (0, np.inf)
    )
    assert falling.periodic(1e-20) == pytest.approx(1 / (2e-20j * np.pi * 0.7), rel=1e-14)
    assert rising.periodic(0) == pytest.approx(0.7 / 4, rel=1e-14)


@pytest.mark.parametrize("h", [0, 1.7])
def test_linear_limiting_layers_are_eq_30_and_31(h):
    b0, xi, root = 3.0, 0.8, np.sqrt(P)
    bracket = root * xi / np.tanh(root * xi) - 1
    vanishing, diverging = (
        pf.Stack([], pf.LimitingLayer("linear", b0=b0, b1=end, xi=xi), h).periodic(F)
        for end in (0, np.inf)
    )
    assert relative(vanishing, xi / b0 / (bracket + h * xi / b0)) < 1e-12
    assert relative(diverging, 1 / (b0 * P * xi / bracket + h)) < 1e-12


@pytest.mark.parametrize(("family", "beta"), [("hyperbolic", 4), ("trigonometric", -4)])
def test_other_limiting_layers_are_eq_42_and_43(family, beta):
    def rate(p):
        return np.sqrt(p + beta + 0j) / np.tanh(np.sqrt(p + beta + 0j))

    for b1, want in ((0, 1 / (rate(P) - rate(0))), (np.inf, (rate(P) - rate(0)) / P)):
        slope = (2 if b1 else -2) * rate(0).real
        for shape in ({"xi_c": 0.5}, {"slope0": slope}):
            back = pf.LimitingLayer(family, b0=1, b1=b1, xi=1, **shape)
            assert relative(pf.Stack([], back).periodic(F), want) < 1e-11


@pytest.mark.parametrize(("b_interface", "b_inf"), [(2, 4), (0.7, 0.2)])
def test_smooth_bilayer_is_continuous_in_value_and_slope(b_interface, b_inf):
    stack = pf.diffuse_bilayer(b0=1, b_interface=b_interface, b_inf=b_inf, xi=1, xi_c=0.5)
    (coating,), step = stack.elements, np.array([0, 1e-5, 2e-5])
    left, right = coating.effusivity(1 - step), stack.back.effusivity(step)
    assert left[0] == pytest.approx(right[0], rel=1e-14)
    assert left @ [3, -4, 1] == pytest.approx(right @ [-3, 4, -1], rel=1e-7)


@pytest.mark.parametrize(("b_interface", "power"), [(2.0, -2), (0.5, 2)])
def test_continuous_bilayer_has_the_coating_of_eq_8(b_interface, power):
    stack = pf.diffuse_bilayer(
        b0=1, b_interface=b_interface, b_inf=4, xi=1, xi_c=0.5, xi_c_coating=0.3
    )
    (coating,), xi = stack.elements, np.linspace(0, 1, 7)
    shape = np.tanh(xi / 0.3 + coating.shape["tau"]) ** power
    assert relative(coating.effusivity(xi), shape / shape[0]) < 1e-12


def test_a_narrow_interface_shows_two_percent_and_one_degree():
    f = np.geomspace(1e-3, 1e2, 200)
    sharp = pf.Stack([pf.Layer("linear", b0=1, b1=1, xi=1)], pf.HalfSpace(effusivity=4))
    diffuse = pf.diffuse_bilayer(b0=1, b_interface=2, b_inf=4, xi=1, xi_c=0.2)
    contrast = diffuse.periodic(f) / sharp.periodic(f)
    assert round(100 * abs(abs(contrast) - 1).max()) == 2
    assert round(abs(np.angle(contrast, deg=True)).max()) == 1


def test_a_smooth_bilayer_that_cannot_exist_is_refused():
    with pytest.raises(ValueError, match=r"needs it below 1\.707"):
        pf.diffuse_bilayer(b0=1, b_interface=2, b_inf=4, xi=1, xi_c=1.8)
    with pytest.raises(ValueError, match="strictly between"):
        pf.diffuse_bilayer(b0=1, b_interface=5, b_inf=4, xi=1, xi_c=1)
