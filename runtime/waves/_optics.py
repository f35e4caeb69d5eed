"""Optical films. As in the package tmm, indices are n + iκ, so the time factor is exp(-iωt)."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._model import Layer
from .._numerics import checks
from .._numerics.arrays import Complexes, Floats
from .._numerics.values import Value
from .._profiles import Curve, Given, curve, is_table, kept
from .._transfer import PLANE
from ._chain import Repeat, Spectrum, chained, scattered
from ._media import FINEST, Transfer, of_graded, of_steps, of_uniform

Index = complex | Callable[[Any], Any]
"""A refractive index, or a function that gives it at each wavelength in metres."""
_TURNING = 1e-9  # An index so close to β has lost half the digits of n² - β².


@dataclass(frozen=True)
class Film(Value):
    """An optical film, with either an index or a dispersion.

    Parameters
    ----------
    thickness : float
        In m.
    index : complex, callable or table, optional
        A number n + iκ for a uniform film. A graded one has a real index, as a function of the
        depth in m or as a table.
    dispersion : callable, optional
        The index of a uniform film, as a function of the vacuum wavelength in m.
    rtol : float
        Bounds the error of a graded film's matrix at the wavelengths asked. In a Repeat, its
        copies share it.

    Examples
    --------
    >>> from profidt import waves
    >>> ramp = waves.Film(1e-6, index=lambda z: 1 + 0.5e6 * z)
    >>> print(f"{waves.spectrum([ramp], 5e-7, substrate=1.5).R:.0e}")
    3e-05
    """

    thickness: float
    index: Given | None = None
    dispersion: Callable[[Any], Any] | None = field(default=None, kw_only=True)
    rtol: float = field(default=1e-6, kw_only=True)

    def __post_init__(self) -> None:
        self._assign(thickness=checks.positive("thickness", self.thickness))
        self._assign(rtol=checks.within("rtol", self.rtol, FINEST, 1e-2))
        if (self.index is None) == (self.dispersion is None):
            raise TypeError("give a film exactly one of index and dispersion")
        if self._is_graded:
            self._assign(index=kept("index", self.index, self.thickness))
        elif self.dispersion is None:
            _indices("index", self.index, np.ones(1))
            self._assign(index=np.asarray(self.index).item())
        elif not callable(self.dispersion):
            raise TypeError(f"dispersion must be a function of wavelength, got {self.dispersion!r}")

    @classmethod
    def from_layer(cls, layer: Layer, rtol: float = 1e-9) -> Film:
        """The film of any family. It is exact at normal incidence.

        Parameters
        ----------
        layer : Layer
            Its b is the index, and its ξ the optical thickness in m.
        rtol : float
            As for ``Film``, at any other angle.

        Returns
        -------
        Film

        Examples
        --------
        >>> from profidt import waves
        >>> film = waves.Film.from_layer(pf.Layer("linear", b0=1, b1=4, xi=3e-7))
        >>> print(f"{film.thickness * 1e9:.0f} nm")
        150 nm
        """
        checks.instance("layer", layer, Layer, "a Layer")
        index = _Solvable(_like(layer, 1, conductivity=1.0))
        return cls(index.layer.thickness, index, rtol=rtol)

    @property
    def _is_graded(self) -> bool:
        return callable(self.index) or is_table(self.index)

    def _transfer_(self, light: _Light, copies: int) -> Transfer:
        """Its matrix, with the tolerance shared between that many copies of it."""
        if self._is_graded:
            return _graded(self, light.k, light.beta, light.polarization, self.rtol / copies)
        index = _indices("index", self.dispersion or self.index, light.wavelength)
        medium = _analogue(index**2, light.beta, light.polarization)
        return of_uniform(self.thickness, *medium, light.k)


class _Light(NamedTuple):
    """A flat array of each, for all the wavelengths and angles."""

    wavelength: Floats
    k: Floats
    """The wavenumber in vacuum."""
    beta: Floats
    """n sin(angle), which is the same in every film."""
    polarization: str


@dataclass(frozen=True)
class _Solvable:
    """The index of an exact layer against depth."""

    layer: Layer

    def __call__(self, z: Floats) -> Floats:
        return self.layer.properties(z).effusivity


def _analogue(permittivity: Any, beta: Any, polarization: str) -> tuple[Any, Any]:
    """The conductivity and heat capacity of the thermal medium that stands for an optical one."""
    # Not at the top, as the command that regenerates a deleted generated/ imports this module.
    from ..generated.maxwell import analogue  # noqa: PLC0415

    return analogue(permittivity, beta, polarization)


def _like(layer: Layer, power: int, **depth: float) -> Layer:
    """The layer with b to the power ±1. Its reciprocal is the same shape in the other form."""
    form = layer.form if power == 1 else {"T": "flux", "flux": "T"}[layer.form]
    b0, b1, family = layer.b0**power, layer.b1**power, layer._keywords_()["family"]
    return Layer(family, b0=b0, b1=b1, xi=layer.xi, form=form, **layer.shape, **depth)


def _indices(name: str, given: Any, wavelength: Floats) -> Complexes:
    """An index or a dispersion, checked, at each wavelength."""
    if type(given) is float and 0 < given < math.inf:  # The usual case needs no more checks.
        return np.full(wavelength.shape, complex(given))
    try:
        values = given(wavelength.copy()) if callable(given) else given
    except (TypeError, ValueError):  # Written for one wavelength at a time.
        values = [given(each) for each in wavelength.tolist()]
    values = checks.complex_array(name, values)
    if values.shape not in ((), wavelength.shape if callable(given) else ()):
        raise TypeError(f"{name} must be a number or a function of wavelength, got {given!r}")
    if np.count_nonzero(wrong := (values.real < 0) | (values.imag < 0) | (values == 0)):
        raise ValueError(
            f"{name} must be n + iκ with n, κ ≥ 0 and not both 0, got {values[wrong][0]}"
        )
    return np.full(wavelength.shape, values)


def spectrum(
    elements: Iterable[Film | Repeat],
    wavelength: ArrayLike,
    *,
    angle: ArrayLike = 0.0,
    polarization: str = "s",
    ambient: Index = 1.0,
    substrate: Index = 1.0,
) -> Spectrum:
    """Reflection and transmission of light by some films.

    Parameters
    ----------
    elements : list of Film or Repeat
        From the lit side.
    wavelength : array_like
        In vacuum, in m.
    angle : array_like
        Of incidence in the ambient, in radians. It broadcasts with the wavelength.
    polarization : {"s", "p"}
        The electric field lies across the plane of incidence, or in it.
    ambient, substrate : complex or callable
        The indices of the half-spaces before and behind, or functions of the wavelength. The
        ambient must not absorb.

    Returns
    -------
    Spectrum
        With r and t for the electric field.

    Examples
    --------
    >>> from profidt import waves
    >>> quarter_wave = waves.Film(5.5e-7 / 4 / 1.38, index=1.38)
    >>> print(f"{waves.spectrum([quarter_wave], 5.5e-7, substrate=1.52).R:.4f}")
    0.0126
    """
    lengths = checks.positive_array("wavelength", wavelength)
    angles = checks.real_array("angle", angle)
    checks.one_of("polarization", polarization, ("s", "p"))
    if np.count_nonzero(abs(angles) >= math.pi / 2):
        raise ValueError(f"angle must be below π/2, in radians; got {abs(angles).max():g}")
    shape = checks.broadcast(wavelength=lengths, angle=angles)
    lengths, angles = np.full(shape, lengths).ravel(), np.full(shape, angles).ravel()
    first, last = _indices("ambient", ambient, lengths), _indices("substrate", substrate, lengths)
    if np.count_nonzero(first.imag):
        raise ValueError(f"ambient must not absorb, got {first[first.imag != 0][0]}")
    k, beta = 2 * math.pi / lengths, abs(first.real * np.sin(angles)).astype(float)
    light = _Light(lengths, k, beta, polarization)
    whole = chained(elements, Film, lambda film, copies: film._transfer_(light, copies), len(k))
    normal = np.sqrt(last**2 - beta**2)
    normal = np.where(normal.imag < 0, -normal, normal)  # The wave that decays.
    entering = _analogue(first.real**2, beta, polarization)[0] * first.real * np.cos(angles)
    rear = np.array([np.ones(len(last)), _analogue(last**2, beta, polarization)[0] * normal])
    result = scattered(whole, -1j * k, entering, rear, shape)
    if polarization == "s":
        return result
    # θ is the magnetic field in the p polarization, and t is for the electric one.
    return result._replace(t=result.t * (first / last).reshape(shape)[()])


def _graded(film: Film, k: Floats, beta: Floats, polarization: str, rtol: float) -> Transfer:
    """Each distinct β sees another medium, and so needs its own layers."""
    index = curve("index", film.index, film.thickness)

    def at(k: Floats, beta: float) -> Transfer:
        if beta == 0 and isinstance(film.index, _Solvable):
            layer = _like(film.index.layer, 1 if polarization == "s" else -1)
            return of_steps(layer._steps_(PLANE), -(k**2))
        return _oblique(film.thickness, index, k, beta, polarization, rtol)

    if not np.count_nonzero(beta != beta[0]):
        return at(k, float(beta[0]))
    entries, scale = np.empty((2, 2, len(k)), complex), np.empty(len(k))
    for each in np.unique(beta):
        own = beta == each
        entries[..., own], scale[own] = at(k[own], each)
    return Transfer(entries, scale)


def _oblique(
    thickness: float, index: Curve, k: Floats, beta: float, polarization: str, rtol: float
) -> Transfer:
    # Where the wave is evanescent, the heat capacity and p both change sign.
    sign = np.sign(index.at(np.array([thickness / 2]))[0] - beta) if beta else 1.0

    def medium(n: Floats) -> tuple[Floats, Floats]:
        if beta and (sign * (n - beta) <= _TURNING * beta).any():
            raise ValueError(
                f"a graded film has a turning point at this angle: its index meets ambient × "
                f"sin(angle) = {beta:g}. Turning points are not supported"
            )
        conductivity, capacity = _analogue(n * n, beta, polarization)
        return conductivity, sign * capacity

    return of_graded(thickness, [index], medium, -sign * k * k, rtol)
