"""A new element, lateral shape and measurement, defined here alone, and fitted together."""

from dataclasses import dataclass

import numpy as np
import pytest

import profidt as pf
from profidt import inverse
from profidt._geometry import Lateral, Rule
from profidt._model import Element
from profidt._samples import periodic_response
from profidt._transfer import Step
from profidt.inverse._measurements import Axis, Measurement, Phase


class Delayed(Step):
    """Takes up the heat C p θ/(1 + pτ). It has no derivative of its own, so it is differenced."""

    def __init__(self, capacity, lag):
        self.capacity, self.lag = capacity, lag

    def carry(self, points, state):
        state.phi[:] += self.capacity * points.p / (1 + points.p * self.lag) * state.theta

    @property
    def numbers(self):
        return self.capacity, self.lag

    def with_numbers(self, numbers):
        return Delayed(*numbers)


@dataclass(frozen=True)
class Particles(Element):
    """A sheet of particles that follow the temperature with a lag."""

    capacity: float
    lag: float
    thickness = 0.0

    def _steps_(self, frame):
        return (Delayed(self.capacity * frame.face, self.lag),)

    def _parameters_(self):
        return {"capacity": self.capacity, "lag": self.lag}


@dataclass(frozen=True)
class Fringes(Lateral):
    """Heating by 1 + cos(kx), read on a crest."""

    wavenumber: float

    def _rule_(self, choice):
        return Rule(squares=np.array([0.0, self.wavenumber**2]), weights=np.ones((2, 1)))


class PhaseAgainstPeriod(Measurement):
    def __init__(self, periods, phases):
        self.periods, self.phases = periods, phases

    def _axis_(self):
        return Axis("period (s)", self.periods, logarithmic=True)

    def _channels_(self):
        return [Phase("phase", self.phases, error=1e-3)]

    def _predict_(self, setup):
        return periodic_response(setup.sample, 1 / self.periods, **setup.options)


PERIODS = np.geomspace(1e-4, 1, 30)
P = 2j * np.pi / PERIODS
TRUTH = {"capacity": 40.0, "lag": 3e-4, "wavenumber": 9e3}


def closed_form(capacity, lag, wavenumber):
    sheet = capacity * P / (1 + P * lag)
    return sum(1 / (sheet + np.sqrt(1.5 * (2e6 * P + 1.5 * k * k))) for k in (0, wavenumber))


def model(capacity, lag, wavenumber):
    glass = pf.HalfSpace(conductivity=1.5, heat_capacity=2e6)
    return inverse.Setup(pf.Stack([Particles(capacity, lag)], glass), spot=Fringes(wavenumber))


def test_all_three_are_fitted_together():
    data = PhaseAgainstPeriod(PERIODS, np.angle(closed_form(**TRUTH)))
    fit = inverse.fit(model, data, {"capacity": 25.0, "lag": 5e-4, "wavenumber": 6e3})
    assert (fit.converged, fit.values) == (True, pytest.approx(TRUTH, rel=1e-6))


def test_the_element_has_a_jacobian_and_stands_in_a_rod():
    stack = pf.Stack([Particles(40.0, 3e-4)], pf.HalfSpace(effusivity=1e3))
    temperature = 1 / (40 * P / (1 + 3e-4 * P) + 1e3 * np.sqrt(P))
    want = temperature**2 * 40 * (P / (1 + 3e-4 * P)) ** 2
    assert stack.jacobian(f=1 / PERIODS)["elements[0].lag"] == pytest.approx(want, rel=1e-6)
    rod = pf.Cylinder(1e4, stack.elements, pf.Material(effusivity=1e3, heat_capacity=2e6))
    assert rod.periodic(1 / PERIODS[-9:]) == pytest.approx(temperature[-9:], rel=1e-5)
