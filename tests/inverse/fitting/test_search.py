"""The search and its statistics, against SciPy's; and what a small fit may cost."""

import subprocess
import sys

import numpy as np
import pytest
from scipy.optimize import least_squares
from scipy.stats import chi2

import profidt as pf
from profidt import inverse
from profidt.inverse import Free
from profidt.inverse._fitting import Problem
from profidt.inverse._fitting.noise import excess_scatter

F = np.geomspace(0.1, 1e4, 30)


def coating(k, d, b):
    return pf.Stack([pf.Slab(d, conductivity=k, heat_capacity=2e6)], pf.HalfSpace(effusivity=b))


def noisy_scan(rng):
    values = coating(0.5, 1e-4, 3e3).periodic(F) * np.exp(rng.normal(0, 0.01, (30, 2)) @ [1, 1j])
    return inverse.Scan(F, abs(values), np.angle(values), 0.01, 0.01)


@pytest.mark.parametrize("seed", range(12))
def test_the_minimum_within_any_box_is_scipys(seed):
    rng = np.random.default_rng(seed)
    data, truth = noisy_scan(rng), np.array([0.5, 1e-4, 3e3])
    low = rng.uniform(0.4, 1.2, 3)
    high = low + rng.uniform(0.1, 1, 3)
    start = rng.uniform(low, high)

    def misfit(u):
        ratio = coating(*u * truth).periodic(F) / (data.amplitude * np.exp(1j * data.phase))
        return np.log(ratio).view(float) / 0.01

    want = least_squares(misfit, start, bounds=(low, high), ftol=1e-13, xtol=1e-13, gtol=1e-13)
    boxes = zip("kdb", start * truth, low * truth, high * truth, strict=True)
    fit = inverse.fit(coating, data, {name: Free(*box) for name, *box in boxes})
    assert fit.converged
    assert list(fit.values.values()) == pytest.approx(want.x * truth, rel=1e-3)
    assert fit.at_bound == tuple(np.array(list("kdb"))[want.active_mask != 0])


@pytest.mark.parametrize("freedom", [1, 2, 7, 60, 5001])
def test_a_misfit_begins_at_one_chance_in_a_thousand(freedom):
    critical = chi2.isf(1e-3, freedom)
    below, above = (np.sqrt([critical * factor]) for factor in (1 - 1e-6, 1 + 1e-6))
    assert excess_scatter(below, freedom) == 1
    assert excess_scatter(above, freedom) == pytest.approx(np.sqrt(critical / freedom))


@pytest.mark.parametrize(
    ("law", "builds"),
    [(lambda u: u, 1), (lambda u: u**-3, 1), (lambda u: 1 + u, 3), (lambda u: u**0.51, 3)],
)
def test_directions_are_carried_only_under_a_law_that_holds(law, builds):
    calls = []

    def model(u, d):
        calls.append(u)
        return coating(law(u), d, 3e3)

    data = [noisy_scan(np.random.default_rng(0))]
    problem = Problem(model, data, {"u": Free(0.8, 0.1), "d": Free(2e-4, 1e-6)})
    problem.jacobian(problem.start)
    calls.clear()
    moved = problem.jacobian(np.log([1.5, 0.5]))
    assert len(calls) == builds
    fresh = Problem(model, data, {"u": Free(1.2, 0.1), "d": Free(1e-4, 1e-6)})
    assert moved == pytest.approx(fresh.jacobian(fresh.start), abs=1e-5)


def test_a_fit_loads_none_of_scipys_solvers():
    program = """
import sys, numpy as np, profidt as pf
from profidt import inverse
model = lambda b: pf.Stack([], pf.HalfSpace(effusivity=b))
inverse.fit(model, inverse.Scan([1, 4, 9], [3e-4, 2e-4, 2e-4], amplitude_error=0.01), {"b": 900})
assert not {"scipy.optimize", "scipy.special"} & sys.modules.keys()
"""
    subprocess.run([sys.executable, "-c", program], check=True)
