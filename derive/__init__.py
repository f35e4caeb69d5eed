"""Declare a family of solvable profiles, derive it, prove it, and emit its kernels."""

from ._building import build
from ._derivation import Derivation, derivation
from ._family import Family
from ._loading import load
from ._proofs import Verdict, verify
from ._symbols import xi

__all__ = ["Derivation", "Family", "Verdict", "build", "derivation", "load", "verify", "xi"]
