"""The kinds of ``heating`` in time."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import NamedTuple

import profidt as pf

from ..._excitation import Heating
from ...inverse import read_trace
from .curves import from_file
from .section import Section


class HeatingKind(NamedTuple):
    build: Callable[[Section], Heating]
    absorbed: str = "J"
    """The unit of what it delivers, per which the response is given."""


def heating_kind(section: Section) -> HeatingKind:
    return HEATINGS[section.choice("type", HEATINGS)]


def _measured(section: Section) -> Heating:
    if "file" not in section:
        return section.build(pf.MeasuredPulse, "t power")
    trace = from_file(section, read_trace)
    for note in trace.notes:
        warnings.warn(note, stacklevel=1)
    with section.blame():
        return pf.MeasuredPulse(trace.t, trace.signal)


HEATINGS = {
    "dirac": HeatingKind(lambda section: section.build(pf.Dirac)),
    "step": HeatingKind(lambda section: section.build(pf.Step), absorbed="W"),
    "pulse": HeatingKind(lambda section: section.build(pf.Pulse, "width")),
    "measured": HeatingKind(_measured),
}
"""By ``type``."""
