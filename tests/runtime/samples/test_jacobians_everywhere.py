"""Every key of a Jacobian, against differences of samples that are made anew as a user would."""

import numpy as np
import pytest

import profidt as pf

F = np.array([0.3, 5.0, 200.0])
STEP = (
    1e-3  # With five points, truncation is near 1e-11, and a solver's noise grows a thousandfold.
)


def slab(x, label):
    return pf.Slab(
        x[f"{label}.thickness"],
        conductivity=x[f"{label}.conductivity"],
        heat_capacity=x[f"{label}.heat_capacity"],
    )


def of(label, **values):
    return {f"{label}.{name}": value for name, value in values.items()}


def given(x, label):
    return {key.split(".")[1]: value for key, value in x.items() if key.startswith(label)}


def graded(x, label):
    own = given(x, label)
    return pf.Graded(
        own["thickness"],
        conductivity=lambda z: own["conductivity"] * (5 - 3 * np.exp(-4e3 * z)),
        heat_capacity=own["heat_capacity"],
        rtol=1e-9,
    )


PAINT = of("elements[0]", thickness=1e-4, conductivity=0.4, heat_capacity=2e6)
GRADED = of("elements[1]", thickness=4e-4, conductivity=1.0, heat_capacity=3e6)
SECH = of("elements[1]", b0=900.0, b1=2e3, xi=0.2, xi_c=0.13, tau=-0.5)
STEEL = {"conductivity": 15.0, "heat_capacity": 3.7e6}
SPOT = of("spot", pump_radius=3e-4, probe_radius=1e-4)


def assert_matches(respond, x, tolerance):
    """``respond(x, method)`` calls that method of the sample that the parameters x describe."""
    found, size = respond(x, "jacobian"), abs(respond(x, None)).max()
    assert found.keys() == x.keys()
    for name, value in x.items():
        at = [respond(x | {name: value * (1 + k * STEP)}, None) for k in (-2, -1, 1, 2)]
        expected = (at[0] - 8 * at[1] + 8 * at[2] - at[3]) / (12 * STEP)
        np.testing.assert_allclose(value * found[name], expected, 0, tolerance * size, err_msg=name)


def planar(make, **options):
    def respond(x, method):
        stack = pf.Stack(*make(x), h_front=x["h_front"])
        own = options | ({"spot": pf.Spot(**given(x, "spot"))} if given(x, "spot") else {})
        if method:
            return stack.jacobian(**own)
        return stack.periodic(**own) if "f" in own else stack.transient(**own)

    return respond


READINGS = {
    "front": {"f": F},
    "depths": {"f": F[:, None], "at": [0, 3e-5, 1.7e-4, 2.2e-4], "source": 1.2e-4},
    "flux": {"t": [0.01, 0.2], "at": 1.5e-4, "quantity": "flux", "heating": pf.Step()},
}
MIDDLES = {
    "graded": (GRADED, lambda x: graded(x, "elements[1]")),
    "exact": (
        SECH | of("elements[1]", diffusivity=1e-6),
        lambda x: pf.Layer("sech", **given(x, "elements[1]")),
    ),
    "sliced under a spot": (
        SECH | of("elements[1]", heat_capacity=1.5e6),
        lambda x: pf.Layer("sech", **given(x, "elements[1]")),
    ),
}


@pytest.mark.parametrize("spot", [False, True])
@pytest.mark.parametrize("reading", READINGS)
@pytest.mark.parametrize("middle", MIDDLES)
def test_graded_elements_depths_and_spots(middle, reading, spot):
    own, make = MIDDLES[middle]
    x = PAINT | own | {"h_front": 200.0}
    x |= SPOT | of("back", **STEEL) if spot else {"back.effusivity": 7e3}

    def parts(x):
        metres = {key: value for key, value in own.items() if key not in x}
        return [slab(x, "elements[0]"), make(x | metres)], pf.HalfSpace(**given(x, "back"))

    if middle != "graded" and reading == "front" and not spot:  # Metres play no part there.
        del x[list(own)[-1]]
    assert_matches(planar(parts, **READINGS[reading]), x, 1e-5)


def test_slabs_are_exact_inside_and_under_a_spot():
    def parts(x):
        second = pf.Slab(**given(x, "elements[2]"))
        contact = pf.Contact(x["elements[1].resistance"])
        return [slab(x, "elements[0]"), contact, second], pf.Convective(x["back.h"])

    x = PAINT | SPOT | {"elements[1].resistance": 1e-4, "back.h": 3e3, "h_front": 50.0}
    x |= of("elements[2]", thickness=5e-4, in_plane_conductivity=40.0, **STEEL)
    assert_matches(planar(parts, **READINGS["depths"]), x, 1e-8)


