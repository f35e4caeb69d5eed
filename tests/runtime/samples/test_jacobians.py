import numpy as np
import pytest

import profidt as pf

VALUES = {
    "elements[0].b0": 1.0,
    "elements[0].b1": 3.0,
    "elements[0].xi": 0.8,
    "elements[0].xi_c": 0.1,
    "elements[0].tau": -1.0,
    "elements[1].resistance": 0.2,
    "elements[3].thickness": 0.5,
    "elements[3].conductivity": 2.0,
    "elements[3].heat_capacity": 1.5,
    "back": 2.0,
    "h_front": 0.7,
}
GRADED = pf.Graded(0.3, conductivity=([0, 0.3], [1, 2]), heat_capacity=1.0)
BACKS = {"back.h": pf.Convective, "back.effusivity": lambda b: pf.HalfSpace(effusivity=b)}


def stack(back, name="", factor=1.0):
    b0, b1, xi, xi_c, tau, resistance, d, k, c, rear, h = (
        value * (factor if (name.startswith("back") and key == "back") or key == name else 1)
        for key, value in VALUES.items()
    )
    layer = pf.Layer("sech", b0=b0, b1=b1, xi=xi, xi_c=xi_c, tau=tau, form="flux")
    slab = pf.Slab(d, conductivity=k, heat_capacity=c)
    return pf.Stack([layer, pf.Contact(resistance), GRADED, slab], BACKS[back](rear), h)


def stencil(response):
    return sum(w * response(1 + k * 1e-3) for k, w in ((-2, 1), (-1, -8), (1, 8), (2, -1))) / 12e-3


@pytest.mark.parametrize("back", BACKS)
@pytest.mark.parametrize("at", ["front", "rear"])
def test_sensitivities_equal_differences(at, back):
    f, t, pulse = np.geomspace(1e-3, 30, 7), np.geomspace(0.05, 20, 7), pf.Pulse(0.1)
    periodic = stack(back).sensitivity(f=f, at=at)
    transient = stack(back).sensitivity(t=t, heating=pulse, at=at)
    names = [back if name == "back" else name for name in VALUES]
    of_graded = [f"elements[2].{name}" for name in ("thickness", "conductivity", "heat_capacity")]
    assert list(periodic) == [*names[:6], *of_graded, *names[6:]]
    for name in names:
        want = stencil(
            lambda x, name=name: np.log(
                stack(back, name, x).periodic(f, at) / stack(back).periodic(f, at)
            )
        )
        assert periodic[name] == pytest.approx(want, abs=1e-8)
        want = stencil(lambda x, name=name: stack(back, name, x).transient(t, pulse, at))
        assert transient[name] == pytest.approx(want, abs=1e-8)


def test_only_the_surface_counts_at_very_high_frequency():
    found = stack("back.h").sensitivity(f=1e12)
    assert found.pop("elements[0].b0") == pytest.approx(-1, abs=1e-5)
    assert max(map(abs, found.values())) < 1e-5
