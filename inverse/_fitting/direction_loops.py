"""Carry the derivatives of a model's inputs from one point to another. Importing this loads numba.

Most inputs are a product of powers of the parameters, as a resistance d/k is, or are linear in one
of them. The derivatives at one point show which law that would be, and any other point tests it.
"""

import math

import numpy as np

from ..._numerics.arrays import Floats
from ...generated._shared.compiling import kernel

FINGERPRINT = ""  # It calls the shared code alone, which the cache watches anyway.

# A power holds to rounding. After a move of this share, any other law would miss by far more.
_EXACT, _TELLING_MOVE = 1e-12, 1e-3
_PROPORTIONAL = 1e-7  # The error of a differenced direction, so a smaller miss is no curvature.


@kernel
def carry(
    old_rows: Floats,
    old_parameters: Floats,
    old_inputs: Floats,
    rows: Floats,
    parameters: Floats,
    inputs: Floats,
) -> bool:
    """Fill in the rows. False unless every parameter has moved and every input kept its law."""
    for i in range(len(parameters)):
        if not abs(parameters[i] - old_parameters[i]) > _TELLING_MOVE * abs(old_parameters[i]):
            return False
    for n in range(len(inputs)):
        exponent, change, movers = 0.0, 0.0, 0
        for i in range(len(parameters)):
            rows[i, n] = 0.0
            if old_rows[i, n] != 0:
                # To the nearest half, which takes out the error of the difference.
                power = np.rint(2 * old_rows[i, n] * old_parameters[i] / old_inputs[n]) / 2
                exponent += power * np.log(parameters[i] / old_parameters[i])
                rows[i, n] = power * inputs[n] / parameters[i]
                change += old_rows[i, n] * (parameters[i] - old_parameters[i])
                movers += 1
        # Zeros and changes of sign follow no power, and give NaN here.
        expected = old_inputs[n] * math.exp(exponent)
        if abs(inputs[n] - expected) <= _EXACT * abs(inputs[n]):
            continue
        # Where two parameters share an input, one move cannot vouch for both to this accuracy.
        if movers > 1 or not abs(inputs[n] - old_inputs[n] - change) <= _PROPORTIONAL * abs(change):
            return False
        for i in range(len(parameters)):
            rows[i, n] = old_rows[i, n]
    return True
