"""Heat that spreads sideways: under a spot, or round a rod.

Each lateral wavenumber, or angular order, is a one-dimensional problem of its own. A ``Lateral``
shape says which of them to solve, and with which weights to add them up.
"""

from .beam import Beam
from .lateral import UNIFORM, Lateral, Rule
from .orders import LineSource, Lit, separation
from .radial import AXIS, Core, Radial
from .spot import Spot

__all__ = [
    "AXIS",
    "UNIFORM",
    "Beam",
    "Core",
    "Lateral",
    "LineSource",
    "Lit",
    "Radial",
    "Rule",
    "Spot",
    "separation",
]
