"""Taylor series in p, which carry a piece's matrix across its removable singularities.

The closed form divides G, H, I and J by the Wronskian, which vanishes at each step's eigenvalue.
The numerators vanish there too, so near such a point the quotient loses all its digits. As series
in p the zeros divide out exactly. A piece's series are made in four stages:

1. ``uniform_series`` expands cosh α and sinh(α)/α, which are entire in α² = p + V0.
2. The family's ``cross_products`` combines them into the numerators.
3. ``divide_by_wronskian`` takes the zeros out.
4. ``attach_profile`` brings in s, and leaves the series of A, B, C/p and D.
"""

import math

import numpy as np

from .compiling import helper
from .layout import (
    EIGENVALUES,
    FLUX,
    LENGTH,
    MU_0,
    MU_1,
    S_0,
    S_1,
    SERIES,
    SERIES_A,
    SERIES_B,
    SERIES_C,
    SERIES_D,
    SERIES_G,
    SERIES_H,
    SERIES_I,
    SERIES_J,
    STEADY_I,
    STRIDE,
    TERMS,
)
from .liouville import end_slopes, quadrupole
from .types import Index, Real, Reals

ORDERS = TERMS + 8
"""Terms kept before the division by the Wronskian, which spoils the last few."""

# Let f[n] = i_n(α)/αⁿ, with the modified spherical Bessel functions i_n. Then f[-1] = cosh α,
# f[0] = sinh(α)/α and d f[n]/dα² = f[n + 1]/2, so term k of the series of f[n] is f[n + k]/(2ᵏ k!).
_TAYLOR = np.array([1.0 / (2.0**k * math.factorial(k)) for k in range(ORDERS)])

# The two highest f[n] come from their power series in α² (DLMF 10.53.3).
_POWERS = 12
"""Terms of those series. For |V0| <= 16, as in any piece, the next one is below 1e-18."""
_FIRST_TERM = 1.0 / math.prod(range(1, 2 * ORDERS + 2, 2))
_TERM_RATIOS = np.array(
    [
        [1.0 / (2 * k * (2 * n + 2 * k + 1)) for k in range(_POWERS, 0, -1)]
        for n in (ORDERS, ORDERS + 1)
    ]
)


@helper
def uniform_series(V0: Real, cosh: Reals, sinhc: Reals) -> None:
    """Row j becomes the series of α²ʲ cosh α and of α²ʲ sinh(α)/α, where α² = p + V0."""
    here = above = 1.0 + 0.0 * V0  # One, as a float or a complex number like V0.
    for k in range(_POWERS):
        here = 1.0 + V0 * _TERM_RATIOS[0, k] * here
        above = 1.0 + V0 * _TERM_RATIOS[1, k] * above
    here, above = here * _FIRST_TERM, above * (_FIRST_TERM / (2 * ORDERS + 3))

    # f[n - 1] = (2n + 1) f[n] + α² f[n + 1] (DLMF 10.51.4), which is stable downwards.
    for n in range(ORDERS, -1, -1):
        here, above = (2 * n + 1) * here + V0 * above, here
        if n < ORDERS:
            cosh[0, n], sinhc[0, n] = here * _TAYLOR[n], above * _TAYLOR[n]

    # Each further row is the one before it times V0 + p.
    for j in range(1, len(cosh)):
        cosh[j, 0], sinhc[j, 0] = V0 * cosh[j - 1, 0], V0 * sinhc[j - 1, 0]
        for k in range(1, ORDERS):
            cosh[j, k] = V0 * cosh[j - 1, k] + cosh[j - 1, k - 1]
            sinhc[j, k] = V0 * sinhc[j - 1, k] + sinhc[j - 1, k - 1]


@helper
def divide_by_wronskian(piece: Reals, steps: Index, numerators: Reals) -> None:
    """Divide each factor (eigenvalue - p) out of G, I, J and H, and keep them in the piece.

    The numerators vanish at the eigenvalues. Synthetic division from the highest term down drops
    that zero remainder, and with it all the cancellation.
    """
    for entry in range(4):
        for step in range(steps):
            eigenvalue = piece[EIGENVALUES + step]
            quotient = 0.0 * eigenvalue
            for k in range(ORDERS - 1, -1, -1):
                term = numerators[entry, k]
                numerators[entry, k] = quotient
                quotient = eigenvalue * quotient - term
        for k in range(STRIDE):
            piece[SERIES + entry * STRIDE + k] = numerators[entry, k]
    piece[STEADY_I] = piece[SERIES_I]


@helper
def cross_terms(piece: Reals, k: Index) -> tuple[Real, Real, Real, Real]:
    """Term k of G, H, I and J, until ``attach_profile`` replaces them."""
    return piece[SERIES_G + k], piece[SERIES_H + k], piece[SERIES_I + k], piece[SERIES_J + k]


@helper
def attach_profile(piece: Reals, s_0: Real, s_1: Real) -> None:
    """Fix s at both ends, and turn the series of G, H, I and J into those of the quadrupole.

    The quadrupole is linear in the cross products, so it applies term by term.
    """
    G, H, I, J = cross_terms(piece, np.intp(0))
    mu_0, mu_1 = end_slopes(G, H, I, s_0, s_1)
    piece[S_0], piece[S_1], piece[MU_0], piece[MU_1] = s_0, s_1, mu_0, mu_1
    _, B_k, _, _ = quadrupole(G, H, I, J, s_0, s_1, mu_0, mu_1)
    A_k = D_k = 1.0 + 0.0 * s_0  # Steady heat flow: A = D = 1 and C = 0, with no rounding.
    length, flux = piece[LENGTH], piece[FLUX].real != 0
    for k in range(TERMS):
        # Term k + 1 of C is term k of C/p. Those of A, B and D wait for the next round.
        G, H, I, J = cross_terms(piece, k + 1)
        A, B, C, D = quadrupole(G, H, I, J, s_0, s_1, mu_0, mu_1)
        piece[SERIES_A + k], piece[SERIES_D + k] = (D_k, A_k) if flux else (A_k, D_k)
        piece[SERIES_B + k] = length * (C if flux else B_k)
        piece[SERIES_C + k] = length * (B_k if flux else C)
        A_k, B_k, D_k = A, B, D
