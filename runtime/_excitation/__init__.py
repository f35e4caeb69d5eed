"""How a sample is heated in time.

Samples are solved in the Laplace domain. An ``Excitation`` says which values of p it needs, and
turns the response there into its signal. A ``Heating`` is the course of a transient's source.
"""

from .._numerics.laplace import METHODS
from .heatings import Dirac, Heating, Pulse, Step
from .measured_pulse import MeasuredPulse
from .periodic import DistinctFrequencies, Periodic
from .seam import Excitation
from .transient import Transient

__all__ = [
    "METHODS",
    "Dirac",
    "DistinctFrequencies",
    "Excitation",
    "Heating",
    "MeasuredPulse",
    "Periodic",
    "Pulse",
    "Step",
    "Transient",
]
