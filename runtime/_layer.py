"""A graded layer of any family."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._depth import DepthLaw, depth_law
from ._elements import NO_DEPTH, Element
from ._kernels import FORMS, Kernels, Shape, kernels_of
from ._numerics import checks
from ._numerics.arrays import Floats
from ._slopes import shape_from_slopes
from ._steps import Run, Step


@dataclass(frozen=True, init=False, repr=False)
class Layer(Element):
    """An exact graded layer, whose effusivity runs from b0 to b1 as ξ runs from 0 to xi.

    The family is a name, or kernels from ``profidt.derive.build``; its shape parameters are
    keywords. Form "T" gives √b the family's shape, and form "flux" gives it to 1/√b.

    That fixes the temperatures at both faces. For a depth in metres, add the front's
    heat_capacity, diffusivity or conductivity. That property is constant through the layer, unless
    q is given: then λ^q c^(q-1) is. An in_plane_conductivity is constant too; without one the layer
    is isotropic.
    """

    b0: float
    b1: float
    xi: float
    form: str
    _kernels: Kernels
    _shape: Shape
    _law: DepthLaw | None

    def __init__(
        self,
        family: str | ModuleType,
        *,
        b0: float,
        b1: float,
        xi: float,
        form: str = "T",
        heat_capacity: float | None = None,
        diffusivity: float | None = None,
        conductivity: float | None = None,
        q: float | None = None,
        in_plane_conductivity: float | None = None,
        **shape: float,
    ) -> None:
        kernels = kernels_of(family)
        b0, b1, xi = checks.positive("b0", b0), checks.positive("b1", b1), checks.positive("xi", xi)
        flux, values = checks.one_of("form", form, FORMS) == "flux", kernels.shape(shape)
        law = depth_law(
            b0,
            q,
            in_plane_conductivity,
            heat_capacity=heat_capacity,
            diffusivity=diffusivity,
            conductivity=conductivity,
        )
        rows = kernels.rows((0.0, b0, xi, b1), flux, values)
        vars(self).update(b0=b0, b1=b1, xi=xi, form=form, _kernels=kernels, _shape=values, _law=law)
        vars(self).update(_rows=rows, _steps=(Run(kernels, rows),))

    @classmethod
    def from_slopes(
        cls,
        family: str,
        *,
        b0: float,
        b1: float,
        xi: float,
        slope0: float | None = None,
        slope1: float | None = None,
        form: str = "T",
        **depth: float,
    ) -> Layer:
        """The layer with the given db/dξ: at both ends for sech, or at one for hyperbolic and
        trigonometric. Further keywords give it a depth, as for ``Layer``.
        """
        b0, b1, xi = checks.positive("b0", b0), checks.positive("b1", b1), checks.positive("xi", xi)
        shape = shape_from_slopes(family, b0, b1, xi, slope0, slope1, form)
        for name in sorted(shape.keys() & depth.keys()):
            raise TypeError(f"{name} follows from the slopes, so it cannot be given too")
        return cls(family, b0=b0, b1=b1, xi=xi, form=form, **shape, **depth)

    @classmethod
    def from_depth(
        cls,
        family: str | ModuleType,
        thickness: float,
        *,
        conductivity: tuple[float, float],
        heat_capacity: float | tuple[float, float],
        q: float | None = None,
        form: str = "T",
        in_plane_conductivity: float | None = None,
        **shape: float,
    ) -> Layer:
        """The layer of a thickness in metres, with a conductivity at the front and at the rear.

        The heat capacity is such a pair too, or the front's value. That is constant through the
        layer, unless q is given: then λ^q c^(q-1) is.
        """
        thickness = checks.positive("thickness", thickness)
        b0, b1, c0, q = _ends(conductivity, heat_capacity, q)
        # Below, a refusal only means that a trial ξ is too long.
        kernels_of(family).shape(shape)
        checks.one_of("form", form, FORMS)
        depth_law(b0, q, in_plane_conductivity, heat_capacity=c0)

        def layer(xi: float) -> Layer:
            return cls(
                family,
                b0=b0,
                b1=b1,
                xi=xi,
                form=form,
                heat_capacity=c0,
                q=q,
                in_plane_conductivity=in_plane_conductivity,
                **shape,
            )

        found = layer(_xi_for(thickness, lambda xi: layer(xi).thickness, thickness * c0 / b0))
        vars(found).update(thickness=thickness)
        return found

    @property
    def family(self) -> str:
        return self._kernels.name

    @property
    def shape(self) -> dict[str, float]:
        """The shape parameters."""
        return dict(zip(self._kernels.domains, self._shape, strict=True))

    @cached_property
    def thickness(self) -> Any:
        """In metres, or None for a layer given in ξ alone."""
        return None if self._law is None else float(self.depth(self.xi))

    def effusivity(self, xi: ArrayLike) -> Floats:
        """b at each ξ from the front."""
        positions = checks.inside("xi", xi, self.xi, "the layer")
        return self._sample(positions.ravel())[0].reshape(positions.shape)[()]  # type: ignore[no-any-return]

    def depth(self, xi: ArrayLike) -> Floats:
        """z at each ξ from the front."""
        positions = checks.inside("xi", xi, self.xi, "the layer")
        return self._depth_law.depth(self._sample, positions.ravel()).reshape(positions.shape)[()]

    @property
    def _depth_law(self) -> DepthLaw:
        if self._law is None:
            raise ValueError(f"{self!r} {NO_DEPTH}")
        return self._law

    def _sample(self, xi: Floats) -> Floats:
        return np.asarray(self._kernels.module.sample(vars(self)["_rows"], self._shape, xi))

    def _properties(self, z: Floats) -> tuple[Floats, Floats]:
        b = self._sample(self._depth_law.position(self._sample, z, self.xi))[0]
        c = self._depth_law.heat_capacity(b)
        return b * b / c, c

    def _parts(self, depths: list[float]) -> list[tuple[Step, ...]]:
        return self._parts_at(self._depth_law.position(self._sample, np.array(depths), self.xi))

    def _parts_at(self, xi: Floats) -> list[tuple[Step, ...]]:
        cuts = zip(xi.tolist(), self._sample(xi)[0].tolist(), strict=True)
        kernels, flux = self._kernels, self.form == "flux"
        return [
            (Run(kernels, kernels.rows((*front, *rear), flux, self._shape)),)
            if rear[0] > front[0]
            else ()
            for front, rear in pairwise([(0.0, self.b0), *cuts, (self.xi, self.b1)])
        ]

    def __repr__(self) -> str:
        given = {"b0": self.b0, "b1": self.b1, "xi": self.xi, "form": self.form, **self.shape}
        if self._law:
            given |= {"heat_capacity": self._law.c0, "q": self._law.q}
        if self._law and self._law.in_plane:
            given["in_plane_conductivity"] = self._law.in_plane
        return f"Layer({self._kernels!r}, {', '.join(f'{k}={v!r}' for k, v in given.items())})"


def _pair(name: str, given: Any) -> tuple[float, float]:
    if np.shape(given) != (2,):
        raise TypeError(f"{name} must be a pair, for the front and the rear, got {given!r}")
    return checks.positive(name, given[0]), checks.positive(name, given[1])


def _ends(conductivity: Any, capacity: Any, q: float | None) -> tuple[float, float, float, float]:
    """b0, b1, c0 and q."""
    k0, k1 = _pair("conductivity", conductivity)
    if np.ndim(capacity) == 0:
        c0, q = (
            checks.positive("heat_capacity", capacity),
            0.0 if q is None else checks.finite("q", q),
        )
        if q == 1 and k0 != k1:
            raise ValueError(f"q = 1 keeps the conductivity constant, but its ends are {k0}, {k1}")
        growth = math.log(k1 / k0) * q / (1 - q) if k0 != k1 else 0.0
        if abs(growth) > 100:
            raise ValueError(
                f"q = {q} would change the heat capacity by a factor exp({growth:.0f})"
            )
        return math.sqrt(k0 * c0), math.sqrt(k1 * c0 * math.exp(growth)), c0, q
    if q is not None:
        raise TypeError("q follows from the two heat capacities, so it cannot be given too")
    c0, c1 = _pair("heat_capacity", capacity)
    contrast = math.log(k1 * c1 / (k0 * c0))
    if abs(math.log(c1 / c0)) > 1e3 * abs(contrast):
        raise ValueError(
            "conductivity and heat_capacity give all but equal effusivities at both ends, which "
            "no q describes; use Graded"
        )
    q = 0.0 if c0 == c1 else 1.0 if k0 == k1 else math.log(c1 / c0) / contrast
    return math.sqrt(k0 * c0), math.sqrt(k1 * c1), c0, q


def _xi_for(thickness: float, thickness_at: Callable[[float], float], guess: float) -> float:
    """The ξ at which a layer has the thickness. One that does not exist counts as too thick."""
    from scipy.optimize import brentq  # noqa: PLC0415 (slow to import)

    def excess(xi: float) -> float:
        try:
            return min(thickness_at(xi) / thickness - 1, 1.0)
        except ValueError:
            return 1.0

    start = next((x for k in range(60) if excess(x := guess / 2**k) < 0), guess)
    # The thickness need not rise with ξ, and long strides may pass over its maximum.
    for low, stride in ((start, 2.0), (start / 64, 1.02)):
        rungs = (low * stride**k for k in range(1, 400))
        high = next((xi for xi in rungs if excess(xi) >= 0), None)
        if high and excess(high / stride) < 0:
            xi = float(brentq(excess, high / stride, high, xtol=1e-300, rtol=1e-15, disp=False))
            if abs(excess(xi)) < 1e-10:
                return xi
    raise ValueError(
        f"no layer of this family and shape has thickness={thickness:g} between these end values"
    )
