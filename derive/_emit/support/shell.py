"""Kernels of a uniform cylindrical shell, for real orders ν >= 0 and z = σr with arg z = π/4.

The state is θ and φ = λ r ∂θ/∂r. The Bessel functions I and K overflow, so only their ratios
appear: i = zI'/I and k = zK'/K at each face, and the growth g of I from the inner to the outer one.
"""

import cmath
import math

import numpy as np

from ._shared.bessel import MEMO, ratios, rising
from ._shared.compiling import kernel
from ._shared.elementary import times
from ._shared.radial import shell_entries
from ._shared.types import Complexes, Floats

FINGERPRINT: str


@kernel
def core(nu: Floats, z: Complexes) -> Complexes:
    """i, which is φ/(λθ) at the surface of a solid rod."""
    out = np.empty(len(z), np.complex128)
    for n in range(len(z)):
        out[n], _, _ = rising(nu[n], z[n])
    return out


@kernel
def advance(
    nu: Floats,
    z: Complexes,
    inner: float,
    conductivity: float,
    theta: Complexes,
    phi: Complexes,
    scale: Floats,
) -> None:
    """Carry exp(scale) [theta, phi] out to the face at z, from that at inner * z."""
    memos = np.zeros((2, MEMO), np.complex128)
    outer_memo, inner_memo = memos[0], memos[1]
    for n in range(len(z)):
        i_0, k_0, outer_log = ratios(nu[n], z[n], outer_memo)
        i_1, k_1, inner_log = ratios(nu[n], times(inner, z[n]), inner_memo)
        log_growth = outer_log - inner_log - nu[n] * math.log(inner)
        A, B, C, D = shell_entries(i_0, k_0, i_1, k_1, cmath.exp(-2 * log_growth), conductivity)
        outer_theta, outer_phi = A * theta[n] + B * phi[n], C * theta[n] + D * phi[n]

        # The entries lack the factor g. Its phase joins the state, and all size joins the scale.
        size = abs(outer_theta) + abs(outer_phi)
        turn = times(1 / size, cmath.exp(1j * log_growth.imag))
        theta[n], phi[n] = turn * outer_theta, turn * outer_phi
        scale[n] += log_growth.real + math.log(size)
