"""Declare a family of solvable profiles, derive it, prove it, and emit its kernels."""

from .building import build
from .derivation import Derivation, derivation
from .family import Family
from .loading import load
from .proofs import Verdict, verify
from .symbols import xi

__all__ = ["Derivation", "Family", "Verdict", "build", "derivation", "load", "verify", "xi"]
