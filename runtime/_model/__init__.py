"""What a sample is made of: materials, elements and backs.

``parts.py`` is the seam. Whatever answers it can stand in a sample, be read at any depth, and be
fitted; no other code asks what kind it is.
"""

from .backs import Adiabatic, Convective, HalfSpace, Isothermal
from .contact import Contact
from .graded_backs import GradedHalfSpace, LimitingLayer
from .layer import Layer
from .materials import (
    PROPERTY_RANGE,
    Material,
    Properties,
    conductivity_and_capacity,
    nudged,
    nudged_material,
    parameters_of,
    two_given,
)
from .parts import NO_DEPTH, Back, Element, Medium, Part, steps_of_members
from .slab import Slab

__all__ = [
    "NO_DEPTH",
    "PROPERTY_RANGE",
    "Adiabatic",
    "Back",
    "Contact",
    "Convective",
    "Element",
    "GradedHalfSpace",
    "HalfSpace",
    "Isothermal",
    "Layer",
    "LimitingLayer",
    "Material",
    "Medium",
    "Part",
    "Properties",
    "Slab",
    "conductivity_and_capacity",
    "nudged",
    "nudged_material",
    "parameters_of",
    "steps_of_members",
    "two_given",
]
