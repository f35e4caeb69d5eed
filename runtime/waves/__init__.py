"""Light, sound and signals in graded media, on the same kernels as heat.

A wave equation is the heat equation at a negative p. Each medium gives its transfer matrix, and a
chain of them between two half-spaces gives what is reflected and transmitted.
"""

from ._chain import Repeat, Spectrum
from ._guides import Duct, Line, acoustic_spectrum, line_spectrum
from ._optics import Film, spectrum

__all__ = [
    "Duct",
    "Film",
    "Line",
    "Repeat",
    "Spectrum",
    "acoustic_spectrum",
    "line_spectrum",
    "spectrum",
]
