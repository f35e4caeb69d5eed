"""A property against depth, as users give it: a number, a function or a table."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._numerics import checks
from .._numerics.arrays import Floats
from .._numerics.checks import END_ROUNDING
from .._numerics.tables import in_order

MAX_ROWS = 200_000
Given = ArrayLike | Callable[[Any], Any]
_NO_KNOTS = np.zeros(0)


@dataclass(frozen=True, eq=False)
class Curve:
    """A checked, vectorised function of depth, with the depths at which it is known to bend."""

    at: Callable[[Floats], Floats]
    knots: Floats
    opaque: bool = False
    """Whether it is a user's function, which may hide anything between two samples."""
    unchecked: Callable[[Callable[[], Floats]], Floats] | None = None
    """A quicker ``at`` that does not check the values. Its argument makes the depths."""

    def __call__(self, z: Floats) -> Floats:
        return self.at(z)


class Table(NamedTuple):
    """A table that can be hashed, and that its giver cannot change."""

    depths: tuple[float, ...]
    values: tuple[float, ...]

    def __repr__(self) -> str:
        return f"<table of {len(self.depths)} rows>"


def is_table(given: Any) -> bool:
    return type(given) is not float and (isinstance(given, list | tuple) or np.ndim(given) > 0)


def kept(name: str, given: Any, thickness: float) -> Given:
    """The property checked, and in a form that the caller cannot change."""
    if callable(given):
        function: Callable[[Any], Any] = given
        return function
    if not is_table(given):
        return checks.positive(name, given)
    return Table(*(tuple(column.tolist()) for column in _table(name, given, thickness)))


def curve(name: str, given: Any, thickness: float) -> Curve:
    """The property as a function of depth, whichever way it was given."""
    if isinstance(given, Curve):
        return given
    if callable(given):
        return Curve(partial(called, name, given), _NO_KNOTS, True, partial(_values, name, given))
    if not is_table(given):
        value = checks.positive(name, given)
        return Curve(lambda z: np.full(z.shape, value), _NO_KNOTS)
    depths, values = _table(name, given, thickness)
    return Curve(lambda z: np.interp(z, depths, values), depths)


def called(name: str, function: Callable[[Any], Any], z: Floats, signed: bool = False) -> Floats:
    """A user's function at each z. Its values must be positive, unless they are ``signed``."""
    values = _values(name, function, z.copy)
    if signed:
        return checks.real_array(name, values)
    if not 0 < values[values.argmin()] <= values[values.argmax()] < math.inf:
        k = np.argmin((values > 0) & (values < math.inf))
        raise ValueError(f"{name} must be positive and finite, but is {values[k]} at z = {z[k]:g}")
    return values


def _values(name: str, function: Callable[[Any], Any], depths: Callable[[], Floats]) -> Floats:
    """The depths are made anew for each try, as the function may write into them."""
    z = depths()
    with np.errstate(all="ignore"):
        try:
            values = np.asarray(function(z))
        except (TypeError, ValueError):  # Written for one depth at a time.
            values = None
        if values is None or values.shape != z.shape:
            values = np.array([function(depth) for depth in depths().tolist()])
    if values.dtype.kind not in "iuf" or values.shape != z.shape:
        raise TypeError(f"{name} must return one real number a point, got {values[0]}")
    return np.ascontiguousarray(values, float)


def _table(name: str, given: Any, thickness: float) -> tuple[Floats, Floats]:
    """Rising depths that cover the thickness, and the values at them."""
    table = checks.real_array(name, given)
    if table.ndim != 2 or 2 not in table.shape or min(table.shape) < 2:
        raise ValueError(
            f"a table for {name} must be (depths, values) or rows of [depth, value], with at "
            f"least two depths; got the shape {table.shape}"
        )
    square = table.shape == (2, 2)
    in_rows = _is_in_rows(name, given, table, thickness) if square else len(table) != 2
    depths, values = table.T if in_rows else table
    checks.within(f"the number of rows of {name}", len(depths), 2, MAX_ROWS)
    checks.positive_array(name, values)
    depths, values = in_order(depths, values)
    if depths[0] > END_ROUNDING * thickness or depths[-1] < (1 - END_ROUNDING) * thickness:
        raise ValueError(
            f"the table of {name} spans {depths[0]:g} to {depths[-1]:g} m, but must cover the "
            f"thickness, 0 to {thickness:g} m"
        )
    return depths, values


def _is_in_rows(name: str, given: Any, table: Floats, thickness: float) -> bool:
    """Four numbers can be two rows of [depth, value], or the two columns.

    The reading whose depths start at 0 wins, or else that whose depths end at the thickness. If
    both do, the containers tell: a tuple of lists is columns, and a list of tuples is rows.
    """
    outer, inner = type(given), type(given[0])
    if outer is Table or (inner is np.ndarray and outer is not np.ndarray):
        return False
    readings = table[0], table[:, 0]
    starting = [min(depths) <= END_ROUNDING * thickness for depths in readings]
    ending = [math.isclose(max(depths), thickness) for depths in readings]
    for as_columns, as_rows in (starting, ending):
        if as_columns != as_rows:
            return bool(as_rows)
    if outer is inner and starting[0] and table[0, 1] != table[1, 0]:
        raise ValueError(
            f"the table {table.tolist()} of {name} could be two rows or two columns; write it as "
            "([z0, z1], [value0, value1]), or end it at the thickness"
        )
    return not isinstance(given, tuple)
