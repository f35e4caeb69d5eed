import math
import pickle

import numpy as np
import oracles
import pytest
from oracles import relative

import profidt as pf
from profidt._profiles import curve, heat_channels, resolved
from profidt._splines import matched

L = 1e-3
HARDENED = pf.Hardening(surface=36.05, core=51.9, decay=4000, thickness=L)


def barrier(z):
    return 10.5 + 9.5 * np.tanh((z - 5e-4) / 1.2e-4)


def constant(z):
    return 3e6 + 0 * z


# Conductivity, heat capacity, and the depths at which the reference integration must stop.
PROFILES = {
    "hardened": (HARDENED, constant, []),
    "barrier": (barrier, lambda z: 2.6e6 + 1.2e9 * z, []),
    "kink": (lambda z: 5 + 3e4 * abs(z - 3.1e-4), constant, [3.1e-4]),
    "jump": (lambda z: 2 + 1e4 * z if z < 6.2e-4 else 30.0, constant, [6.2e-4]),
    "skin": (lambda z: 20 - 18 * np.exp(-z / 1e-7), constant, [3e-6]),
    "buried": (
        lambda z: 20 - 19 * np.exp(-(((z - 1.37e-4) / 1e-7) ** 2)),
        constant,
        [1.36e-4, 1.37e-4, 1.38e-4],
    ),
    "box": (lambda z: np.where(abs(z - 7.1e-4) < 1e-7, 0.1, 9), constant, [7.099e-4, 7.101e-4]),
    "ripples": (lambda z: 10 + 3 * np.sin(z * 1.3e5), constant, []),
    "contrast": (lambda z: 0.1 * 1000 ** (z / L), lambda z: 4e6 - 3e9 * z, []),
    "even effusivity": (barrier, lambda z: 1e7 / barrier(z), []),
    "root": (lambda z: 5 + 200 * math.sqrt(z), constant, []),
}


def worst_error(graded, k, c, breaks=(), rtol=1e-12):
    """Of it and its layers, over both faces and three backs; at high f, over the front alone."""
    xi = sum(layer.xi for layer in graded.layers)
    f = np.geomspace(1e-3, 3e3, 20) / xi**2
    matrices, errors = oracles.along_z(k, c, L, 2j * np.pi * f, breaks=breaks, rtol=rtol), []
    half_space = pf.HalfSpace(effusivity=9e3), 9e3 * np.sqrt(2j * np.pi * f)
    for back, admittance in (half_space, (pf.Adiabatic(), 0), (pf.Convective(1e9), 1e9)):
        stacks = pf.Stack([graded], back), pf.Stack(graded.layers, back)
        for stack in stacks:
            got = [stack.periodic(f), stack.periodic(f, "rear")]
            errors.append(relative(got, oracles.faces(matrices, admittance)))
    for high in np.array([1e5, 1e7, 1e9]) / xi**2:
        reach, p = min(L, 40 * math.sqrt(1e-5 / high)), np.array([2j * np.pi * high])
        reach = min(reach, 25 * math.sqrt(float(k(reach) / c(reach)) / high))
        near = oracles.along_z(k, c, reach, p, breaks=[z for z in breaks if z < reach], rtol=rtol)
        errors += [relative(stack.periodic(high), oracles.faces(near, 0)[0]) for stack in stacks]
    return max(errors)


@pytest.mark.parametrize("rtol", [1e-2, 1e-5, 1e-9])
@pytest.mark.parametrize("name", PROFILES)
def test_the_tolerance_holds_and_the_estimate_is_honest(name, rtol):
    k, c, breaks = PROFILES[name]
    graded = pf.Graded(L, conductivity=k, heat_capacity=c, rtol=rtol)
    error = worst_error(graded, k, c, breaks, rtol=max(1e-4 * rtol, 1e-13))
    assert error <= rtol
    assert error <= 1.25 * graded.error + 0.05 * rtol


@pytest.mark.parametrize(
    ("name", "most"), [("hardened", 10), ("barrier", 24), ("even effusivity", 1)]
)
def test_few_layers(name, most):
    k, c, _ = PROFILES[name]
    assert len(pf.Graded(L, conductivity=k, heat_capacity=c).layers) <= most


@pytest.mark.parametrize("count", [1, 3, 10, 100])
def test_a_layers_stated_deviation_closely_bounds_that_of_the_familys_own_profile(count):
    curves = [curve("k", barrier, L), curve("c", 3e6, L)]
    profile, edges = resolved(L, curves, heat_channels, 1e-13), np.linspace(0, L, count + 1)
    fit = matched(profile, edges[:-1], edges[1:])
    for k, layer in enumerate(fit.layers()):
        z = np.linspace(edges[k], edges[k + 1], 200)
        xi = np.clip(profile.xi(z) - profile.xi(z[:1]), 0, layer.rear)
        true = abs(np.log(layer.sample(xi).effusivity / np.sqrt(3e6 * barrier(z)))).max()
        assert true - 1e-13 <= fit.deviations[k] <= 1.2 * true + 1e-13


def test_a_function_may_write_into_its_argument():
    def spoiling(z):
        z *= 1e3
        return 1 + z if z < 2 else 3.0

    graded = pf.Graded(L, conductivity=spoiling, heat_capacity=1e6)
    assert graded.properties(L / 2).conductivity == pytest.approx(1.5)


