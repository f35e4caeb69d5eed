"""What a smooth profile of ln b may look like: a collection of Gaussian priors.

Each is a Matérn process (Rasmussen and Williams, Gaussian Processes for Machine Learning, 2006,
section 4.2), held as a root R of its covariance: R times white noise is a draw from it.
"""

from __future__ import annotations

from itertools import product

import numpy as np

from ..._numerics.arrays import Floats

_AMPLITUDES = np.geomspace(0.01, 3, 10)  # Of ln b: from a barely graded sample to a factor of 20.
_LENGTHS = (0.03, 0.07, 0.16, 0.37, 0.85)  # In thicknesses.
_VAGUE = 10.0  # The width for the mean of ln b and for the instrument, which the data decide.
_JITTER = 1e-10  # Keeps the covariance of close nodes positive definite in floating point.


def prior_roots(depths: Floats, unknowns: int) -> Floats:
    """A root for each shape, length and amplitude. The depths of the nodes run from 0 to 1.

    A root has a row for each unknown: the nodes, and then any free settings of the instrument. Its
    first column shifts all nodes together.
    """
    nodes, roots = len(depths), []
    # Lengths are measured in depth, or in nodes, which allows finer detail near the surface.
    for position, length in product((depths, np.linspace(0, 1, nodes)), _LENGTHS):
        for shape, amplitude in product(_shapes(depths, position, length), _AMPLITUDES):
            root = _VAGUE * np.eye(unknowns, unknowns + 1, 1)
            root[:nodes, 0] = _VAGUE
            root[:nodes, 1 : nodes + 1] = amplitude * shape / np.linalg.norm(shape[-1])
            roots.append(root)
    return np.array(roots)


def _shapes(depths: Floats, position: Floats, length: float) -> list[Floats]:
    """Roots for a buried feature, for a ramp or a step, and for a case on a uniform core."""
    r = abs(position - position[:, None]) / length
    jitter = _JITTER * np.eye(len(position))
    # ln b is a Matérn 5/2 process, which returns to its mean.
    buried = np.linalg.cholesky((1 + r + r * r / 3) * np.exp(-r) + jitter)
    # Its slope is a Matérn 3/2 process, so ln b need not return.
    slopes = np.linalg.cholesky((1 + r) * np.exp(-r) + jitter)
    rises = np.gradient(position)[:, None] * slopes
    # That slope dies out at half the thickness.
    fading = np.exp(-((2 * depths[:, None]) ** 4))
    return [buried, np.cumsum(rises, axis=0), np.cumsum(fading * rises, axis=0)]
