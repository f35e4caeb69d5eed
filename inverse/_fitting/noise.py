"""The errors of the data: estimated where they are not given, and checked against the residuals."""

from __future__ import annotations

import math

import numpy as np
import scipy

from ..._numerics.arrays import Floats
from .objective import Objective

_LEAST_FREEDOM = 0.5  # A channel that the fit passes through exactly has no degrees of freedom.
_LEAST_SCATTER = 1e-9  # Of the usual error, so that data without noise keep finite weights.
_MISFIT_CHANCE = 1e-3  # Sound data are blamed for their χ² once in a thousand fits.
_NEGLIGIBLE = 0.01  # A mean square, in squared errors, below which a pattern does no harm.
_SIGNIFICANT = 4  # Standard deviations of the correlation that white noise shows, each 1/√n.


def first_errors(objective: Objective) -> Floats:
    """The standard deviation of each residual: the given one, or else its channel's usual one."""
    errors = np.empty(objective.size)
    for channel, _, rows in objective.parts:
        errors[rows] = channel.usual_error() if channel.error is None else channel.error
    return errors


def estimated_errors(objective: Objective, residuals: Floats, leverage: Floats) -> Floats:
    """The given errors, and for other channels the scatter over their degrees of freedom.

    A point's leverage is the share of its noise that the fit absorbs, so it counts for the rest.
    """
    errors = first_errors(objective)
    for channel, _, rows in objective.parts:
        if channel.error is None:
            freedom = max(float(np.sum(1 - leverage[rows])), _LEAST_FREEDOM)
            scatter = math.sqrt(np.sum(residuals[rows] ** 2) / freedom)
            errors[rows] = max(scatter, _LEAST_SCATTER * errors[rows.start])
    return errors


def excess_scatter(weighted: Floats, freedom: int) -> float:
    """The factor by which the residuals exceed their errors, or 1 if chance explains them."""
    chi_squared = float(weighted @ weighted)
    if scipy.special.chdtrc(freedom, chi_squared) < _MISFIT_CHANCE:
        return math.sqrt(chi_squared / freedom)
    return 1.0


def correlation_notes(objective: Objective, weighted: Floats) -> list[str]:
    """A note for each channel whose residuals follow their neighbours, as white noise does not."""
    notes = []
    for channel, owner, rows in objective.parts:
        own = weighted[rows]
        if own @ own <= _NEGLIGIBLE * len(own):
            continue
        correlation = own[1:] @ own[:-1] / (own @ own)
        if correlation > _SIGNIFICANT / math.sqrt(len(own)):
            which = f" of data set {owner + 1}" if len(objective.data) > 1 else ""
            notes.append(
                f"neighbouring {channel.name} residuals{which} are correlated ({correlation:.2f}): "
                "the model misses something or the noise is not white, so the errors are too small"
            )
    return notes
