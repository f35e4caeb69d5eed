"""Emit the formulas of a uniform slab."""

from __future__ import annotations

from .._physics.transfer import cosh, pair, sinhc
from .._physics.uniform import R, Y, rest, slab_matrix, slab_slope
from .completing import completed, support_text
from .printing import returning
from .shared import with_fingerprint


def uniform_source() -> str:
    rear = pair("theta", "phi")
    complex_names = {Y, cosh, sinhc, rest, *rear}
    names = ("theta_by_R", "phi_by_R", "theta_by_Y", "phi_by_Y")
    slopes = [*slab_slope(R) * rear, *slab_slope(Y) * rear]
    bodies = {
        "carried": returning(("theta_0", "phi_0"), slab_matrix() * rear, complex_names),
        "varied": returning(names, slopes, complex_names),
    }
    return with_fingerprint(completed(support_text("uniform.pyi"), bodies))
