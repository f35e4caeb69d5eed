"""Chebyshev interpolants that are good to rounding for |r| <= 1/2, in Horner's form."""

from .compiling import merged

@merged
def two_to_the(r: float) -> float:
    """2**r."""

@merged
def cos_pi(r2: float) -> float:
    """cos(πr), from r²."""

@merged
def sinc_pi(r2: float) -> float:
    """sin(πr)/r, from r²."""
