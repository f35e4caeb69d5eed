"""The single compiled call for a chain of slabs gives what the steps give one by one."""

import numpy as np
import pytest

from profidt._transfer import (
    Grounded,
    Loss,
    Network,
    Points,
    State,
    Substrate,
    Uniform,
    changes_of,
    slopes,
)

ENDS = {
    "insulated": [],
    "grounded": [Grounded()],
    "losing": [Loss(300.0)],
    "substrate": [Substrate(5e3, 2e-6)],
}
P = np.concatenate([2j * np.pi * np.geomspace(1e-3, 1e9, 141), [-3 + 40j, 7.0]])
SQUARES, WEIGHTS = np.array([0.0, 1e6, 1e11]), np.array([[0.2], [1.0], [3.0]])


@pytest.mark.parametrize("end", ENDS)
@pytest.mark.parametrize("thinning", [1.0, 1e-5])
def test_values_and_slopes(end, thinning):
    random = np.random.default_rng(1)
    table = thinning * 10 ** random.uniform([-6, 0, -6], [-3, 3, -3], (7, 3))
    table[2, 1:] = 0
    steps = [Loss(20.0), Uniform(table[:3]), Uniform(table[3:]), *ENDS[end]]
    network = Network([(), steps], source=0, flux=False)
    points = Points(np.repeat(P, 3), np.tile(SQUARES, len(P)))

    def summed(values):
        return values.reshape(-1, len(P), 3) @ WEIGHTS[:, 0]

    found, stands = network.slabs.impedance(P, SQUARES, WEIGHTS, None, 0.0)
    assert stands
    np.testing.assert_allclose(found, summed(network.fields(points))[0], 1e-13)
    directions = np.eye(sum(len(step.numbers) for step in steps))
    expected = summed(slopes(network, [0], changes_of(steps, directions), len(directions), points))
    # Either way, a sensitivity is rounded as the phase of its slab is, which here reaches 1e4.
    sizes = np.concatenate([step.numbers for step in steps])[:, None] / abs(found)
    found = network.slabs.slopes(P, SQUARES, WEIGHTS, directions)
    np.testing.assert_allclose(found * sizes, expected * sizes, 1e-10, 1e-11)


def test_a_rule_in_doubt_does_not_stand():
    slabs = Network([(), [Loss(0.0), Substrate(5e3, 2e-6)]], source=0, flux=False).slabs
    assert slabs.impedance(P, SQUARES, WEIGHTS, 0.99 * WEIGHTS, 0.0)[1]
    assert not slabs.impedance(P, SQUARES, WEIGHTS, 1.01 * WEIGHTS, 0.0)[1]


@pytest.mark.parametrize("z", [0.999, -0.999, 0.999j, 0.7 - 0.7j, 1.001, 1e-9j])
def test_thin_slabs_reach_rounding(z):
    state = Uniform.one(1.0, 1.0).applied(Points(np.array([z], complex)), State.insulated(1))
    root = np.sqrt(complex(z))
    found = np.exp(state.scale) * [state.theta[0], state.phi[0]]
    np.testing.assert_allclose(found, [np.cosh(root), root * np.sinh(root)], 2e-15)
