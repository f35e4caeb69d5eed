"""The uniform slab, against mpmath's exponential of the heat equation's system."""

import mpmath
import numba
import pytest

from profidt.generated import uniform

REAR = (0.7 - 0.2j, -1.3 + 0.4j)


@numba.njit
def kernels(R, Y, cosh, sinhc, rest):
    return (
        *uniform.carried(R, Y, cosh, sinhc, *REAR),
        *uniform.varied(R, Y, cosh, sinhc, rest, *REAR),
    )


def front(R, Y):
    return mpmath.expm(mpmath.matrix([[0, R], [Y, 0]])) * mpmath.matrix(REAR)


@pytest.mark.parametrize(("R", "Y"), [(0.8, 3j), (2.0, 5 + 40j), (0.0, 2j), (0.3, 0j), (0.0, 0j)])
def test_state_and_derivatives(R, Y):
    with mpmath.workdps(50):
        R, Y, step = mpmath.mpf(R), mpmath.mpc(Y), mpmath.mpf(10) ** -20
        along_R = (front(R + step, Y) - front(R - step, Y)) / (2 * step)
        along_Y = (front(R, Y + step) - front(R, Y - step)) / (2 * step)
        want = [complex(x) for x in (*front(R, Y), *along_R, *along_Y)]
        # As hypergeometric series, cosh, sinhc and the rest need no care at α = 0.
        cosh, sinhc, thrice_rest = (complex(mpmath.hyp0f1(b, R * Y / 4)) for b in (0.5, 1.5, 2.5))
    got = kernels(float(R), complex(Y), cosh, sinhc, thrice_rest / 3)
    assert got == pytest.approx(want, rel=1e-14, abs=1e-15)
