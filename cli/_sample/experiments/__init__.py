"""What a sample file asks to compute or to fit: its [periodic], [transient] or [spectrum] table.

A new kind is a module that defines an ``Experiment``, and its entry in ``EXPERIMENTS``.
"""

from __future__ import annotations

from collections.abc import Collection

from ..section import Section
from .experiment import Experiment, Measuring
from .periodic import PERIODIC
from .spectrum import SPECTRUM
from .transient import TRANSIENT

__all__ = ["EXPERIMENTS", "MEASURABLE", "Experiment", "Measuring", "experiment_of", "measuring_of"]

EXPERIMENTS = {"periodic": PERIODIC, "transient": TRANSIENT, "spectrum": SPECTRUM}
"""By the name of the table."""
MEASURABLE = {name: kind.measuring for name, kind in EXPERIMENTS.items() if kind.measuring}
"""Those whose data can be read and fitted."""


def experiment_of(root: Section) -> Experiment:
    return EXPERIMENTS[_chosen(root, EXPERIMENTS)]


def measuring_of(root: Section) -> Measuring:
    return MEASURABLE[_chosen(root, MEASURABLE)]


def _chosen(root: Section, allowed: Collection[str]) -> str:
    present = [name for name in EXPERIMENTS if name in root]
    if len(present) != 1 or present[0] not in allowed:
        tables = ", ".join(f"[{name}]" for name in allowed)
        raise root.error(f"say what to compute with exactly one of {tables}")
    return present[0]
