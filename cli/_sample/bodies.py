"""A stack or a cylinder, from its sample file."""

from __future__ import annotations

from collections.abc import Callable
from types import ModuleType
from typing import Any

import profidt as pf

from ..._backs import Back
from ..._elements import Element
from ..._kernels import kernels_of
from ..._numerics import checks
from .curves import profile
from .section import Section

PROPERTIES = "conductivity heat_capacity diffusivity effusivity in_plane_conductivity"
_DEPTH = "heat_capacity diffusivity conductivity q in_plane_conductivity"


def cylinder(root: Section) -> pf.Cylinder:
    section = root.section("cylinder")
    if "bilayer" in root or "spot" in root or ("core" in section) == ("back" in root):
        raise root.error("a cylinder takes a core or, if hollow, a [back]; and no spot or bilayer")
    if "core" in section:
        core: Any = section.section("core").build(pf.Material, "", PROPERTIES)
    else:
        core = back(root.section("back"), root)
    ready = {"core": core, "elements": elements(root), "h_front": root.number("h_front", 0.0)}
    return section.build(pf.Cylinder, "radius", "core rtol", **ready)


def stack(root: Section) -> pf.Stack:
    h_front = root.number("h_front", 0.0)
    if "bilayer" in root:
        if "layer" in root or "back" in root:
            raise root.error("[bilayer] is the whole sample, so it takes no [[layer]] or [back]")
        optional = f"xi_c_coating b_substrate {_DEPTH}"
        required = "b0 b_interface b_inf xi xi_c"
        return root.section("bilayer").build(
            pf.diffuse_bilayer, required, optional, h_front=h_front
        )
    layers, rear = elements(root), back(root.section("back"), root)
    with root.blame():
        return pf.Stack(layers, rear, h_front)


def elements(root: Section) -> list[Element]:
    found = []
    for section in root.sections("layer"):
        kind = section.choice("type", _ELEMENTS, "layer" if "family" in section else None)
        found += _ELEMENTS[kind](section, root)
    return found


def back(section: Section, root: Section) -> Back:
    kinds: dict[str, Callable[[], Back]] = {
        "half_space": lambda: section.build(pf.HalfSpace, "", PROPERTIES),
        "adiabatic": lambda: section.build(pf.Adiabatic),
        "isothermal": lambda: section.build(pf.Isothermal),
        "convective": lambda: section.build(pf.Convective, "h"),
        "graded_half_space": lambda: section.build(pf.GradedHalfSpace, "b0 b_inf xi_c", "form"),
        "limiting_layer": lambda: _limiting_layer(section, root),
    }
    return kinds[section.choice("type", kinds)]()


def family(section: Section, root: Section) -> tuple[str | ModuleType, str]:
    """The family that the section names, and its shape parameters. The user's own come first."""
    name, own = section.text("family"), []
    if "kernels" in root:
        from ...derive._loading import load, names  # noqa: PLC0415 (SymPy is slow to import)

        with root.blame("kernels"):
            if name in (own := names(folder := root.path("kernels"))):
                return (module := load(name, folder)), " ".join(module.SHAPE)
    with section.blame():
        checks.one_of("family", name, [*own, *pf.families()])
    return name, " ".join(kernels_of(name).domains)


def own_shape(section: Section, kernels: str | ModuleType) -> dict[str, Any]:
    """A user's shape parameters take any unit, whatever their names mean elsewhere."""
    names = () if isinstance(kernels, str) else kernels.SHAPE
    return {name: section.in_si(name) for name in names if name in section}


def _layer(section: Section, root: Section) -> list[Element]:
    kernels, shape = family(section, root)
    if "slope0" in section or "slope1" in section:
        make, required, optional = pf.Layer.from_slopes, "b0 b1 xi", f"slope0 slope1 {_DEPTH}"
    elif "thickness" in section:
        make, optional = pf.Layer.from_depth, "q in_plane_conductivity"  # type: ignore[assignment]
        required = f"thickness conductivity heat_capacity {shape}"
    else:
        make, required, optional = pf.Layer, f"b0 b1 xi {shape}", _DEPTH  # type: ignore[assignment]
    own = own_shape(section, kernels)
    return [section.build(make, f"family {required}", f"form {optional}", family=kernels, **own)]


def _limiting_layer(section: Section, root: Section) -> Back:
    kernels, shape = family(section, root)
    required = f"family b0 b1 xi {'slope0' if 'slope0' in section else shape}"
    return section.build(pf.LimitingLayer, required, family=kernels, **own_shape(section, kernels))


def _contact(section: Section, root: Section) -> list[Element]:
    def conducting(conductance: float) -> Element:
        return pf.Contact(1 / checks.positive("conductance", conductance))

    if "conductance" in section:
        return [section.build(conducting, "conductance")]
    return [section.build(pf.Contact, "resistance")]


def _graded(section: Section, root: Section) -> list[Element]:
    thickness = section.number("thickness")
    given = {key: profile(section, key, thickness) for key in PROPERTIES.split() if key in section}
    return [section.build(pf.Graded, "thickness", f"rtol {PROPERTIES}", **given)]


def _spline(section: Section, root: Section) -> list[Element]:
    optional = "smoothness slopes form heat_capacity diffusivity conductivity"
    return list(section.build(pf.spline, "xi b", optional))


_ELEMENTS: dict[str, Callable[[Section, Section], list[Element]]] = {
    "slab": lambda section, _: [section.build(pf.Slab, "thickness", PROPERTIES)],
    "contact": _contact,
    "layer": _layer,
    "graded": _graded,
    "spline": _spline,
}
