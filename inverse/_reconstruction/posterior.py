"""The mean and covariance of the unknowns, given the data and a collection of priors.

For a linear model and one Gaussian prior, the posterior is Gaussian, and the probability of the
data, the *evidence*, has a closed form (MacKay, Neural Computation 4, 415, 1992). So no prior is
picked: each counts by its evidence. The real model is not linear, so it is linearised at the mean,
again and again, as in the Gauss-Newton method.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..._numerics.arrays import Floats
from .._fitting import Problem, estimated_errors, first_errors

_MOST_STEPS = 60
_SETTLED = 0.02  # Of a standard deviation for the step, and of themselves for the errors.
_LEAST_WIDTH = 1e-4  # In ln b: no step need be resolved more finely, however good the data.
_LEAST_ERROR = 1e-2  # Of the usual error. Below it, the spline's own misfit would pass for signal.
_LONGEST_STEP = 0.5  # In ln b: as far as the linearised model is trusted.
_NARROWING = 3  # The least factor by which the widened errors shrink in a step.
# Steps are damped when they grow, which is the sign of an oscillation, and recover more slowly.
_DAMPING_CUT, _DAMPING_RECOVERY, _LEAST_DAMPING = 0.5, 1.3, 0.1


class Posterior(NamedTuple):
    x: Floats
    covariance: Floats
    errors: Floats
    """Of the data: as given, or else as estimated."""
    converged: bool


def posterior(problem: Problem, roots: Floats) -> Posterior:
    """Step to the posterior's mean. The priors are centred on the problem's start."""
    x, errors = problem.start, first_errors(problem.objective)
    least_errors = _LEAST_ERROR * errors
    widening, damping, last_size = math.inf, 1.0, math.inf
    for _ in range(_MOST_STEPS):
        residuals, slopes = problem.residuals(x), problem.jacobian(x)
        # Errors start as wide as the misfit, so the first steps stay where the model is linear.
        misfit = math.sqrt(np.mean((residuals / errors) ** 2))
        widening = max(1.0, min(widening / _NARROWING, misfit))
        widened = errors * widening
        target = (slopes @ (x - problem.start) - residuals) / widened
        mean, covariance, leverage = _averaged(roots, slopes / widened[:, None], target)

        step = problem.start + mean - x
        size = float(abs(step / (np.sqrt(np.diag(covariance)) + _LEAST_WIDTH)).max())
        estimated = estimated_errors(problem.objective, residuals + slopes @ step, leverage)
        estimated = np.maximum(estimated, least_errors)
        errors_settled = abs(np.log(estimated / errors)).max() < _SETTLED
        if size < _SETTLED and widening == 1 and errors_settled:
            return Posterior(x, covariance, errors, converged=True)

        if size > last_size and widening == 1:
            damping = max(damping * _DAMPING_CUT, _LEAST_DAMPING)
        else:
            damping = min(damping * _DAMPING_RECOVERY, 1.0)
        x = x + step * min(damping, _LONGEST_STEP / abs(step).max())
        errors, last_size = estimated, size
    return Posterior(x, covariance, errors, converged=False)


def _averaged(roots: Floats, slopes: Floats, target: Floats) -> tuple[Floats, Floats, Floats]:
    """For slopes @ x = target with unit noise: the mean and covariance of x, and the leverages.

    Under a prior with the root R, x = R u and u is white. The singular vectors of slopes @ R split
    u into independent parts, each seen by the data with a gain g. The data then move such a part
    to g/(1 + g²) of what they show, and leave it a variance of 1/(1 + g²).
    """
    rotation, triangle = np.linalg.qr(slopes)  # Many data reduce to one for each unknown.
    left, gains, right = np.linalg.svd(triangle @ roots)
    shown = (rotation.T @ target) @ left
    log_evidence = -0.5 * (shown**2 / (1 + gains**2) + np.log1p(gains**2)).sum(axis=1)
    weights = np.exp(log_evidence - log_evidence.max())
    weights /= weights.sum()

    axes = roots @ right.transpose(0, 2, 1)  # What each part of u does to x.
    seen = gains.shape[1]
    means = np.einsum("hij,hj->hi", axes[..., :seen], shown * gains / (1 + gains**2))
    axes[..., :seen] /= np.sqrt(1 + gains**2)[:, None]
    covariances = axes @ axes.transpose(0, 2, 1)
    mean = weights @ means
    leverages = np.einsum("ni,ij,nj->n", slopes, np.tensordot(weights, covariances, 1), slopes)

    # The evidence dismisses priors for features that the data barely see. The band must allow for
    # those, so it weighs the priors by the root of their evidence, and holds their disagreement.
    cautious = np.sqrt(weights) / np.sqrt(weights).sum()
    disagreement = (means - mean).T * cautious @ (means - mean)
    return mean, np.tensordot(cautious, covariances, 1) + disagreement, leverages
