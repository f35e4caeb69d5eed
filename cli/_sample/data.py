"""A sample file's [data] table: how to read a measurement, and the instrument that made it."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

from ...inverse._measurements import Measurement
from .bodies import sample_of
from .curves import READING
from .experiments import Measuring, measuring_of
from .opening import free_parameters, opened
from .section import Section


def measured(root: Section, path: Path) -> Measurement:
    """The data file, read as the sample file's experiment asks."""
    measuring = measuring_of(root)
    root.inputs.add(path)
    return measuring.read(path, _data_table(root, measuring), root)


def setup_keywords(root: Section) -> dict[str, Any]:
    """The keywords of the file's ``Setup``."""
    measuring = measuring_of(root)
    section = _data_table(root, measuring)
    found = measuring.options(root)
    for key in ("gain", "baseline", "phase_offset_deg"):
        if key in section:
            read = section.radians if key.endswith("_deg") else section.number
            found[key.removesuffix("_deg")] = "free" if section.raw(key) == "free" else read(key)
    if "reference_sample" in section:
        other = section.remembered(lambda: _reference(root, section.path("reference_sample")))
        found["reference"] = sample_of(replace(other, values={**root.values, **other.values}))
        root.inputs.update(other.inputs)
    return found


def _data_table(root: Section, measuring: Measuring) -> Section:
    section = root.section("data") if "data" in root else replace(root, table={})
    section.only(*READING, *measuring.data_keys.split())
    return section


def _reference(root: Section, path: Path) -> Section:
    """With its constants alone. They are its own, and its other names are the sample's."""
    other = opened(path)
    shared = free_parameters(other)
    if strangers := shared.keys() - free_parameters(root).keys():
        raise other.error(f"{min(strangers)} is free, so it must be free in {root.where} too")
    constants = {name: value for name, value in other.values.items() if name not in shared}
    return replace(other, values=constants)
