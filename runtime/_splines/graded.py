"""Any profile, as exact layers that meet a tolerance."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._model import (
    PROPERTY_RANGE,
    Element,
    Layer,
    conductivity_and_capacity,
    steps_of_members,
    two_given,
)
from .._numerics import checks
from .._numerics.arrays import Floats
from .._numerics.batches import Batchable, common_shape, member_of, of_members
from .._numerics.sweeps import Take
from .._numerics.values import lazy
from .._profiles import (
    Diffusivities,
    Given,
    Grading,
    Profile,
    curve,
    heat_channels,
    kept,
    resolved,
    thermal,
)
from .._transfer import ExactLayer, Frame, Pieces, Step
from .bounding import Spline, bounded
from .meshing import FINE, fewest

_IN_PLANE = "in_plane_conductivity"
_RTOL_RANGE = 1e-9, 1e-2  # Below, rounding takes over. Above, errors no longer fall as h⁶.
# The profile is resolved to this share of rtol, as the far face's phase is ξ times up to 750;
# but no further than a series of floats allows.
_RESOLUTION, _SHARPEST = 1e-5, 1e-13
_AT_FACES = 0.7  # Of rtol: the deviation of ln b for responses. Their error is at most √2 times it.
# A profile of no more panels, none shorter than this share of it, surely has a spline.
_FEW_PANELS, _SHORT_PANEL = 1000, 1e-6


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Graded(Element, Batchable):
    """A layer with any two properties against the depth z below its front.

    Each property is a number, a function of z in m, or a table: (depths, values) or rows of
    [depth, value]. A table is linear between its rows, and a repeated depth is a jump. For a
    batch, a property is a column: an array whose last axis has length 1.

    Parameters
    ----------
    thickness : float
        In m.
    conductivity, heat_capacity, diffusivity, effusivity : float, callable or table, optional
        Exactly two of them, in W/mK, J/m³K, m²/s and W s^½/m²K.
    in_plane_conductivity : float, callable or table, optional
        In W/mK. Without it the layer is isotropic.
    rtol : float
        Bounds the relative error of the temperature at either face, at every frequency. From 1e-9
        to 1e-2.

    Examples
    --------
    >>> case = pf.Graded(1e-3, conductivity=lambda z: 52 - 16 * np.exp(-4e3 * z), heat_capacity=4e6)
    >>> len(case.layers) < 10 and case.error < 1e-6
    True
    """

    thickness: float
    rtol: float
    layers: tuple[Layer, ...]
    """The fewest exact layers that meet rtol. Responses use more, which are quicker to find."""
    error: float
    """The estimate of the relative error that those layers, and the responses, reach."""
    if TYPE_CHECKING:
        _members: NDArray[np.object_]  # Of a batch.
        _scales: dict[str, float]  # Each given number, or 1 for a function or a table.
        _profile: Profile
        _plain: dict[str, Given] | None  # The properties, unless one of them is a function.

    def __init__(
        self,
        thickness: float,
        *,
        conductivity: Given | None = None,
        heat_capacity: Given | None = None,
        diffusivity: Given | None = None,
        effusivity: Given | None = None,
        in_plane_conductivity: Given | None = None,
        rtol: float = 1e-6,
    ) -> None:
        rtol = checks.within("rtol", rtol, *_RTOL_RANGE)
        given = two_given(
            conductivity=conductivity,
            heat_capacity=heat_capacity,
            diffusivity=diffusivity,
            effusivity=effusivity,
        )
        if in_plane_conductivity is not None:
            given[_IN_PLANE] = in_plane_conductivity
        if checks.is_array(thickness) or any(map(_is_a_column, given.values())):
            members = _members(thickness, given, rtol)
            self._assign(thickness=checks.each(checks.positive, "thickness", thickness), rtol=rtol)
            self._assign(_members=members, _shape_=members.shape)
            return
        thickness = checks.positive("thickness", thickness)
        checked = {name: kept(name, each, thickness) for name, each in given.items()}
        profile = _profile_of(checked, thickness, max(_RESOLUTION * rtol, _SHARPEST))
        plain = None if any(map(callable, checked.values())) else checked
        self._assign(thickness=thickness, rtol=rtol, _profile=profile, _plain=plain)
        self._assign(_scales={k: x if isinstance(x, float) else 1.0 for k, x in checked.items()})
        # The spline waits for its first use, as a derivative needs only a neighbour's profile.
        # One that may prove impossible is made now, so that it is refused where it was asked for.
        halves = profile.half_widths
        if len(halves) > _FEW_PANELS or 2 * halves[halves.argmin()] < _SHORT_PANEL * thickness:
            self._assign(_fine=bounded(profile, FINE * rtol))

    __eq__, __hash__ = object.__eq__, object.__hash__  # Functions cannot be compared.

    def __getattr__(self, name: str) -> Any:
        if name == "_profile" and self._shape_:
            raise ValueError(
                "each member of this Graded has layers of its own; make that one alone"
            )
        raise AttributeError(f"'Graded' object has no attribute {name!r}")

    def __getstate__(self) -> Any:
        return (None, self._lasting()) if self._shape_ else super().__getstate__()

    def _member_(self, take: Take) -> Any:
        if not self._shape_:
            return self
        if isinstance(chosen := take(self._members), Graded):
            return chosen
        own = {"thickness": member_of(self.thickness, take), "rtol": self.rtol}
        return self._with(own | {"_members": chosen, "_shape_": chosen.shape})

    def _parameters_(self) -> dict[str, float]:
        return {"thickness": self.thickness, **self._scales}

    def _nudged_(self, name: str, share: float) -> tuple[float, Graded]:
        if name == "thickness":
            profile = self._profile.extended(share)
            value = profile.thickness
        else:
            factors = {each: 1 + share * (each == name) for each in self._scales}
            in_plane = factors.pop(_IN_PLANE, 1.0)
            profile = self._profile.scaled(*conductivity_and_capacity(factors), in_plane)
            value = self._scales[name] * (1 + share)
        own = {"thickness": profile.thickness, "rtol": self.rtol, "_scales": self._scales}
        return value, self._with(own | {"_profile": profile, "_plain": None})

    def _arguments(self) -> dict[str, Any]:
        names = ("conductivity", "heat_capacity", _IN_PLANE)[: len(self._profile.series)]
        functions = {name: _Resolved(self._profile, index) for index, name in enumerate(names)}
        return {"thickness": self.thickness, "rtol": self.rtol, **(self._plain or functions)}

    @lazy
    def _spline(self) -> Spline:
        """That of the responses at the faces."""
        return bounded(self._profile, _AT_FACES * self.rtol)

    @lazy
    def _pieces(self) -> Pieces:
        return self._spline.fit.pieces()

    @lazy
    def _fine(self) -> Spline:
        """That for depths inside."""
        return bounded(self._profile, FINE * self.rtol)

    @lazy
    def _fine_layers(self) -> list[ExactLayer]:
        return self._fine.fit.layers()

    @lazy
    def _fewest(self) -> Spline:
        return fewest(self._profile, self.rtol)

    @lazy
    def _grading(self) -> Grading:
        return Grading(self._profile, self.rtol)

    if not TYPE_CHECKING:  # These two fields wait for the spline.
        layers = lazy(lambda self: tuple(map(_as_layer, self._fewest.fit.layers())))
        error = lazy(lambda self: max(self._fewest.error, self._spline.error))

    def _steps_(self, frame: Frame) -> tuple[Step, ...]:
        if self._shape_:
            return steps_of_members(self, frame)
        pieces = self._pieces
        return (Pieces(pieces.kernels, pieces.table, self._grading.spread_in(frame)),)

    def _cut_(self, frame: Frame, depths: list[float]) -> list[tuple[Step, ...]]:
        """Of the fine spline, as the other is held to the tolerance at the faces only."""
        edges, layers, spread = self._fine.edges, self._fine_layers, self._grading.spread_in(frame)
        owner = np.searchsorted(edges[1:-1], depths, side="right")
        xi = self._profile.xi(np.array(depths)) - self._profile.xi(edges[owner])
        bounds = np.searchsorted(owner, np.arange(len(layers) + 1))
        groups: list[list[Step]] = [[]]
        for layer, first, last in zip(layers, bounds, bounds[1:], strict=False):
            if last == first:
                groups[-1].append(Pieces(layer.kernels, layer.table, spread))
                continue
            before, *rest = layer.cut(np.clip(xi[first:last], 0, layer.rear), spread)
            groups[-1] += before
            groups += map(list, rest)
        return [tuple(group) for group in groups]

    def _grading_(self, frame: Frame, varying: bool) -> Grading | None:
        """A spline's mesh jumps as the profile changes, so derivatives are taken on slices."""
        return self._grading if varying or not self._grading.is_exact_in(frame) else None

    def _diffusivities_(self) -> Diffusivities:
        return self._grading.diffusivities

    def _properties_(self, z: Floats) -> tuple[Floats, Floats]:
        return thermal(self._profile.at(z))[:2]

    def __repr__(self) -> str:
        if self._shape_:
            return f"<Graded batch of shape {self._shape_}>"
        count = len(self._fewest.fit.rows)
        return f"<Graded of {self.thickness:g} m: {count} layers, error {self.error:.1e}>"


