"""Properties against depth, before they become layers.

A user's number, function or table is a ``Curve``. Some curves are resolved into a ``Profile`` of
piecewise polynomials, from which splines and slices are made. A ``DepthLaw`` leads from ξ to depth.
"""

from .curves import Curve, Given, called, curve, is_table, kept
from .depth import DepthLaw, depth_law
from .hardening import Hardening
from .profile import LOG_B, SLOWNESS, Profile, heat_channels, thermal
from .quadrature import Quadrature, quadrature
from .resolving import STEEP, resolved
from .slices import Diffusivities, Grading, Mesh, TooCoarseError, grading_of

__all__ = [
    "LOG_B",
    "SLOWNESS",
    "STEEP",
    "Curve",
    "DepthLaw",
    "Diffusivities",
    "Given",
    "Grading",
    "Hardening",
    "Mesh",
    "Profile",
    "Quadrature",
    "TooCoarseError",
    "called",
    "curve",
    "depth_law",
    "grading_of",
    "heat_channels",
    "is_table",
    "kept",
    "quadrature",
    "resolved",
    "thermal",
]
