"""The profile of a hardened case."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._numerics import checks
from .._numerics.arrays import Floats
from .._numerics.values import Value


@dataclass(frozen=True, kw_only=True)
class Hardening(Value):
    """The conductivity of a hardened case, as a function of depth for ``Graded``.

    Its root relaxes as exp(-decay z), from the surface's value to the core's at the thickness:
    Xie et al., J. Appl. Phys. 109, 113534 (2011), eq. (19).

    Parameters
    ----------
    surface, core : float
        The conductivity at both ends, in W/mK.
    decay : float
        The rate at which it relaxes, in 1/m.
    thickness : float
        Of the case, in m.

    Examples
    --------
    >>> case = pf.Hardening(surface=36, core=52, decay=4000, thickness=1e-3)
    >>> case([0, 2e-4, 1e-3]).round(1)
    array([36. , 44.6, 52. ])
    """

    surface: float
    core: float
    decay: float
    thickness: float

    def __post_init__(self) -> None:
        self._assign(**{name: checks.positive(name, x) for name, x in self._arguments().items()})

    def __call__(self, z: ArrayLike) -> Floats:
        depths = checks.inside("z", z, self.thickness, "the hardened case")
        share = np.expm1(-self.decay * depths) / math.expm1(-self.decay * self.thickness)
        return np.asarray(((1 - share) * self.surface**0.5 + share * self.core**0.5) ** 2)[()]
