"""Exact transfer matrices for heat and waves in graded layers."""

from ._backs import Adiabatic, Convective, GradedHalfSpace, HalfSpace, Isothermal, LimitingLayer
from ._beam import Beam
from ._bilayer import diffuse_bilayer
from ._curves import Hardening
from ._cylinder import Cylinder
from ._elements import Contact, Slab
from ._graded import Graded
from ._heating import Dirac, MeasuredPulse, Pulse, Step
from ._kernels import families
from ._layer import Layer
from ._materials import Material
from ._numerics.threads import set_threads
from ._splines import spline
from ._spot import Spot
from ._stack import Stack

__all__ = [
    "Adiabatic",
    "Beam",
    "Contact",
    "Convective",
    "Cylinder",
    "Dirac",
    "Graded",
    "GradedHalfSpace",
    "HalfSpace",
    "Hardening",
    "Isothermal",
    "Layer",
    "LimitingLayer",
    "Material",
    "MeasuredPulse",
    "Pulse",
    "Slab",
    "Spot",
    "Stack",
    "Step",
    "diffuse_bilayer",
    "families",
    "set_threads",
    "spline",
]
