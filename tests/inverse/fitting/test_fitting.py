from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numpy as np
import oracles
import pytest
from scipy.special import ive

import profidt as pf
from profidt import inverse
from profidt.inverse import Free, Scan, Setup, Trace
from profidt.inverse._fitting.parameters import frees
from profidt.inverse._fitting.problem import Problem

F = np.geomspace(0.1, 1e4, 40)
P = 2j * np.pi * F


def coating(k, d, b=3000.0):
    return pf.Stack([pf.Slab(d, conductivity=k, heat_capacity=2e6)], pf.HalfSpace(effusivity=b))


def exact(k=0.5, d=1e-4, b=3000.0):
    own = np.sqrt(2e6 * k)
    echo = (own - b) / (own + b) * np.exp(-2 * d * np.sqrt(P * 2e6 / k))
    return (1 + echo) / (1 - echo) / (own * np.sqrt(P))


def scan(values, f=F, **errors):
    return Scan(f, abs(values), np.angle(values), **errors)


START, TRUTH = {"k": 0.8, "d": 1.5e-4, "b": 2000.0}, {"k": 0.5, "d": 1e-4, "b": 3000.0}


@pytest.mark.parametrize("errors", [{}, {"amplitude_error": 0.02, "phase_error": np.radians(0.3)}])
def test_intervals_cover_the_truth(errors):
    fits = [
        inverse.fit(coating, scan(oracles.noisy(exact(), 0.02, 0.3, n), **errors), START)
        for n in range(200)
    ]
    assert all(fit.converged for fit in fits)
    for name, true in TRUTH.items():
        assert (
            0.90
            <= np.mean([abs(x.values[name] - true) <= 1.96 * x.stderr[name] for x in fits])
            <= 0.99
        )
    scatter = np.corrcoef([[fit.values[name] for fit in fits] for name in TRUTH])
    assert fits[0].correlation == pytest.approx(scatter, abs=0.2)


def test_gain_and_a_phase_offset_across_the_wrap():
    def model(k, d):
        return Setup(coating(k, d), gain="free", phase_offset="free")

    values = 7e5 * exact() * np.exp(-2.4j)
    fit = inverse.fit(
        model, Scan(F, abs(values), np.angle(values) % (2 * np.pi)), {"k": 0.8, "d": 2e-4}
    )
    assert fit.values == pytest.approx({"k": 0.5, "d": 1e-4, "gain": 7e5, "phase_offset": -2.4})
    assert (fit.converged, fit.notes) == (True, ())


def test_shared_parameters_over_a_normalised_scan_and_a_trace():
    bare, instrument, t = coating(0.5, 1e-4, 1e3), 3 / (1 + 1j * F / 500), np.geomspace(1e-3, 1, 50)
    ratio = scan(exact() * instrument).normalised(scan(instrument / (1e3 * np.sqrt(P))))
    images = np.arange(1, 200)[:, None]
    echoes = 1 + 2 * ((-0.5) ** images * np.exp(-((images * 0.2) ** 2) / t)).sum(axis=0)
    trace = Trace(t, 20 + 900 * echoes / (1e3 * np.sqrt(np.pi * t)))

    def model(**values):
        return [
            Setup(coating(**values), reference=bare),
            Setup(coating(**values), gain="free", baseline="free"),
        ]

    fit = inverse.fit(model, [ratio, trace], START)
    assert fit.values == pytest.approx(TRUTH | {"gain_2": 900, "baseline_2": 20}, rel=1e-6)


def test_what_a_plane_scan_cannot_separate_is_named():
    def model(k, c, d, b, unused):
        return pf.Stack([pf.Slab(d, conductivity=k, heat_capacity=c)], pf.HalfSpace(effusivity=b))

    fit = inverse.fit(
        model, scan(oracles.noisy(exact(), 0.01, 0.2, 0)), {"c": 2e6, **START, "unused": 1}
    )
    assert fit.inseparable == (("c", "k", "d"), ("unused",))
    assert [name for name, error in fit.stderr.items() if np.isfinite(error)] == ["b"]
    assert "the data cannot separate c, k, d" in fit.notes[0]
    assert abs(fit.values["b"] - 3000) < 3 * fit.stderr["b"]


