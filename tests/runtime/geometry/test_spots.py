import numpy as np
import oracles
import pytest
from oracles import relative
from scipy.special import erfcx

import profidt as pf

SPOT, WIDTH = pf.Spot(8e-6, 6e-6), 1e-5
CRYSTAL = pf.Material(conductivity=30, heat_capacity=3e6, in_plane_conductivity=120)
BACK = pf.HalfSpace(CRYSTAL)


@pytest.mark.parametrize("elements", [[], [pf.Slab(2e-6, CRYSTAL)]])
def test_half_space_has_its_closed_forms(elements):
    stack, f = pf.Stack(elements, BACK), np.append(0, np.geomspace(1e-3, 1e10, 14))
    want = erfcx(WIDTH * np.sqrt(2j * np.pi * f / 4e-5 / 8)) / (np.sqrt(2 * np.pi) * 60 * WIDTH)
    assert relative(stack.periodic(f, spot=SPOT), want) < 1e-7
    t = np.geomspace(1e-10, 1e-3, 15)
    want = 2 / (np.pi * (WIDTH**2 + 8 * 4e-5 * t) * CRYSTAL.effusivity * np.sqrt(np.pi * t))
    assert relative(stack.transient(t, spot=SPOT), want) < 1e-6


def conductivity(z):
    return 3 + 40 * (z / 5e-6) ** 2


def linear(**depth):
    return pf.Layer("linear", b0=3e3, b1=9e3, xi=2e-3, **depth)


GRADED = {
    "isotropic": lambda: pf.Graded(5e-6, conductivity=conductivity, heat_capacity=2e6),
    "even": lambda: pf.Graded(5e-6, conductivity=conductivity, diffusivity=1e-5),
    "exact layer": lambda: linear(heat_capacity=2e6),
    "exact and even": lambda: linear(heat_capacity=2e6, in_plane_conductivity=50),
}


@pytest.mark.parametrize("name", GRADED)
def test_graded_layer_against_integration(name):
    layer, f = GRADED[name](), np.array([1e2, 1e5, 1e7])
    nodes, weights = np.polynomial.legendre.leggauss(14)
    edges = np.append(0, np.geomspace(0.02, 14, 8)) / WIDTH
    half = np.diff(edges)[:, None] / 2
    k, weights = (edges[:-1, None] + half * (nodes + 1)).ravel(), (half * weights).ravel()
    squares, p = np.tile(k * k, 3), np.repeat(2j * np.pi * f, len(k))

    def capacity(z, p):
        there = layer.properties(z)
        along = 50 if name == "exact and even" else there.conductivity
        return p * there.heat_capacity + along * squares

    matrices = oracles.integrated(
        lambda z: 1 / layer.properties(z).conductivity, capacity, layer.thickness, p, rtol=1e-10
    )
    faces = oracles.faces(matrices, np.sqrt(30 * (3e6 * p + 120 * squares)), h=1e5)
    want = (
        np.reshape(faces, (2, 3, -1))
        @ (weights * k * np.exp(-((k * WIDTH) ** 2) / 8))
        / (2 * np.pi)
    )
    got = pf.Stack([layer], BACK, h_front=1e5).periodic(f, [[0], [layer.thickness]], spot=SPOT)
    assert relative(got, want) < 1e-6


def test_a_wide_spot_sees_the_plane_problem():
    stack, f = pf.Stack([GRADED["isotropic"](), pf.Contact(1e-8)], BACK), np.geomspace(1e3, 1e9, 7)
    assert (
        relative(stack.periodic(f, spot=pf.Spot(3.0, 4.0)) * np.pi * 25 / 2, stack.periodic(f))
        < 2e-6
    )


@pytest.mark.parametrize(
    ("stack", "f", "message"),
    [
        (pf.Stack([], pf.HalfSpace(effusivity=1)), 1, "no diffusivity"),
        (pf.Stack([linear()], BACK), 1, "ξ alone"),
        (pf.Stack([pf.Slab(1e-6, CRYSTAL)], pf.Adiabatic()), 0, "never settles"),
    ],
)
def test_what_a_spot_cannot_do_is_refused(stack, f, message):
    with pytest.raises(ValueError, match=message):
        stack.periodic(f, spot=SPOT)
