"""The kinds of [[layer]]."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import profidt as pf

from ..._model import Element
from ..._numerics import checks
from .curves import profile
from .families import family
from .section import Section

PROPERTIES = "conductivity heat_capacity diffusivity effusivity in_plane_conductivity"
DEPTH_LAW = "heat_capacity diffusivity conductivity q in_plane_conductivity"
"""The keys that give a depth to a layer which is stated in ξ."""


def elements(root: Section) -> list[Element]:
    """The file's layers, from the front."""
    found: list[Element] = []
    for section in root.sections("layer"):
        found += ELEMENTS[layer_type(section, tuple(ELEMENTS))](section, root)
    return found


def layer_type(section: Section, kinds: Sequence[str]) -> str:
    """A table that names a family need not say that it is a "layer"."""
    return section.choice("type", kinds, "layer" if "family" in section else None)


def _slab(section: Section, root: Section) -> Sequence[Element]:
    return [section.build(pf.Slab, "thickness", PROPERTIES)]


def _contact(section: Section, root: Section) -> Sequence[Element]:
    def conducting(conductance: float) -> Element:
        return pf.Contact(1 / checks.positive("conductance", conductance))

    if "conductance" in section:
        return [section.build(conducting, "conductance")]
    return [section.build(pf.Contact, "resistance")]


def _layer(section: Section, root: Section) -> Sequence[Element]:
    """The keys that are present tell which of the three constructors is meant."""
    shape, ready = family(section, root)
    make: Callable[..., Element]
    if "slope0" in section or "slope1" in section:
        make, required, optional = pf.Layer.from_slopes, "b0 b1 xi", f"slope0 slope1 {DEPTH_LAW}"
    elif "thickness" in section:
        make, optional = pf.Layer.from_depth, "q in_plane_conductivity"
        required = f"thickness conductivity heat_capacity {shape}"
    else:
        make, required, optional = pf.Layer, f"b0 b1 xi {shape}", DEPTH_LAW
    return [section.build(make, f"family {required}", f"form {optional}", **ready)]


def _graded(section: Section, root: Section) -> Sequence[Element]:
    thickness = section.number("thickness")
    given = {key: profile(section, key, thickness) for key in PROPERTIES.split() if key in section}
    return [section.build(pf.Graded, "thickness", f"rtol {PROPERTIES}", **given)]


def _spline(section: Section, root: Section) -> Sequence[Element]:
    optional = "smoothness slopes form heat_capacity diffusivity conductivity"
    return section.build(pf.spline, "xi b", optional)


ELEMENTS: dict[str, Callable[[Section, Section], Sequence[Element]]] = {
    "slab": _slab,
    "contact": _contact,
    "layer": _layer,
    "graded": _graded,
    "spline": _spline,
}
"""By ``type``: what builds the elements, from their own table and the file's top one."""
