"""Exact transfer matrices for heat and waves in graded layers."""

from ._excitation import Dirac, MeasuredPulse, Pulse, Step
from ._geometry import Beam, Spot
from ._model import (
    Adiabatic,
    Contact,
    Convective,
    GradedHalfSpace,
    HalfSpace,
    Isothermal,
    Layer,
    LimitingLayer,
    Material,
    Slab,
)
from ._numerics.threads import set_threads
from ._profiles import Hardening
from ._samples import Cylinder, Stack, diffuse_bilayer
from ._splines import Graded, spline
from ._transfer import families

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
