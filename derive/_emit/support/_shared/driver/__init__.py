"""The algorithms that turn a family's formulas into its kernels. ``binding`` imports it for each.

``family.pyi`` declares those formulas. From them ``tables`` makes the table of a layer, across
which ``carrying`` takes states, and in which ``sampling`` finds the profile. ``standalone`` joins
these for callers without the runtime.
"""

from .carrying import advance, half_space, vary
from .sampling import sample, summaries
from .standalone import derivatives, effusivity, matrix
from .tables import changes, pieces

__all__ = [
    "advance",
    "changes",
    "derivatives",
    "effusivity",
    "half_space",
    "matrix",
    "pieces",
    "sample",
    "summaries",
    "vary",
]
