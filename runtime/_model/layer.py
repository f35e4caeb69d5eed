"""A graded layer of any family."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache, partial
from types import ModuleType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._families import shape_from_slopes
from .._numerics import checks
from .._numerics.arrays import Floats
from .._numerics.batches import Batchable, arguments_of_each
from .._numerics.values import lazy
from .._profiles import DepthLaw, Diffusivities, Grading, depth_law, grading_of
from .._transfer import FORMS, ExactLayer, Frame, Kernels, Shape, Step, kernels_of
from . import in_metres
from .parts import NO_DEPTH, Element, steps_of_members

_NUMBERS = (
    *("b0", "b1", "xi", "heat_capacity", "diffusivity", "conductivity"),
    *("q", "in_plane_conductivity"),
)
_SINGLE = frozenset({float, int, np.float64, type(None)})


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Layer(Element, Batchable):
    """An exact graded layer, whose effusivity has the shape of a family.

    b against ξ fixes the temperatures at both faces. For a depth in metres, which places inside,
    spots and rods need, add one of heat_capacity, diffusivity and conductivity.

    Parameters
    ----------
    family : str or module
        One of ``families()``, or kernels from ``profidt.derive.build``.
    b0, b1 : float
        The effusivity at the front and at the rear, in W s^½/m²K.
    xi : float
        The root of the diffusion time across the layer, in s^½.
    form : {"T", "flux"}
        Whether √b or 1/√b has the family's shape.
    heat_capacity, diffusivity, conductivity : float, optional
        At the front, in J/m³K, m²/s or W/mK. It is constant through the layer unless q is given.
    q : float, optional
        Keeps conductivity^q × heat_capacity^(q - 1) constant instead.
    in_plane_conductivity : float, optional
        In W/mK, and constant. Without it the layer is isotropic.
    **shape : float
        The family's shape parameters, such as xi_c in s^½ and tau.

    Examples
    --------
    >>> layer = pf.Layer("tanh", b0=1e3, b1=2e3, xi=0.2, xi_c=0.1, tau=0.5, heat_capacity=2e6)
    >>> print(f"{layer.thickness * 1e6:.0f} µm")
    205 µm
    """

    b0: float
    b1: float
    xi: float
    form: str
    _kernels: Kernels
    _shape: Shape
    _law: DepthLaw | None
    if TYPE_CHECKING:  # No field, so it takes no part in comparisons.
        _exact: ExactLayer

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
        numbers = b0, b1, xi, heat_capacity, diffusivity, conductivity, q, in_plane_conductivity
        if not _SINGLE.issuperset(map(type, (*numbers, *shape.values()))):
            given = {k: x for k, x in zip(_NUMBERS, numbers, strict=True) if x is not None}
            if self._became_a_batch(family=kernels, form=form, **given, **shape):
                kept: Any = self._given
                self._assign(b0=kept["b0"], b1=kept["b1"], xi=kept["xi"], form=form)
                self._assign(_kernels=kernels, _shape=tuple(map(kept.get, kernels.domains)))
                return
        b0, b1, xi = checks.positive("b0", b0), checks.positive("b1", b1), checks.positive("xi", xi)
        flux, values = checks.one_of("form", form, FORMS) == "flux", kernels.shape(shape)
        law = depth_law(b0, heat_capacity, diffusivity, conductivity, q, in_plane_conductivity)
        exact = ExactLayer(kernels, b0, b1, xi, flux, values)
        self._assign(
            b0=b0, b1=b1, xi=xi, form=form, _kernels=kernels, _shape=values, _law=law, _exact=exact
        )
        if law is not None:
            self._assign(_depth_given=(heat_capacity, diffusivity, conductivity))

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
        """The layer whose effusivity has given slopes at its ends.

        Parameters
        ----------
        family : {"sech", "hyperbolic", "trigonometric"}
            The first takes both slopes, and the others one.
        b0, b1, xi, form
            As for ``Layer``.
        slope0, slope1 : float, optional
            db/dξ at the front and at the rear, in W/m²K.
        **depth : float
            The keywords that give a ``Layer`` its depth.

        Returns
        -------
        Layer

        Examples
        --------
        >>> step = pf.Layer.from_slopes("sech", b0=1e3, b1=2e3, xi=0.2, slope0=0, slope1=0)
        >>> step.effusivity([0, 1e-4, 0.1]).round()
        array([1000., 1000., 1402.])
        """
        given = {"b0": b0, "b1": b1, "xi": xi, "slope0": slope0, "slope1": slope1, **depth}
        if each := arguments_of_each(partial(cls.from_slopes, family, form=form), given):
            return cls(**each)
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
        """The layer that has a thickness in metres, and given properties at its faces.

        Parameters
        ----------
        family, form, in_plane_conductivity, **shape
            As for ``Layer``.
        thickness : float
            In m.
        conductivity : pair of float
            At the front and at the rear, in W/mK.
        heat_capacity : float or pair of float
            In J/m³K. One value is the front's, and is constant unless q is given.
        q : float, optional
            Keeps conductivity^q × heat_capacity^(q - 1) constant instead.

        Returns
        -------
        Layer

        Examples
        --------
        >>> ramp = pf.Layer.from_depth("linear", 1e-4, conductivity=(1, 5), heat_capacity=2e6)
        >>> ramp.properties([0, 1e-4]).conductivity.round(6)
        array([1., 5.])
        """
        given: dict[str, Any] = {"q": q, "in_plane_conductivity": in_plane_conductivity, **shape}
        ends = {"conductivity": conductivity, "heat_capacity": heat_capacity}
        pairs = {name: in_metres.as_pair(x) for name, x in ends.items()}
        make = partial(cls.from_depth, family, form=form)
        if each := arguments_of_each(make, {"thickness": thickness, **pairs, **given}):
            return cls(**each)
        thickness = checks.positive("thickness", thickness)
        b0, b1, c0, q = in_metres.ends(conductivity, heat_capacity, q)
        # These are checked first, as in the search a refusal only means that a trial is too long.
        kernels_of(family).shape(shape)
        checks.one_of("form", form, FORMS)
        depth_law(b0, c0, None, None, q, in_plane_conductivity)
        given |= {"b0": b0, "b1": b1, "form": form, "heat_capacity": c0, "q": q}
        guess = thickness * c0 / b0
        xi = in_metres.xi_for(thickness, lambda xi: cls(family, xi=xi, **given).thickness, guess)
        layer = cls(family, xi=xi, **given)
        layer._assign(thickness=thickness)  # As it was asked for, and not just to rounding.
        return layer

    @property
    def family(self) -> str:
        """The family's name."""
        return self._kernels.name

    @property
    def shape(self) -> dict[str, float]:
        """The shape parameters."""
        return dict(zip(self._kernels.domains, self._shape, strict=True))

    @lazy
    def thickness(self) -> Any:
        """In metres, or None for a layer given in ξ alone."""
        if self._given:
            has_depth = self._given.keys() & {"heat_capacity", "diffusivity", "conductivity"}
            return self.depth(self.xi) if has_depth else None
        return None if self._law is None else float(self.depth(self.xi))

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
        >>> pf.Layer("linear", b0=100, b1=900, xi=1).effusivity([0, 0.5, 1]).round(6)
        array([100., 400., 900.])
        """
        if self._shape_:
            return self._of_each(Layer.effusivity, xi=checks.real_array("xi", xi))
        positions = checks.inside("xi", xi, self.xi, "the layer")
        return self._exact.sample(positions.ravel()).effusivity.reshape(positions.shape)[()]

    def depth(self, xi: ArrayLike) -> Floats:
        """The way from ξ to metres.

        Parameters
        ----------
        xi : array_like
            Positions from the front, in s^½.

        Returns
        -------
        ndarray
            The depth of each, in m.

        Examples
        --------
        >>> pf.Layer("linear", b0=100, b1=900, xi=1, diffusivity=1e-6).depth([0.5, 1]).round(9)
        array([0.0005, 0.001 ])
        """
        if self._shape_:
            return self._of_each(Layer.depth, xi=checks.real_array("xi", xi))
        positions = checks.inside("xi", xi, self.xi, "the layer")
        depths = self._depth_law.depth(self._exact.sample, positions.ravel())
        return depths.reshape(positions.shape)[()]

    @property
    def _depth_law(self) -> DepthLaw:
        if self._law is None:
            raise ValueError(f"{self!r} {NO_DEPTH}")
        return self._law

    def _keywords_(self) -> dict[str, Any]:
        """The constructor's arguments, for code that makes a variant of the layer."""
        if self._given:
            return dict(self._given)
        given = {"family": self._kernels, "b0": self.b0, "b1": self.b1, "xi": self.xi}
        given |= {"form": self.form, **self.shape}
        if self._law:
            given |= {"heat_capacity": self._law.c0, "q": self._law.q}
        if self._law and self._law.in_plane:
            given["in_plane_conductivity"] = self._law.in_plane
        return given

    def _arguments(self) -> dict[str, Any]:
        given = self._keywords_()
        if self._metres:
            del given["heat_capacity"]
        return given | self._metres

    @property
    def _metres(self) -> dict[str, float]:
        """The property that gave the layer its depth, if one did."""
        given = zip(_NUMBERS[3:6], self.__dict__.get("_depth_given", ()), strict=False)
        return {name: float(value) for name, value in given if value is not None}

    def _parameters_(self) -> dict[str, float]:
        return {"b0": self.b0, "b1": self.b1, "xi": self.xi, **self.shape}

    def _changes_(self) -> Floats:
        return np.eye(len(self._parameters_()), len(self._exact.numbers))

    def _parameters_in_metres_(self, frame: Frame) -> dict[str, float]:
        found = self._parameters_() | self._metres
        if frame.sideways and self._law and self._law.in_plane:
            found["in_plane_conductivity"] = self._law.in_plane
        return found

    def _nudged_(self, name: str, share: float) -> tuple[float, Layer]:
        given = self._arguments()
        size = abs(given[name])
        if self._kernels.domains.get(name, "positive") != "positive":
            size = max(size, 1.0)
        given[name] += share * size
        return given[name], Layer(**given)

    def _steps_(self, frame: Frame) -> tuple[Step, ...]:
        if self._shape_:
            return steps_of_members(self, frame)
        if not frame.sideways:
            return (self._exact,)
        return self._exact.cut(np.zeros(0), self._grading.spread_in(frame))[0]

    def _cut_(self, frame: Frame, depths: list[float]) -> list[tuple[Step, ...]]:
        spread = self._grading.spread_in(frame) if frame.sideways else 0.0
        return self._exact.cut(self._positions(np.array(depths)), spread)

    def _grading_(self, frame: Frame, varying: bool) -> Grading | None:
        return self._grading if frame.sideways and not self._grading.is_exact_in(frame) else None

    def _diffusivities_(self) -> Diffusivities:
        return self._grading.diffusivities

    def _properties_(self, z: Floats) -> tuple[Floats, Floats]:
        b = self._exact.sample(self._positions(z)).effusivity
        capacity = self._depth_law.heat_capacity(b)
        return b * b / capacity, capacity

    def _positions(self, z: Floats) -> Floats:
        return self._depth_law.position(self._exact.sample, z, self.xi)

    @property
    @lru_cache(maxsize=256)  # noqa: B019 (equal layers share it, as a fit makes them anew)
    def _grading(self) -> Grading:
        if self._law is None:
            raise ValueError(f"heat spreads sideways in metres, but {self!r} {NO_DEPTH}")
        return grading_of(lambda z: self.properties(z).effusivity, self._law, self.thickness)

    def __repr__(self) -> str:
        given = self._keywords_()
        family = given.pop("family")
        return f"Layer({family!r}, {', '.join(f'{k}={v!r}' for k, v in given.items())})"
