"""Measurement files, fits, and depth profiles from measurements."""

from ._data import Scan, Trace, read_profile, read_scan, read_trace
from ._fitting import Fit, fit
from ._oscillator import approximate_field, approximate_profile
from ._pixels import Maps, fit_pixels
from ._problem import Free
from ._reconstruction import Reconstruction, reconstruct
from ._setup import Setup

__all__ = [
    "Fit",
    "Free",
    "Maps",
    "Reconstruction",
    "Scan",
    "Setup",
    "Trace",
    "approximate_field",
    "approximate_profile",
    "fit",
    "fit_pixels",
    "read_profile",
    "read_scan",
    "read_trace",
    "reconstruct",
]
