"""A property against depth, as users give it: a number, a function or a table."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as checks
from ._checks import Floats

MAX_ROWS = 200_000
Given = ArrayLike | Callable[[Any], Any]


class Curve(NamedTuple):
    """A checked, vectorised function of depth, with the depths at which it is known to bend."""

    at: Callable[[Floats], Floats]
    knots: Floats
    opaque: bool = False
    """Whether it is a user's function, which may hide anything between two samples."""


def curve(name: str, given: Any, thickness: float) -> Curve:
    if callable(given):
        return Curve(lambda z: called(name, given, z), np.zeros(0), opaque=True)
    if not isinstance(given, list | tuple) and np.ndim(given) == 0:
        value = checks.positive(name, given)
        return Curve(lambda z: np.full_like(z, value), np.zeros(0))
    depths, values = _table(name, given, thickness)
    return Curve(lambda z: np.interp(z, depths, values), depths)


def called(name: str, function: Callable[[Any], Any], z: Floats, signed: bool = False) -> Floats:
    with np.errstate(all="ignore"):
        try:
            values = np.asarray(function(z.copy()))
        except (TypeError, ValueError):  # Written for one depth at a time.
            values = None
        if values is None or values.shape != z.shape:
            values = np.array([function(depth) for depth in z.tolist()])
    if values.dtype.kind not in "iuf" or values.shape != z.shape:
        raise TypeError(f"{name} must return one real number a point, got {values[0]}")
    if signed:
        return checks.real_array(name, values)
    if not 0 < values.min() <= values.max() < math.inf:
        k = np.argmin((values > 0) & (values < math.inf))
        raise ValueError(f"{name} must be positive and finite, but is {values[k]} at z = {z[k]:g}")
    return values.astype(float, copy=False)


def _table(name: str, given: Any, thickness: float) -> tuple[Floats, Floats]:
    table = checks.real_array(name, given)
    if table.ndim != 2 or 2 not in table.shape or min(table.shape) < 2:
        raise ValueError(
            f"a table for {name} must be (depths, values) or rows of [depth, value], with at "
            f"least two depths; got the shape {table.shape}"
        )
    in_rows = len(table) != 2
    if table.shape == (2, 2):
        across, down = (math.isclose(max(z), thickness) for z in (table[0], table[:, 0]))
        in_rows = down if across != down else not isinstance(given, tuple)
    depths, values = table.T if in_rows else table
    checks.within(f"the number of rows of {name}", len(depths), 2, MAX_ROWS)
    checks.positive_array(name, values)
    if (np.diff(depths) <= 0).all():
        depths, values = depths[::-1], values[::-1]
    order = np.argsort(depths, kind="stable")
    depths, values = depths[order], values[order]
    if depths[0] > 1e-12 * thickness or depths[-1] < (1 - 1e-12) * thickness:
        raise ValueError(
            f"the table of {name} spans {depths[0]:g} to {depths[-1]:g} m, but must cover the "
            f"thickness, 0 to {thickness:g} m"
        )
    return depths, values


@dataclass(frozen=True, kw_only=True)
class Hardening:
    """The conductivity of a hardened case, as a function of depth for ``Graded``.

    Its root relaxes as exp(-decay z), from the surface's value to the core's at the thickness:
    Xie et al., J. Appl. Phys. 109, 113534 (2011), eq. (19).
    """

    surface: float
    core: float
    decay: float
    thickness: float

    def __post_init__(self) -> None:
        vars(self).update({name: checks.positive(name, x) for name, x in vars(self).items()})

    def __call__(self, z: ArrayLike) -> Floats:
        depths = checks.inside("z", z, self.thickness, "the hardened case")
        share = np.expm1(-self.decay * depths) / math.expm1(-self.decay * self.thickness)
        return np.asarray(((1 - share) * self.surface**0.5 + share * self.core**0.5) ** 2)[()]
