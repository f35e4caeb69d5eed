"""Proofs for the uniform slab."""

from __future__ import annotations

from collections.abc import Callable

import sympy
from sympy import Expr, ImmutableMatrix

from .._physics.transfer import cosh, sinhc
from .._physics.uniform import R, Y, rest, slab_matrix, slab_slope, slab_system
from .verdict import Verdict, identity


def verify_uniform(
    matrix: ImmutableMatrix | None = None, slope: Callable[[Expr], ImmutableMatrix] = slab_slope
) -> list[Verdict]:
    """Prove the derived matrix and its derivatives, or the given ones."""
    M = _spelled_out(slab_matrix() if matrix is None else matrix)
    # The part of the slab that lies within the fraction x of its rear face.
    x = sympy.Dummy("x", positive=True)
    part = M.xreplace({R: x * R, Y: x * Y})
    residuals = {
        "M solves the theta, phi system of a uniform slab": [
            *(part.diff(x) + slab_system() * part),
            *(part.applyfunc(sympy.expand).subs(x, 0) - sympy.eye(2)),
        ],
        "det M = 1": [M.det() - 1],
        "dM/dR is the derivative of M": list(_spelled_out(slope(R)) - M.diff(R)),
        "dM/dY is the derivative of M": list(_spelled_out(slope(Y)) - M.diff(Y)),
    }
    return [
        identity(claim, all(sympy.expand(each) == 0 for each in expressions))
        for claim, expressions in residuals.items()
    ]


def _spelled_out(matrix: ImmutableMatrix) -> ImmutableMatrix:
    """The matrix in exponentials of α, whose identities hold as soon as they are multiplied out."""
    alpha = sympy.sqrt(R) * sympy.sqrt(Y)
    waves = {cosh: sympy.cosh(alpha), sinhc: sympy.sinh(alpha) / alpha}
    return matrix.xreplace({rest: (cosh - sinhc) / alpha**2}).xreplace(waves).rewrite(sympy.exp)
