"""The lateral shapes of the heating, each of which has a table of its own, such as [spot]."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import profidt as pf

from .section import Section


class Shape(NamedTuple):
    options: Callable[[Section], dict[str, Any]]
    """The keywords of ``periodic`` or ``transient`` that make it, from the file's top table."""
    units: dict[str, str]
    """Of each quantity's response, where {} stands for what is absorbed: W or J."""


def _spot(root: Section) -> dict[str, Any]:
    return {"spot": root.section("spot").build(pf.Spot, "pump_radius probe_radius")}


SHAPES = {"spot": Shape(_spot, {"temperature": "K/{}", "flux": "W/{}/m2"})}
_UNIFORM = Shape(lambda root: {}, {"temperature": "K m2/{}", "flux": "W/{}"})


def shape_of(root: Section) -> Shape:
    """With no table of a shape, the whole face is heated."""
    return next((shape for name, shape in SHAPES.items() if name in root), _UNIFORM)