def test_a_bound_a_wall_and_a_misfit_are_said_plainly():
    data = scan(oracles.noisy(exact(), 0.01, 0.2, 0), amplitude_error=0.01, phase_error=0.0035)
    bounded = inverse.fit(coating, data, START | {"b": Free(2000, max=2500)})
    assert (bounded.at_bound, bounded.converged) == (("b",), True)
    for words in ("b sits on a bound", "times the stated errors", "are correlated"):
        assert words in " ".join(bounded.notes)
    walled = inverse.fit(lambda k, d, b: coating(k, d, b if b < 2100 else -1), data, START)
    assert not walled.converged
    assert "did not converge" in walled.notes[0]


@pytest.mark.parametrize("slope", [3.0, 2.0 + 1e-9])
def test_kernel_jacobian_equals_differences_even_in_the_linear_limit(slope):
    def model(b1, slope0, resistance):
        layer = pf.Layer.from_slopes("sech", b0=1, b1=b1, xi=1, slope0=slope0, slope1=4)
        return Setup(pf.Stack([layer, pf.Contact(resistance)], pf.Isothermal()), gain="free")

    problem = Problem(
        model, [scan(exact(), F / 1e3)], frees({"b1": 4, "slope0": slope, "resistance": 0.1})
    )
    x = problem.start
    want = [(problem.residuals(x + h) - problem.residuals(x - h)) / 2e-5 for h in 1e-5 * np.eye(4)]
    assert problem.jacobian(x) == pytest.approx(np.transpose(want), abs=1e-5)


def test_differences_hold_the_mesh_of_a_graded_layer_still():
    def model(decay, rtol=1e-3):
        case = pf.Hardening(surface=15, core=50, decay=decay, thickness=1e-3)
        graded = pf.Graded(1e-3, conductivity=case, heat_capacity=3.8e6, rtol=rtol)
        return pf.Stack([graded], pf.HalfSpace(effusivity=1.4e4))

    for decay in (3000.0, 7000.0):
        problem = Problem(model, [Scan(F, abs(exact()))], frees({"decay": decay}))
        above, below = (abs(model(decay * (1 + h), 1e-9).periodic(F)) for h in (1e-3, -1e-3))
        assert problem.jacobian(problem.start)[:, 0] == pytest.approx(
            np.log(above / below) / 2e-3, abs=3e-3
        )


def integrated_rod(radius, conductivity, depth, angle, f):
    """Mode by mode, on a core of Bessel functions."""
    m = np.append([0, 1], np.arange(2, 60, 2))
    p, orders = np.repeat(2j * np.pi * f, len(m)), np.tile(m, len(f))
    z = (radius - depth) * np.sqrt(p * 3.7e6 / 50.6)
    matrices = oracles.integrated(
        lambda x: 1 / (conductivity(x) * (radius - x)),
        lambda x, p: p * 3.7e6 * (radius - x) + conductivity(x) * orders**2 / (radius - x),
        depth,
        p,
        rtol=1e-7,
    )
    modes = oracles.faces(matrices, 50.6 * (orders + z * ive(orders + 1, z) / ive(orders, z)))[0]
    light = (np.sinc((m - 1) / 2) + np.sinc((m + 1) / 2)) * np.where(m, 1, 0.5) * np.cos(m * angle)
    return modes.reshape(len(f), -1) @ light


@pytest.mark.parametrize(
    ("diameter", "surface", "depth", "decay", "azimuth"),
    [
        (4e-3, 15.06, 1.05e-3, 3100, 80.7),
        (1e-2, 16.49, 1.15e-3, 3610, 82.6),
        (1.6e-2, 16.46, 1.07e-3, 3580, 85.0),
    ],
)
def test_the_rods_of_table_1_are_recovered(diameter, surface, depth, decay, azimuth):
    f, angle, core = (
        np.geomspace(0.5, 1e3, 40),
        np.radians(90 - azimuth),
        pf.Material(conductivity=50.6, heat_capacity=3.7e6),
    )
    truth = {"surface": surface, "depth": depth, "decay": decay}
    case = pf.Hardening(surface=surface, core=50.6, decay=decay, thickness=depth)
    hardened, bare = (
        integrated_rod(diameter / 2, k, depth, angle, f) for k in (case, lambda _: 50.6)
    )

    def model(surface, depth, decay):
        case = pf.Hardening(surface=surface, core=50.6, decay=decay, thickness=depth)
        shell = pf.Graded(depth, conductivity=case, heat_capacity=3.7e6, rtol=1e-5)
        return Setup(
            pf.Cylinder(diameter / 2, [shell], core, rtol=1e-5),
            gain="free",
            angle=angle,
            normalise="rod",
        )

    start = {"surface": Free(20, 1), "depth": Free(8e-4, 1e-4, 1.9e-3), "decay": Free(2500, 10)}
    fit = inverse.fit(
        model, scan(oracles.noisy(hardened / bare, 0.002, 0.05, int(azimuth)), f), start
    )
    assert fit.converged
    for name, true in truth.items():
        assert abs(fit.values[name] - true) < 2.6 * fit.stderr[name] < 0.5 * true


