"""What a table says of the layer's profile: at given positions, or in a few numbers."""

import numpy as np

from ..compiling import as_tuple, kernel, merged
from ..cutting import SOUND, connect_halves, locate
from ..layout import (
    CAPACITY,
    FLUX,
    FRONT,
    LENGTH,
    MU_0,
    MU_1,
    PLAIN,
    RESISTANCE,
    S_0,
    SERIES_A,
    SERIES_D,
    V_0,
)
from ..types import Floats, Shape
from . import family
from .tables import AT_FRONT, AT_REAR, OPERATOR, SHAPE_START, STEPS, WIDTH, describe, pieces

FINGERPRINT = family.FINGERPRINT

EFFUSIVITY, _SLOPE, _CAPACITY_TO, _RESISTANCE_TO, _SAMPLED = range(5)
"""The rows of ``sample``, and their number."""
_RATE_0, _RATE_1, _POTENTIAL_0, _POTENTIAL_1, _RESISTANCE, _CAPACITY, _SKEW, _SUMMARY = range(8)
"""The columns of ``summaries``, and their number."""
_BEND_0, _BEND_1 = AT_FRONT + OPERATOR - 1, AT_REAR + OPERATOR - 1
"""The slope of the operator's last coefficient, at each end. V is V0 plus twice that."""
_SHAPE_SIZE = len(family.SHAPE)


@kernel
def sample(rows: Floats, shape: Shape, positions: Floats) -> Floats:
    """b, db/dξ, ∫b dξ and ∫dξ/b at each position, as four rows.

    The piece that holds a position is cut in two there, and its parts are described as pieces of
    their own. So the profile is as accurate as the matrix, and the integrals need no quadrature.
    """
    out, halves = np.empty((_SAMPLED, len(positions))), np.empty((2, WIDTH))
    before, after = halves[0], halves[1]
    for n in range(len(positions)):
        k, capacity, resistance = locate(rows, positions[n])
        piece = rows[k]
        for half in range(2):
            halves[half, FLUX], halves[half, PLAIN] = piece[FLUX], piece[PLAIN]
        describe(before, piece[FRONT], positions[n], shape)
        describe(after, positions[n], piece[FRONT] + piece[LENGTH], shape)
        connect_halves(piece, before, after)

        # The shorter part may have no length at all, so the slope comes from the longer one.
        longer, at_cut = (after, MU_0) if after[LENGTH] > before[LENGTH] else (before, MU_1)
        power = -2.0 if piece[FLUX] else 2.0
        b = after[S_0] ** power
        out[EFFUSIVITY, n] = b
        out[_SLOPE, n] = b * power * longer[at_cut] / longer[LENGTH]
        out[_CAPACITY_TO, n] = capacity + before[CAPACITY]
        out[_RESISTANCE_TO, n] = resistance + before[RESISTANCE]
    return out


@merged
def _summarise(rows: Floats, out: Floats) -> None:
    first, last = rows[0], rows[len(rows) - 1]
    power = -2.0 if first[FLUX] else 2.0
    out[_RATE_0] = power * first[MU_0] / first[LENGTH]
    out[_RATE_1] = power * last[MU_1] / last[LENGTH]
    bend_0, bend_1 = (first[_BEND_0], last[_BEND_1]) if STEPS else (0.0, 0.0)
    out[_POTENTIAL_0] = (first[V_0] + 2.0 * bend_0) / (first[LENGTH] * first[LENGTH])
    out[_POTENTIAL_1] = (last[V_0] + 2.0 * bend_1) / (last[LENGTH] * last[LENGTH])

    # The product of the pieces' matrices, to the first order in p.
    resistance = capacity = skew = 0.0
    for k in range(len(rows)):
        piece = rows[k]
        own_skew = (piece[SERIES_A + 1] - piece[SERIES_D + 1]) * piece[LENGTH] * piece[LENGTH]
        skew += own_skew + resistance * piece[CAPACITY] - capacity * piece[RESISTANCE]
        resistance, capacity = resistance + piece[RESISTANCE], capacity + piece[CAPACITY]
    out[_RESISTANCE], out[_CAPACITY], out[_SKEW] = resistance, capacity, skew


@kernel
def summaries(layers: Floats, flux: bool) -> Floats:
    """For each row b0, b1, xi, *shape: the numbers by which a layer is matched to a profile.

    They are (ln b)' at both ends, V at both ends, ∫dξ/b, ∫b dξ, and the term in p of A - D. They
    are NaN for a row that is no layer.
    """
    out = np.empty((len(layers), _SUMMARY))
    for n in range(len(layers)):
        b0, b1, xi = layers[n, 0], layers[n, 1], layers[n, 2]
        shape = as_tuple(layers[n, SHAPE_START:], _SHAPE_SIZE)
        rows, problem = pieces(0.0, b0, xi, b1, flux, shape)
        if problem == SOUND:
            _summarise(rows, out[n])
        else:
            for column in range(_SUMMARY):
                out[n, column] = np.nan
    return out
