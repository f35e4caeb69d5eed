"""What the thermal experiments share: where a sample is heated and read, and in which units."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

import profidt as pf

from ...._excitation import METHODS
from ...._numerics.arrays import Floats
from ...._samples import FACES, QUANTITIES
from ..._output.tables import DEPTH, PROPERTY_NAMES, Columns
from ..bodies import body_of, sample_of
from ..curves import function
from ..heatings import heating_kind
from ..section import Section
from ..shapes import shape_of

_PROFILE_DEPTHS = 501
# Lists of depths and of angles each take an axis before the frequencies' or times', to make a grid.
_DEPTH_AXIS, _ANGLE_AXIS = 1, 2


def options(root: Section, name: str, *own_keys: str) -> dict[str, Any]:
    """The keywords for the sample's response, from the experiment's table of that name."""
    section, body = root.section(name), body_of(root)
    if body.experiments is not None and name not in body.experiments:
        raise root.error(f"a {body.name} has a {' or '.join(body.experiments)} response only")
    section.only(*body.keys, *own_keys)
    found = {key: read(section, key) for key, read in _OPTIONS.items() if key in section}
    if "angle_deg" in section:
        found["angle"] = np.radians(section.several("angle_deg", _ANGLE_AXIS))
    return found | shape_of(root).options(root)


def listed_places(section: Section, keywords: Mapping[str, Any]) -> Columns:
    """A column for the depth, and one for the angle, if the file lists several."""
    angle = section.several("angle_deg", _ANGLE_AXIS) if "angle_deg" in section else 0.0
    places: dict[str, Any] = {DEPTH: keywords.get("at"), "angle (deg)": angle}
    return {label: values for label, values in places.items() if np.ndim(values)}


def unit(root: Section, keywords: Mapping[str, Any], absorbed: str) -> str:
    """Of the response to one W or J, which is per m² unless the heating has a shape."""
    if "normalise" in keywords:
        return "ratio"
    return shape_of(root).units[keywords.get("quantity", "temperature")].format(absorbed)


def apparent_effusivity(root: Section, keywords: Mapping[str, Any], **axis: Floats) -> Columns:
    """Its column, if the file asks for the plain front temperature that defines it."""
    neutral = ("front", "temperature", *METHODS, pf.Dirac())
    plain = all(np.ndim(given) == 0 and given in neutral for given in keywords.values())
    if not (plain and body_of(root).has_apparent_effusivity):
        return {}
    try:
        values = sample_of(root).apparent_effusivity(**axis)
    except ValueError as problem:
        warnings.warn(f"no apparent effusivity: {problem}", stacklevel=1)
        return {}
    return {f"apparent {PROPERTY_NAMES['effusivity']}": values}


def profile(root: Section) -> Columns:
    """The properties through the layers of any body."""
    layers = pf.Stack(sample_of(root).elements, pf.Adiabatic())
    z = np.linspace(0, layers.thickness or 0.0, _PROFILE_DEPTHS)
    with root.blame("--profile"):
        properties = layers.properties(z)
    return {DEPTH: z, **dict(zip(PROPERTY_NAMES.values(), properties, strict=True))}


def _place(section: Section, key: str) -> Any:
    """The name of a face, or one depth or several."""
    given = section.raw(key)
    if isinstance(given, str) and given.isalpha() and given not in section.values:
        return section.choice(key, FACES)
    return section.several(key, _DEPTH_AXIS)


def _heating(parent: Section, key: str) -> Any:
    section = parent.section(key)
    return heating_kind(section).build(section)


def _beam(parent: Section, key: str) -> pf.Beam:
    section = parent.section(key)
    section.only("arc_deg", "width", "profile")
    arc, width = section.radians("arc_deg", 180.0), section.number("width", math.inf, unit="m")
    shape = function(section, "profile", "angle") if "profile" in section else None
    with section.blame():
        return pf.Beam(arc, width, profile=(lambda _: shape) if isinstance(shape, float) else shape)


_OPTIONS: dict[str, Callable[[Section, str], Any]] = {
    "at": _place,
    "source": _place,
    "quantity": lambda section, key: section.choice(key, QUANTITIES),
    "method": lambda section, key: section.choice(key, METHODS),
    "normalise": Section.text,
    "heating": _heating,
    "beam": _beam,
}
"""What reads each key that is a keyword of the same name."""
