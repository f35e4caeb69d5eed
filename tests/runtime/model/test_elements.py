import itertools
import pickle

import numpy as np
import pytest
from oracles import relative

import profidt as pf

STEEL = {"conductivity": 50.0, "heat_capacity": 4e6}
SECH = {"b0": 1e3, "b1": 2e3, "xi": 0.1, "xi_c": 0.08, "tau": -0.5}


def test_any_two_properties_give_the_same_material():
    four = STEEL | {"diffusivity": 1.25e-5, "effusivity": 2e8**0.5}
    for two in itertools.combinations(four.items(), 2):
        material = pf.Material(**dict(two))
        assert {name: getattr(material, name) for name in four} == pytest.approx(four, rel=1e-15)


def test_slab_and_contact_have_the_textbook_matrices():
    p = np.array([[1e-3j, 5 + 40j], [-30 + 1j, 1e4j]])
    q = np.sqrt(p * 4e6 / 50)
    want = [
        [np.cosh(q * 1e-3), np.sinh(q * 1e-3) / (50 * q)],
        [50 * q * np.sinh(q * 1e-3), np.cosh(q * 1e-3)],
    ]
    assert relative(pf.Slab(1e-3, **STEEL).matrix(p), np.moveaxis(want, (0, 1), (2, 3))) < 1e-13
    assert pf.Contact(2e-5).matrix(3j).tolist() == [[1, 2e-5], [0, 1]]


def test_a_stack_multiplies_from_the_heated_side():
    parts = [pf.Layer("sech", **SECH), pf.Contact(1e-5), pf.Slab(1e-3, **STEEL)]
    want = np.linalg.multi_dot([part.matrix(70j) for part in parts])
    assert relative(pf.Stack(parts, pf.Adiabatic()).matrix(70j), want) < 1e-13


def test_overflow_is_named_and_the_scaled_matrix_serves():
    slab = pf.Slab(1.0, conductivity=1.0, heat_capacity=1.0)
    with pytest.raises(OverflowError, match="scaled_matrix"):
        slab.matrix(1e8)
    matrix, exponent = slab.scaled_matrix(1e8)
    assert np.log(matrix.real) + exponent == pytest.approx(1e4 + np.log([[0.5, 5e-5], [5e3, 0.5]]))


@pytest.mark.parametrize("shape", [(), (0,), (3,), (2, 0), (2, 40)])
def test_results_take_the_shape_of_the_argument(shape):
    stack, x = pf.Stack([pf.Layer("sech", **SECH)], pf.Adiabatic()), np.ones(shape)
    assert stack.matrix(x).shape == (*shape, 2, 2)
    assert stack.periodic(x).shape == stack.transient(x, at="rear").shape == shape
    assert stack.elements[0].effusivity(x / 20).shape == shape


def test_objects_are_immutable_picklable_and_print_as_they_are_written():
    parts = [pf.Layer("sech", **SECH, diffusivity=1e-6), pf.Contact(1e-5), pf.Slab(1e-3, **STEEL)]
    backs = [pf.HalfSpace(**STEEL), pf.HalfSpace(effusivity=3), pf.Convective(5), pf.Isothermal()]
    backs += [
        pf.GradedHalfSpace(b0=1, b_inf=2, xi_c=1),
        pf.LimitingLayer("linear", b0=1, b1=0, xi=1),
    ]
    for back in backs:
        stack = pf.Stack(parts, back, h_front=7)
        for copy in (pickle.loads(pickle.dumps(stack)), eval(repr(stack), vars(pf))):
            assert copy == stack
            assert hash(copy) == hash(stack)
            assert copy.periodic(3.0) == stack.periodic(3.0)
    for each in (stack, *parts, *backs):
        with pytest.raises(AttributeError):
            each.thickness = 1.0


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: pf.Material(conductivity=1.0), "exactly two"),
        (lambda: pf.Material(conductivity=-1, diffusivity=1), "conductivity must be positive.*-1"),
        (lambda: pf.Slab(np.inf, **STEEL), "thickness must be positive and finite, got inf"),
        (lambda: pf.Slab("1", **STEEL), "thickness must be a real number"),
        (lambda: pf.Slab(1, conductivty=1, diffusivity=1), "did you mean 'conductivity'"),
        (lambda: pf.Contact(np.nan), "resistance must be a number"),
        (lambda: pf.Layer("sehc", **SECH), "did you mean 'sech'"),
        (lambda: pf.Layer("sech", **SECH, form="t"), "form must be one of"),
        (lambda: pf.Layer("sech", b0=1, b1=2, xi=1, xic=1, tau=0), "did you mean 'xi_c'"),
        (lambda: pf.Layer("sech", b0=1, b1=2, xi=1, xi_c=1), "tau is missing"),
        (lambda: pf.Layer("sech", **SECH | {"b1": 0}), "b1 must be positive"),
        (lambda: pf.Layer("sech", **SECH, q=0.3), "give a layer one of"),
        (lambda: pf.Layer("coth", b0=1, b1=2, xi=1, xi_c=1, tau=-0.37), "pole inside"),
        (lambda: pf.Layer("trigonometric", b0=1, b1=2, xi=3.2, xi_c=1), "reaches zero"),
        (lambda: pf.Layer("trigonometric", b0=1, b1=2, xi=7.0, xi_c=1), "reaches zero"),
        (lambda: pf.Layer("sech", **SECH).effusivity(0.2), "xi = 0.2 lies outside"),
        (lambda: pf.Layer("sech", **SECH).matrix([1, np.nan]), "p must be finite"),
        (lambda: pf.Layer("sech", **SECH).matrix(1e200), "too large"),
        (lambda: pf.Stack([pf.Material(**STEEL)], pf.Adiabatic()), r"elements\[0\] must be a Slab"),
        (lambda: pf.Stack([], pf.Adiabatic), "back must be a boundary"),
        (lambda: pf.Stack([], pf.Convective(1)).periodic(-1), "f must be zero or positive"),
        (lambda: pf.Stack([], pf.Convective(1)).periodic(1j), "f must hold real numbers"),
        (lambda: pf.set_threads(0), "count must be at least 1"),
    ],
)
def test_bad_input_names_its_cause(make, message):
    with pytest.raises((ValueError, TypeError), match=message):
        make()
