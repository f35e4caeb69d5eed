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
from ...inverse import read_profile
from . import formula
from .section import Section

READING = ("columns", "units", "delimiter", "decimal", "encoding", "sheet")
_T = TypeVar("_T")


def reading_options(section: Section) -> dict[str, Any]:
    options: dict[str, Any] = {key: section.text(key) for key in READING[2:] if key in section}
    if "columns" in section:
        options["columns"] = section.section("columns").table
    if "units" in section:
        units = section.section("units")
        options["units"] = {key: units.text(key) for key in units.table}
    return options


def from_file(section: Section, read: Callable[..., _T]) -> _T:
    """What a table {file = …} names, read once."""
    section.only("type", "file", *READING)
    if section.where not in section.cache:
        with section.blame():
            section.cache[section.where] = read(section.path("file"), **reading_options(section))
    return section.cache[section.where]  # type: ignore[no-any-return]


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
        if not all(isinstance(row, list) and len(row) == 2 for row in given):
            raise section.error(f"each row of {key} must be [depth, value]")
        rows = (replace(section, table={"depth": z, key: value}) for z, value in given)
        return tuple(
            np.reshape([[row.number("depth"), row.number(key)] for row in rows], (-1, 2)).T
        )
    if not isinstance(given, dict):
        return function(section, key, "z")
    own = section.section(key)
    if "file" in own:
        return from_file(own, partial(read_profile, name=key))
    own.choice("type", ("hardening",))
    with own.blame():
        checks.one_of("the property with a hardening profile", key, ("conductivity",))
    return own.build(pf.Hardening, "surface core decay", thickness=thickness)
