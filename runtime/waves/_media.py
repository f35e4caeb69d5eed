"""Transfer matrices of single media at p = -k², or at p = k² where the wave is evanescent."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .._curves import Curve
from .._elements import uniform
from .._layer import Layer
from .._matching import matched
from .._meshing import check_size
from .._numerics.arrays import Complexes, Floats
from .._profile import Profile, heat_channels
from .._steps import merged, scaled_matrix

FINEST = 1e-11
"""The tolerance below which rounding takes over."""


class Transfer(NamedTuple):
    """exp(scale) times the entries, which have the shape (2, 2, points)."""

    entries: Complexes
    scale: Floats

    def then(self, behind: Transfer) -> Transfer:
        entries = self.entries[:, :1] * behind.entries[0] + self.entries[:, 1:] * behind.entries[1]
        # A power of two, so that no rounding builds up in a long product.
        exponent = np.frexp(abs(entries).max(axis=(0, 1)))[1]
        return Transfer(entries * 0.5**exponent, self.scale + behind.scale + exponent * np.log(2))


def of_uniform(
    thickness: float, conductivity: Complexes, capacity: Complexes, k: Floats
) -> Transfer:
    """A uniform medium, which may absorb, is the unit layer at a complex p."""
    p = np.asarray(-((k * thickness) ** 2) * capacity / conductivity, complex)
    entries, scale = scaled_matrix([uniform(1.0, 1.0)], p)
    entries[0, 1] *= thickness / conductivity
    entries[1, 0] *= conductivity / thickness
    return Transfer(entries, scale)


def of_layers(layers: Sequence[Layer], p: Floats) -> Transfer:
    return Transfer(*scaled_matrix(merged(layer._steps[0] for layer in layers), p + 0j))


def of_graded(
    thickness: float,
    curves: Sequence[Curve],
    medium: Callable[..., tuple[Floats, Floats]],
    p: Floats,
    rtol: float,
) -> Transfer:
    """To rtol of its largest entry at each p. medium gives a conductivity and a heat capacity."""
    rtol, k = max(rtol, FINEST), np.sqrt(abs(p))
    profile = Profile(
        thickness, curves, lambda *x: heat_channels(*medium(*x)), max(1e-5 * rtol, 1e-13)
    )
    edges = np.union1d(np.linspace(0, thickness, 5), np.append(profile.jumps, profile.kinks[0]))
    edges = edges[np.append(np.diff(edges) > 1e-12 * thickness, True)]
    fit, goal = matched(profile, edges[:-1], edges[1:]), 30 * rtol
    deviations, phases = fit.deviations, fit.lengths * k.max()
    while True:
        # A guess at each layer's error, which falls as the fifth to seventh power of its length.
        share = goal * (phases + 1e-3) / np.sum(phases + 1e-3)
        parts = np.ceil(np.clip((_effects(deviations, phases) / share) ** 0.2, 1, 8)).astype(int)
        marks = np.append(0, np.cumsum(parts))
        halves = np.interp(np.arange(2 * marks[-1] + 1) / 2, marks, edges)
        edges = halves[::2]
        check_size(profile, halves[:-1], halves[1:])
        left, right = np.append(edges[:-1], halves[:-1]), np.append(edges[1:], halves[1:])
        fit = matched(profile, left, right, probed=marks[-1])
        deviations, phases = fit.deviations, fit.lengths[: marks[-1]] * k.max()
        if _effects(deviations, phases).sum() > 10 * goal:
            continue
        coarse, fine = of_layers(fit.layers[: marks[-1]], p), of_layers(fit.layers[marks[-1] :], p)
        ones, impedance = np.ones_like(k), 1 / (k * fit.layers[0].b0)
        units = np.array([[ones, 1 / impedance], [impedance, ones]])
        change = abs(coarse.entries * np.exp(coarse.scale - fine.scale) - fine.entries) * units
        error = (change.max(axis=(0, 1)) / (abs(fine.entries) * units).max(axis=(0, 1))).max()
        # Halving divides the error by 16 or more.
        if error <= 4 * rtol:
            return fine
        goal = min(goal, _effects(deviations, phases).sum()) * min(0.3, 2 * rtol / error)


def _effects(deviations: Floats, phases: Floats) -> Floats:
    """What a deviation of ln b with two vanishing moments reflects."""
    return np.asarray(deviations * phases * np.clip(phases**2 / 10, np.minimum(deviations, 1), 1))
