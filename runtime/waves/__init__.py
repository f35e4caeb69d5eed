"""Light, sound and signals in graded media, on the same kernels as heat."""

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
