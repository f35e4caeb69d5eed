"""Declare a family of solvable profiles, derive it, prove it, and emit its kernels.

``Family`` declares one in terms of ``xi``, the root of the diffusion time from a layer's front.
``derivation`` gives its formulas, ``verify`` proves them, ``build`` writes its kernels to a folder,
and ``load`` imports them from there. ``families`` holds the project's own declarations.

``verify`` also judges formulas that you type. ``p`` is their Laplace variable. A quadrupole is
written with ``xi_1`` at the layer's rear, and with the profile ``s_0``, ``s_1`` and its logarithmic
slope ``mu_0``, ``mu_1`` at the front and the rear.
"""

from ._algebra.family import Family
from ._algebra.symbols import mu_0, mu_1, p, s_0, s_1, xi, xi_1
from ._loading import load
from ._physics.derivation import Derivation, derivation
from ._pipeline.building import build
from ._proofs.families import verify
from ._proofs.verdict import Verdict

__all__ = [
    "Derivation",
    "Family",
    "Verdict",
    "build",
    "derivation",
    "load",
    "mu_0",
    "mu_1",
    "p",
    "s_0",
    "s_1",
    "verify",
    "xi",
    "xi_1",
]
