"""Which combinations of the unknowns the data determine, and how well.

With J the Jacobian over the errors, the covariance of the unknowns is (JᵀJ)⁻¹. It is formed from
the singular values of J, after each column is scaled to unit length so that units play no part. A
singular value near zero marks a combination that the data do not see. That is left out of the
inverse, and each unknown that takes part in it is reported as undetermined.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from ..._numerics.arrays import Floats

BLIND = 1e-6
"""Singular values below this share of the largest are the derivatives' own error."""
VANISHING = 1e-8
"""A column this much shorter than the longest is rounding, not to be scaled up."""
_TAKES_PART = 1e-6  # An unknown's share in an unseen combination that is more than rounding.


class Resolution:
    """The singular value decomposition of a weighted Jacobian, and what follows from it."""

    def __init__(self, weighted_slopes: Floats) -> None:
        norms = _lengths(weighted_slopes.T)
        norms[norms <= max(VANISHING * max(norms.tolist()), BLIND)] = math.inf
        self._norms, self._matrix = norms, weighted_slopes / norms
        left, singular, right = np.linalg.svd(self._matrix, full_matrices=False)
        rank = self.rank = int(np.count_nonzero(singular > BLIND * singular[0]))
        self._reachable = left[:, :rank]  # The patterns of residuals that the unknowns can make.
        self._spread = right[:rank].T / singular[:rank]  # A square root of the covariance.
        self._unseen = right[rank:].T @ right[rank:]  # Projects on the unseen combinations.
        self._undetermined = self._unseen.diagonal() > _TAKES_PART

    def scaled(self, factor: float) -> Resolution:
        """That of the same Jacobian with all its weights times the factor."""
        other = object.__new__(Resolution)
        other.__dict__.update(self.__dict__, _norms=self._norms * factor)
        return other

    def leverage(self) -> Floats:
        """For each residual, the share of its noise that the fit absorbs."""
        return np.asarray((self._reachable**2).sum(axis=1))

    def standard_errors(self) -> Floats:
        """Of each unknown. That of an undetermined one is infinite."""
        widths = _lengths(self._spread) / self._norms
        widths[self._undetermined] = math.inf
        return widths

    def correlation(self) -> Floats:
        """Undetermined unknowns vary along their unseen combinations, and with no other unknown."""
        directions = self._spread
        if self.rank < len(directions):
            lost = self._undetermined[:, None]
            directions = np.hstack([directions * ~lost, self._unseen * lost])
        directions = directions / _lengths(directions)[:, None]
        return np.asarray(np.minimum(np.maximum(directions @ directions.T, -1.0), 1.0))

    def inseparable(self) -> list[tuple[int, ...]]:
        """The groups of unknowns of which the data see only a combination."""
        if self.rank == len(self._norms):
            return []
        rows = self._unseen[self._undetermined]
        groups = (tuple(np.flatnonzero(abs(row) > _TAKES_PART).tolist()) for row in rows)
        return list(dict.fromkeys(groups))

    def step(self, weighted: Floats) -> Floats:
        """The Gauss-Newton step from these residuals to the minimum, whatever the bounds."""
        return np.asarray(-self._spread @ (self._reachable.T @ weighted) / self._norms)

    def gradient(self, weighted: Floats) -> Floats:
        """Of χ² along each unknown, but for a positive factor."""
        return weighted @ self._matrix

    def distance(self, weighted: Floats, held: NDArray[np.bool_]) -> float:
        """How many standard errors away the minimum is, if the held unknowns do not move."""
        if not np.count_nonzero(held):
            return math.hypot(*(weighted @ self._reachable).tolist())
        movable = self._matrix[:, ~held]
        return float(np.linalg.norm(movable @ np.linalg.lstsq(movable, weighted, rcond=BLIND)[0]))


def _lengths(rows: Floats) -> Floats:
    return np.asarray(np.sqrt(np.add.reduce(rows * rows, axis=1)))
