"""Fit the pixels of a ``Batch`` together, and judge them as ``solver`` and ``result`` judge one.

Only clear cases are decided here: a search that converged, with every unknown well determined.
There the covariance is the plain inverse of JᵀJ. All others are left to ``fit``.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._numerics.arrays import Floats
from . import noise
from .batch import Batch
from .fitting import OUT_OF_SCALE
from .resolution import BLIND, VANISHING
from .result import NEAR_MINIMUM, NEGLIGIBLE_STEP, bound_note, negative_gain_note, on_bounds
from .search import Search

_MOST_STEPS = 60  # A few stragglers should not keep a chunk going.
# Correlation may inflate a variance by this much before the differences' error would show in it.
_MOST_INFLATION = 1e7
_RIDGE = 1e-13  # It keeps a singular matrix from raising, and is nothing beside 1 over the above.
_MARGIN = 100  # By which a column must be longer than one that ``Resolution`` takes for rounding.


class Together(NamedTuple):
    """A row for each pixel, of which only the decided ones count."""

    decided: NDArray[np.bool_]
    values: Floats
    stderr: Floats
    notes: dict[int, list[str]]
    obstacle: str
    """Why nothing counts, if the model has proved not to take arrays after all."""


class _Linear:
    """The model linearised at each pixel, where each channel has one error for all its points."""

    def __init__(self, search: Search, rows: list[slice]) -> None:
        slopes = [search.slopes[:, :, own] for own in rows]
        residuals = [search.residuals[:, own] for own in rows]
        # Each of these is by channel, and then by pixel.
        self._normals = np.array([np.einsum("mip,mjp->mij", each, each) for each in slopes])
        pairs = zip(slopes, residuals, strict=True)
        self._gradients = np.array([np.einsum("mip,mp->mi", *pair) for pair in pairs])
        self.squares = np.array([np.einsum("mp,mp->m", each, each) for each in residuals])
        self.lagged = np.array([np.einsum("mp,mp->m", r[:, 1:], r[:, :-1]) for r in residuals])

    def weigh(self, errors: Floats) -> None:
        self._weights = errors**-2.0
        self.normal = np.einsum("cm,cmij->mij", self._weights, self._normals)
        self.gradient = np.einsum("cm,cmi->mi", self._weights, self._gradients)
        self.covariance = _inverse(self.normal)

    def leverages(self) -> Floats:
        """Summed over each channel."""
        return np.asarray(self._weights * np.einsum("mij,cmij->cm", self.covariance, self._normals))

    def distance(self, held: NDArray[np.bool_]) -> Floats:
        """As that of ``Resolution``."""
        gradient, covariance, some = self.gradient * ~held, self.covariance.copy(), held.any(axis=1)
        apart = (held[some, :, None] | held[some, None, :]) & ~np.eye(held.shape[1], dtype=bool)
        covariance[some] = _inverse(self.normal[some] * ~apart)
        return np.asarray(np.sqrt(abs(np.einsum("mi,mij,mj->m", gradient, covariance, gradient))))

    def determined(self) -> NDArray[np.bool_]:
        squares = np.einsum("mii->im", self.normal)
        least = _MARGIN**2 * np.maximum(VANISHING**2 * squares.max(axis=0), BLIND**2)
        inflations = squares * np.einsum("mii->im", self.covariance)
        clear = (squares > least) & (inflations > 0) & (inflations < _MOST_INFLATION)
        return np.asarray(clear.all(axis=0))


def _inverse(normal: Floats) -> Floats:
    """By Gauss-Jordan elimination across all pixels at once, which needs no pivoting for JᵀJ."""
    count = normal.shape[1]
    matrix = np.moveaxis(normal * (1 + _RIDGE * np.eye(count)), 0, -1).copy()
    for k in range(count):
        pivot, column = matrix[k, k].copy(), matrix[:, k].copy()
        matrix[:, k], matrix[k, k], column[k] = 0.0, 1.0, 0.0
        matrix[k] /= pivot
        matrix -= column[:, None] * matrix[k]
    return np.moveaxis(matrix, -1, 0)


def fit_together(batch: Batch) -> Together:
    """NaN marks a pixel that has gone wrong. It stays in its own row, and is not decided."""
    scaling, rows = batch.problem.scaling, [part.rows for part in batch.problem.objective.parts]
    search = Search(batch, scaling.limits, batch.start.copy(), *batch.at_start())
    everyone, counts = np.arange(len(search.x)), np.array([own.stop - own.start for own in rows])
    usual = np.array([np.broadcast_to(c.usual_error(), everyone.shape) for c in batch.channels])
    errors, members, stopped = usual, everyone, np.ones(len(everyone), bool)
    for _ in range(noise.MOST_ROUNDS):
        stopped[search.run(members, np.repeat(1 / errors.T, counts, axis=1), _MOST_STEPS)] = False
        linear, used, errors = _Linear(search, rows), errors, errors.copy()
        linear.weigh(used)
        found = noise.scatter(linear.squares, counts[:, None] - linear.leverages(), usual)
        errors[:, members] = found[:, members]
        members = np.flatnonzero(np.ptp(np.log(errors / used), axis=0) >= noise.SETTLED_WEIGHTS)
        if not len(members):
            break
    linear.weigh(errors)

    step = -np.einsum("mij,mj->mi", linear.covariance, linear.gradient)
    held = on_bounds(search.x, step, linear.gradient, scaling)
    near = (linear.distance(held) < NEAR_MINIMUM) | (abs(step) < NEGLIGIBLE_STEP).all(axis=1)
    values = batch.values(everyone, search.x)
    stderr = np.sqrt(np.einsum("mii->mi", linear.covariance)) * batch.rates(everyone, values)
    decided = stopped & near & linear.determined() & _in_scale(batch, values, stderr)

    notes: dict[int, list[str]] = {}
    for pixel, index in np.argwhere(held & decided[:, None]).tolist():
        notes.setdefault(pixel, []).append(bound_note(scaling.names[index]))
    for name in batch.problem.gains:
        for pixel in np.flatnonzero(decided & (values[:, scaling.names.index(name)] < 0)).tolist():
            notes.setdefault(pixel, []).append(negative_gain_note(name))
    sums = zip(linear.squares / errors**2, linear.lagged / errors**2, strict=True)
    for channel, count, (squares, lagged) in zip(batch.channels, counts, sums, strict=True):
        for pixel in np.flatnonzero(
            decided & noise.are_correlated(squares, lagged, count)
        ).tolist():
            note = noise.correlation_note(
                f"{channel.name} residuals", lagged[pixel] / squares[pixel]
            )
            notes.setdefault(pixel, []).append(note)
    return Together(decided, values, stderr, notes, _obstacle(batch, search))


def _obstacle(batch: Batch, search: Search) -> str:
    """A model may mix its members only far from the start, so some results are checked.

    They are the two extremes, and the one nearest the start, which ended in the largest company.
    """
    moves = (search.x - batch.start)[:, : len(batch.problem.objective.own)].sum(axis=1)
    extremes = sorted({int(moves.argmin()), int(moves.argmax()), int(abs(moves).argmin())})
    found = (batch.obstacle_at(k, search.x[k], search.residuals[k]) for k in extremes)
    return next(filter(None, found), "")


def _in_scale(batch: Batch, values: Floats, stderr: Floats) -> NDArray[np.bool_]:
    """False where ``fit`` would start again with better sizes."""
    problem, fine = batch.problem, np.ones(len(values), bool)
    for index, (name, free) in enumerate(
        zip(problem.scaling.names, problem.scaling.frees, strict=True)
    ):
        size, error = np.array([abs(values[:, index]), stderr[:, index]]) / batch.sizes[:, index]
        if name in problem.gains:
            fine &= (size > 1 / OUT_OF_SCALE) & (size < OUT_OF_SCALE)
        elif name in problem.objective.own and free.value == 0:
            fine &= (size == 0) | (np.maximum(size, error) >= 1 / OUT_OF_SCALE)
    return fine
