"""What ``show`` prints of a family: its equations, kept short by named abbreviations.

Each equation defines one symbol from earlier ones. An index 0 or 1 on a function of ξ gives its
value at the front or the rear. ``shapes`` has what depends on ξ alone, and ``waves`` what holds p.
"""

from __future__ import annotations

from collections.abc import Mapping

from sympy import Expr, Symbol

from ..._algebra.chain import Chain
from ..._algebra.family import Family
from ..._reports.typesetting import Report
from . import waves
from .shapes import shapes


def summary(family: Family, chain: Chain, sigmas: Mapping[Symbol, Expr], wronskian: Expr) -> Report:
    """The equations in the order of the papers. ``sigmas`` has the eigenvalue of each step's σ."""
    shape = shapes(family, chain, list(sigmas))
    sections = {
        "Potential": shape.potential,
        "Fields": shape.sigmas | waves.fields(family.potential, sigmas),
        "Profiles, with any constants A_B and A_D": shape.profiles,
        "Cross products; 0 is the front, 1 the rear": waves.crossed(sigmas, wronskian),
        **waves.quadrupoles(),
        **shape.depth,
    }
    if shape.has_half_space:
        sections |= waves.half_space(sigmas)
    return Report(repr(family), sections, family.parameters)
