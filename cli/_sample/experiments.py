"""How a sample is heated and read: its [periodic] or [transient] table."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

import profidt as pf

from ..._fields import FACES, QUANTITIES
from ..._heating import Heating
from ..._laplace import METHODS
from ...inverse import read_trace
from . import bodies
from .curves import from_file, function
from .section import Section

_PLANE = ("at", "source", "quantity")


def kind(root: Section, kinds: tuple[str, ...] = ("periodic", "transient")) -> str:
    present = [name for name in ("periodic", "transient", "spectrum") if name in root]
    if len(present) != 1 or present[0] not in kinds:
        tables = ", ".join(f"[{name}]" for name in kinds)
        raise root.error(f"say what to compute with exactly one of {tables}")
    return present[0]


def body(root: Section) -> pf.Stack | pf.Cylinder:
    return bodies.cylinder(root) if "cylinder" in root else bodies.stack(root)


def options(root: Section) -> dict[str, Any]:
    """The keywords that the file sets for its sample's ``periodic`` or ``transient``."""
    section = root.section(name := kind(root))
    if "cylinder" in root:
        if name == "transient":
            raise root.error("a cylinder has a periodic response only")
        section.only("f", "at", "angle_deg", "beam", "normalise")
    else:
        section.only(*_PLANE, *(("f",) if name == "periodic" else ("t", "heating", "method")))
    readers: dict[str, Callable[[], Any]] = {
        "at": lambda: _place(section, "at"),
        "source": lambda: _place(section, "source"),
        "quantity": lambda: section.choice("quantity", QUANTITIES),
        "method": lambda: section.choice("method", METHODS),
        "normalise": lambda: section.text("normalise"),
        "heating": lambda: _heating(section.section("heating")),
        "beam": lambda: _beam(section.section("beam")),
    }
    found = {key: read() for key, read in readers.items() if key in section}
    if "angle_deg" in section:
        found["angle"] = np.radians(several(section, "angle_deg", 2))
    if "spot" in root:
        found["spot"] = root.section("spot").build(pf.Spot, "pump_radius probe_radius")
    return found


def several(section: Section, key: str, axis: int) -> Any:
    """A number, or a list or range along the given axis from the last."""
    if isinstance(section.raw(key), list | dict):
        return section.grid(key, "linear").reshape(-1, *[1] * axis)
    return section.number(key)


def _place(section: Section, key: str) -> Any:
    given = section.raw(key)
    if isinstance(given, str) and given.isalpha() and given not in section.values:
        return section.choice(key, FACES)
    return several(section, key, 1)


def _heating(section: Section) -> Heating:
    match section.choice("type", ("dirac", "step", "pulse", "measured")):
        case "dirac":
            return section.build(pf.Dirac)
        case "step":
            return section.build(pf.Step)
        case "pulse":
            return section.build(pf.Pulse, "width")
    if "file" not in section:
        return section.build(pf.MeasuredPulse, "t power")
    trace = from_file(section, read_trace)
    for note in trace.notes:
        warnings.warn(note, stacklevel=1)
    with section.blame():
        return pf.MeasuredPulse(trace.t, trace.signal)


def _beam(section: Section) -> pf.Beam:
    section.only("arc_deg", "width", "profile")
    arc, width = section.radians("arc_deg", 180.0), section.number("width", math.inf, unit="m")
    shape = function(section, "profile", "angle") if "profile" in section else None
    with section.blame():
        return pf.Beam(arc, width, profile=(lambda _: shape) if isinstance(shape, float) else shape)
