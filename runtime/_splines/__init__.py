"""Chains of exact layers that follow a profile: through given nodes, or to a tolerance."""

from .bounding import check_size
from .graded import Graded
from .matching import matched
from .nodes import spline, straight_positions

__all__ = ["Graded", "check_size", "matched", "spline", "straight_positions"]
