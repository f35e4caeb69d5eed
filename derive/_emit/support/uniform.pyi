"""A uniform slab of resistance R = d/k and admittance Y = p c d + k_inplane d q².

With α² = R Y, the caller supplies cosh = cosh α, sinhc = sinh(α)/α and rest = (cosh - sinhc)/α².
If all three are scaled by one factor, so are the results. R and Y may be zero.
"""

from ._shared.compiling import inline
from ._shared.elementary import times

FINGERPRINT: str

@inline
def carried(
    R: float, Y: complex, cosh: complex, sinhc: complex, theta: complex, phi: complex
) -> tuple[complex, complex]:
    """θ and φ at the front, from those at the rear."""

@inline
def varied(
    R: float, Y: complex, cosh: complex, sinhc: complex, rest: complex, theta: complex, phi: complex
) -> tuple[complex, complex, complex, complex]:
    """dθ/dR, dφ/dR, dθ/dY and dφ/dY at the front, for a fixed state at the rear."""
