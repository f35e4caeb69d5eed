"""Derivatives in the near zone, where they are the same for every family."""

from .compiling import helper, inline
from .elementary import times
from .layout import LENGTH, SERIES_A, SERIES_B, SERIES_C, SERIES_D, TERMS
from .types import Complexes, Floats, State

_Entries = tuple[complex, complex, complex, complex]
"""A, B, C/p and D."""


@inline
def _sums(row: Floats, x: complex, weighted: bool) -> _Entries:
    """A row's four series at x, or x times their slopes, where term k has the weight k.

    Each sum is kept as slope x + rest, by the recurrence of ``blocks.sum_series``.
    """
    trace, norm = 2.0 * x.real, x.real * x.real + x.imag * x.imag
    a = b = c = d = 0.0  # The slopes,
    A = B = C = D = 0.0  # and the rests.
    for k in range(TERMS - 1, -1, -1):
        weight = float(k) if weighted else 1.0
        a, A = A + trace * a, weight * row[SERIES_A + k] - norm * a
        b, B = B + trace * b, weight * row[SERIES_B + k] - norm * b
        c, C = C + trace * c, weight * row[SERIES_C + k] - norm * c
        d, D = D + trace * d, weight * row[SERIES_D + k] - norm * d
    return times(a, x) + A, times(b, x) + B, times(c, x) + C, times(d, x) + D


@inline
def _applied(entries: _Entries, p: complex, theta: complex, phi: complex) -> State:
    A, B, C_over_p, D = entries
    return A * theta + B * phi, p * C_over_p * theta + D * phi


@helper
def vary_series(
    rows: Floats, changed: Floats, k: int, p: complex, theta: Complexes, phi: Complexes, n: int
) -> None:
    """Carry column n of the state and of its derivatives across piece k, in the near zone.

    A derivative at the front has three parts: that at the rear, carried across; that of the series'
    terms; and that of their variable x = p length², which stretches with the piece.
    """
    piece, rear_theta, rear_phi = rows[k], theta[0, n], phi[0, n]
    x = times(piece[LENGTH] * piece[LENGTH], p)
    entries = _sums(piece, x, False)
    theta[0, n], phi[0, n] = _applied(entries, p, rear_theta, rear_phi)
    theta_by_x, phi_by_x = _applied(_sums(piece, x, True), p, rear_theta, rear_phi)
    for j in range(1, len(theta)):
        change = changed[j - 1, k]
        stretch = 2.0 * change[LENGTH] / piece[LENGTH]
        carried_theta, carried_phi = _applied(entries, p, theta[j, n], phi[j, n])
        own_theta, own_phi = _applied(_sums(change, x, False), p, rear_theta, rear_phi)
        theta[j, n] = carried_theta + own_theta + times(stretch, theta_by_x)
        phi[j, n] = carried_phi + own_phi + times(stretch, phi_by_x)
