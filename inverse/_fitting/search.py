"""The search for a minimum of χ² within bounds, for one data set or for many pixels at once.

It is the Levenberg-Marquardt method with a trust region (Moré, Lecture Notes in Mathematics 630,
105, 1978). The Gauss-Newton step is taken if it lies within the region, and is damped until it
does otherwise. A step ends at the first bound that it meets, and an unknown that presses on its
bound is held there. The search ends when the step that is left is small beside the standard errors.

SciPy's ``least_squares`` is not used. Its method for bounds alone takes longer than all the
evaluations of a small fit, it cannot step many problems together, and it is slow to import.
"""

from __future__ import annotations

from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from ..._numerics.arrays import Floats, Indices
from ..._numerics.deferred import Deferred

_loops = Deferred(f"{__package__}.search_loops")

_FIRST_RADIUS = 1.1  # The unknowns are of order one, and a start may be off by about as much.


class Members(Protocol):
    """Least-squares problems with the same unknowns, each known by its index."""

    def tried(self, members: Indices, x: Floats, resloped: NDArray[np.bool_]) -> Floats:
        """A row of residuals for each row of x, or of NaN where no such sample exists.

        ``reslope`` will be asked for none but those that ``resloped`` marks.
        """

    def reslope(self, chosen: NDArray[np.bool_], slopes: Floats) -> None:
        """Write those at some of the last trials into the slopes: by member, unknown, residual."""


class Search:
    """Where each member stands: x, and the residuals and their slopes there, without weights."""

    def __init__(
        self, problems: Members, limits: Floats, x: Floats, residuals: Floats, slopes: Floats
    ) -> None:
        self._problems, self._limits = problems, limits
        self.x, self.residuals, self.slopes = x, residuals, slopes
        self._ledger = np.zeros((len(x), _loops.ENTRIES))

    def run(self, members: Indices, weights: Floats, most_steps: int) -> Indices:
        """Step these members to their minima. Give those that are still on their way."""
        x, residuals, slopes, ledger = self.x, self.residuals, self.slopes, self._ledger
        ledger[:, _loops.RADIUS], ledger[:, _loops.FAILED] = _FIRST_RADIUS, False
        members = members.copy()
        trials, resloped = np.empty((len(members), x.shape[1])), np.empty(len(members), bool)
        for _ in range(most_steps):
            going = _loops.propose(
                members, x, self._limits, residuals, slopes, weights, ledger, trials, resloped
            )
            if going < len(members):
                members, trials, resloped = members[:going], trials[:going], resloped[:going]
            if not going:
                break
            found = self._problems.tried(members, trials, resloped)
            if _loops.review(members, x, residuals, weights, ledger, trials, found, resloped):
                self._problems.reslope(resloped, slopes)
        return members
