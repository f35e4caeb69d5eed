"""The kinds of sample: a plane stack, unless the file has a table such as [cylinder]."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import profidt as pf

from ..._samples import Sample
from .backs import back
from .elements import DEPTH_LAW, PROPERTIES, elements
from .section import Section
from .shapes import SHAPES


class Body(NamedTuple):
    name: str
    build: Callable[[Section], Sample]
    """The sample, from the file's top table."""
    keys: tuple[str, ...] = ("at", "source", "quantity")
    """Those that it adds to an experiment's table, to say where it is heated and read."""
    experiments: tuple[str, ...] | None = None
    """The experiments that it serves, if not all."""
    has_apparent_effusivity: bool = True


def body_of(root: Section) -> Body:
    return next((body for name, body in BODIES.items() if name in root), _STACK)


def sample_of(root: Section) -> Any:
    """The sample that the file describes, at the present values of its parameters."""
    return body_of(root).build(root)


def _stack(root: Section) -> pf.Stack:
    h_front = root.number("h_front", 0.0)
    layers, rear = elements(root), back(root)
    with root.blame():
        return pf.Stack(layers, rear, h_front)


def _bilayer(root: Section) -> pf.Stack:
    h_front = root.number("h_front", 0.0)
    if "layer" in root or "back" in root:
        raise root.error("[bilayer] is the whole sample, so it takes no [[layer]] or [back]")
    required, optional = "b0 b_interface b_inf xi xi_c", f"xi_c_coating b_substrate {DEPTH_LAW}"
    return root.section("bilayer").build(pf.diffuse_bilayer, required, optional, h_front=h_front)


def _cylinder(root: Section) -> pf.Cylinder:
    section = root.section("cylinder")
    plane_only = any(name in root for name in ("bilayer", *SHAPES))
    if plane_only or ("core" in section) == ("back" in root):
        raise root.error("a cylinder takes a core or, if hollow, a [back]; and no spot or bilayer")
    solid = "core" in section
    ready = {
        "core": section.section("core").build(pf.Material, "", PROPERTIES) if solid else back(root),
        "elements": elements(root),
        "h_front": root.number("h_front", 0.0),
    }
    return section.build(pf.Cylinder, "radius", "core rtol", **ready)


_STACK = Body("stack", _stack)
BODIES = {
    body.name: body
    for body in (
        Body(
            "cylinder",
            _cylinder,
            keys=("at", "angle_deg", "beam", "normalise"),
            experiments=("periodic",),
            has_apparent_effusivity=False,
        ),
        Body("bilayer", _bilayer),
    )
}
"""By the name of the table that asks for each."""
