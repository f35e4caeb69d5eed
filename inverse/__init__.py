"""Measurement files, fits, and depth profiles from measurements."""

from ._fitting import Fit, Free, Maps, fit, fit_pixels
from ._measurements import Scan, Setup, Trace, read_scan, read_trace
from ._readers import read_profile
from ._reconstruction import Reconstruction, approximate_field, approximate_profile, reconstruct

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
