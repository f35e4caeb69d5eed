"""The thermal medium that stands for an optical one at p = -k0**2."""

from typing import Any

from numpy.typing import NDArray

def analogue(
    epsilon: NDArray[Any], beta: complex | NDArray[Any], polarization: str
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Conductivity and heat capacity, from n² and from n sin(angle). They are real if those are."""
