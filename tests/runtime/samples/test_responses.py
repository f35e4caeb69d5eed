"""What a fit relies on: derivatives along any change of a sample, on a fixed discretisation."""

import copy
import dataclasses
import pickle

import numpy as np
import pytest
from oracles import relative

import profidt as pf
from profidt._samples import periodic_response, ratio, transient_response

F, T = np.geomspace(1e-2, 30, 5), np.geomspace(0.05, 20, 5)
UNIT = pf.Material(conductivity=1.0, heat_capacity=1.0)


def elements(x):
    return [
        pf.Layer("sech", b0=x, b1=3, xi=0.8, xi_c=0.4 * x, tau=-1, diffusivity=0.3 * x),
        pf.Contact(0.2 * x),
        pf.Graded(
            0.3 * x, conductivity=lambda z: 2 - np.exp(-3 * x * z), heat_capacity=x, rtol=1e-8
        ),
        pf.Slab(0.5 * x, conductivity=2 / x, heat_capacity=1.5, in_plane_conductivity=3 * x),
    ]


def stack(x, back=None):
    return pf.Stack(elements(x), back or pf.HalfSpace(conductivity=x, heat_capacity=2), 0.7 * x)


def rod(x):
    return pf.Cylinder(2.0, elements(x), pf.Material(conductivity=x, heat_capacity=2), 0.7 * x)


DEPTHS = np.array([[0.0], [0.2], [0.6], [1.0]])
RESPONSES = {
    "front": lambda x: periodic_response(stack(x), F),
    "rear flux": lambda x: periodic_response(stack(x), F, at="rear", quantity="flux"),
    "depths around a source": lambda x: periodic_response(stack(x), F, at=DEPTHS, source=0.5 * x),
    "fluxes before it": lambda x: periodic_response(
        stack(x, pf.Isothermal()), F, at=DEPTHS, source=1.1, quantity="flux"
    ),
    "spot": lambda x: periodic_response(stack(x), F, at=DEPTHS, spot=pf.Spot(0.8, 0.6)),
    "pulse": lambda x: transient_response(stack(x), T, heating=pf.Pulse(0.1), at="rear"),
    "graded back": lambda x: periodic_response(
        stack(x, pf.GradedHalfSpace(b0=x, b_inf=3, xi_c=2 / x)), F
    ),
    "limiting layer": lambda x: periodic_response(
        stack(x, pf.LimitingLayer("linear", b0=x, b1=np.inf, xi=2 / x)), F
    ),
    "reference": lambda x: ratio(
        periodic_response(stack(x), F), periodic_response(stack(1 / x), F)
    ),
    "rod": lambda x: periodic_response(rod(x), F, angle=0.3, at=[[0.0], [1.5]], normalise="rod"),
}


@pytest.mark.parametrize("name", RESPONSES)
def test_slopes_equal_differences_of_responses_that_are_solved_afresh(name):
    response, step = RESPONSES[name], 1e-7
    linear = response(1.0).linearised().admitting([response(1 + step)])
    direction = (linear.numbers_of(response(1 + step)) - linear.numbers) / step
    (got,) = linear.slopes(direction[None])
    stencil = ((-2, 1), (-1, -8), (1, 8), (2, -1))
    want = sum(w * response(1 + k * 3e-3).values for k, w in stencil) / 36e-3
    assert abs(got - want).max() < 2e-5 * abs(want).max()


def test_a_sample_of_another_build_has_no_numbers_but_has_values():
    linear = periodic_response(stack(1.0), F, spot=pf.Spot(0.8, 0.6)).linearised()
    others = [
        periodic_response(stack(1.0), F, spot=pf.Spot(0.81, 0.6)),
        periodic_response(stack(1.0, pf.Isothermal()), F, spot=pf.Spot(0.8, 0.6)),
        periodic_response(pf.Stack([], pf.HalfSpace(UNIT)), F, spot=pf.Spot(0.8, 0.6)),
        periodic_response(stack(1.0), F),
    ]
    for other in others:
        assert linear.numbers_of(other) is None
        assert relative(linear.values_of(other), other.values) < 1e-6


def test_a_subclass_is_measured_through_its_own_method():
    class Doubled(pf.Stack):
        def periodic(self, f):
            return 2 * super().periodic(f)

    doubled = periodic_response(Doubled([], pf.HalfSpace(UNIT)), F)
    assert relative(doubled.values, 2 / np.sqrt(2j * np.pi * F)) < 1e-14
    assert doubled.linearised().numbers_of(doubled) is None


def test_a_wrong_keyword_is_named():
    with pytest.raises(TypeError, match="no keyword 'spott'; did you mean 'spot'"):
        periodic_response(stack(1.0), F, spott=None)
    with pytest.raises(TypeError, match=r"Cylinder\.periodic\(\).*'spot'"):
        periodic_response(rod(1.0), F, spot=None)


class Steel(pf.HalfSpace):
    def __init__(self, grade):
        super().__init__(effusivity=1e4)
        self.grade = grade


def test_pickles_hold_arguments_and_no_tables():
    layer = pf.Layer.from_depth(
        "sech", 1e-3, conductivity=(5, 20), heat_capacity=2e6, xi_c=1, tau=0
    )
    table = pf.Graded(1e-3, conductivity=([0, 1e-3], [5, 20]), heat_capacity=2e6, rtol=1e-9)
    sample = pf.Stack([layer, table], Steel("1018"))
    want, stored = sample.periodic(F), pickle.dumps(sample)
    assert b"numpy" not in stored
    twin = pickle.loads(stored)
    assert (twin.elements[0], twin.elements[0].thickness, twin.back.grade) == (layer, 1e-3, "1018")
    assert np.array_equal(twin.periodic(F), want)


def test_functions_pickle_as_what_was_resolved_of_them():
    beam = pf.Beam(profile=lambda angle: np.where(abs(angle) < 1, np.cos(angle), 0))
    sample, twin = pickle.loads(pickle.dumps((rod(1.0), beam)))
    assert relative(sample.periodic(F, twin), rod(1.0).periodic(F, beam)) < 1e-9


def test_a_graded_layer_that_no_neighbour_moves_keeps_its_spline():
    def response(k, surface):
        case = pf.Graded(1.0, conductivity=lambda z: 2 - surface * np.exp(-z), heat_capacity=1.0)
        paint = pf.Slab(0.1, conductivity=k, heat_capacity=1.0)
        return periodic_response(pf.Stack([paint, case], pf.Isothermal()), F)

    linear = response(1.0, 1.0).linearised().admitting([response(1.1, 1.0)])
    assert len(linear.numbers_of(response(1.1, 1.0))) == 4  # The front's loss, and the slab.
    assert linear.numbers_of(response(1.0, 1.1)) is None
    assert len(linear.admitting([response(1.0, 1.1)]).numbers_of(response(1.0, 1.1))) > 20


class InMicrounits(pf.Contact):
    def __post_init__(self):
        self._assign(resistance=self.resistance * 1e-6, _typed=self.resistance)


@pytest.mark.parametrize(
    "copied", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_copies_are_faithful(copied):
    assert vars(copied(InMicrounits(3.0))) == {"resistance": 3e-6, "_typed": 3.0}
    steep = pf.Graded(1.0, conductivity=lambda z: np.exp(9 * z), heat_capacity=1.0, rtol=1e-8)
    assert copied(steep).layers == steep.layers
    assert dataclasses.asdict(steep)["error"] == steep.error


def test_one_frequency_gives_a_plain_number():
    assert isinstance(pf.Cylinder(1.0, [], UNIT).periodic(1.0), complex)
