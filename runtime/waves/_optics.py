"""Optical films. As in the package tmm, indices are n + iκ, so the time factor is exp(-iωt)."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._curves import Curve, Given, curve, is_table, kept
from .._layer import Layer
from .._numerics import checks
from .._numerics.arrays import Complexes, Floats
from ..generated.maxwell import analogue
from ._chain import Repeat, Spectrum, chained, scattered
from ._media import FINEST, Transfer, of_graded, of_layers, of_uniform

Index = complex | Callable[[Any], Any]
"""A refractive index, or a function that gives it at each wavelength in metres."""


@dataclass(frozen=True)
class Film:
    """A film with an ``index``, or with a ``dispersion``: its index as a function of wavelength.

    A uniform film may absorb. A graded one has a real index, as a function of depth or a table,
    and its matrix is within rtol at the wavelengths asked. In a Repeat, its copies share rtol.
    """

    thickness: float
    index: Given | None = None
    dispersion: Callable[[Any], Any] | None = field(default=None, kw_only=True)
    rtol: float = field(default=1e-6, kw_only=True)

    def __post_init__(self) -> None:
        vars(self).update(thickness=checks.positive("thickness", self.thickness))
        vars(self).update(rtol=checks.within("rtol", self.rtol, FINEST, 1e-2))
        if (self.index is None) == (self.dispersion is None):
            raise TypeError("give a film exactly one of index and dispersion")
        if self._is_graded:
            vars(self).update(index=kept("index", self.index, self.thickness))
        elif self.dispersion is None:
            _indices("index", self.index, np.ones(1))
            vars(self).update(index=np.asarray(self.index).item())
        elif not callable(self.dispersion):
            raise TypeError(f"dispersion must be a function of wavelength, got {self.dispersion!r}")

    @classmethod
    def from_layer(cls, layer: Layer, rtol: float = 1e-9) -> Film:
        """The film of any family: b is its index, and ξ its optical thickness in metres.

        It is exact at normal incidence, and within rtol at any other angle.
        """
        checks.instance("layer", layer, Layer, "a Layer")
        index = _Solvable(_like(layer, 1, conductivity=1.0))
        return cls(index.layer.thickness, index, rtol=rtol)

    @property
    def _is_graded(self) -> bool:
        return callable(self.index) or is_table(self.index)


@dataclass(frozen=True)
class _Solvable:
    layer: Layer

    def __call__(self, z: Floats) -> Floats:
        return self.layer.properties(z).effusivity


def _like(layer: Layer, power: int, **depth: float) -> Layer:
    """The layer with b to the power ±1. Its reciprocal is the same shape in the other form."""
    form = layer.form if power == 1 else {"T": "flux", "flux": "T"}[layer.form]
    b0, b1, kernels = layer.b0**power, layer.b1**power, layer._kernels.module
    return Layer(kernels, b0=b0, b1=b1, xi=layer.xi, form=form, **layer.shape, **depth)


def _indices(name: str, given: Any, wavelength: Floats) -> Complexes:
    try:
        values = given(wavelength.copy()) if callable(given) else given
    except (TypeError, ValueError):  # Written for one wavelength at a time.
        values = [given(each) for each in wavelength.tolist()]
    values = checks.complex_array(name, values)
    if values.shape not in ((), wavelength.shape if callable(given) else ()):
        raise TypeError(f"{name} must be a number or a function of wavelength, got {given!r}")
    if (wrong := (values.real < 0) | (values.imag < 0) | (values == 0)).any():
        raise ValueError(
            f"{name} must be n + iκ with n, κ ≥ 0 and not both 0, got {values[wrong][0]}"
        )
    return np.broadcast_to(values, wavelength.shape)


def spectrum(
    elements: Iterable[Film | Repeat],
    wavelength: ArrayLike,
    *,
    angle: ArrayLike = 0.0,
    polarization: str = "s",
    ambient: Index = 1.0,
    substrate: Index = 1.0,
) -> Spectrum:
    """Of films listed from the lit side. Vacuum wavelengths, in metres, broadcast with angle."""
    lengths, angles = (
        checks.positive_array("wavelength", wavelength),
        checks.real_array("angle", angle),
    )
    checks.one_of("polarization", polarization, ("s", "p"))
    if (abs(angles) >= math.pi / 2).any():
        raise ValueError(f"angle must be below π/2, in radians; got {abs(angles).max():g}")
    shape = checks.broadcast(wavelength=lengths, angle=angles)
    lengths, angles = (np.broadcast_to(x, shape).ravel() for x in (lengths, angles))
    first, last = _indices("ambient", ambient, lengths), _indices("substrate", substrate, lengths)
    if first.imag.any():
        raise ValueError(f"ambient must not absorb, got {first[first.imag != 0][0]}")
    k, beta = 2 * math.pi / lengths, abs(first.real * np.sin(angles)).astype(float)

    def single(film: Film, copies: int) -> Transfer:
        if film._is_graded:
            return _graded(film, k, beta, polarization, film.rtol / copies)
        index = _indices("index", film.dispersion or film.index, lengths)
        return of_uniform(film.thickness, *analogue(index**2, beta, polarization), k)

    normal = np.sqrt(last**2 - beta**2)
    normal = np.where(normal.imag < 0, -normal, normal)  # The wave that decays.
    entering = analogue(first.real**2, beta, polarization)[0] * first.real * np.cos(angles)
    rear = np.array([np.ones_like(last), analogue(last**2, beta, polarization)[0] * normal])
    result = scattered(chained(elements, Film, single, len(k)), -1j * k, entering, rear, shape)
    # θ is the magnetic field in the p polarization, and t is for the electric one.
    return (
        result._replace(t=result.t * (first / last).reshape(shape)[()])
        if polarization == "p"
        else result
    )


def _graded(film: Film, k: Floats, beta: Floats, polarization: str, rtol: float) -> Transfer:
    entries, scale = np.empty((2, 2, len(k)), complex), np.empty(len(k))
    index = curve("index", film.index, film.thickness)
    for each in np.unique(beta):
        own = beta == each
        if each == 0 and isinstance(film.index, _Solvable):
            layer = _like(film.index.layer, 1 if polarization == "s" else -1)
            entries[..., own], scale[own] = of_layers([layer], -(k[own] ** 2))
        else:
            entries[..., own], scale[own] = _oblique(
                film.thickness, index, k[own], each, polarization, rtol
            )
    return Transfer(entries, scale)


def _oblique(
    thickness: float, index: Curve, k: Floats, beta: float, polarization: str, rtol: float
) -> Transfer:
    sign = np.sign(index.at(np.array([thickness / 2]))[0] - beta)

    def medium(n: Floats) -> tuple[Floats, Floats]:
        if (sign * (n - beta) <= 1e-9 * beta).any():
            raise ValueError(
                f"a graded film has a turning point at this angle: its index meets ambient × "
                f"sin(angle) = {beta:g}. Turning points are not supported"
            )
        conductivity, capacity = analogue(n * n, beta, polarization)
        return conductivity, sign * capacity

    return of_graded(thickness, [index], medium, -sign * k * k, rtol)
