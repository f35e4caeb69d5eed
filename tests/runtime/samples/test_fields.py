import numpy as np
import oracles
import pytest
from oracles import relative
from scipy.integrate import simpson

import profidt as pf

UNIT = pf.Material(conductivity=1.0, heat_capacity=1.0)
COATING = pf.Layer("sech", b0=1.0, b1=3.0, xi=0.8, xi_c=0.4, tau=-1.0, heat_capacity=2.0, q=0.3)
STACK = pf.Stack([COATING, pf.Contact(0.2), pf.Slab(0.5, UNIT)], pf.Convective(2.0), h_front=0.7)


def test_concrete_wall_of_iso_13786():
    wall = pf.Slab(0.2, conductivity=1.8, heat_capacity=2.4e6)
    inward, outward = (
        pf.Stack([pf.Contact(near), wall, pf.Contact(far)], pf.Isothermal())
        for near, far in ((0.13, 0.04), (0.04, 0.13))
    )
    f = 1 / 86400
    admittances = [abs(1 / stack.periodic(f)) for stack in (inward, outward)]
    transmittance = abs(inward.periodic(f, "rear", quantity="flux") / inward.periodic(f))
    assert [*admittances, transmittance] == pytest.approx([5.704, 11.592, 1.827], abs=5e-4)


def test_field_inside_a_graded_layer_solves_the_heat_equation():
    f, z = 1.3, 0.4 * COATING.thickness
    k, c = (lambda x, n=n: COATING.properties(x)[n] for n in (0, 1))
    (matrix,) = oracles.along_z(k, c, z, 2j * np.pi * f, rtol=1e-11)
    front, there = (
        [STACK.periodic(f, at, quantity=q) for q in ("temperature", "flux")] for at in (0, z)
    )
    assert relative(matrix @ there, front) < 1e-10
    assert relative(front[1] + 0.7 * front[0], 1) < 1e-14


@pytest.mark.parametrize("source", ["front", 0.2, COATING.thickness, 0.8, "rear"])
def test_a_source_anywhere_is_reciprocal_and_conserves_energy(source):
    f = 0.9
    assert (
        relative(STACK.periodic(f, 0.33, source=source), STACK.periodic(f, source, source=0.33))
        < 1e-12
    )
    inner = [source] if isinstance(source, float) else []
    edges, stored = np.unique([0, COATING.thickness, STACK.thickness, *inner]), 0
    for z in np.linspace(edges[:-1] + 1e-12, edges[1:] - 1e-12, 201).T:
        stored += simpson(
            STACK.properties(z).heat_capacity * STACK.periodic(f, z, source=source), x=z
        )
    lost = 0.7 * STACK.periodic(f, source=source) + 2.0 * STACK.periodic(f, "rear", source=source)
    assert relative(2j * np.pi * f * stored + lost, 1) < 1e-8


def test_fields_are_exact_near_a_source_in_a_very_thick_layer():
    stack, f = pf.Stack([pf.Slab(2.0**30, UNIT)], pf.Adiabatic()), 5.0
    root, offsets = np.sqrt(2j * np.pi * f), np.array([-100.0, -1.0, 0.0, 0.5, 100.0])
    got = stack.periodic(f, 2.0**29 + offsets, source=2.0**29)
    assert relative(got, np.exp(-root * abs(offsets)) / (2 * root)) < 1e-12


def test_depths_broadcast_with_frequencies_in_any_order():
    f, z = np.array([3.0, 0.1]), np.array([0.7, 0.0, 0.2, 0.7])
    want = [[STACK.periodic(each, depth) for each in f] for depth in z]
    assert relative(STACK.periodic(f, z[:, None]), want) < 1e-13


def test_steady_state_is_a_sum_of_resistances():
    stack = pf.Stack([pf.Slab(0.5, UNIT), pf.Contact(0.25)], pf.Convective(4.0), h_front=1.0)
    assert stack.periodic(0, [0, 0.5]) == pytest.approx([0.5, 0.25])
    assert stack.periodic(0, "rear") == pytest.approx(0.125)


def test_apparent_effusivity_runs_from_the_surface_to_the_substrate():
    stack = pf.Stack([COATING], pf.HalfSpace(effusivity=3.0))
    assert stack.apparent_effusivity(f=[1e14, 1e-14]) == pytest.approx([1, 3], rel=1e-6)
    assert stack.apparent_effusivity(t=[1e-14, 1e14]) == pytest.approx([1, 3], rel=1e-6)


BARE = pf.Stack([], pf.HalfSpace(UNIT))
IN_XI = pf.Stack([pf.Layer("linear", b0=1, b1=2, xi=1)], pf.Adiabatic())


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        (lambda: BARE.periodic(1, "rear"), "no layers has no rear"),
        (lambda: BARE.periodic(0), "no losses"),
        (lambda: IN_XI.periodic([1, 0], "rear"), "no losses"),
        (lambda: IN_XI.periodic(1, 0.1), "given in ξ alone"),
        (lambda: IN_XI.properties(0.1), "given in ξ alone"),
        (lambda: STACK.periodic(1, 5.0), "depth 5 lies outside the stack"),
        (lambda: STACK.transient(1, at=-1.0), "at must be zero or positive"),
        (lambda: STACK.periodic(1, "back"), "must be a depth or one of"),
        (lambda: STACK.periodic([1, 2], [0, 0.1, 0.2]), "do not broadcast"),
        (lambda: STACK.apparent_effusivity(t=1e3), "has cooled"),
    ],
)
def test_a_request_with_no_answer_says_why(request_, message):
    with pytest.raises(ValueError, match=message):
        request_()
