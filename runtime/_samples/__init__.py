"""Whole samples and their responses: where the seams meet.

A ``Calculation`` joins a ``Body`` of elements, a ``Reading`` of places, a lateral shape and an
excitation. ``Stack`` and ``Cylinder`` check their arguments and make one. Fits see it as a
``Response``, which can be held on its discretisation and differentiated.
"""

from .bilayer import diffuse_bilayer
from .cylinder import Cylinder
from .reading import FACES, QUANTITIES
from .response import Given, Linearised, Response, ratio
from .sample import Sample, periodic_response, transient_response
from .stack import Stack

__all__ = [
    "FACES",
    "QUANTITIES",
    "Cylinder",
    "Given",
    "Linearised",
    "Response",
    "Sample",
    "Stack",
    "diffuse_bilayer",
    "periodic_response",
    "ratio",
    "transient_response",
]
