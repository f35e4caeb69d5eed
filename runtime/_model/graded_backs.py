"""Graded media that hide whatever lies behind them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._families import BoundedShape
from .._numerics import checks
from .._numerics.arrays import Floats
from .._numerics.batches import Batchable
from .._transfer import FORMS, BoundedProfile, Frame, Grounded, Step, kernels_of
from .backs import no_diffusivity
from .layer import Layer
from .parts import Back, steps_of_members

_VANISHING = 1e-100
"""b1/b0 of a limiting layer, or its reciprocal. The limit is then met far below rounding."""


@dataclass(frozen=True, kw_only=True, eq=False)
class GradedHalfSpace(Back, Batchable):
    """A substrate whose effusivity levels off with depth.

    Parameters
    ----------
    b0, b_inf : float
        The effusivity at the surface and far below it, in W s^½/m²K. With b_inf 0 or infinite, b
        is b0 exp(∓2ξ/xi_c) in either form.
    xi_c : float
        The scale of the change, in s^½.
    form : {"T", "flux"}
        Whether √b or 1/√b rises as tanh(ξ/xi_c + τ), or falls as coth.

    Examples
    --------
    >>> substrate = pf.GradedHalfSpace(b0=1000, b_inf=4000, xi_c=0.1)
    >>> pf.Stack([], substrate).apparent_effusivity(f=[1e12, 1e-12]).round()
    array([1000., 4000.])
    """

    b0: float
    b_inf: float
    xi_c: float
    form: str = "T"
    _has_smooth_numbers_ = False  # τ runs off to infinity as b0 nears b_inf.

    def __post_init__(self) -> None:
        if self._became_a_batch(**self._arguments()):
            self._assign(**self._arguments())
            return
        b0, xi_c = checks.positive("b0", self.b0), checks.positive("xi_c", self.xi_c)
        b_inf = checks.within("b_inf", self.b_inf, 0.0, math.inf)
        checks.one_of("form", self.form, FORMS)
        self._assign(b0=b0, b_inf=b_inf, xi_c=xi_c)

    def effusivity(self, xi: ArrayLike) -> Floats:
        """The profile.

        Parameters
        ----------
        xi : array_like
            Positions below the surface, in s^½.

        Returns
        -------
        ndarray
            b at each, in W s^½/m²K.

        Examples
        --------
        >>> pf.GradedHalfSpace(b0=1000, b_inf=4000, xi_c=0.1).effusivity([0, 0.1, 10]).round()
        array([1000., 3339., 4000.])
        """
        if self._shape_:
            return self._of_each(GradedHalfSpace.effusivity, xi=checks.real_array("xi", xi))
        return self._bounded.effusivity(checks.positive_array("xi", xi, or_zero=True))[()]

    def _parameters_(self) -> dict[str, float]:
        level = {"b_inf": self.b_inf} if 0 < self.b_inf < math.inf else {}
        return {"b0": self.b0, **level, "xi_c": self.xi_c}

    @property
    def _bounded(self) -> BoundedShape:
        return BoundedShape.between(self.b0, self.b_inf, self.xi_c, self.form == "flux")

    def _steps_(self, frame: Frame) -> tuple[Step, ...]:
        if frame.sideways:
            raise no_diffusivity(self)
        if self._shape_:
            return steps_of_members(self, frame)
        bounded = self._bounded
        return (BoundedProfile(kernels_of(bounded.family), self.b0, bounded.flux, bounded.shape),)


@dataclass(frozen=True, init=False, repr=False, eq=False)
class LimitingLayer(Back, Batchable):
    """A layer whose effusivity ends at zero or at infinity, so that nothing behind it matters.

    Parameters
    ----------
    family : str or module
        As for ``Layer``.
    b0 : float
        The effusivity at the front, in W s^½/m²K.
    b1 : {0, inf}
        That at the rear. The layer is in the T form for 0, and in the flux form for inf.
    xi : float
        The root of the diffusion time across it, in s^½.
    **shape : float
        The family's shape parameters; or ``slope0``, as for ``Layer.from_slopes``.

    Examples
    --------
    >>> sink = pf.LimitingLayer("linear", b0=1000, b1=np.inf, xi=0.3)
    >>> print(f"{pf.Stack([], sink).periodic(0).real:.3g} m²K/W")
    0.0001 m²K/W
    """

    b1: float
    _layer: Layer

    def __init__(
        self, family: str | ModuleType, *, b0: float, b1: float, xi: float, **shape: float
    ) -> None:
        if self._became_a_batch(family=kernels_of(family), b0=b0, b1=b1, xi=xi, **shape):
            self._assign(b1=self._arguments()["b1"])
            return
        if checks.number("b1", b1) not in (0, math.inf):
            raise ValueError(f"b1 must be 0 or inf, got {b1}; for other values use Layer")
        if "form" in shape:
            raise TypeError("form follows from b1, so it cannot be given")
        make: Any = Layer.from_slopes if "slope0" in shape else Layer
        end = checks.positive("b0", b0) * (1 / _VANISHING if b1 else _VANISHING)
        layer = make(family, b0=b0, b1=end, xi=xi, form=FORMS[b1 > 0], **shape)
        self._assign(b1=float(b1), _layer=layer)

    def _arguments(self) -> dict[str, Any]:
        if self._given:
            return dict(self._given)
        arguments = self._layer._keywords_() | {"b1": self.b1}
        del arguments["form"]
        return arguments

    def effusivity(self, xi: ArrayLike) -> Floats:
        """The profile.

        Parameters
        ----------
        xi : array_like
            Positions from the front, in s^½.

        Returns
        -------
        ndarray
            b at each, in W s^½/m²K.

        Examples
        --------
        >>> pf.LimitingLayer("linear", b0=1000, b1=0, xi=1).effusivity([0, 0.5, 1]).round()
        array([1000.,  250.,    0.])
        """
        if self._shape_:
            return self._of_each(LimitingLayer.effusivity, xi=checks.real_array("xi", xi))
        values = self._layer.effusivity(xi)
        return np.where(np.asarray(xi) < self._layer.xi, values, self.b1)[()]

    def _steps_(self, frame: Frame) -> tuple[Step, ...]:
        if frame.sideways:
            raise no_diffusivity(self)
        if self._shape_:
            return steps_of_members(self, frame)
        steps = self._layer._steps_(frame)
        return (*steps, Grounded()) if self.b1 else steps

    def _parameters_(self) -> dict[str, float]:
        return {name: x for name, x in self._layer._parameters_().items() if name != "b1"}

    def _nudged_(self, name: str, share: float) -> tuple[float, LimitingLayer]:
        given = self._arguments()
        given[name] = self._layer._nudged_(name, share)[0]
        return given[name], LimitingLayer(**given)

    def __repr__(self) -> str:
        given = self._arguments()
        family = given.pop("family")
        text = ", ".join(f"{name}={value!r}" for name, value in given.items())
        return f"LimitingLayer({family!r}, {text})"
