"""A property against depth, from a file."""

from __future__ import annotations

import warnings
from typing import Any

from ..._numerics import checks
from ..._numerics.arrays import Floats
from .table import File, Role, read_columns

_DEPTH = Role(r"depth|tiefe|prof|pos|[zx]\b", 0, "m")
_PROPERTIES = {
    "conductivity": Role(r"(thermal )?cond|lambda|[kλ]\b", 1, "W/m/K"),
    "in_plane_conductivity": Role(r"in.plane", 1, "W/m/K"),
    "heat_capacity": Role(r"(vol\w* )?heat cap|rho|ρc|c\b", 1, "J/m**3/K"),
    "diffusivity": Role(r"(thermal )?diff|alpha|[aα]\b", 1, "m**2/s"),
    "effusivity": Role(r"(thermal )?effus|[be]\b", 1, "W*s**0.5/m**2/K"),
    "index": Role(r"(refractive )?index|n\b", 1, ""),
}


def read_profile(path: File, name: str, **options: Any) -> tuple[Floats, Floats]:
    r"""Read a property against depth, as a table for ``Graded``.

    Rows that are left out are reported as warnings.

    Parameters
    ----------
    path : str or path
        A text file or an .xlsx workbook.
    name : str
        "conductivity", "in_plane_conductivity", "heat_capacity", "diffusivity", "effusivity" or
        "index". It and "depth" name the two columns in the options.
    **options
        Those of ``read_scan``.

    Returns
    -------
    depth, values : ndarray
        In m, and in the property's SI unit.

    Examples
    --------
    >>> from pathlib import Path
    >>> from profidt import inverse
    >>> _ = Path("k.csv").write_text("depth (mm),conductivity (W/mK)\n0,15.0\n2,50.0\n")
    >>> inverse.read_profile("k.csv", "conductivity")
    (array([0.   , 0.002]), array([15., 50.]))
    """
    roles = {"depth": _DEPTH, name: _PROPERTIES[checks.one_of("name", name, _PROPERTIES)]}
    values, _, notes = read_columns(path, roles, **options)
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return values["depth"], values[name]
