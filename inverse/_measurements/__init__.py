"""Measured data, and what a sample predicts for them.

``measurement`` holds the seam through which fits, reconstructions and plots see any data, and
``channels`` the kinds of value that data are made of. Each kind of measurement is one module, with
its reader: ``scan`` and ``trace``.
"""

from .channels import Amplitude, Channel, Guess, Phase, Reading, Shown, Signal
from .images import Images, Recording
from .measurement import Axis, Measurement
from .scan import Scan, read_scan
from .setup import NEUTRAL, Setup
from .trace import Trace, read_trace

__all__ = [
    "NEUTRAL",
    "Amplitude",
    "Axis",
    "Channel",
    "Guess",
    "Images",
    "Measurement",
    "Phase",
    "Reading",
    "Recording",
    "Scan",
    "Setup",
    "Shown",
    "Signal",
    "Trace",
    "read_scan",
    "read_trace",
]
