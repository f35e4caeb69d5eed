"""How far a coarse spline's responses are from those of a fine one."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from .._numerics.arrays import Complexes, Floats
from .._transfer import Points, scaled_matrix
from .matching import Matched

# The range of √(ω/2), from where the whole spline acts as a lump to where its thinnest layer is a
# half-space. Outside it the error only falls.
_LUMPED, _THICK = 1e-2, 100.0
_HIGHEST = 1e14  # Times the whole ξ: the kernels' limit.
_A_DECADE = 12  # Values of √ω. The error has about one hump in a third of a decade.
_BLOCK = 32  # The kernels fill whole blocks anyway.
_UNDERFLOW = 750.0  # Attenuation beyond which the far face's temperature is no float.


class _Responses(NamedTuple):
    near: Complexes
    """Impedances at the heated face."""
    far: Complexes
    """The entries that give the other face, with their scale."""
    scale: Floats


class Judge:
    """Heats either face, before an adiabatic, an isothermal and a matched back."""

    def __init__(self, fine: Matched) -> None:
        lengths = fine.lengths.tolist()
        whole = sum(lengths)
        low, high = _LUMPED / whole, _THICK / min(lengths)
        count = _BLOCK * math.ceil(math.log10(high / low) * _A_DECADE / _BLOCK)
        root = np.minimum(np.geomspace(low, high, count), _HIGHEST / whole)
        self._points, self._crosses = Points(2j * root**2), root * whole < _UNDERFLOW
        self._admittances = np.array(fine.ends)[:, None] * root * (1 + 1j)
        self._reference = self._responses(fine)

    def _responses(self, layers: Matched) -> _Responses:
        ((A, B), (C, D)), scale = scaled_matrix([layers.pieces()], self._points)
        front, rear = self._admittances
        near = [A / C, B / D, (A + B * rear) / (C + D * rear)]
        near += [D / C, B / A, (D + B * front) / (C + A * front)]
        far = np.array([A, B, C, D])[:, self._crosses]
        return _Responses(np.array(near), far, scale[self._crosses])

    def difference(self, layers: Matched) -> float:
        """The largest relative difference from the fine spline."""
        own, reference = self._responses(layers), self._reference
        near = abs(own.near / reference.near - 1).max()
        far = abs(np.log(own.far / reference.far) + (own.scale - reference.scale)).max()
        return float(max(near, far))
