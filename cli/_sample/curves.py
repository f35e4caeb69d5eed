"""Functions and tables in a sample file."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import numpy as np

import profidt as pf

from ..._numerics import checks
from ..._numerics.arrays import Floats
from ...inverse import read_profile
from . import formula
from .section import Section

_TEXT_OPTIONS = ("delimiter", "decimal", "encoding", "sheet")
READING = ("columns", "units", *_TEXT_OPTIONS)
"""The keys that say how to read a file of numbers."""
_T = TypeVar("_T")


def reading_options(section: Section) -> dict[str, Any]:
    """The keywords of a reader, from the table's ``READING`` keys."""
    options: dict[str, Any] = {key: section.text(key) for key in _TEXT_OPTIONS if key in section}
    if "columns" in section:
        options["columns"] = section.section("columns").table
    if "units" in section:
        units = section.section("units")
        options["units"] = {key: units.text(key) for key in units.table}
    return options


def from_file(section: Section, read: Callable[..., _T]) -> _T:
    """What a table {file = …} names, read once."""
    section.only("type", "file", *READING)
    with section.blame():
        return section.remembered(lambda: read(section.path("file"), **reading_options(section)))


def function(section: Section, key: str, variable: str) -> Any:
    """A formula in the variable, or else a number."""
    text = section.raw(key)
    with suppress(ValueError):
        if isinstance(text, str) and variable in formula.variables(text):
            return lambda x: formula.evaluate(text, {**section.values, variable: x})
    return section.number(key)


def profile(section: Section, key: str, thickness: float) -> Any:
    """A number, a formula in z, rows of [depth, value], a file, or the hardening profile."""
    given = section.raw(key)
    if isinstance(given, list):
        return _rows(section, key, given)
    if not isinstance(given, dict):
        return function(section, key, "z")
    own = section.section(key)
    if "file" in own:
        return from_file(own, partial(read_profile, name=key))
    own.choice("type", ("hardening",))
    with own.blame():
        checks.one_of("the property with a hardening profile", key, ("conductivity",))
    return own.build(pf.Hardening, "surface core decay", thickness=thickness)


def _rows(section: Section, key: str, rows: list[Any]) -> tuple[Floats, Floats]:
    """Depths and values. Each row is read as a small table, so that its cells take units."""
    if not all(isinstance(row, list) and len(row) == 2 for row in rows):
        raise section.error(f"each row of {key} must be [depth, value]")
    depths, values = [], []
    for depth, value in rows:
        row = replace(section, table={"depth": depth, key: value})
        depths.append(row.number("depth"))
        values.append(row.number(key))
    return np.array(depths), np.array(values)
