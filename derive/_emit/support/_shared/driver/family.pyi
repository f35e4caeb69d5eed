"""What a family's module gives the driver. The generator writes these functions out for each."""

from ..compiling import helper, inline
from ..types import Floats, Real, Reals, Shape, State

FINGERPRINT: str
SHAPE: dict[str, str]
STEPS: int

@helper
def constants(out: Reals, length: Real, shape: Shape | Reals) -> None:
    """The starting potential, then each step's eigenvalue: the zeros of the Wronskian."""

@helper
def operator(out: Reals, xi: Real, length: Real, shape: Shape | Reals) -> tuple[float, float]:
    """The c in ψ = c0 y + c1 y' + …, where y'' = α² y and the last c is 1; then their slopes.

    It returns how far the terms of the Wronskian W cancel, and the ``runner_up`` among them.
    """

@helper
def profiles(xi: Real, shape: Shape | Reals) -> tuple[Real, Real, float, float]:
    """B and D, of which s is a combination, and how far the terms of each cancel."""

@helper
def cross_products(front: Reals, rear: Reals, cosh: Reals, sinhc: Reals, out: Reals) -> None:
    """The series of G, I, J and H, from the operator at the ends and from ``uniform_series``."""

@inline
def closed_form(
    piece: tuple[float, ...], p: complex, cosh: complex, sinhc: complex, state: State
) -> State:
    """The state at the front from that at the rear, by the quadrupole in its factored form."""

@inline
def tangent(
    piece: tuple[float, ...],
    change: tuple[float, ...],
    p: complex,
    d_p: complex,
    cosh: complex,
    sinhc: complex,
    state: State,
    d_state: State,
) -> tuple[State, State]:
    """The closed form again, with the change d_x of each x along one parameter."""

@helper
def surface(alpha: complex, kappa: float, s_0: float, front: Floats) -> State:
    """θ and φ/(α - κ) of the field that decays in a half-space, where κ = √V0."""
