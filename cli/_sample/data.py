"""A sample file's [data] table: how to read a measurement, and the instrument that made it."""

from __future__ import annotations

import math
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...inverse import Scan, Trace, read_scan, read_trace
from . import experiments
from .curves import READING, reading_options
from .opening import free_parameters, opened
from .section import Section

_KEYS = {
    "periodic": "use f_min f_max amplitude_error phase_error_deg gain phase_offset_deg "
    "reference_scan reference_sample",
    "transient": "t_min t_max error gain baseline",
}


def _section(root: Section) -> Section:
    section = root.section("data") if "data" in root else replace(root, table={})
    section.only(*READING, *_KEYS[experiments.kind(root)].split())
    return section


def measured(root: Section, path: Path) -> Scan | Trace:
    section = _section(root)
    root.inputs.add(path)
    options = reading_options(section)
    if experiments.kind(root) == "transient":
        trace, error = (
            read_trace(path, **options),
            section.number("error") if "error" in section else None,
        )
        with section.blame():
            return replace(trace, error=error).between(*_window(section, "t"))
    options["use"] = section.choice("use", ("both", "amplitude", "phase"), "both")
    scan = read_scan(path, **options)
    with section.blame():
        scan = scan.between(*_window(section, "f"))
        if "reference_scan" in section:
            if "reference_sample" not in section and "normalise" not in root.section("periodic"):
                raise ValueError(
                    "reference_scan needs reference_sample, the file that describes it"
                )
            scan = scan.normalised(read_scan(section.path("reference_scan"), **options))
        if "amplitude_error" in section:
            scan = replace(scan, amplitude_error=section.number("amplitude_error"))
        if "phase_error_deg" in section:
            scan = replace(scan, phase_error=section.radians("phase_error_deg"))
    return scan


def _window(section: Section, axis: str) -> tuple[float, float]:
    return section.number(f"{axis}_min", -math.inf), section.number(f"{axis}_max", math.inf)


def instrument(root: Section) -> dict[str, Any]:
    """The keywords of the file's ``Setup``."""
    section, found = _section(root), experiments.options(root)
    for key in ("gain", "baseline", "phase_offset_deg"):
        if key in section:
            read = section.radians if key.endswith("_deg") else section.number
            found[key.removesuffix("_deg")] = "free" if section.raw(key) == "free" else read(key)
    if "reference_sample" in section:
        if section.where not in root.cache:
            root.cache[section.where] = _reference(root, section.path("reference_sample"))
        other: Section = root.cache[section.where]
        found["reference"] = experiments.body(
            replace(other, values={**root.values, **other.values})
        )
        root.inputs.update(other.inputs)
    return found


def _reference(root: Section, path: Path) -> Section:
    """With its constants alone. They are its own, and its other names are the sample's."""
    other = opened(path)
    shared = free_parameters(other)
    for name in sorted(shared.keys() - free_parameters(root).keys()):
        raise other.error(f"{name} is free, so it must be free in {root.where} too")
    return replace(other, values={n: x for n, x in other.values.items() if n not in shared})
