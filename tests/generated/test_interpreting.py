"""NUMBA_DISABLE_JIT=1 gives the numbers of compiled code. As a program, this file computes them."""

import os
import pickle
import subprocess
import sys

import numpy as np
import pytest

import profidt as pf
from profidt.generated import sech

F = np.array([1e-3, 3.0, 1e6])
SLAB = pf.Slab(1e-4, conductivity=1.0, heat_capacity=2e6)
BACK = pf.HalfSpace(conductivity=40.0, heat_capacity=3e6)
LAYER = (900.0, 1500.0, 0.3, 0.1, -1.0, False)


def layer(**changes):
    return pf.Layer("sech", **{"b0": 900, "b1": 1500, "xi": 0.3, "xi_c": 0.1, "tau": -1} | changes)


def graded():
    element = pf.Graded(1e-4, conductivity=lambda z: 1 + 2e4 * z, heat_capacity=2e6)
    return pf.Stack([element], BACK).periodic(F[:2])


def refusal(*arguments):
    with pytest.raises((ValueError, OverflowError)) as caught:
        sech.matrix(*arguments)
    return list(repr(caught.value).encode())


CASES = {
    "slabs": lambda: pf.Stack([SLAB, pf.Contact(1e-6), SLAB], BACK).periodic(F),
    "layers": lambda: pf.Stack([layer(), layer(form="flux")], BACK).periodic(F),
    "a layer whose cosh overflows": lambda: layer(tau=800).matrix(np.array([0, 5j])),
    "graded": graded,
    "derivatives": lambda: list(pf.Stack([layer(), SLAB], BACK).sensitivity(f=3.0).values()),
    "rod": lambda: pf.Cylinder(1e-3, [SLAB], core=pf.Adiabatic()).periodic(F[:2]),
    "matrix": lambda: sech.matrix(np.array([0, 3j, 3e4j]), *LAYER),
    "matrix's derivatives": lambda: sech.derivatives(np.array([3j, 3e4j]), *LAYER),
    "effusivity": lambda: sech.effusivity(0.1, *LAYER),
    "bad p": lambda: refusal(complex("nan"), *LAYER),
    "overflow": lambda: refusal(1e9 + 0j, *LAYER),
}


@pytest.fixture(scope="module")
def interpreted():
    command = [sys.executable, "-W", "error::RuntimeWarning", __file__]
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    done = subprocess.run(command, env=environment, capture_output=True, check=False)
    assert done.returncode == 0, done.stderr.decode()
    return pickle.loads(done.stdout)


@pytest.mark.parametrize("case", CASES)
def test_plain_python_gives_the_same_numbers(interpreted, case):
    np.testing.assert_allclose(interpreted[case], CASES[case](), rtol=1e-10, equal_nan=False)


if __name__ == "__main__":
    sys.stdout.buffer.write(pickle.dumps({name: case() for name, case in CASES.items()}))
