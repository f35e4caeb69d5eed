"""The proof that light in a graded film obeys the heat equation's system."""

from __future__ import annotations

import sympy

from .._algebra.symbols import p
from .._physics.liouville import depth_system
from .._physics.maxwell import analogue, k_0, wave_system
from .verdict import Verdict, identity


def verify_waves() -> list[Verdict]:
    """For each polarisation: the systems agree, with a medium that holds neither k0 nor i."""
    verdicts = []
    for polarization in "sp":
        conductivity, capacity = medium = analogue(polarization)
        residual = depth_system(*medium).subs(p, -(k_0**2)) - wave_system(polarization)
        holds = not any(map(sympy.cancel, residual)) and not sympy.Tuple(*medium).has(k_0, sympy.I)
        claim = (
            f"{polarization} waves obey the heat equation with p = -k0**2, conductivity "
            f"{conductivity} and heat capacity {capacity}"
        )
        verdicts.append(identity(claim, holds))
    return verdicts
