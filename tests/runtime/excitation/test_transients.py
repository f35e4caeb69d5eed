import mpmath
import numpy as np
import oracles
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

import profidt as pf
from profidt.derive import families

UNIT = pf.Material(conductivity=1.0, heat_capacity=1.0)
PLATE = pf.Stack([pf.Slab(1.0, UNIT)], pf.Adiabatic())
HALF_SPACE = pf.Stack([], pf.HalfSpace(UNIT))
both_methods = pytest.mark.parametrize("method", ["contour", "dehoog"])


def rear_of_plate(t):
    images = 2 * np.arange(40)[:, None] + 1
    return 2 * np.exp(-(images**2) / (4 * t)).sum(axis=0) / np.sqrt(np.pi * t)


def test_parkers_half_rise_constant():
    half = brentq(lambda t: PLATE.transient(t, at="rear") - 0.5, 0.1, 0.2)
    assert half == pytest.approx(0.1387853, abs=5e-8)


@both_methods
def test_rear_face_from_the_earliest_times(method):
    t = np.geomspace(1e-9, 20, 400)
    assert abs(PLATE.transient(t, at="rear", method=method) - rear_of_plate(t)).max() < 1e-9


@both_methods
def test_pulse_just_after_its_end_and_long_after(method):
    width = 1e-3
    t = width * np.concatenate([np.geomspace(1e-9, 1e12, 300), 1 + np.geomspace(1e-15, 1, 40)])
    before = np.minimum(t, width)
    want = 2 * before / (np.sqrt(t) + np.sqrt(t - before)) / (width * np.sqrt(np.pi))
    assert oracles.relative(HALF_SPACE.transient(t, pf.Pulse(width), method=method), want) < 1e-9


@both_methods
@pytest.mark.parametrize(("heating", "order"), [(pf.Dirac(), 0), (pf.Step(), 1)])
def test_graded_layer_against_mpmath(method, heating, order):
    given = {"b0": 1.0, "b1": 4.0, "xi": 1.0, "xi_c": 0.5, "tau": 0.3, "form": "flux"}
    exact = oracles.Symbolic(families.tanh, **given)

    def transform(p):
        A, B, C, D = exact.precise(p)
        theta = A + B * 2 * mpmath.sqrt(p)
        return theta / (C + D * 2 * mpmath.sqrt(p) + 0.5 * theta) / p**order

    t = [3e-4, 0.999, 50.0]
    want = [float(mpmath.invertlaplace(transform, each)) for each in t]
    stack = pf.Stack([pf.Layer("tanh", **given)], pf.HalfSpace(effusivity=2), h_front=0.5)
    assert oracles.relative(stack.transient(t, heating, method=method), want) < 1e-9


def test_measured_pulse_against_the_convolution():
    at = np.concatenate([np.linspace(-0.01, 0.05, 30), [0.05, 0.06]])
    power = np.random.default_rng(0).uniform(0.2, 1, len(at))
    t = np.array([-0.02, 0.0, 0.0301, 0.0600001, 0.13, 2.0, 1e4])

    def convolved(time):
        # In the root of the lag, which removes the singularity.
        cuts = np.sqrt(np.maximum(time - at, 0))
        parts = zip(cuts[1:], cuts[:-1], strict=True)
        shape = sum(quad(lambda r: np.interp(time - r * r, at, power), a, b)[0] for a, b in parts)
        return 2 * shape / np.sqrt(np.pi) / np.trapezoid(power, at)

    want = np.array([convolved(time) for time in t])
    got = HALF_SPACE.transient(t, pf.MeasuredPulse(at, power))
    assert abs(got - want).max() < 1e-11 * want.max()


@both_methods
def test_times_in_any_order_before_the_start_and_alone(method):
    t = np.array([0.3, -1.0, 1e-2, 0.0, 0.3])
    got = PLATE.transient(t, at="rear", method=method)
    assert got[[1, 3]].tolist() == [0, 0]
    assert got[[0, 2, 4]] == pytest.approx(rear_of_plate(t[[0, 2, 4]]), abs=1e-9)
    assert PLATE.transient(0.3, at="rear", method=method) == pytest.approx(got[0], abs=1e-13)
    assert PLATE.transient(-2.0, method=method) == 0


@both_methods
def test_flux_at_depths(method):
    stack, z = pf.Stack([pf.Slab(3.0, UNIT)], pf.HalfSpace(UNIT)), np.array([[0.0], [0.4], [3.0]])
    t = np.geomspace(1e-3, 1e3, 30)
    want = np.vectorize(lambda x: float(mpmath.erfc(x)))(z / (2 * np.sqrt(t)))
    got = stack.transient(t, pf.Step(), z, quantity="flux", method=method)
    assert abs(got - want).max() < 1e-9


def test_a_pulse_may_be_listed_backwards_and_in_any_unit():
    backwards = pf.MeasuredPulse([2, 1, 1, 0], [0, 0, 1e308, 1e308])
    assert HALF_SPACE.transient(0.5, backwards) == pytest.approx(2 * np.sqrt(0.5 / np.pi))


def test_requests_at_the_edges():
    assert PLATE.transient(1.0, at=[]).shape == (0,)
    with pytest.raises(ValueError, match="t must lie between"):
        PLATE.transient([1e-70, 1])
    with pytest.raises(ValueError, match="neither stores nor loses"):
        pf.Stack([pf.Contact(1.0)], pf.Adiabatic()).transient(1.0)
