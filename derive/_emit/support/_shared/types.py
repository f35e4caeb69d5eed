"""What the kernels' arguments hold."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complexfloating]

Real = float | complex
"""A real quantity: a float, or a complex number whose tiny imaginary part carries its derivative.

numba compiles a function of these once for each kind, so one text gives a value and its derivative.
"""
Reals = NDArray[np.float64 | np.complex128]

Index = int | np.intp
"""A constant is passed as np.intp, or numba would compile the function again for that value."""

Shape = tuple[float, ...]
"""A layer's shape parameters, in the order of its family's SHAPE."""

State = tuple[complex, complex]
"""θ and φ."""
