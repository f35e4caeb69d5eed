"""The errors of the data: estimated where they are not given, and checked against the residuals."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..._numerics.arrays import Floats
from .objective import Objective

MOST_ROUNDS = 6
"""Of searching and then estimating the errors, which weigh the next search."""
SETTLED_WEIGHTS = 0.05
"""In ln(weight): no more than the scatter of 200 points can tell."""
_LEAST_FREEDOM = 0.5  # A channel that the fit passes through exactly has no degrees of freedom.
_LEAST_SCATTER = 1e-9  # Of the usual error, so that data without noise keep finite weights.
_MISFIT_CHANCE = 1e-3  # Sound data are blamed for their χ² once in a thousand fits.
_USUAL_DEVIATIONS = 3  # A χ² within so many standard deviations of its mean is likelier than that.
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
            own = residuals[rows]
            freedom = len(own) - leverage[rows].sum()
            errors[rows] = scatter(own @ own, freedom, errors[rows.start])
    return errors


def scatter(sum_of_squares: Any, freedom: Any, usual_error: Any) -> Any:
    """The error that a channel's residuals show. Each argument is a number, or one a pixel."""
    found = np.sqrt(sum_of_squares / np.maximum(freedom, _LEAST_FREEDOM))
    return np.maximum(found, _LEAST_SCATTER * usual_error)


def excess_scatter(weighted: Floats, freedom: int) -> float:
    """The factor by which the residuals exceed their errors, or 1 if chance explains them."""
    chi_squared = float(weighted @ weighted)
    usual = chi_squared <= freedom + _USUAL_DEVIATIONS * math.sqrt(2 * freedom)
    if usual or _chance_of_more(chi_squared, freedom) >= _MISFIT_CHANCE:
        return 1.0
    return math.sqrt(chi_squared / freedom)


def _chance_of_more(chi_squared: float, freedom: int) -> float:
    """The tail of the χ² distribution, as a finite sum (Abramowitz and Stegun, 26.4.4 and 26.4.5).

    SciPy has it too, but takes longer to import than a command takes to fit.
    """
    half = chi_squared / 2
    powers = (twice / 2 for twice in range(freedom % 2, freedom, 2))
    terms = (math.exp(power * math.log(half) - half - math.lgamma(power + 1)) for power in powers)
    return sum(terms) + freedom % 2 * math.erfc(math.sqrt(half))


def correlation_notes(objective: Objective, weighted: Floats) -> list[str]:
    """A note for each channel whose residuals follow their neighbours, as white noise does not."""
    notes = []
    for channel, owner, rows in objective.parts:
        own = weighted[rows]
        square, lagged = float(own @ own), float(own[1:] @ own[:-1])
        if are_correlated(square, lagged, len(own)):
            which = f" of data set {owner + 1}" if len(objective.data) > 1 else ""
            notes.append(correlation_note(f"{channel.name} residuals{which}", lagged / square))
    return notes


def are_correlated(square: Any, lagged: Any, count: int) -> Any:
    """From the sums of the weighted residuals' squares, and of their products with the next."""
    return (square > _NEGLIGIBLE * count) & (lagged > square * _SIGNIFICANT / math.sqrt(count))


def correlation_note(residuals: str, correlation: float) -> str:
    return (
        f"neighbouring {residuals} are correlated ({correlation:.2f}): "
        "the model misses something or the noise is not white, so the errors are too small"
    )