def executors(kind):
    if kind == "dask":
        distributed = pytest.importorskip("distributed")
        options = {
            "n_workers": 2,
            "threads_per_worker": 1,
            "dashboard_address": None,
            "host": "127.0.0.1",
        }
        with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
            yield client.get_executor()
    elif kind == "none":
        yield None
    else:
        with (
            ThreadPoolExecutor(2)
            if kind == "threads"
            else ProcessPoolExecutor(2, get_context("fork")) as pool
        ):
            yield pool


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("kind", ["none", "threads", "processes", "dask"])
def test_pixels_fit_on_any_executor_and_a_bad_one_is_marked(kind, capsys):
    thickness = np.linspace(6e-5, 2e-4, 6).reshape(2, 3)
    images = np.moveaxis(exact(d=thickness[..., None]), -1, 0)
    images[5, 1, 2] = np.nan
    # Dask sends a lambda by value; this test module could not be imported on a worker.
    model = (
        coating
        if kind != "dask"
        else (
            lambda k, d: pf.Stack(
                [pf.Slab(d, conductivity=k, heat_capacity=2e6)], pf.HalfSpace(effusivity=3e3)
            )
        )
    )
    for executor in executors(kind):
        maps = inverse.fit_pixels(model, images, {"k": 0.8, "d": 1e-4}, f=F, executor=executor)
    assert maps.failed.tolist() == [[False] * 3, [False, False, True]]
    assert "must be finite" in maps.notes[1, 2]
    assert maps.values["d"][~maps.failed] == pytest.approx(thickness[~maps.failed])
    assert np.isnan(maps.stderr["k"][1, 2])
    assert "6/6" in capsys.readouterr().err


def test_errors_do_not_depend_on_the_start_of_a_product():
    def model(a, c):
        return pf.Stack(
            [pf.Slab(1e-4, conductivity=a * c, heat_capacity=2e6)],
            pf.HalfSpace(effusivity=3e-3 * c),
        )

    data = scan(oracles.noisy(exact(), 0.01, 0.2, 0))
    problem = Problem(model, [data], frees({"a": 5e-7, "c": 4e6}))
    problem.jacobian(problem.start)
    moved = problem.jacobian(np.array([1 + 1e-12, 0.25])) * [1, 0.25]
    fresh = Problem(model, [data], frees({"a": 5e-7, "c": 1e6}))
    assert moved == pytest.approx(fresh.jacobian(fresh.start), abs=1e-7)


@pytest.mark.parametrize("free", [Free(0.1, min=0.1), Free(2, min=0.1, max=2)])
def test_a_start_on_a_bound(free):
    fit = inverse.fit(lambda k: coating(k, 1e-4), scan(exact()), {"k": free})
    assert (fit.converged, fit.values["k"]) == (True, pytest.approx(0.5))


def test_a_start_of_zero_has_no_scale():
    def model(R):
        return pf.Stack([pf.Contact(R)], pf.HalfSpace(effusivity=3e3))

    f = np.geomspace(1e5, 1e8, 20)
    values = oracles.noisy(2e-8 + 1 / (3e3 * np.sqrt(2j * np.pi * f)), 0.01, 0.2, 0)
    fit = inverse.fit(model, scan(values, f), {"R": Free(0, min=0)})
    assert (fit.converged, fit.notes) == (True, ())
    assert fit.values["R"] == pytest.approx(2e-8, rel=0.01)


def test_a_lone_parameter_that_is_unseen_is_named():
    data = scan(oracles.noisy(exact(d=1.0), 0.01, 0.2, 0))
    fit = inverse.fit(lambda b: coating(0.5, 0.03, b), data, {"b": 2000.0})
    assert (fit.inseparable, fit.stderr) == ((("b",),), {"b": np.inf})
