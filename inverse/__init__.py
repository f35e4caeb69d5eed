"""Measurement files, fits, and depth profiles from measurements."""

from ._fitting.fitting import Fit, fit
from ._fitting.pixels import Maps, fit_pixels
from ._fitting.problem import Free
from ._measurements.curve import Scan, Trace, read_profile, read_scan, read_trace
from ._measurements.setup import Setup
from ._reconstruction.oscillator import approximate_field, approximate_profile
from ._reconstruction.profile import Reconstruction, reconstruct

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