@pytest.mark.parametrize(
    ("own", "make"),
    [
        ({"b0": 1e3, "b_inf": 4e3, "xi_c": 0.1}, pf.GradedHalfSpace),
        ({"b0": 1e3, "b_inf": 1e3, "xi_c": 0.1}, pf.GradedHalfSpace),
        ({"b0": 1e3, "xi_c": 0.1}, lambda **own: pf.GradedHalfSpace(b_inf=np.inf, **own)),
        ({"b0": 1e3, "xi": 0.3}, lambda **own: pf.LimitingLayer("linear", b1=np.inf, **own)),
        (
            {"b0": 1e3, "xi": 0.3, "xi_c": 0.2},
            lambda **own: pf.LimitingLayer("hyperbolic", b1=0, **own),
        ),
    ],
)
def test_graded_backs(own, make):
    respond = planar(lambda x: ([slab(x, "elements[0]")], make(**given(x, "back"))), f=F)
    assert_matches(respond, PAINT | of("back", **own) | {"h_front": 10.0}, 1e-8)


@pytest.mark.parametrize(
    "options",
    [{}, {"at": [5e-5, 3e-4, 2e-3], "angle": 0.4}, {"normalise": "rod"}, {"normalise": "flat"}],
)
def test_rods(options):
    def respond(x, method):
        shells = [slab(x, "elements[0]"), graded(x, "elements[1]")]
        rod = pf.Cylinder(x["radius"], shells, pf.Material(**given(x, "core")), x["h_front"], 1e-8)
        return getattr(rod, method or "periodic")(F / 10, **options)

    assert_matches(
        respond, PAINT | GRADED | of("core", **STEEL) | {"h_front": 80, "radius": 4e-3}, 1e-5
    )


def test_parameters_at_zero_and_depths_on_interfaces():
    def stack(d=1e-4, resistance=0.0):
        paint = pf.Slab(d, conductivity=0.4, heat_capacity=2e6)
        return pf.Stack([paint, pf.Contact(resistance)], pf.HalfSpace(**STEEL))

    spot = pf.Spot(3e-4, 0)
    found = stack().jacobian(f=F, at=1e-4, spot=spot)
    size = abs(stack().periodic(F, 1e-4, spot=spot)).max()
    assert abs(found["spot.probe_radius"]).max() * 3e-4 < 1e-8 * size
    thicker, thinner = (stack(d).periodic(F, d, spot=spot) for d in (1.00001e-4, 0.99999e-4))
    np.testing.assert_allclose(found["elements[0].thickness"], (thicker - thinner) / 2e-9, 1e-6)
    first, second = (stack(resistance=r).periodic(F, 1e-4, spot=spot) for r in (0.0, 1e-11))
    np.testing.assert_allclose(found["elements[1].resistance"], (second - first) / 1e-11, 1e-5)


@pytest.mark.parametrize("other", [3e-5, 5e-5])  # The second lies on an edge of the slices.
def test_a_depth_stays_on_its_interface_whatever_else_is_read(other):
    def stack(d):
        ramp = pf.Graded(d, conductivity=lambda z: 1 + 2e3 * z, heat_capacity=2e6, rtol=1e-9)
        return pf.Stack([ramp, pf.Slab(1e-4, **STEEL)], pf.HalfSpace(**STEEL))

    found = stack(1e-4).jacobian(f=1.0, at=[1e-4, other])["elements[0].thickness"][0]
    thicker, thinner = (stack(d).periodic(1.0, d) for d in (1.001e-4, 0.999e-4))
    assert found == pytest.approx((thicker - thinner) / 2e-7, rel=1e-4)


def test_batches():
    def rod(k):
        return pf.Cylinder(4e-3, [], pf.Material(conductivity=k, heat_capacity=3e6))

    def stack(k):
        return pf.Stack([pf.Slab(1e-4, conductivity=k, heat_capacity=2e6)], pf.HalfSpace(**STEEL))

    for solve in (lambda k: rod(k).sensitivity(F), lambda k: stack(k).sensitivity(f=F, at=3e-5)):
        together, second = solve(np.array([[1.0], [2.0]])), solve(2.0)
        assert together.keys() == second.keys()
        for name, expected in second.items():
            np.testing.assert_allclose(together[name][1], expected, 1e-9, 1e-12)
