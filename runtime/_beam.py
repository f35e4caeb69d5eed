"""How light falls on a rod."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ._curves import Curve, Given, called, in_order
from ._numerics import checks
from ._numerics.arrays import Floats
from ._profile import Profile


@dataclass(frozen=True, init=False, repr=False)
class Beam:
    """A collimated beam over an arc: the flux is cos(angle) exp(-(radius sin(angle)/width)²).

    Or any ``profile`` of the absorbed flux instead: a function of the angle from -π to π, or a
    table (angles, fluxes), which is linear between its rows and zero outside them.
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
        shape, peak = (None, 1.0) if profile is None else _resolved(profile)
        vars(self).update(arc=float(arc), width=float(width), _shape=shape, _peak=peak)

    def __repr__(self) -> str:
        if self._shape is not None:
            return f"<Beam with a profile that peaks at {self._peak:g}>"
        return f"Beam(arc={self.arc!r}, width={self.width!r})"

    def _flux(self, angle: Floats, radius: float) -> Floats:
        angle = (angle + math.pi) % math.tau - math.pi
        if self._shape is not None:
            return np.asarray(self._peak * self._shape.at(angle + math.pi)[0])
        lit = np.cos(angle) * np.exp(-((radius * np.sin(angle) / self.width) ** 2))
        return np.where(abs(angle) < self.arc / 2, lit, 0.0)

    def _breaks(self, radius: float) -> Floats:
        """Angles between which the flux is smooth and gentle."""
        if self._shape is not None:
            return np.asarray(self._shape.edges - math.pi)
        sines = np.arange(-6, 7) * min(self.width / radius, 2.0)
        return np.append(np.arcsin(sines[abs(sines) < 1]), [-self.arc / 2, self.arc / 2])


def _resolved(profile: Given) -> tuple[Profile, float]:
    if callable(profile):
        curve = Curve(lambda x: called("profile", profile, x - math.pi, True), np.zeros(0), True)
    else:
        table = checks.real_array("profile", profile)
        if table.ndim != 2 or len(table) != 2 or table.shape[1] < 2:
            raise ValueError("a table for profile must be (angles, fluxes), with angles in ±π")
        angles, fluxes = in_order(*table)
        checks.within("the largest angle of profile", abs(angles).max(), 0, math.pi * (1 + 1e-12))
        knots = angles + math.pi
        curve = Curve(lambda x: np.interp(x, knots, fluxes, left=0, right=0), knots)
    peak = float(abs(curve.at(np.append(np.linspace(0, math.tau, 2**15), curve.knots))).max())
    peak = checks.positive("the largest flux of profile", peak)
    # Lifted, as a profile's functions are searched for features relative to their least value.
    lifted = curve._replace(at=lambda x: 3 + curve.at(x) / peak)
    return Profile(math.tau, [lifted], lambda flux: [flux - 3, np.ones_like(flux)], 1e-11), peak
