"""Sample files: from TOML tables to samples, experiments and measurements.

``section`` reads one table, with its units and its ``formula``s. Each kind of thing that a file can
name is one entry of one table: ``ELEMENTS``, ``BACKS``, ``BODIES``, ``HEATINGS``, ``SHAPES`` and
``EXPERIMENTS``, each in the module of that name. ``opening`` and ``data`` are the ways in.
"""

from .backs import back
from .bodies import sample_of
from .data import measured, setup_keywords
from .experiments import MEASURABLE, experiment_of
from .opening import free_parameters, opened, title
from .section import Section
from .shapes import SHAPES

__all__ = [
    "MEASURABLE",
    "SHAPES",
    "Section",
    "back",
    "experiment_of",
    "free_parameters",
    "measured",
    "opened",
    "sample_of",
    "setup_keywords",
    "title",
]
