"""[transient]: temperature or flux against time."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

from ....inverse import Trace, read_trace
from ..._output.tables import Columns
from ..bodies import sample_of
from ..curves import reading_options
from ..heatings import heating_kind
from ..section import Section
from . import thermal
from .experiment import Experiment, Measuring, Simulation

_DATA_KEYS = "t_min t_max error gain baseline"


def _options(root: Section) -> dict[str, Any]:
    return thermal.options(root, "transient", "t", "heating", "method")


def _simulate(root: Section) -> Simulation:
    section = root.section("transient")
    t = section.grid("t", "linear")
    sample, options = sample_of(root), _options(root)
    with section.blame():
        response = sample.transient(t, **options)
    absorbed = heating_kind(section.section("heating")).absorbed if "heating" in section else "J"
    quantity = options.get("quantity", "temperature")
    results: Columns = {
        f"{quantity} ({thermal.unit(root, options, absorbed)})": response,
        **thermal.apparent_effusivity(root, options, t=t),
    }
    return Simulation({"time (s)": t, **thermal.listed_places(section, options)}, results)


def _read(path: Path, data: Section, root: Section) -> Trace:
    trace = read_trace(path, **reading_options(data))
    error = data.number("error") if "error" in data else None
    with data.blame():
        return replace(trace, error=error).between(*data.window("t"))


TRANSIENT = Experiment(_simulate, thermal.profile, Measuring(_DATA_KEYS, _read, _options))
