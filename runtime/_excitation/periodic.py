"""Heating at steady frequencies."""

from __future__ import annotations

import math

import numpy as np

from .._numerics.arrays import Complexes, Floats


class Periodic:
    """With the time factor exp(+iωt), the complex amplitude is the transform at p = iω."""

    settings, pointwise = None, True

    def __init__(self, frequencies: Floats) -> None:
        self.shape = frequencies.shape
        self.p: Complexes = frequencies.ravel() * (2j * math.pi)

    def signal(self, transform: Complexes) -> Complexes:
        return transform


class DistinctFrequencies(Periodic):
    """The same, with each frequency solved once. The sorting pays where a solution is costly."""

    pointwise = False

    def __init__(self, frequencies: Floats) -> None:
        distinct, self._order = np.unique(frequencies.ravel(), return_inverse=True)
        super().__init__(distinct)
        self.shape = frequencies.shape

    def signal(self, transform: Complexes) -> Complexes:
        return transform[:, self._order]
