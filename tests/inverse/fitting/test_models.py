"""A fit takes any model: however it builds its sample, and whatever its measurement predicts."""

import pickle
from functools import lru_cache

import numpy as np
import pytest

import profidt as pf
from profidt import inverse
from profidt.inverse import Free, Scan, Setup, Trace
from profidt.inverse._fitting import Problem
from profidt.inverse._measurements import Axis, Measurement, Signal

F = np.geomspace(0.1, 1e4, 30)
T = np.geomspace(1e-3, 1, 30)


def scan(values):
    return Scan(F, abs(values), np.angle(values))


def coating(k=0.5, b=3000.0, R=1e-4, kinds=(pf.Stack, pf.Slab, pf.Contact, pf.HalfSpace)):
    stack, slab, contact, half_space = kinds
    layers = [slab(1e-4, conductivity=k, heat_capacity=2e6), contact(R)]
    return stack(layers, half_space(effusivity=b))


def test_subclasses_of_elements_backs_and_stacks_are_fitted():
    kinds = [type("Own", (k,), {}) for k in (pf.Stack, pf.Slab, pf.Contact, pf.HalfSpace)]
    start = {"k": 0.7, "b": 1000.0, "R": 2e-4}
    fit = inverse.fit(lambda **x: coating(**x, kinds=kinds), scan(coating().periodic(F)), start)
    assert fit.converged
    assert fit.values == pytest.approx({"k": 0.5, "b": 3000, "R": 1e-4})


def test_a_model_that_caches_its_graded_layers_has_the_right_jacobian():
    @lru_cache
    def case(decay, rtol):
        profile = pf.Hardening(surface=15, core=50, decay=decay, thickness=5e-4)
        return pf.Graded(5e-4, conductivity=profile, heat_capacity=3.8e6, rtol=rtol)

    def model(outer, inner, b, rtol=1e-4):
        return pf.Stack([case(outer, rtol), case(inner, rtol)], pf.HalfSpace(effusivity=b))

    start = {"outer": 9000.0, "inner": 2000.0, "b": 1.4e4}
    problem = Problem(model, [Scan(F, np.ones(len(F)))], {n: Free(x) for n, x in start.items()})
    for column, (name, value) in zip(problem.jacobian(problem.start).T, start.items(), strict=True):
        above, below = (
            abs(model(**start | {name: value * (1 + h)}, rtol=1e-9).periodic(F))
            for h in (1e-3, -1e-3)
        )
        want = np.log(above / below) / 2e-3
        assert column == pytest.approx(want, abs=0.01 * abs(want).max())


def test_the_jacobian_covers_settings_a_reference_a_spot_and_several_data_sets():
    def model(k, radius, gain):
        sample = pf.Stack(
            [pf.Slab(1e-4, conductivity=k, heat_capacity=2e6)],
            pf.HalfSpace(conductivity=5, heat_capacity=2e6),
        )
        return [
            Setup(sample, spot=pf.Spot(radius, 1e-4), gain=gain, phase_offset="free"),
            Setup(sample, reference=coating(2 * k), gain="free"),
            Setup(sample, at=5e-5, gain="free", baseline="free"),
        ]

    values = coating().periodic(F)
    data = [scan(values), scan(values / values[0]), Trace(T, 1e3 * coating().transient(T))]
    problem = Problem(model, data, {"k": Free(0.7, 0.1), "radius": Free(2e-4), "gain": Free(3)})
    x = problem.start
    steps = 1e-4 * np.eye(len(x))
    want = [(problem.residuals(x + h) - problem.residuals(x - h)) / 2e-4 for h in steps]
    assert problem.jacobian(x) == pytest.approx(np.transpose(want), rel=1e-4, abs=1e-4)


class InPhase(Measurement):
    """Its prediction is a plain array, so it has no derivatives of its own."""

    def __init__(self, values):
        self.values = values

    def _axis_(self):
        return Axis("frequency (Hz)", F)

    def _channels_(self):
        return [Signal("in phase", self.values)]

    def _predict_(self, setup):
        return setup.sample.periodic(F).real


def test_a_plain_array_as_a_prediction_is_fitted_by_differences():
    data = InPhase(40 * coating().periodic(F).real)
    fit = inverse.fit(lambda k: Setup(coating(k), gain="free"), data, {"k": 0.8})
    assert fit.values == pytest.approx({"k": 0.5, "gain": 40})
    assert list(fit.residuals[0]) == ["in phase"]


def test_data_setups_and_results_pickle():
    def copied(value):
        return pickle.loads(pickle.dumps(value))

    data = copied(scan(coating().periodic(F)))
    assert not data.f.flags.writeable
    assert copied(Trace([2, 1], [4, 3], 0.1)).between(2).signal.tolist() == [4]
    assert copied(Free(1, min=0.1)) == Free(1, min=0.1)
    setup = copied(Setup(coating(), gain="free", reference=coating(b=10.0), at="rear"))
    assert (setup.instrument["gain"], setup.options) == ("free", {"at": "rear"})
    assert (setup.sample, setup.reference) == (coating(), coating(b=10.0))
    fit = inverse.fit(coating, data, {"k": 0.8})
    assert copied(fit).values == fit.values == pytest.approx({"k": 0.5})
