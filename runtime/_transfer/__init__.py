"""The thin core: carry temperature and flux through a chain of steps, and back for derivatives.

Whatever a sample is made of, it reaches this package as a ``Network`` of ``Step`` objects between
two insulated ends. The core knows no element, and knows families only through ``Kernels``.
"""

from .ends import BoundedProfile, Grounded, Loss, Substrate
from .exact import ExactLayer, Pieces
from .frames import PLANE, SIDEWAYS, Frame
from .kernels import FORMS, Kernels, Samples, Shape, families, kernels_of
from .members import OneByOne, SharedEnd
from .network import Network
from .slab_chain import SlabChain, impedances_of_members
from .slopes import Changes, changes_of, slopes
from .steps import NUDGE, Points, State, Step, carry, merged, scaled_matrix
from .uniform import Uniform

__all__ = [
    "FORMS",
    "NUDGE",
    "PLANE",
    "SIDEWAYS",
    "BoundedProfile",
    "Changes",
    "ExactLayer",
    "Frame",
    "Grounded",
    "Kernels",
    "Loss",
    "Network",
    "OneByOne",
    "Pieces",
    "Points",
    "Samples",
    "Shape",
    "SharedEnd",
    "SlabChain",
    "State",
    "Step",
    "Substrate",
    "Uniform",
    "carry",
    "changes_of",
    "families",
    "impedances_of_members",
    "kernels_of",
    "merged",
    "scaled_matrix",
    "slopes",
]
