"""Transfer matrices of single media at p = -k², or at p = k² where the wave is evanescent."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .._numerics.arrays import Complexes, Floats
from .._numerics.checks import END_ROUNDING
from .._numerics.threads import in_batches
from .._profiles import Curve, heat_channels, resolved
from .._splines import check_size, matched
from .._transfer import Points, State, Step, Uniform, merged, scaled_matrix

FINEST = 1e-11
"""The tolerance below which rounding takes over."""
# A profile is resolved to this share of rtol, as a film may hold thousands of radians; but no
# further than a series of floats allows.
_RESOLUTION, _SHARPEST = 1e-5, 1e-13
_FIRST_EDGES = np.linspace(0, 1, 5)
_FIRST_GOAL = 30  # In rtol. The coarse layers' guessed errors add up to far more than the fine's.
_MOST_PARTS = 8  # Of a layer in one round, as a guess from so far away is poor.
_LEAST_PHASE = 1e-3  # In radians: even a layer with none has some share of the tolerance.
_HALVING_GAIN = 4  # Halving divides the error by 16 or more, and a quarter of that is counted on.


class Transfer(NamedTuple):
    """exp(scale) times the entries, which have the shape (2, 2, points)."""

    entries: Complexes
    scale: Floats

    def then(self, behind: Transfer) -> Transfer:
        entries = self.entries[:, :1] * behind.entries[0] + self.entries[:, 1:] * behind.entries[1]
        # A power of two, so that no rounding builds up in a long product.
        exponent = np.frexp(abs(entries).max(axis=(0, 1)))[1]
        return Transfer(entries * 0.5**exponent, self.scale + behind.scale + exponent * np.log(2))


def of_steps(steps: Sequence[Step], p: Floats | Complexes) -> Transfer:
    return Transfer(*scaled_matrix(merged(steps), Points(np.asarray(p, complex))))


def of_uniform(
    thickness: float, conductivity: Complexes, capacity: Complexes, k: Floats
) -> Transfer:
    """A uniform medium, which may absorb, is the unit slab at a complex p."""
    p = -((k * thickness) ** 2) * capacity / conductivity
    entries, scale = of_steps([Uniform.one(resistance=1.0, capacity=1.0)], p)
    entries[0, 1] *= thickness / conductivity
    entries[1, 0] *= conductivity / thickness
    return Transfer(entries, scale)


def of_graded(
    thickness: float,
    curves: Sequence[Curve],
    medium: Callable[..., tuple[Floats, Floats]],
    p: Floats,
    rtol: float,
) -> Transfer:
    """To rtol of its largest entry at each p. medium gives a conductivity and a heat capacity.

    Exact layers are cut up until their guessed errors meet a goal. They are then compared with
    their own halves, which are the result if the two agree. If not, the goal is tightened.
    """
    rtol, k = max(rtol, FINEST), np.sqrt(abs(p))
    tolerance = max(_RESOLUTION * rtol, _SHARPEST)
    profile = resolved(thickness, curves, lambda *x: heat_channels(*medium(*x)), tolerance)
    edges = thickness * _FIRST_EDGES
    if not profile.is_smooth:
        edges = np.union1d(edges, np.append(profile.jumps, profile.kinks[0]))
        edges = edges[np.append(np.diff(edges) > END_ROUNDING * thickness, True)]
    fit, goal = matched(profile, edges[:-1], edges[1:]), _FIRST_GOAL * rtol
    largest = k[k.argmax()]
    phases = fit.lengths * largest
    errors = _reflections(fit.deviations, phases)
    while True:
        halves = _refined(edges, errors, phases, goal)
        check_size(profile, halves[:-1], halves[1:])
        edges = halves[::2].copy()
        fit = matched(profile, edges[:-1], edges[1:])
        phases = fit.lengths * largest
        errors = _reflections(fit.deviations, phases)
        if (guess := sum(errors.tolist())) > 10 * goal:
            continue
        admittance = k * fit.ends[0]
        coarse = _lossless(fit.pieces(), p, admittance)
        fine = _lossless(matched(profile, halves[:-1], halves[1:]).pieces(), p, admittance)
        if (error := _difference(coarse, fine)) <= _HALVING_GAIN * rtol:
            entries = fine[:4].reshape(2, 2, -1).astype(complex)
            entries[0, 1] /= admittance
            entries[1, 0] *= admittance
            return Transfer(entries, fine[4])
        goal = min(goal, guess) * min(0.3, _HALVING_GAIN * rtol / error / 2)


def _lossless(step: Step, p: Floats, admittance: Floats) -> Floats:
    """Rows of A, B, C, D and their scale, with B and C made pure numbers by the admittance.

    At a real p the matrix is real. So one complex state carries both of its columns.
    """

    def rows(chosen: slice) -> Floats:
        own = admittance[chosen]
        state = State(np.ones(len(own), complex), 1j * own, np.zeros(len(own)))
        step.carry(Points(p[chosen].astype(complex)), state)
        theta, phi, scale = state
        return np.array([theta.real, theta.imag, phi.real / own, phi.imag / own, scale])

    return in_batches(rows, len(p), step.cost)


def _reflections(deviations: Floats, phases: Floats) -> Floats:
    """A guess at what each layer's deviation of ln b reflects. Its first two moments vanish."""
    felt = np.minimum(np.maximum(phases * phases / 10, deviations), 1.0)
    return np.asarray(deviations * phases * felt)


def _refined(edges: Floats, errors: Floats, phases: Floats, goal: float) -> Floats:
    """New edges, with the middles between them, that share the goal by phase.

    A layer's error falls as the fifth to seventh power of its length.
    """
    weights = (phases + _LEAST_PHASE).tolist()
    share, marks = goal / sum(weights), [0]
    for error, weight in zip(errors.tolist(), weights, strict=True):
        parts = min(max((error / (share * weight)) ** (1 / 5), 1), _MOST_PARTS)
        marks.append(marks[-1] + 2 * math.ceil(parts))
    return np.asarray(np.interp(np.arange(marks[-1] + 1), marks, edges))


def _difference(coarse: Floats, fine: Floats) -> float:
    """Between two results of ``_lossless``, over the largest entry."""
    change = abs(coarse[:4] * np.exp(coarse[4] - fine[4]) - fine[:4])
    return float((change / abs(fine[:4]).max(axis=0)).max())
