"""What lies behind a stack."""

from __future__ import annotations

import math
from dataclasses import dataclass
from types import ModuleType

import numpy as np
from numpy.typing import ArrayLike

from ._kernels import FORMS, kernels_of
from ._layer import Layer
from ._materials import Material, material_from
from ._numerics import checks
from ._numerics.arrays import Complexes, Floats
from ._steps import advance

_VANISHING = 1e-100
"""b1/b0 of a limiting layer, or its reciprocal. The limit is then met far below rounding."""


class Back:
    """A rear boundary."""

    def _state(self, p: Complexes, root: Complexes) -> tuple[Complexes, Complexes]:
        """New arrays of a [θ, φ] that meets the condition, up to a factor. root is √p."""
        raise NotImplementedError

    def _sideways(self, p: Complexes, squares: Floats) -> tuple[Complexes, Complexes]:
        """The same under a squared lateral wavenumber."""
        if isinstance(self, Adiabatic | Isothermal | Convective):
            return self._state(p, p)
        if isinstance(self, HalfSpace) and (material := self.material):
            spread = material.in_plane_conductivity / material.heat_capacity
            return self._state(p, np.sqrt(p + spread * squares))
        raise ValueError(
            f"{self!r} has an effusivity but no diffusivity, which a finite spot needs; use a "
            "HalfSpace of two properties, under a Graded if it varies"
        )


@dataclass(frozen=True)
class Adiabatic(Back):
    """No heat crosses the rear."""

    def _state(self, p: Complexes, root: Complexes) -> tuple[Complexes, Complexes]:
        return np.ones_like(p), np.zeros_like(p)


@dataclass(frozen=True)
class Isothermal(Back):
    """The rear stays at the ambient temperature."""

    def _state(self, p: Complexes, root: Complexes) -> tuple[Complexes, Complexes]:
        return np.zeros_like(p), np.ones_like(p)


@dataclass(frozen=True)
class Convective(Back):
    """The rear loses h θ, with h in W/m²K."""

    h: float

    def __post_init__(self) -> None:
        vars(self).update(h=checks.non_negative("h", self.h))

    def _state(self, p: Complexes, root: Complexes) -> tuple[Complexes, Complexes]:
        return np.ones_like(p), np.full_like(p, self.h)


@dataclass(frozen=True, init=False, repr=False)
class HalfSpace(Back):
    """A uniform substrate: an effusivity alone, or a Material, or the properties of one."""

    effusivity: float
    material: Material | None

    def __init__(self, material: Material | None = None, **properties: float) -> None:
        if material is None and properties.keys() == {"effusivity"}:
            effusivity = checks.positive("effusivity", properties["effusivity"])
        else:
            material = material_from(material, properties)
            effusivity = material.effusivity
        vars(self).update(effusivity=effusivity, material=material)

    def _state(self, p: Complexes, root: Complexes) -> tuple[Complexes, Complexes]:
        return np.full(len(p), 1 + 0j), self.effusivity * root

    def __repr__(self) -> str:
        return f"HalfSpace({self.material or f'effusivity={self.effusivity!r}'})"


@dataclass(frozen=True, kw_only=True)
class GradedHalfSpace(Back):
    """A substrate whose effusivity runs from b0 to b_inf over a scale xi_c.

    √b (form "T") or 1/√b (form "flux") rises as tanh(ξ/xi_c + τ) or falls as coth. With b_inf
    0 or infinite, b is b0 exp(∓2ξ/xi_c) in either form.
    """

    b0: float
    b_inf: float
    xi_c: float
    form: str = "T"

    def __post_init__(self) -> None:
        b0, xi_c = checks.positive("b0", self.b0), checks.positive("xi_c", self.xi_c)
        b_inf = checks.within("b_inf", self.b_inf, 0.0, math.inf)
        checks.one_of("form", self.form, FORMS)
        vars(self).update(b0=b0, b_inf=b_inf, xi_c=xi_c)

    def effusivity(self, xi: ArrayLike) -> Floats:
        """b at each ξ below the surface."""
        h = checks.positive_array("xi", xi, or_zero=True) / self.xi_c
        family, flux, shape = self._member
        power = -2 if flux else 2
        if family == "hyperbolic":
            return np.asarray(self.b0 * np.exp(-power * h))[()]
        if family == "linear":
            return np.full_like(h, self.b0)[()]
        return np.asarray(self.b_inf * np.tanh(h + shape[1]) ** (power * _SENSE[family]))[()]

    @property
    def _member(self) -> tuple[str, bool, tuple[float, ...]]:
        """The family, form and shape whose bounded profile this is."""
        if self.b_inf in (0, math.inf):
            return "hyperbolic", self.b_inf > 0, (self.xi_c,)
        flux, ratio = self.form == "flux", math.sqrt(self.b0 / self.b_inf)
        if ratio == 1:
            return "linear", False, ()
        family = "tanh" if (ratio < 1) != flux else "coth"
        return family, flux, (self.xi_c, math.atanh(min(ratio, 1 / ratio)))

    def _state(self, p: Complexes, root: Complexes) -> tuple[Complexes, Complexes]:
        family, flux, shape = self._member
        theta, phi = np.empty_like(p), np.empty_like(p)
        kernels_of(family).module.half_space(p, self.b0, flux, shape, theta, phi)
        return theta, phi


_SENSE = {"tanh": 1, "coth": -1}


@dataclass(frozen=True, init=False, repr=False)
class LimitingLayer(Back):
    """A layer whose effusivity ends at b1 = 0 or b1 = inf, so that nothing behind it matters.

    The first is in the T form and the second in the flux form. Give the family's shape
    parameters, or slope0 for hyperbolic and trigonometric.
    """

    b1: float
    _layer: Layer

    def __init__(
        self, family: str | ModuleType, *, b0: float, b1: float, xi: float, **shape: float
    ) -> None:
        if checks.number("b1", b1) not in (0, math.inf):
            raise ValueError(f"b1 must be 0 or inf, got {b1}; for other values use Layer")
        if "form" in shape:
            raise TypeError("form follows from b1, so it cannot be given")
        make = Layer.from_slopes if "slope0" in shape else Layer
        end = checks.positive("b0", b0) * (1 / _VANISHING if b1 else _VANISHING)
        layer = make(family, b0=b0, b1=end, xi=xi, form=FORMS[b1 > 0], **shape)  # type: ignore[arg-type]
        vars(self).update(b1=float(b1), _layer=layer)

    def effusivity(self, xi: ArrayLike) -> Floats:
        """b at each ξ from the front."""
        values = self._layer.effusivity(xi)
        return np.where(np.asarray(xi) < self._layer.xi, values, self.b1)[()]

    def _state(self, p: Complexes, root: Complexes) -> tuple[Complexes, Complexes]:
        end = Isothermal() if self.b1 else Adiabatic()
        theta, phi, _ = advance(self._layer._steps, p, *end._state(p, root))
        return theta, phi

    def __repr__(self) -> str:
        layer = self._layer
        given = {"b0": layer.b0, "b1": self.b1, "xi": layer.xi, **layer.shape}
        text = ", ".join(f"{name}={value!r}" for name, value in given.items())
        return f"LimitingLayer({layer._kernels!r}, {text})"
