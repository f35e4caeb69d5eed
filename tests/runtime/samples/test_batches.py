"""A batch gives what its members give one by one, in the shape to which all arrays broadcast."""

import pickle
import tracemalloc

import numpy as np
import pytest

import profidt as pf

STEEL = pf.Material(conductivity=15, heat_capacity=3.7e6)
PAINT = pf.Slab(1e-4, conductivity=0.3, heat_capacity=2e6)
BACK = pf.HalfSpace(STEEL)
X = np.array([0.7, 1.0, 1.9])
F = np.array([0.1, 3.0, 100.0, 1e4])


def sech(x, **depth):
    return pf.Layer("sech", b0=900 * x, b1=2e3, xi=0.2, xi_c=0.13 * x, tau=-0.5, **depth)


IN_METRES = {
    "thickness": lambda x: pf.Stack([pf.Slab(1e-3 * x, STEEL), PAINT], BACK),
    "properties": lambda x: pf.Stack(
        [PAINT, pf.Slab(1e-3, diffusivity=1e-6 * x, effusivity=2e3, in_plane_conductivity=x)], BACK
    ),
    "contact": lambda x: pf.Stack([PAINT, pf.Contact(1e-4 * x), PAINT], BACK),
    "back": lambda x: pf.Stack([PAINT], pf.HalfSpace(conductivity=x, heat_capacity=2e6 * x * x)),
    "losses": lambda x: pf.Stack([PAINT], pf.Convective(100 * x), h_front=30 * x),
    "layer": lambda x: pf.Stack([PAINT, sech(x, diffusivity=1e-6)], BACK),
}
IN_XI = {
    "slopes": lambda x: pf.Stack(
        [pf.Layer.from_slopes("sech", b0=1e3, b1=3e3 * x, xi=0.2, slope0=0, slope1=0)], BACK
    ),
    "depth": lambda x: pf.Stack(
        [pf.Layer.from_depth("linear", 1e-4 * x, conductivity=(x, 5), heat_capacity=2e6)], BACK
    ),
    "bounded": lambda x: pf.Stack([PAINT], pf.GradedHalfSpace(b0=1e3 * x, b_inf=1.5e3, xi_c=0.1)),
    "limiting": lambda x: pf.Stack([PAINT], pf.LimitingLayer("linear", b0=1e3, b1=np.inf, xi=x)),
}
AT_FACES = {
    "front": lambda stack: stack.periodic(F),
    "rear flux": lambda stack: stack.periodic(F[:3], "rear", quantity="flux"),
    "from the rear": lambda stack: stack.periodic(F[:3], source="rear"),
    "pulse": lambda stack: stack.transient([-1, 0.01, 0.3, 40], pf.Pulse(0.02)),
    "de Hoog": lambda stack: stack.transient([0.01, 0.3], method="dehoog"),
}
INSIDE = {
    "depths": lambda stack: stack.periodic(3.0, [0, 2e-5, 9e-5], source=5e-5),
    "spot": lambda stack: stack.periodic(F, spot=pf.Spot(4e-4, 1e-4)),
    "spot in time": lambda stack: stack.transient([0.01, 0.3], at=3e-5, spot=pf.Spot(4e-4, 0)),
    "matrix": lambda stack: stack.matrix([1j, 5])[..., 0, 1],
    "properties": lambda stack: stack.properties([0, 1e-4]).effusivity,
}


def assert_as_members(respond, rtol=1e-8):
    """The tolerance is that of the Hankel rule, which a batch chooses for all its members."""
    expected = np.array([respond(float(x)) for x in X])
    np.testing.assert_allclose(respond(X[:, None]), expected, rtol, 1e-12 * abs(expected).max())


@pytest.mark.parametrize("reading", AT_FACES)
@pytest.mark.parametrize("sample", IN_METRES | IN_XI)
def test_at_the_faces(sample, reading):
    assert_as_members(lambda x: AT_FACES[reading]((IN_METRES | IN_XI)[sample](x)))


@pytest.mark.parametrize("reading", INSIDE)
@pytest.mark.parametrize("sample", IN_METRES)
def test_inside_and_under_spots(sample, reading):
    assert_as_members(lambda x: INSIDE[reading](IN_METRES[sample](x)))


@pytest.mark.parametrize("reading", [AT_FACES["front"], INSIDE["spot"]])
def test_graded_layers(reading):
    def stack(x):
        table = np.array([[0, 1.0], [1e-4, 3.0], [2e-4, 4.0]])
        return pf.Stack([pf.Graded(1e-4 * x, conductivity=table, heat_capacity=2e6 * x)], BACK)

    assert_as_members(lambda x: reading(stack(x)))


