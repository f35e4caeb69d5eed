"""The vector path: a block of p values goes through every piece while it is in the CPU's cache.

Each p has a lane. A loop over the lanes does the same to all, so the compiler can run several in
one instruction. Where lanes differ, as between the near zone and the far one, both results are
computed and each lane keeps its own.

One work array holds the block. A real field is BLOCK numbers in a row, and a complex one has its
real parts and then its imaginary parts. The fields start at constants, and are not separate arrays,
so that the compiler knows that no two overlap.
"""

import math

import numpy as np

from .compiling import helper, inline, merged
from .elementary import reciprocal, root, times
from .layout import LENGTH, NEAR, SERIES_A, SERIES_B, SERIES_C, SERIES_D, TERMS, V_0
from .types import Complexes, Floats

BLOCK = 32
_COMPLEX = 2 * BLOCK

LAPLACE, THETA, PHI, ALPHA, INVERSE = range(0, 5 * _COMPLEX, _COMPLEX)
"""The complex fields: p, the state, and for the far zone α and 1/α."""
SUM_A, SUM_B, SUM_C, SUM_D = range(5 * _COMPLEX, 9 * _COMPLEX, _COMPLEX)
"""The four series of the near zone."""
SIZE = SUM_D + _COMPLEX
"""|p|²."""
SCALE = SIZE + BLOCK
"""The logarithm of the factor that has been taken out of the state."""
WORK = SCALE + BLOCK
"""The length of the work array."""

_LINE = 8
"""Numbers in a line of the CPU's cache, and in its widest vector."""
_HUGE = 2.0**256
"""The state is kept within this factor of 1. A power of two rescales it without rounding."""
# |p length²|² up to which the first term left out is below 1e-15 of an entry.
_SIX_TERMS, _ELEVEN_TERMS = 0.02**2, 2.0**2
_BATCH = 5
"""Terms of a series that a lane takes at one visit. After the highest, 5, 10 or 15 are left."""
_Batch = tuple[float, float, float, float, float]


