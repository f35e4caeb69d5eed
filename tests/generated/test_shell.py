import mpmath
import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import relative
from strategies import decades

from profidt.generated import shell


def fields(nu, z):
    return mpmath.matrix(
        [
            [mpmath.besseli(nu, z), mpmath.besselk(nu, z)],
            [
                nu * mpmath.besseli(nu, z) + z * mpmath.besseli(nu + 1, z),
                nu * mpmath.besselk(nu, z) - z * mpmath.besselk(nu + 1, z),
            ],
        ]
    )


@settings(max_examples=40)
@given(st.integers(0, 90) | st.floats(0, 90), decades(-5, 2.3), st.floats(0.05, 0.99))
def test_shell_and_core_against_mpmath(nu, size, inner):
    z = size * np.exp(0.25j * np.pi)
    theta, phi, scale = np.array([1, 0j]), np.array([0, 1 + 0j]), np.zeros(2)
    shell.advance(np.full(2, float(nu)), np.full(2, z), inner, 1.0, theta, phi, scale)
    with mpmath.workdps(40):
        outer, (a, b, c, d) = (
            fields(mpmath.mpf(nu), mpmath.mpc(z)),
            fields(mpmath.mpf(nu), mpmath.mpc(z) * inner),
        )
        want = outer * mpmath.matrix([[d, -b], [-c, a]]) / (a * d - b * c)
        want = [[complex(want[i, j] / mpmath.exp(scale[j])) for j in range(2)] for i in range(2)]
        core = complex(outer[1, 0] / outer[0, 0])
    assert relative([theta, phi], want) < 1e-10
    assert relative(shell.core(np.full(1, float(nu)), np.full(1, z)), core) < 1e-12