def test_a_graded_batch_keeps_no_function():
    scale = [1.0]
    batch = pf.Graded([1e-3, 2e-3], conductivity=lambda z: scale[0] + z, heat_capacity=2e6)
    expected = pf.Stack([batch], BACK).periodic(1)
    scale[0] = 5.0
    for same in (batch, pickle.loads(pickle.dumps(batch))):
        np.testing.assert_allclose(pf.Stack([same], BACK).periodic(1), expected)


def test_samples_without_depths_are_no_graded_batch():
    with pytest.raises(ValueError, match="a table for conductivity"):
        pf.Graded(1e-3, conductivity=X, heat_capacity=2e6)


def test_spots():
    assert_as_members(lambda x: pf.Stack([PAINT], BACK).periodic(F, spot=pf.Spot(1e-4 * x, 1e-5)))


def test_rods():
    def rod(x):
        return pf.Cylinder(5e-3, [pf.Slab(1e-3 * x, conductivity=5, heat_capacity=3e6)], STEEL)

    assert_as_members(lambda x: rod(x).periodic(F[:2], normalise="rod"))
    assert_as_members(lambda x: rod(x).green(1.0, [0.3, 0.5], at=1e-4))


def test_profiles_of_a_layer():
    assert_as_members(lambda x: sech(x).effusivity([0, 0.1]))
    assert_as_members(lambda x: sech(x, diffusivity=1e-6 * x).thickness * np.ones(1))


@pytest.mark.parametrize("method", ["periodic", "transient"])
def test_each_member_may_have_points_of_its_own(method):
    assert_as_members(lambda x: getattr(IN_METRES["contact"](x), method)(x * F[:2]))


def test_axes_may_lie_in_any_order():
    def stack(d, k):
        return pf.Stack([pf.Slab(1e-4 * d, conductivity=k, heat_capacity=2e6)], BACK)

    expected = [[[stack(d, k).periodic(f) for k in (1, 2)] for f in F] for d in X]
    np.testing.assert_allclose(stack(X[:, None, None], [1, 2]).periodic(F[:, None]), expected)


def test_many_members_keep_their_order_and_need_little_memory():
    resistance, t = np.linspace(0, 1e-3, 20_000)[:, None], np.geomspace(0.01, 1, 100)
    stack = pf.Stack([PAINT, pf.Contact(resistance)], BACK)
    pf.Stack([PAINT, pf.Contact(resistance[:2])], BACK).transient(t)  # It loads the kernels.
    pf.set_threads(2)
    tracemalloc.start()
    try:
        values, peak = stack.transient(t), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
        pf.set_threads(None)
    assert peak < 1.5 * values.nbytes
    for k in (0, 7777, -1):
        single = pf.Stack([PAINT, pf.Contact(resistance[k, 0])], BACK)
        np.testing.assert_allclose(values[k], single.transient(t), 1e-11)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: pf.Slab([[1, 2], [-3, 4]], STEEL), r"thickness\[1, 0\] must be positive"),
        (lambda: pf.Contact([1, np.nan, 2]), r"resistance\[1\] must be a number"),
        (lambda: pf.Material(conductivity=[1, np.inf], diffusivity=1), r"conductivity\[1\]"),
        (lambda: pf.Spot([], 0), "pump_radius is an empty array"),
        (lambda: sech(np.array([1, -1])), r"at index \[1\]: b0 must be positive"),
        (lambda: pf.Slab([1, 2], conductivity=X, heat_capacity=1), r"shape \(2,\).*shape \(3,\)"),
        (lambda: IN_METRES["contact"](X).periodic(F), r"parameters of shape \(3,\) and f of"),
        (
            lambda: pf.Stack([PAINT], pf.Convective([5, 5, 0])).periodic(0),
            r"at index \[2\]: f = 0 has no answer",
        ),
    ],
)
def test_an_error_names_the_member(make, message):
    with pytest.raises(ValueError, match=message):
        make()


@pytest.mark.parametrize("sample", IN_METRES | IN_XI)
def test_a_batch_is_a_value(sample):
    make, x = (IN_METRES | IN_XI)[sample], X.copy()
    stack = make(x)
    x[0] = 5
    assert stack == make(X) != make(x)
    assert hash(stack) == hash(make(X))
    assert "array(" in repr(stack)
    np.testing.assert_allclose(pickle.loads(pickle.dumps(stack)).periodic(1), stack.periodic(1))
