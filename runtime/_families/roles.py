"""The families of which splines are made."""

STRAIGHT = "linear"
"""It has no shape parameter, so it joins values and nothing more."""

SMOOTH = "sech"
"""Its two shape parameters meet two more conditions: both slopes, or two moments of a profile.
``smooth_solver.py`` finds them."""
