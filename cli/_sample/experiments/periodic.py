"""[periodic]: amplitude and phase against frequency."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ....inverse import Scan, read_scan
from ..._output.tables import Columns
from ..bodies import sample_of
from ..curves import reading_options
from ..section import Section
from . import thermal
from .experiment import Experiment, Measuring, Simulation

_DATA_KEYS = """use f_min f_max amplitude_error phase_error_deg gain phase_offset_deg
reference_scan reference_sample"""


def _options(root: Section) -> dict[str, Any]:
    return thermal.options(root, "periodic", "f")


def _simulate(root: Section) -> Simulation:
    section = root.section("periodic")
    f = section.grid("f", "log")
    sample, options = sample_of(root), _options(root)
    with section.blame():
        response = sample.periodic(f, **options)
    results: Columns = {
        f"amplitude ({thermal.unit(root, options, 'W')})": abs(response),
        "phase (deg)": np.angle(response, deg=True),
        **thermal.apparent_effusivity(root, options, f=f),
    }
    return Simulation({"frequency (Hz)": f, **thermal.listed_places(section, options)}, results)


def _read(path: Path, data: Section, root: Section) -> Scan:
    options = reading_options(data)
    options["use"] = data.choice("use", ("both", "amplitude", "phase"), "both")
    scan = read_scan(path, **options)
    with data.blame():
        scan = scan.between(*data.window("f"))
        if "reference_scan" in data:
            if "reference_sample" not in data and "normalise" not in root.section("periodic"):
                raise ValueError(
                    "reference_scan needs reference_sample, the file that describes it"
                )
            scan = scan.normalised(read_scan(data.path("reference_scan"), **options))
        if "amplitude_error" in data:
            scan = replace(scan, amplitude_error=data.number("amplitude_error"))
        if "phase_error_deg" in data:
            scan = replace(scan, phase_error=data.radians("phase_error_deg"))
    return scan


PERIODIC = Experiment(_simulate, thermal.profile, Measuring(_DATA_KEYS, _read, _options))
