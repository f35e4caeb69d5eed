"""A new kind of measurement needs only its axis, its channels and its prediction."""

import numpy as np
import pytest

import profidt as pf
from profidt import inverse
from profidt._samples import periodic_response
from profidt.inverse._measurements import Axis, Measurement, Phase


class BuriedSensors(Measurement):
    """The phase of the daily wave at several depths."""

    def __init__(self, depths, phases):
        self.depths, self.phases = depths, phases

    def _axis_(self):
        return Axis("depth (m)", self.depths)

    def _channels_(self):
        return [Phase("phase", self.phases, error=0.01)]

    def _predict_(self, setup):
        return periodic_response(setup.sample, 1 / 86400, at=self.depths)


def soil(diffusivity):
    material = {"diffusivity": diffusivity, "heat_capacity": 2e6}
    ground = pf.Stack([pf.Slab(1.0, **material)], pf.HalfSpace(**material))
    return inverse.Setup(ground, phase_offset="free")


def test_a_measurement_of_ones_own_is_fitted():
    depths = np.linspace(0.05, 0.4, 8)
    phases = 0.3 - np.pi / 4 - depths * np.sqrt(np.pi / 86400 / 5e-7)
    fit = inverse.fit(soil, BuriedSensors(depths, phases), {"diffusivity": 7e-7})
    assert fit.values == pytest.approx({"diffusivity": 5e-7, "phase_offset": 0.3})
