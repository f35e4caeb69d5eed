"""Depth profiles from measurements, with no formula assumed.

``profile`` sets up a spline whose nodes are the unknowns, ``priors`` says what a smooth profile
is, and ``posterior`` weighs the priors against the data. ``oscillator`` is an older, approximate
method, kept for comparison.
"""

from .oscillator import approximate_field, approximate_profile
from .profile import Reconstruction, reconstruct

__all__ = ["Reconstruction", "approximate_field", "approximate_profile", "reconstruct"]