@pytest.mark.parametrize("wrong", [0.0, -1.0, np.nan, np.inf])
@pytest.mark.parametrize("step", [0, 8191, 8192, 20000, 32767])
def test_one_bad_sample_of_the_scan_is_refused(wrong, step):
    def k(z):
        return np.where(abs(z / L * 2**15 - step - 0.5) < 0.01, wrong, 5.0)

    with pytest.raises(ValueError, match="must be positive and finite"):
        pf.Graded(L, conductivity=k, heat_capacity=1e6)


@pytest.mark.parametrize("rtol", [1e-3, 1e-7])
def test_a_noisy_table_of_ten_thousand_rows(rtol):
    z = np.linspace(0, L, 10_000)
    k = barrier(z) * (1 + 0.02 * np.random.default_rng(0).standard_normal(len(z)))
    graded = pf.Graded(L, conductivity=(z, k), heat_capacity=3e6, rtol=rtol)
    # Classical Runge-Kutta on the impedance, with four steps a row.
    f = np.geomspace(1e-2, 1e7, 10)
    step, p = L / 9999 / 4, 2j * np.pi * f
    impedance = 1 / (9e3 * np.sqrt(p))
    resistivity = 1 / np.interp(np.linspace(L, 0, 9999 * 8 + 1), z, k)
    for rear, middle, front in zip(*(resistivity[n::2] for n in range(3)), strict=False):
        a = rear - 3e6 * p * impedance**2
        b = middle - 3e6 * p * (impedance + step / 2 * a) ** 2
        c = middle - 3e6 * p * (impedance + step / 2 * b) ** 2
        d = front - 3e6 * p * (impedance + step * c) ** 2
        impedance = impedance + step / 6 * (a + 2 * b + 2 * c + d)
    got = pf.Stack([graded], pf.HalfSpace(effusivity=9e3)).periodic(f)
    assert relative(got[:8], impedance[:8]) < rtol
    assert len(graded.layers) < 1.2 * len(z)


def test_tables_in_either_layout_and_order_with_a_jump():
    rows = [[0, 2.0], [4e-4, 2.0], [4e-4, 30.0], [L, 30.0]]
    slabs = [pf.Slab(d, conductivity=k, diffusivity=1e-6) for d, k in ((4e-4, 2), (6e-4, 30))]
    want = pf.Stack(slabs, pf.Adiabatic()).matrix(3j)
    for table in (rows, rows[::-1], tuple(np.transpose(rows))):
        graded = pf.Graded(L, conductivity=table, diffusivity=1e-6)
        assert len(graded.layers) == 2
        assert relative(graded.matrix(3j), want) < 1e-12
    for table in ([[0, L], [1, 5]], ((0, 1), (L, 5))):
        assert pf.Graded(L, conductivity=table, diffusivity=1e-6).properties(L / 2)[
            0
        ] == pytest.approx(3)


def test_fields_and_transients_inside_after_pickling():
    def stack(*spans):
        parts = [
            pf.Graded(b - a, conductivity=lambda z, a=a: barrier(z + a), heat_capacity=3e6)
            for a, b in spans
        ]
        return pickle.loads(pickle.dumps(pf.Stack(parts, pf.Adiabatic())))

    whole, split, z = stack((0, L)), stack((0, 4.4e-4), (4.4e-4, L)), [[1e-5], [4.4e-4], [9e-4]]
    f, t = np.geomspace(0.01, 1e3, 9), np.geomspace(1e-2, 10, 9)
    assert relative(whole.periodic(f, z), split.periodic(f, z)) < 2e-6
    assert whole.transient(t, at=z) == pytest.approx(split.transient(t, at=z), abs=1e-6 / 3e3)
    assert relative(whole.properties(z).conductivity, barrier(np.array(z))) < 1e-9


def test_hardening_is_eq_19():
    z, root = np.linspace(0, L, 5), math.sqrt(51.9 / 36.05)
    delta = (1 - root) / (root - math.exp(-4))
    assert (
        relative(HARDENED(z), 36.05 * ((1 + delta * np.exp(-4000 * z)) / (1 + delta)) ** 2) < 1e-14
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"conductivity": lambda z: 1 - 2e3 * z}, "conductivity must be positive.*at z = 0.0005"),
        ({"conductivity": lambda z: 1j + z}, "one real number"),
        ({"conductivity": ([0, 5e-4], [1, 2])}, "must cover the thickness"),
        ({"conductivity": [1, 2, 3]}, "a table for conductivity"),
        ({"conductivity": 1, "rtol": 1e-12}, "rtol must lie between"),
        ({"conductivity": lambda z: np.float32(1 + 1e3 * z), "rtol": 1e-9}, "rough"),
        ({"conductivity": lambda z: 1 + (L - z) ** 0.1, "rtol": 1e-8}, "cannot be met"),
        ({}, "exactly two"),
    ],
)
def test_what_cannot_be_done_is_said(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        pf.Graded(L, heat_capacity=1e6, **options)


def test_a_table_of_four_numbers_is_read_rightly_or_refused():
    def rear(table):
        return pf.Graded(1e-3, conductivity=table, heat_capacity=1e6).properties(1e-3).conductivity

    columns = ([0, 2e-3], [10, 20])
    for table in (columns, list(np.array(columns)), list(zip(*columns, strict=True))):
        assert rear(table) == pytest.approx(15)
    for table in (np.array(columns), list(columns), ((0, 10), (2e-3, 20))):
        with pytest.raises(ValueError, match="two rows or two columns"):
            rear(table)
