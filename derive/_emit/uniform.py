"""Emit the formulas of a uniform slab."""

from __future__ import annotations

from sympy import ImmutableMatrix

from .._loading import MARK
from .._physics.transfer import pair
from .._physics.uniform import R, Y, cosh, rest, sinhc, slab_matrix, slab_slope
from .helpers import helper_sources
from .printing import assignment
from .templating import completed, filled, header


def uniform_source(helpers: str, command: str) -> str:
    rear = pair("theta", "phi")

    def lines(names: tuple[str, str], matrix: ImmutableMatrix) -> str:
        return "\n".join(
            assignment(n, v, 1, {Y, cosh, sinhc, rest, *rear})
            for n, v in zip(names, matrix * rear, strict=True)
        )

    draft = filled(
        "uniform.py.in",
        CARRIED=lines(("theta_0", "phi_0"), slab_matrix()),
        ALONG_R=lines(("theta_by_R", "phi_by_R"), slab_slope(R)),
        ALONG_Y=lines(("theta_by_Y", "phi_by_Y"), slab_slope(Y)),
    )
    modules = {f".{helpers}.{name}": text for name, text in helper_sources().items()}
    return header(MARK, command=command) + completed(draft, modules)
