"""Derivatives of a rod's response, which may be divided by a reference of the core's material."""

from __future__ import annotations

from collections.abc import Callable

from .._model import nudged
from .._numerics.arrays import Complexes
from .calculation import Calculation
from .jacobians import Jacobian, Outside, jacobian
from .response import Response


def rod_jacobian(respond: Callable[[float], Response], radius: float) -> tuple[Jacobian, Complexes]:
    """From the response at any radius: its derivatives, and its values."""
    response = respond(radius)

    def factor(response: Response, index: int) -> Calculation:
        if not isinstance(found := response.factors[index], Calculation):
            raise ValueError("there is no frequency, angle or depth at which to take derivatives")
        return found

    def of_factor(index: int) -> Jacobian:
        def resized(share: float) -> tuple[float, Calculation]:
            return (value := nudged(radius, share)), factor(respond(value), index)

        return jacobian(factor(response, index), "core", {"radius": Outside(radius, resized)})

    parameters, slopes = of_factor(0)
    if len(response.factors) > 1:
        reference = factor(response, 1)
        if reference.body.frame.flat:  # A half-space with no losses responds as 1/√(k c p).
            names = ("core.conductivity", "core.heat_capacity")
            below = {name: -reference.values / (2 * parameters[name]) for name in names}
        else:
            below = of_factor(1).slopes
        slopes = {
            name: (slope - response.values * below.get(name, 0.0)) / reference.values
            for name, slope in slopes.items()
        }
    return Jacobian(parameters, slopes), response.values
