import numpy as np
import oracles
import pytest
from oracles import PLATES

import profidt as pf
from profidt import inverse

F = np.geomspace(1, 1e4, 60)
AIR = pf.HalfSpace(conductivity=0.026, diffusivity=22e-6)
PLATE = {"heat_capacity": 3.6e6, "thickness": 5e-4, "back_effusivity": AIR.effusivity}


def scan(values, f=F):
    return inverse.Scan(f, abs(values), np.angle(values))


@pytest.mark.parametrize(
    ("name", "limit"), [("paper", 0.05), ("rising", 0.05), ("falling", 0.12), ("buried", 0.1)]
)
def test_profiles_are_recovered_inside_their_band(name, limit):
    clean, errors, inside = oracles.plate_scan(PLATES[name], F), [], []
    for seed in range(15):
        found = inverse.reconstruct(
            scan(oracles.noisy(clean, 0.02, 0.3, seed)), 5e-4, back=AIR, heat_capacity=3.6e6
        )
        true = PLATES[name](found.depth)
        assert found.converged
        # Almost no heat crosses the rear face, so the conductivity there is barely seen.
        assert 4.5e-4 < found.reach < 4.6e-4 or found.reach == 5e-4
        errors.append(np.sqrt(np.mean((found.properties.diffusivity / true - 1) ** 2)))
        inside.append((found.low.diffusivity < true) & (true < found.high.diffusivity))
    assert np.median(errors) < limit
    assert np.mean(inside) > 0.85


def test_fast_modulation_says_nothing_of_the_depths():
    f = np.geomspace(1e3, 1e5, 40)
    data = scan(oracles.noisy(oracles.plate_scan(PLATES["paper"], f), 0.01, 0.2, 0), f)
    found = inverse.reconstruct(data, 5e-4, heat_capacity=3.6e6)
    assert 1 < found.reach / np.sqrt(7e-6 / (np.pi * 1e3)) < 4
    assert found.assumption == "the heat capacity is 3.6e+06 at every depth"


def test_a_trace_under_another_assumption():
    t = np.geomspace(1e-4, 1, 80)
    rise = (1 + np.random.default_rng(0).normal(0, 0.005, 80)) / (2e3 * np.sqrt(np.pi * t))
    found = inverse.reconstruct(
        inverse.Trace(t, rise, 0.005 * rise), 1e-3, conductivity=2.0, nodes=12
    )
    assert found.properties.heat_capacity == pytest.approx(2e6, rel=0.03)


def test_the_1996_field_is_off_by_the_known_amount():
    f = np.geomspace(0.1, 1e4, 200)
    ratio = inverse.approximate_field(f, surface=7e-6, deep=5e-6, decay=3000, **PLATE)
    ratio /= oracles.plate_scan(PLATES["paper"], f)
    assert 0.08 < abs(abs(ratio) - 1).max() < 0.1
    assert 2.6 < abs(np.angle(ratio, deg=True)).max() < 3.2


@pytest.mark.parametrize("deep", [5e-6, 7e-6, 9e-6])
def test_the_1996_fields_have_their_limits(deep):
    given = {"surface": 7e-6, "deep": deep, "decay": 3000, "heat_capacity": 3.6e6}
    f = np.array([1e-12, 1e12])
    apparent = 1 / (inverse.approximate_field(f, **given) * np.sqrt(2j * np.pi * f))
    assert apparent == pytest.approx(3.6e6 * np.sqrt([deep, 7e-6]), rel=1e-5)
    thick = inverse.approximate_field([30.0, 1e3], **given, thickness=1.0)
    assert thick == pytest.approx(inverse.approximate_field([30.0, 1e3], **given), rel=1e-9)


def test_the_1996_inversion_returns_the_profile_behind_its_own_field():
    own = inverse.approximate_field(F, surface=7e-6, deep=5e-6, decay=3000, **PLATE)
    depth, diffusivity = inverse.approximate_profile(scan(own), surface=7e-6, **PLATE)
    assert depth[-1] > 4.5e-4
    assert diffusivity == pytest.approx(PLATES["paper"](depth), rel=0.02)


def test_data_that_no_profile_explains_are_noted():
    flipped = scan(oracles.plate_scan(PLATES["paper"], F).conj())
    found = inverse.reconstruct(flipped, 5e-4, back=AIR, heat_capacity=3.6e6, nodes=8)
    assert "the model misses something" in " ".join(found.notes)
    with pytest.raises(ValueError, match="at least 5 points"):
        inverse.reconstruct(flipped.between(1, 1.1), 5e-4, heat_capacity=3.6e6)
