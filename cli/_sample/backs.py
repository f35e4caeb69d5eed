"""The kinds of [back]."""

from __future__ import annotations

from collections.abc import Callable

import profidt as pf

from ..._model import Back
from .elements import PROPERTIES
from .families import family
from .section import Section

_Builder = Callable[[Section, Section], Back]


def back(root: Section) -> Back:
    """What the file puts behind its layers."""
    section = root.section("back")
    return BACKS[section.choice("type", BACKS)](section, root)


def _plain(make: Callable[..., Back], required: str = "", optional: str = "") -> _Builder:
    """For a back whose keys are the arguments of its class."""
    return lambda section, root: section.build(make, required, optional)


def _limiting_layer(section: Section, root: Section) -> Back:
    shape, ready = family(section, root)
    required = f"family b0 b1 xi {'slope0' if 'slope0' in section else shape}"
    return section.build(pf.LimitingLayer, required, **ready)


BACKS: dict[str, _Builder] = {
    "half_space": _plain(pf.HalfSpace, optional=PROPERTIES),
    "adiabatic": _plain(pf.Adiabatic),
    "isothermal": _plain(pf.Isothermal),
    "convective": _plain(pf.Convective, "h"),
    "graded_half_space": _plain(pf.GradedHalfSpace, "b0 b_inf xi_c", "form"),
    "limiting_layer": _limiting_layer,
}
"""By ``type``: what builds the back, from its own table and the file's top one."""