@merged
def new_work() -> Floats:
    """A work array that starts a line of the cache. A vector across two lines is slow to load."""
    room = np.empty(WORK + _LINE)
    return room[_LINE - np.intp(room.ctypes.data) // room.itemsize % _LINE :]


@inline
def get(work: Floats, at: int) -> complex:
    """One lane of a complex field, at field + lane."""
    return complex(work[at], work[at + BLOCK])


@inline
def put(work: Floats, at: int, value: complex) -> None:
    work[at], work[at + BLOCK] = value.real, value.imag


@inline
def _blend(work: Floats, at: int, mask: int, value: float) -> None:
    """Store the value if all the bits of the mask are set, and the old one again if none is."""
    new, old = np.float64(value).view(np.int64), np.float64(work[at]).view(np.int64)
    work[at] = np.int64((new & mask) | (old & ~mask)).view(np.float64)


@inline
def update(work: Floats, lane: int, chosen: bool, theta: complex, phi: complex) -> None:
    """Replace the state if the lane is chosen. A branch would become a slow masked store."""
    mask = -int(chosen)  # -1 has all its bits set.
    _blend(work, THETA + lane, mask, theta.real)
    _blend(work, THETA + BLOCK + lane, mask, theta.imag)
    _blend(work, PHI + lane, mask, phi.real)
    _blend(work, PHI + BLOCK + lane, mask, phi.imag)


@inline
def near_limit(piece: Floats) -> float:
    """The largest |p|² at which the series serves."""
    radius: float = NEAR / (piece[LENGTH] * piece[LENGTH])
    return radius * radius


@helper
def load(
    work: Floats, first: int, p: Complexes, theta: Complexes, phi: Complexes
) -> tuple[float, float]:
    """Fill the block, and return its least and greatest |p|². Spare lanes repeat the last one."""
    least, greatest = math.inf, 0.0
    for lane in range(BLOCK):
        k = min(first + lane, len(p) - 1)
        size = p[k].real * p[k].real + p[k].imag * p[k].imag
        size = size if size < math.inf else math.inf  # So that NaN is out of range too.
        put(work, LAPLACE + lane, p[k])
        put(work, THETA + lane, theta[k])
        put(work, PHI + lane, phi[k])
        work[SIZE + lane], work[SCALE + lane] = size, 0.0
        least, greatest = min(least, size), max(greatest, size)
    return least, greatest


@helper
def store(work: Floats, first: int, theta: Complexes, phi: Complexes, scale: Floats) -> None:
    """Hand the block's states back to the caller's arrays."""
    for lane in range(min(BLOCK, len(theta) - first)):
        theta[first + lane], phi[first + lane] = get(work, THETA + lane), get(work, PHI + lane)
        scale[first + lane] += work[SCALE + lane]


@inline
def _batch(piece: Floats, at: int) -> _Batch:
    """The terms from this column on, the highest first."""
    return piece[at + 4], piece[at + 3], piece[at + 2], piece[at + 1], piece[at]


@inline
def _recur(work: Floats, at: int, trace: float, norm: float, terms: _Batch) -> None:
    """Take a batch of terms into the remainder slope x + rest."""
    slope, rest = work[at], work[at + BLOCK]
    slope, rest = rest + trace * slope, terms[0] - norm * slope
    slope, rest = rest + trace * slope, terms[1] - norm * slope
    slope, rest = rest + trace * slope, terms[2] - norm * slope
    slope, rest = rest + trace * slope, terms[3] - norm * slope
    work[at], work[at + BLOCK] = rest + trace * slope, terms[4] - norm * slope


@inline
def _remainder(work: Floats, at: int, x: complex) -> complex:
    slope, rest = work[at], work[at + BLOCK]
    return times(slope, x) + complex(rest)


@helper
def sum_series(work: Floats, piece: Floats, greatest: float) -> None:
    """Carry the lanes of the near zone to the piece's front, with as many terms as they need.

    The series are real polynomials in the complex x = p length². As x² = trace x - norm, with
    trace = 2 Re x and norm = |x|², Horner's rule can keep its sum as slope x + rest in real
    numbers, at half the cost. That is Goertzel's recurrence (Knuth, TAOCP, vol. 2, 4.6.4).
    """
    area, limit = piece[LENGTH] * piece[LENGTH], near_limit(piece)
    reach = greatest * area * area
    terms = 6 if reach < _SIX_TERMS else 11 if reach < _ELEVEN_TERMS else TERMS
    highest = terms - 1
    for lane in range(BLOCK):
        put(work, SUM_A + lane, complex(0.0, piece[SERIES_A + highest]))
        put(work, SUM_B + lane, complex(0.0, piece[SERIES_B + highest]))
        put(work, SUM_C + lane, complex(0.0, piece[SERIES_C + highest]))
        put(work, SUM_D + lane, complex(0.0, piece[SERIES_D + highest]))
    for k in range(highest - _BATCH, -1, -_BATCH):
        of_A, of_B = _batch(piece, SERIES_A + k), _batch(piece, SERIES_B + k)
        of_C, of_D = _batch(piece, SERIES_C + k), _batch(piece, SERIES_D + k)
        for lane in range(BLOCK):
            trace, norm = 2.0 * area * work[LAPLACE + lane], area * area * work[SIZE + lane]
            _recur(work, SUM_A + lane, trace, norm, of_A)
            _recur(work, SUM_B + lane, trace, norm, of_B)
            _recur(work, SUM_C + lane, trace, norm, of_C)
            _recur(work, SUM_D + lane, trace, norm, of_D)
    for lane in range(BLOCK):
        p, theta, phi = get(work, LAPLACE + lane), get(work, THETA + lane), get(work, PHI + lane)
        x = times(area, p)
        A, B = _remainder(work, SUM_A + lane, x), _remainder(work, SUM_B + lane, x)
        C, D = p * _remainder(work, SUM_C + lane, x), _remainder(work, SUM_D + lane, x)
        update(work, lane, work[SIZE + lane] <= limit, A * theta + B * phi, C * theta + D * phi)


@inline
def put_root(work: Floats, lane: int, area: float, V0: float) -> None:
    """α and 1/α of one lane, in a piece with this length² and starting potential."""
    alpha, inverse = root(times(area, get(work, LAPLACE + lane)) + V0)
    put(work, ALPHA + lane, alpha)
    put(work, INVERSE + lane, inverse)


@helper
def find_roots(work: Floats, piece: Floats) -> None:
    """α and 1/α for the far zone."""
    area, V0 = piece[LENGTH] * piece[LENGTH], piece[V_0]
    for lane in range(BLOCK):
        put_root(work, lane, area, V0)


@helper
def to_dual(work: Floats, limit: float) -> None:
    """Turn the far lanes into [φ, pθ], which obeys the temperature form with 1/b for b."""
    for lane in range(BLOCK):
        p, theta, phi = get(work, LAPLACE + lane), get(work, THETA + lane), get(work, PHI + lane)
        update(work, lane, work[SIZE + lane] > limit, phi, p * theta)


@helper
def from_dual(work: Floats, limit: float) -> None:
    """Undo ``to_dual``."""
    for lane in range(BLOCK):
        p, theta, phi = get(work, LAPLACE + lane), get(work, THETA + lane), get(work, PHI + lane)
        update(work, lane, work[SIZE + lane] > limit, phi * reciprocal(p), theta)


@inline
def _size(theta: complex, phi: complex) -> float:
    return abs(theta.real) + abs(theta.imag) + abs(phi.real) + abs(phi.imag)


@inline
def rescaling(theta: complex, phi: complex) -> tuple[float, float]:
    """An exact factor that keeps the state in range, and what it adds to the scale."""
    size = _size(theta, phi)
    if size > _HUGE:
        return 1.0 / _HUGE, math.log(_HUGE)
    return (_HUGE, -math.log(_HUGE)) if size < 1.0 / _HUGE else (1.0, 0.0)


@helper
def renormalise(work: Floats) -> None:
    """Bring each lane's state back into range. Mostly all are, which is quicker to see."""
    strayed = False
    for lane in range(BLOCK):
        size = _size(get(work, THETA + lane), get(work, PHI + lane))
        strayed |= (size > _HUGE) | (size < 1.0 / _HUGE)
    if not strayed:
        return
    for lane in range(BLOCK):
        theta, phi = get(work, THETA + lane), get(work, PHI + lane)
        factor, growth = rescaling(theta, phi)
        put(work, THETA + lane, times(factor, theta))
        put(work, PHI + lane, times(factor, phi))
        work[SCALE + lane] += growth
