"""Every declared family's compiled kernels, against references that share no code with them."""

import numpy as np
import oracles
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import FAMILIES, layers, points, singularities

import profidt as pf

pytestmark = pytest.mark.parametrize("name", FAMILIES)
EXACT = 1e-11
SMALLEST = 1e-20  # Of p ξ². The oracle steps off singularities by 1e-40, which would show below it.


@given(st.data())
def test_matrix_equals_the_symbolic_one(name, data):
    arguments = data.draw(layers(name))
    area = arguments["xi"] ** 2
    p = [data.draw(points()) / area, data.draw(points(1.1, 1.5)) / area]
    offset = data.draw(points(-16, 0)) / area
    p += [place + shift for place in singularities(name, arguments) for shift in (0, offset)]
    p = [point for point in p if abs(point) * area > SMALLEST]
    exact = oracles.Symbolic(FAMILIES[name], **arguments)
    want = [exact.matrix(point) for point in p]
    assert oracles.relative(pf.Layer(name, **arguments).matrix(p), want) < EXACT


@settings(max_examples=5)
@given(st.data())
def test_matrix_solves_the_heat_equation(name, data):
    arguments = data.draw(layers(name, thinnest_scale=-0.3))
    layer = pf.Layer(name, **arguments)
    p = np.array([data.draw(points(-3, 2)), 30j]) / layer.xi**2
    want = oracles.along_xi(layer.effusivity, layer.xi, p)
    assert oracles.relative(layer.matrix(p), want) < 1e-9


@given(st.data(), st.floats(0, 1))
def test_effusivity_equals_the_symbolic_one(name, data, share):
    arguments = data.draw(layers(name))
    at = np.array([0, share, 1]) * arguments["xi"]
    exact = oracles.Symbolic(FAMILIES[name], **arguments)
    want = [exact.effusivity(x) for x in at]
    assert oracles.relative(pf.Layer(name, **arguments).effusivity(at), want) < EXACT


@given(st.data(), st.floats(1e-6, 1 - 1e-6), points(-8, 3))
def test_a_split_layer_composes(name, data, share, point):
    layer = pf.Layer(name, **data.draw(layers(name)), diffusivity=1.0)
    back, f = pf.HalfSpace(effusivity=layer.b1), abs(point) / layer.xi**2
    stack = pf.Stack([layer], back)
    front, _, rear = stack.periodic(f, at=np.array([0, share, 1]) * layer.thickness)
    whole = [stack.periodic(f), stack.periodic(f, at="rear")]
    assert oracles.relative([front, rear], whole) < EXACT


@given(st.data(), points())
def test_the_forms_are_dual(name, data, point):
    arguments = data.draw(layers(name))
    dual = arguments | {"b0": 1 / arguments["b0"], "b1": 1 / arguments["b1"]}
    dual["form"] = "T" if arguments["form"] == "flux" else "flux"
    p = point / arguments["xi"] ** 2
    (A, B), (C, D) = pf.Layer(name, **arguments).matrix(p)
    assert oracles.relative(pf.Layer(name, **dual).matrix(p), [[D, C / p], [p * B, A]]) < EXACT


@given(st.data())
def test_steady_matrix_and_both_limits_of_frequency(name, data):
    arguments = data.draw(layers(name))
    layer, exact = pf.Layer(name, **arguments), oracles.Symbolic(FAMILIES[name], **arguments)
    (A, B), (C, D) = layer.matrix(0)
    assert (A, C, D) == (1, 0, 1)
    assert oracles.relative(B, exact.matrix(0)[0, 1]) < EXACT
    for f in np.array([1e-18, 1e16]) / layer.xi**2:
        A, B, C, D = exact.precise(2j * np.pi * f)
        admittance = layer.b1 * np.sqrt(2j * np.pi * f)
        want = complex((A + B * admittance) / (C + D * admittance))
        got = pf.Stack([layer], pf.HalfSpace(effusivity=layer.b1)).periodic(f)
        assert oracles.relative(got, want) < EXACT
