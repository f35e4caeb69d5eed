"""Columns of results, and their text as CSV."""

from __future__ import annotations

import csv
import io
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

Columns = dict[str, ArrayLike]
"""Values by their heading, which includes the unit."""

DEPTH = "depth (m)"
PROPERTY_NAMES = {
    "conductivity": "conductivity (W/m/K)",
    "heat_capacity": "heat capacity (J/m3/K)",
    "diffusivity": "diffusivity (m2/s)",
    "effusivity": "effusivity (W s^0.5/m2/K)",
}


def as_csv(columns: Mapping[str, ArrayLike]) -> bytes:
    """A row of headings, and then the values with all their digits."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_cell, columns))
    rows = zip(*(np.ravel(column).tolist() for column in columns.values()), strict=True)
    writer.writerows(map(_cell, row) for row in rows)
    return text.getvalue().encode()


def _cell(value: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return value
