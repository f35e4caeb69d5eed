"""What a sample file asks to compute: its [periodic] or [transient] table."""

from __future__ import annotations

from typing import Any

import numpy as np

import profidt as pf

from .._checks import Complexes, Floats
from .._fields import FACES, QUANTITIES
from .._heating import Heating
from .._laplace import METHODS
from . import _plane as plane
from ._section import Section

KINDS = ("periodic", "transient")
_PLACES = ("at", "source", "quantity")


def kind(root: Section) -> str:
    present = [name for name in KINDS if name in root]
    if len(present) != 1:
        tables = ", ".join(f"[{name}]" for name in KINDS)
        raise root.error(f"say what to compute with exactly one of {tables}")
    return present[0]


def periodic(root: Section, f: Floats) -> Complexes:
    """The response, with a row for each place if the file lists several."""
    section = root.section("periodic")
    section.only("f", *_PLACES)
    stack = plane.stack(root)
    with section.blame():
        return stack.periodic(f, **places(section))


def transient(root: Section, t: Floats) -> Floats:
    section = root.section("transient")
    section.only("t", "heating", "method", *_PLACES)
    stack, method = plane.stack(root), section.choice("method", METHODS, "contour")
    with section.blame():
        return stack.transient(t, heating(section), method=method, **places(section))


def places(section: Section) -> dict[str, Any]:
    found: dict[str, Any] = {"quantity": section.choice("quantity", QUANTITIES, "temperature")}
    for key in ("at", "source"):
        given = section.table.get(key, "front")
        if isinstance(given, str) and given.isalpha() and given not in section.values:
            found[key] = section.choice(key, FACES, "front")
        elif isinstance(given, list | dict) and key == "at":
            found[key] = section.grid(key, "linear")[:, np.newaxis]
        else:
            found[key] = section.number(key)
    return found


def heating(transient: Section) -> Heating:
    if "heating" not in transient:
        return pf.Dirac()
    section = transient.section("heating")
    match section.choice("type", ("dirac", "step", "pulse", "measured")):
        case "dirac":
            return section.build(pf.Dirac)
        case "step":
            return section.build(pf.Step)
        case "pulse":
            return section.build(pf.Pulse, "width")
    return section.build(pf.MeasuredPulse, "t power")
