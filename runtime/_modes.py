"""Sum a rod's whole Fourier series from a few dozen of its modes.

Under a cut-off beam the series converges as 1/m. But a mode's response is a sum of terms
1/(m² + μ²), whose μ² all lie in the first quadrant, and for each of those the series has a closed
form: the beam smoothed by a periodic exponential. So weights are found for a few orders m that
give that closed form for every μ² on the quadrant's border. By the maximum principle they then do
so inside it, and so for every rod. What the weights miss on the border bounds the error.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ._beam import Beam
from ._frozen import recalled, record
from ._numerics.arrays import Complexes, Floats

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(14)
Smoothed = Callable[[Complexes], tuple[Complexes, Floats]]
"""From μ: Σ F_m exp(i m angle)/(m² + μ²) with a column an angle, and F_0 for each."""


def _kernel(mu: Complexes, x: Floats) -> Complexes:
    """Σ exp(imx)/(m² + μ²)/2π, for 0 <= x <= π."""
    mu = mu[:, None]
    images = np.exp(-mu * x)
    wraps = mu[:, 0].real < 12
    images[wraps] += np.exp(-mu[wraps] * (math.tau - x))
    return np.asarray(images / (2 * mu * (1 - np.exp(-math.tau * mu))))


def separation(angle: Floats) -> Floats:
    """The distance round the circle from angle 0."""
    return np.asarray(abs(angle - math.tau * np.round(angle / math.tau)))


def line_source(angles: Floats) -> Smoothed:
    return lambda mu: (_kernel(mu, separation(angles)), np.full(len(angles), 1 / math.tau))


def beam_source(beam: Beam, radius: float, angles: Floats) -> Smoothed:
    def smoothed(mu: Complexes) -> tuple[Complexes, Floats]:
        thirds = 0.4 / 3.0 ** np.arange(math.log(abs(mu).max()) / math.log(3))
        common, sums, means = np.append(thirds, np.linspace(0, math.pi, 9)), [], []
        for angle in angles:
            edges = np.union1d(common, separation(beam._breaks(radius) - angle))
            half = np.diff(edges)[:, None] / 2
            x = (edges[:-1, None] + half * (_NODES + 1)).ravel()
            fluxes = beam._flux(angle + x, radius) + beam._flux(angle - x, radius)
            masses = fluxes * (half * _WEIGHTS).ravel()
            blocks = np.array_split(np.flatnonzero(masses), 1 + len(x) // 4096)
            sums.append(np.sum([_kernel(mu, x[k]) @ masses[k] for k in blocks], axis=0))
            means.append(masses.sum() / math.tau)
        return np.transpose(sums), np.array(means)

    return smoothed


def rule(source: Smoothed, skin: float, finest: float, rtol: float) -> tuple[Floats, Complexes]:
    """Orders m, and their weights with a column an angle.

    skin is the largest |σ| radius in the rod. Orders beyond ``finest`` do not reach the point.
    """
    frozen = recalled("modes")
    skin, last, top = frozen or (4.0 ** math.ceil(math.log(max(skin, 1), 4)), 0.0, 32.0)
    last = last or min(30 * skin / rtol, max(finest, 30 * skin))
    sizes = 0.05 * np.exp(np.arange(0, math.log(last / 0.05), 0.17))
    mu = np.append(sizes, sizes[1:] * np.exp(0.25j * math.pi - 0.08))
    sums, means = source(mu)
    # Rows count by their share in a response of the size 1/skin.
    shares = ((1 + abs(mu) ** 2) * np.minimum(1, skin / abs(mu)))[:, None]
    wanted = shares * (sums - means / mu[:, None] ** 2)
    size = np.maximum(abs(wanted).max(axis=0), abs(means))
    spacing = 3.0 / math.log(300 / rtol)
    while True:
        orders = np.unique(np.round(np.exp(np.arange(0, math.log(top), spacing))))
        orders = np.union1d(orders, np.arange(1.0, 2 / spacing))
        basis = shares / (orders**2 + mu[:, None] ** 2)
        norms = abs(basis).max(axis=0)
        weights = np.linalg.lstsq(basis / norms, wanted, rcond=1e-14)[0] / norms[:, None]
        if frozen or (abs(basis @ weights - wanted) <= rtol / 30 * size).all():
            record("modes", (skin, last, top))
            return np.append(0.0, orders), np.vstack([means, weights])
        if top > 1e3 * last:
            raise ValueError(f"the angular series cannot be summed to rtol = {rtol:g}; loosen it")
        top *= 4
