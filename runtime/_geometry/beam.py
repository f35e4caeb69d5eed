"""How light falls on a rod."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from .._numerics import checks
from .._numerics.arrays import Floats
from .._numerics.tables import in_order
from .._numerics.values import Value
from .._profiles import Curve, Given, Profile, called, resolved

_WIDTHS = 6  # Beyond so many, the Gaussian is below rounding.
_PEAK_SEARCH = 2**15  # Angles at which the largest flux is sought. It only sets a scale.
_RESOLUTION = 1e-11  # Of the peak, which is far below the tightest rtol of a rod.
# A profile is searched for features relative to its least value, and a flux may be zero or
# negative. So it is lifted by this many peaks.
_LIFT = 3.0


@dataclass(frozen=True, init=False, repr=False)
class Beam(Value):
    """The light on a rod, against the angle from the beam's axis.

    By default it is collimated, so the flux is cos(angle) exp(-(radius sin(angle)/width)²).

    Parameters
    ----------
    arc : float
        The whole angle that is lit, in radians, up to π.
    width : float
        The 1/e radius of a Gaussian beam, in m.
    profile : callable or table, optional
        Any other absorbed flux instead: a function of the angle from -π to π, or (angles, fluxes),
        which is linear between its rows and zero outside them.

    Examples
    --------
    >>> rod = pf.Cylinder(5e-3, [], core=pf.Material(conductivity=52, heat_capacity=3.8e6))
    >>> print(f"{abs(rod.periodic(1e5, pf.Beam(arc=2.0), angle=0.5, normalise='flat')):.2f}")
    0.88
    """

    arc: float
    width: float
    _shape: Profile | None
    _peak: float

    def __init__(
        self, arc: float = math.pi, width: float = math.inf, *, profile: Given | None = None
    ) -> None:
        if not 0 < checks.number("arc", arc) <= math.pi:
            raise ValueError(f"arc must be above 0 and at most π, half the rod; got {arc}")
        if not checks.number("width", width) > 0:
            raise ValueError(f"width must be positive, got {width}")
        if profile is not None and (arc, width) != (math.pi, math.inf):
            raise TypeError("give a profile, or an arc and a width, but not both")
        shape, peak = (None, 1.0) if profile is None else _resolved(_curve(profile))
        self._assign(arc=float(arc), width=float(width), _shape=shape, _peak=peak)

    def _arguments(self) -> dict[str, Any]:
        """The user's function is not kept, so the resolved profile stands in for it."""
        if self._shape is None:
            return {"arc": self.arc, "width": self.width}
        return {"profile": Curve(partial(_flux_at, self._shape, self._peak), self._shape.edges)}

    def __repr__(self) -> str:
        if self._shape is not None:
            return f"<Beam with a profile that peaks at {self._peak:g}>"
        return f"Beam(arc={self.arc!r}, width={self.width!r})"

    def _flux_(self, angle: Floats, radius: float) -> Floats:
        """At any angles, on a rod of the radius."""
        turn = (angle + math.pi) % math.tau
        if self._shape is not None:
            return _flux_at(self._shape, self._peak, turn)
        angle = turn - math.pi
        lit = np.cos(angle) * np.exp(-((radius * np.sin(angle) / self.width) ** 2))
        return np.where(abs(angle) < self.arc / 2, lit, 0.0)

    def _breaks_(self, radius: float) -> Floats:
        """Angles between which the flux is smooth and gentle."""
        if self._shape is not None:
            return self._shape.edges - math.pi
        sines = np.arange(-_WIDTHS, _WIDTHS + 1) * min(self.width / radius, 2.0)
        return np.append(np.arcsin(sines[abs(sines) < 1]), [-self.arc / 2, self.arc / 2])


def _curve(profile: Given) -> Curve:
    """The flux against the *turn*, the angle plus π, which runs from 0 as a depth does."""
    if isinstance(profile, Curve):
        return profile
    if callable(profile):
        function = profile
        return Curve(lambda x: called("profile", function, x - math.pi, True), np.zeros(0), True)
    table = checks.real_array("profile", profile)
    if table.ndim != 2 or len(table) != 2 or table.shape[1] < 2:
        raise ValueError("a table for profile must be (angles, fluxes), with angles in ±π")
    angles, fluxes = in_order(*table)
    largest = math.pi * (1 + checks.END_ROUNDING)
    checks.within("the largest angle of profile", abs(angles).max(), 0, largest)
    turns = angles + math.pi
    return Curve(lambda x: np.interp(x, turns, fluxes, left=0, right=0), turns)


def _resolved(curve: Curve) -> tuple[Profile, float]:
    """The flux over its peak as a profile's first channel, and that peak."""
    searched = np.append(np.linspace(0, math.tau, _PEAK_SEARCH), curve.knots)
    peak = checks.positive("the largest flux of profile", float(abs(curve.at(searched)).max()))
    lifted = Curve(lambda x: _LIFT + curve.at(x) / peak, curve.knots, curve.opaque)

    def channels(flux: Floats) -> list[Floats]:
        return [flux - _LIFT, np.ones_like(flux)]

    return resolved(math.tau, [lifted], channels, _RESOLUTION), peak


def _flux_at(shape: Profile, peak: float, turn: Floats) -> Floats:
    return np.asarray(peak * shape.at(turn)[0])
