"""What the Liouville transformation gives for every family, in units of a piece's length.

These are the temperature form's relations, with G, H, I and J over the Wronskian. The flux form is
its dual: it swaps A with D, and B with C/p.
"""

from .compiling import helper
from .types import Real

@helper
def quadrupole(
    G: Real, H: Real, I: Real, J: Real, s_0: Real, s_1: Real, mu_0: Real, mu_1: Real
) -> tuple[Real, Real, Real, Real]:
    """A, B, C and D, which give θ and φ at the front from those at the rear."""

@helper
def end_slopes(G: Real, H: Real, I: Real, s_0: Real, s_1: Real) -> tuple[Real, Real]:
    """μ = s'/s at both ends of the solution that runs from s_0 to s_1."""

@helper
def towards_rear(G: Real, H: Real, I: Real, J: Real, psi: Real, dpsi: Real) -> tuple[Real, Real]:
    """ψ and ψ' at the rear, from those at the front."""
