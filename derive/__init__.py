"""Declare a family of solvable profiles, derive it, prove it, and emit its kernels."""

from ._algebra.family import Family
from ._algebra.symbols import xi
from ._loading import load
from ._physics.derivation import Derivation, derivation
from ._pipeline.building import build
from ._proofs.families import verify
from ._proofs.verdict import Verdict

__all__ = ["Derivation", "Family", "Verdict", "build", "derivation", "load", "verify", "xi"]
