"""Sum a rod's whole Fourier series from a few dozen of its orders.

Under a cut-off beam the series converges as 1/m. But an order's response is a sum of terms
1/(m² + μ²), whose μ² all lie in the first quadrant, and for each of those the series has a closed
form: the beam smoothed by a periodic exponential. So weights are found for a few orders m that
give that closed form for every μ² on the quadrant's border. By the maximum principle they then do
so inside it, and so for every rod. What the weights miss on the border bounds the error.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._numerics.arrays import Complexes, Floats
from .._profiles import Diffusivities
from .beam import Beam
from .lateral import Lateral, Rule

_GAUSS_NODES, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(14)
_NODES_AT_ONCE = 4096  # So that a beam of many rows needs little memory.
_NO_WRAP = 12  # Re μ from which the image that comes round the other way is below rounding.
_THINNEST_SKIN = 1e-9  # In radii. The orders that it needs are no longer whole floats.
_RADII = 8  # Slices start out finer than the radius over this.

_LEAST_MU, _MU_STEP = 0.05, 0.17  # The border is sampled from there, in such steps of ln |μ|.
_BORDER = np.exp(0.25j * math.pi - 0.08)  # Its imaginary side, between the real side's samples.
_SAFETY = 30  # The bound sums over many terms, so each is held to this share of rtol.
_FIRST_TOP, _GROWTH = 32.0, 4  # The highest order, and how it grows until the weights are found.
_HOPELESS = 1e3  # Orders so far beyond the border's end cannot help.
_RANK = 1e-14  # Neighbouring orders are nearly dependent, down to rounding.


class _Choice(NamedTuple):
    skins: float
    """The radius over the thinnest thermal skin, rounded up to a power of 4."""
    last_mu: float
    top_order: float


def separation(angle: Floats) -> Floats:
    """The distance round the circle from angle 0."""
    return np.asarray(abs(angle - math.tau * np.round(angle / math.tau)))


def _periodic_exponential(mu: Complexes, x: Floats) -> Complexes:
    """Σ exp(imx)/(m² + μ²)/2π, for 0 <= x <= π, with a row for each μ."""
    mu = mu[:, None]
    images = np.exp(-mu * x)
    wraps = mu[:, 0].real < _NO_WRAP
    images[wraps] += np.exp(-mu[wraps] * (math.tau - x))
    return np.asarray(images / (2 * mu * (1 - np.exp(-math.tau * mu))))


@dataclass(frozen=True)
class _RoundSource(Lateral):
    """A source on a rod, read at some angles. The last column of a rule is the mean round it."""

    radius: float
    angles: tuple[float, ...]
    rtol: float
    _faint_ = 1e-2  # The mean gives the shadow a scale for its tolerance.

    def _smoothed(self, mu: Complexes) -> tuple[Complexes, Floats]:
        """Σ F_m exp(i m angle)/(m² + μ²) by μ and angle, and F_0 for each angle.

        F_m are the Fourier coefficients of the source's jump in r λ ∂θ/∂r.
        """
        raise NotImplementedError

    def _last_mu(self, skins: float) -> float:
        """Terms fall as skins/μ, so beyond this they are below the tolerance."""
        return _SAFETY * skins / self.rtol

    def _wavenumber_(self) -> float:
        return _RADII / self.radius

    def _rules_(self, p: Complexes, diffusivities: Diffusivities) -> Iterator[Rule]:
        skins = self.radius * math.sqrt(abs(p).max() / np.min(diffusivities))
        if skins * _THINNEST_SKIN > 1:
            highest = abs(p).max() / math.tau
            raise ValueError(f"f = {highest:g} is too high: heat enters under 1e-9 radii")
        skins = 4.0 ** math.ceil(math.log(max(skins, 1), 4))
        choice = _Choice(skins, self._last_mu(skins), _FIRST_TOP)
        border = _Border(choice, *self._on_border(choice), self.rtol)
        while not (fitted := border.fitted(choice))[1]:
            if choice.top_order > _HOPELESS * choice.last_mu:
                raise ValueError(
                    f"the angular series cannot be summed to rtol = {self.rtol:g}; loosen it"
                )
            choice = choice._replace(top_order=_GROWTH * choice.top_order)
        yield fitted[0]

    def _rule_(self, choice: _Choice) -> Rule:
        return _Border(choice, *self._on_border(choice), self.rtol).fitted(choice)[0]

    def _on_border(self, choice: _Choice) -> tuple[Complexes, Complexes, Floats]:
        sizes = _LEAST_MU * np.exp(np.arange(0, math.log(choice.last_mu / _LEAST_MU), _MU_STEP))
        mu = np.append(sizes, sizes[1:] * _BORDER)
        return mu, *self._smoothed(mu)


class _Border:
    """The least-squares problem for the weights. Order 0 is taken out, as its weight is F_0."""

    def __init__(
        self, choice: _Choice, mu: Complexes, sums: Complexes, means: Floats, rtol: float
    ) -> None:
        self._mu, self._means = mu[:, None], means
        # Rows count by their share in a response of the size 1/skins.
        self._shares = (1 + abs(self._mu) ** 2) * np.minimum(1, choice.skins / abs(self._mu))
        self._wanted = self._shares * (sums - means / self._mu**2)
        self._allowed = rtol / _SAFETY * np.maximum(abs(self._wanted).max(axis=0), abs(means))
        # Rational interpolation between orders a factor exp(spacing) apart errs by about
        # exp(-3/spacing), which is made a tenth of what is allowed.
        self._spacing = 3.0 / math.log(10 * _SAFETY / rtol)

    def fitted(self, choice: _Choice) -> tuple[Rule, bool]:
        """The rule with orders up to the choice's top, and whether it meets the tolerance."""
        spread_out = np.round(np.exp(np.arange(0, math.log(choice.top_order), self._spacing)))
        orders = np.union1d(spread_out, np.arange(1.0, 2 / self._spacing))
        basis = self._shares / (orders**2 + self._mu**2)
        norms = abs(basis).max(axis=0)
        weights = np.linalg.lstsq(basis / norms, self._wanted, rcond=_RANK)[0] / norms[:, None]
        met = bool((abs(basis @ weights - self._wanted) <= self._allowed).all())
        mean = np.append(self._means[0], np.zeros(len(orders)))
        columns = np.column_stack([np.vstack([self._means, weights]), mean])
        return Rule(np.append(0.0, orders) ** 2, columns, choice=choice), met


