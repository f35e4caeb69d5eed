"""What is derived for heat flow along a radius."""

import numpy as np

from .compiling import helper
from .types import Floats

DEBYE_U: Floats
"""Row k holds U_k(t)/tᵏ of Debye's expansion of I and K, as coefficients of 1, t², t⁴, …"""
DEBYE_V: Floats
"""The same for V_k, of the expansion of I' and K'."""

@helper
def shell_entries(
    i_0: complex, k_0: complex, i_1: complex, k_1: complex, decay: complex, conductivity: float
) -> tuple[complex, complex, complex, complex]:
    """A shell's matrix over g = I₀/I₁, where decay = 1/g². 0 is the outer face and 1 the inner."""
