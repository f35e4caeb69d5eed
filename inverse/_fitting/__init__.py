"""Least squares for named parameters, on any ``Measurement``.

``objective`` compares a model with its data, ``parameters`` scales the unknowns, and ``jacobian``
differentiates; ``problem`` joins the three. ``search`` steps to the minimum, which ``solver``
repeats with the weights of ``noise``, and ``result`` says how far it can be trusted: that is
``fitting``. ``pixels`` cuts images into ``chunks``, each a ``batch`` that is fitted ``together``.
"""

from .fitting import fit
from .noise import correlation_notes, estimated_errors, first_errors
from .parameters import POSITIVE, Free
from .pixels import Maps, fit_pixels
from .problem import Problem
from .result import Fit

__all__ = [
    "POSITIVE",
    "Fit",
    "Free",
    "Maps",
    "Problem",
    "correlation_notes",
    "estimated_errors",
    "first_errors",
    "fit",
    "fit_pixels",
]
