import pickle

import mpmath
import numpy as np
import oracles
import pytest
from oracles import relative
from scipy.special import ive

import profidt as pf

STEEL = pf.Material(conductivity=51.9, diffusivity=13.57e-6)
COPPER = pf.Material(conductivity=400, diffusivity=1.16e-4)
CASE = pf.Hardening(surface=15, core=51.9, decay=3000, thickness=1e-3)
R = 5e-3


def harmonic(m):
    return pf.Beam(profile=lambda angle: np.cos(m * angle))


def summed_directly(radius, f, arc, angle, depth=0.0, count=2_000_000):
    """The paper's (15) for a bare rod, with I'/I from its recurrence and the tail averaged."""
    z = radius * np.sqrt(2j * np.pi * f / STEEL.diffusivity)
    m = np.arange(count)
    rho = np.sqrt(m**2 + z * z)
    ratio = rho - z * z / (2 * rho**2) - z * z * (z * z - 4 * m**2) / (8 * rho**5)
    for n in range(3000, 0, -1):
        ratio[n - 1] = n - 1 + z * z / (n + ratio[n])
    if abs(z) > 300:
        ratio[:3000] = (rho - z * z / (2 * rho**2))[:3000]
    light = (
        arc
        / (2 * np.pi)
        * (np.sinc((m - 1) * arc / 2 / np.pi) + np.sinc((m + 1) * arc / 2 / np.pi))
    )
    light[0] /= 2
    terms = radius * light * np.cos(m * angle) / (51.9 * ratio)
    if depth:
        low = m[:100]
        return np.sum(terms[:100] * ive(low, z * (1 - depth / radius)) / ive(low, z)) * np.exp(
            -z.real * depth / radius
        )
    return np.average(np.cumsum(terms)[count // 2 :], weights=np.hanning(count // 2) ** 2)


@pytest.mark.parametrize(
    ("radius", "f"), [(1e-4, 0.01), (1e-4, 1e5), (R, 3.0), (R, 1e5), (1.0, 0.01), (1.0, 300.0)]
)
@pytest.mark.parametrize(("arc", "angle"), [(np.pi, 0.0), (2.0, 0.6), (2.0, 0.995), (0.02, 0.0)])
def test_bare_rod_against_two_million_terms(radius, f, arc, angle):
    got = pf.Cylinder(radius, [], STEEL).periodic(f, pf.Beam(arc), angle)
    assert relative(got, summed_directly(radius, f, arc, angle)) < 1e-6


def test_on_the_edge_of_the_beam_and_in_its_shadow():
    rod, beam = pf.Cylinder(R, [], STEEL), pf.Beam(2.0)
    got = rod.periodic(1.0, beam, [1.0, 1.3, -np.pi])
    want = [summed_directly(R, 1.0, 2.0, angle) for angle in (1.0, 1.3, -np.pi)]
    assert abs(got - want).max() < 1e-6 * abs(rod.periodic(1.0, beam))
    assert (
        relative(
            pf.Cylinder(1.0, [], STEEL).periodic(1e5, beam, 1.0, normalise="flat"), np.cos(1) / 2
        )
        < 2e-5
    )


@pytest.mark.parametrize("depth", [0.3 * R, 0.9 * R, R])
def test_inside_the_core_and_on_the_axis(depth):
    want = summed_directly(R, 0.5, 2.0, 0.4, depth, count=4000)
    for elements in ([], [pf.Slab(0.3 * R, STEEL)], [pf.Slab(R, STEEL)]):
        got = pf.Cylinder(R, elements, STEEL).periodic(0.5, pf.Beam(2.0), 0.4, at=depth)
        assert relative(got, want) < 1e-6


@pytest.mark.parametrize("m", [0, 1, 7])
@pytest.mark.parametrize("core", [STEEL, pf.Convective(3e4)])
def test_two_layers_with_contact_and_losses_against_mpmath(m, core):
    def basis(material, r):
        z = r * mpmath.sqrt(2j * np.pi * 4 / material.diffusivity)
        return [
            [f(m, z) for f in (mpmath.besseli, mpmath.besselk)],
            [
                material.conductivity * z * mpmath.diff(lambda x, f=f: f(m, x), z)
                for f in (mpmath.besseli, mpmath.besselk)
            ],
        ]

    inner = R - 1e-3
    theta, phi = (row[0] for row in basis(STEEL, inner)) if core is STEEL else (1, 3e4 * inner)
    state = mpmath.matrix([theta + 2e-5 * phi / inner, phi])
    outer = mpmath.matrix(basis(COPPER, R)) * mpmath.lu_solve(basis(COPPER, inner), state)
    want = [
        complex(R * x / (outer[1] + 500 * R * outer[0])) * np.cos(m * 0.3)
        for x in (outer[0], theta)
    ]
    rod = pf.Cylinder(R, [pf.Slab(1e-3, COPPER), pf.Contact(2e-5)], core, h_front=500)
    assert (
        relative([rod.periodic(4, harmonic(m), 0.3, at=at) for at in ("front", "rear")], want)
        < 1e-6
    )


@pytest.mark.parametrize("m", [0, 12])
@pytest.mark.parametrize("around", [None, 20.0])
def test_graded_shell_against_integration(m, around):
    f = np.geomspace(0.01, 1e3, 6)
    matrices = oracles.integrated(
        lambda z: 1 / (CASE(z) * (R - z)),
        lambda z, p: p * 3.8e6 * (R - z) + (around or CASE(z)) * m * m / (R - z),
        1e-3,
        2j * np.pi * f,
    )
    shell = pf.Graded(1e-3, conductivity=CASE, heat_capacity=3.8e6, in_plane_conductivity=around)
    rod = pickle.loads(pickle.dumps(pf.Cylinder(R, [shell], pf.Convective(1e4))))
    want = R * oracles.faces(matrices, 1e4 * (R - 1e-3))[0]
    assert relative(rod.periodic(f, harmonic(m)), want) < 1e-6


def test_a_large_rod_is_flat():
    elements = [pf.Graded(1e-3, conductivity=CASE, heat_capacity=3.8e6), pf.Contact(1e-5)]
    elements.append(pf.Layer.from_depth("linear", 1e-4, conductivity=(5, 9), heat_capacity=2e6))
    f = np.geomspace(10, 1e5, 5)
    flat = pf.Stack(elements, pf.HalfSpace(STEEL)).periodic(f)
    assert (
        relative(pf.Cylinder(1e3, elements, STEEL).periodic(f, angle=0.5), flat * np.cos(0.5))
        < 2e-6
    )


def test_green_function_is_reciprocal_and_that_of_a_line_near_its_source():
    shells = [
        pf.Graded(1e-3, conductivity=CASE, heat_capacity=3.8e6),
        pf.Contact(1e-5),
        pf.Slab(1e-3, COPPER),
    ]
    rod = pf.Cylinder(R, shells, STEEL, h_front=100)
    for first, second in ((0.0, 4e-4), (4e-4, 3e-3), (1.5e-3, "rear")):
        there = rod.green([0.1, 2], [[0.0], [0.5]], at=first, source=second)
        assert relative(there, rod.green([0.1, 2], [[0.0], [-0.5]], at=second, source=first)) < 2e-6
    sigma, angle = np.sqrt(2j * np.pi * 1e4 / STEEL.diffusivity), np.array([1e-6, 1e-3, 1e-2])
    want = [
        complex(mpmath.besselk(0, sigma * R * np.sin(x / 2))) / (2 * np.pi * 51.9) for x in angle
    ]
    assert (
        relative(pf.Cylinder(R, [], STEEL).green(1e4, angle, at=R / 2, source=R / 2), want) < 1e-6
    )


def test_gaussian_beam_equals_its_profile_as_a_function_and_as_a_table():
    def flux(angle):
        return np.maximum(np.cos(angle), 0) * np.exp(-((R * np.sin(angle) / 2e-4) ** 2))

    rod, angles = pf.Cylinder(R, [pf.Slab(1e-4, COPPER)], STEEL), np.linspace(-0.3, 0.3, 2001)
    want = rod.periodic([1, 1e3], pf.Beam(width=2e-4), 0.02)
    assert relative(rod.periodic([1, 1e3], pf.Beam(profile=flux), 0.02), want) < 1e-6
    assert (
        relative(rod.periodic([1, 1e3], pf.Beam(profile=(angles, flux(angles))), 0.02), want) < 1e-5
    )
    bare = pf.Cylinder(R, [], STEEL).periodic([1, 1e3], pf.Beam(width=2e-4), 0.02)
    assert (
        relative(rod.periodic([1, 1e3], pf.Beam(width=2e-4), 0.02, normalise="rod"), want / bare)
        < 1e-12
    )


HOLLOW = pf.Cylinder(R, [pf.Slab(1e-3, STEEL)], pf.Adiabatic())


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        (lambda: pf.Cylinder(R, [pf.Slab(6e-3, STEEL)], STEEL), "too thick for radius"),
        (lambda: pf.Cylinder(R, [], STEEL).periodic(1, at=6e-3), "at = 0.006 lies outside the rod"),
        (lambda: HOLLOW.periodic(1, at=2e-3), "outside the rod"),
        (lambda: HOLLOW.periodic(1, normalise="rod"), "hollow"),
        (lambda: HOLLOW.periodic(0), "f must be positive"),
        (lambda: HOLLOW.green(1, 2 * np.pi), "infinite at its source"),
        (lambda: pf.Beam(arc=3.2), "at most π"),
        (lambda: pf.Cylinder(R, [], pf.HalfSpace(STEEL)), "core must be"),
        (lambda: pf.Cylinder(R, [pf.Layer("linear", b0=1, b1=2, xi=1)], STEEL), "ξ alone"),
    ],
)
def test_impossible_requests(request_, message):
    with pytest.raises((ValueError, TypeError), match=message):
        request_()


def test_the_shadow_is_read_alone_but_is_never_normalised_by_noise():
    rod = pf.Cylinder(R, [pf.Graded(1e-3, conductivity=CASE, heat_capacity=3.8e6)], STEEL)
    f = np.array([0.1, 1, 100])
    lit, shaded = rod.periodic(f, angle=[[0], [2.1]])
    assert (abs(rod.periodic(f, angle=2.1) - shaded) < 1e-6 * abs(lit)).all()
    assert abs(rod.periodic(1.0, angle=2.1, normalise="rod")) == pytest.approx(1, abs=0.5)
    with pytest.raises(ValueError, match=r"f = 800 Hz.*noise"):
        rod.periodic([1, 800], angle=2.1, normalise="rod")
    with pytest.raises(ValueError, match="too high"):
        rod.periodic(1e300)