@dataclass(frozen=True)
class LineSource(_RoundSource):
    """1 W/m along a line at angle 0."""

    nearest: float
    """The least distance from it to a reading, in radii."""

    def _smoothed(self, mu: Complexes) -> tuple[Complexes, Floats]:
        angles = np.array(self.angles)
        return _periodic_exponential(mu, separation(angles)), np.full(len(angles), 1 / math.tau)

    def _last_mu(self, skins: float) -> float:
        """Orders that die a thousand times over on the way to the nearest reading add nothing."""
        return min(super()._last_mu(skins), max(1e3 / self.nearest, _SAFETY * skins))


@dataclass(frozen=True)
class Lit(_RoundSource):
    """A beam on the surface."""

    beam: Beam

    def _smoothed(self, mu: Complexes) -> tuple[Complexes, Floats]:
        """By Gauss rules between the beam's breaks, which shrink towards the exponential's cusp."""
        towards_cusp = 0.4 / 3.0 ** np.arange(math.log(abs(mu).max(), 3))
        common, sums, means = np.append(towards_cusp, np.linspace(0, math.pi, 9)), [], []
        for angle in self.angles:
            edges = np.union1d(common, separation(self.beam._breaks_(self.radius) - angle))
            half = np.diff(edges)[:, None] / 2
            x = (edges[:-1, None] + half * (_GAUSS_NODES + 1)).ravel()
            fluxes = sum(self.beam._flux_(angle + side * x, self.radius) for side in (1, -1))
            masses = self.radius * fluxes * (half * _GAUSS_WEIGHTS).ravel()
            blocks = np.array_split(np.flatnonzero(masses), 1 + len(x) // _NODES_AT_ONCE)
            sums.append(np.sum([_periodic_exponential(mu, x[k]) @ masses[k] for k in blocks], 0))
            means.append(masses.sum() / math.tau)
        return np.transpose(sums), np.array(means)
