"""What the runtime knows of particular families: the only package that names one.

It says which family serves each kind of spline, and finds the shape parameters that give a layer
its slopes, a half-space its ends, or a coating its diffuse interface.
"""

from .bounded import BoundedShape, coating_shape, smooth_span
from .roles import SMOOTH, STRAIGHT
from .slopes import shape_from_slopes, smooth_shapes

__all__ = [
    "SMOOTH",
    "STRAIGHT",
    "BoundedShape",
    "coating_shape",
    "shape_from_slopes",
    "smooth_shapes",
    "smooth_span",
]
