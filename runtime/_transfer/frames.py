"""The space in which an element lies: flat here, and round in ``_geometry``."""

from __future__ import annotations

import math

import numpy as np

from .._numerics.arrays import Floats
from .steps import Step
from .uniform import Uniform


class Frame:
    """Flat space, seen from an element's front. A curved frame overrides every method.

    In a curved frame, φ is the flux times the ``area`` that it crosses.
    """

    flat = True
    """Whether the families can be exact in it."""
    face = 1.0
    """The ``area`` at the front."""
    deepest = math.inf
    """The depth at which the space ends, as it does on a rod's axis."""

    def __init__(self, sideways: bool) -> None:
        self.sideways = sideways
        """Whether heat spreads along the layers, as well as across them."""

    def behind(self, depth: float) -> Frame:
        """The frame of what lies that much deeper."""
        return self

    def uniform(
        self, thickness: float, conductivity: float, heat_capacity: float, in_plane: float
    ) -> tuple[Step, ...]:
        """The steps across a uniform layer."""
        resistance = thickness / conductivity
        return (Uniform.one(resistance, heat_capacity * thickness, in_plane * thickness),)

    def area(self, z: Floats) -> Floats | float:
        """Of the surface at a depth."""
        return 1.0

    def bypass(self, z: Floats) -> Floats | float:
        """What multiplies the in-plane conductivity and the squared wavenumber at a depth."""
        return 1.0

    def marks(self) -> Floats:
        """Depths between which the frame itself changes gently."""
        return np.zeros(0)


PLANE, SIDEWAYS = Frame(sideways=False), Frame(sideways=True)
