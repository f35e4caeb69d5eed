"""Least squares for named parameters, on any ``Measurement``.

``objective`` compares a model with its data, ``parameters`` scales the unknowns, and ``jacobian``
differentiates; ``problem`` joins the three. ``solver`` finds the minimum, with the weights of
``noise``, and ``result`` says how far it can be trusted. ``fitting`` and ``pixels`` use them.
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