def _is_a_column(given: object) -> bool:
    """Any other array is a table, or samples that lack their depths, and never a batch."""
    return isinstance(given, np.ndarray) and given.ndim > 1 and given.shape[-1] == 1


def _members(thickness: Any, given: dict[str, Any], rtol: float) -> NDArray[np.object_]:
    """Those of a batch. Each resolves its profile at once, so that no function is kept."""
    numbers = {"thickness": thickness} | {k: x for k, x in given.items() if _is_a_column(x)}
    numbers = {name: checks.each(checks.positive, name, x) for name, x in numbers.items()}
    shape = common_shape(numbers)

    def make(take: Take) -> Graded:
        return Graded(**given | {k: member_of(x, take) for k, x in numbers.items()}, rtol=rtol)

    return np.fromiter(of_members(make, shape), object).reshape(shape)


def _as_layer(exact: ExactLayer) -> Layer:
    shape: dict[str, Any] = dict(zip(exact.kernels.domains, exact.shape, strict=True))
    return Layer(exact.kernels.name, b0=exact.b0, b1=exact.b1, xi=exact.rear, **shape)


def _channels(names: list[str], *values: Floats) -> list[Floats]:
    """From the values of two named properties, and of any in-plane conductivity."""
    for name, each in zip(names, values, strict=True):
        checks.within(name, each[each.argmin()], *PROPERTY_RANGE)  # Quicker than min().
        checks.within(name, each[each.argmax()], *PROPERTY_RANGE)
    conductivity, capacity = values[:2]
    if names[:2] != ["conductivity", "heat_capacity"]:
        two = dict(zip(names[:2], values, strict=False))
        conductivity, capacity = conductivity_and_capacity(two)
    return heat_channels(conductivity, capacity, *values[2:])


@dataclass(frozen=True)
class _Resolved:
    """A user's function is not kept, so in a pickle this stands for it."""

    profile: Profile
    index: int

    def __call__(self, z: Floats) -> Floats:
        return thermal(self.profile.at(z))[self.index]


def _profile_of(given: dict[str, Given], thickness: float, tolerance: float) -> Profile:
    first = next(iter(given.values()))
    if isinstance(first, _Resolved):  # Resolving it again would take its rounding for features.
        return first.profile
    curves = [curve(name, each, thickness) for name, each in given.items()]
    return resolved(thickness, curves, partial(_channels, list(given)), tolerance)
