"""Declare a family of solvable profiles, derive it, prove it, and emit its kernels.

``Family`` declares one in terms of ``xi``, the root of the diffusion time from a layer's front.
``derivation`` gives its formulas, ``verify`` proves them, ``build`` writes its kernels to a folder,
and ``load`` imports them from there. ``families`` holds the project's own declarations.
"""

from ._algebra.family import Family
from ._algebra.symbols import xi
from ._loading import load
from ._physics.derivation import Derivation, derivation
from ._pipeline.building import build
from ._proofs.families import verify
from ._proofs.verdict import Verdict

__all__ = ["Derivation", "Family", "Verdict", "build", "derivation", "load", "verify", "xi"]
