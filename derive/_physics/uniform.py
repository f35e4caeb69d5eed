"""A uniform slab, which may also conduct in its plane.

With the depth in units of the thickness d, the slab has only two properties: the resistance
R = d/k, and the admittance Y = p c d + k_inplane d q², which is the flux that a unit temperature
stores or loses sideways at the wavenumber q. The matrix is written with entire functions of
α² = R Y and with no division, so it also serves a contact (Y = 0) and a thin film (R = 0).
"""

from __future__ import annotations

import sympy
from sympy import Expr, ImmutableMatrix

from .._algebra.intertwiner import z
from .._algebra.symbols import internal, p
from .liouville import depth_system
from .transfer import cosh, per_square, sinhc

R, Y = internal("R"), internal("Y")
rest = internal("rest")
"""(cosh - sinhc)/α², where cosh stands for cosh α and sinhc for sinh(α)/α."""


def slab_system() -> ImmutableMatrix:
    """The matrix of d/dx [θ, φ], where x = z/d."""
    return depth_system(conductivity=1 / R, heat_capacity=Y / p)


def slab_matrix() -> ImmutableMatrix:
    """M = exp(-S), which gives the front state from the rear one, for the system S.

    S² is α² times the identity, so the even terms of the series sum to cosh α, and the odd ones to
    -S sinh(α)/α.
    """
    return ImmutableMatrix(cosh * sympy.eye(2) - sinhc * slab_system())


def slab_slope(along: Expr) -> ImmutableMatrix:
    """dM/dR or dM/dY: the part that M shows, and the part that comes through α² = R Y."""
    M = slab_matrix()
    through_alpha = M.diff(cosh) * per_square(cosh) + M.diff(sinhc) * per_square(sinhc)
    # In terms of the rest, the division by α² drops out.
    through_alpha = through_alpha.xreplace({cosh: sinhc + z * rest}).applyfunc(sympy.expand)
    return ImmutableMatrix(M.diff(along) + through_alpha * (R * Y).diff(along))
