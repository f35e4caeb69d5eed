"""What the commands need to know of a kind of experiment. A ``root`` is a file's top table."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from ....inverse._measurements import Measurement
from ..._output.tables import Columns
from ..section import Section


class Simulation(NamedTuple):
    """Columns that broadcast together."""

    inputs: Columns
    results: Columns


class Measuring(NamedTuple):
    """How an experiment's data are read and compared with a sample."""

    data_keys: str
    """The keys of [data], besides the options of every reader."""
    read: Callable[[Path, Section, Section], Measurement]
    """From the data file, the [data] table and the root."""
    options: Callable[[Section], dict[str, Any]]
    """The keywords of ``Setup`` that say how the sample is heated and read, from the root."""


class Experiment(NamedTuple):
    simulate: Callable[[Section], Simulation]
    profile: Callable[[Section], Columns]
    """The sample's properties against depth."""
    measuring: Measuring | None = None
    """None if it can only be simulated."""
