"""A rod of concentric shells under a beam."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from . import _fields as fields
from . import _modes as modes
from ._backs import Adiabatic, Convective, Isothermal
from ._beam import Beam
from ._elements import Contact, Element, Slab
from ._materials import Material
from ._numerics import checks
from ._numerics.arrays import Complexes, Floats
from ._numerics.threads import in_batches
from ._sideways import diffusivities, sliceable, tightest
from ._slices import converged, sliced
from ._steps import Shell, Step, cost

Core = Material | Convective | Adiabatic | Isothermal
_AXIS = 1e-7  # A radius, over the rod's, inside which nothing is felt.
_BEAM = Beam()


@dataclass(frozen=True, init=False)
class Cylinder:
    """A long rod: elements from the outside in, around a Material or a bore such as Convective(h).

    Each element's z is the depth below its outer face, and its in-plane conductivity acts round
    the rod. The angular series is summed to rtol, and graded shells are sliced to their own.
    """

    radius: float
    elements: tuple[Element, ...]
    core: Core
    h_front: float
    rtol: float

    def __init__(
        self,
        radius: float,
        elements: Iterable[Element],
        core: Core,
        h_front: float = 0.0,
        rtol: float = 1e-6,
    ) -> None:
        radius = checks.positive("radius", radius)
        items = checks.instances("elements", elements, Element, "a Slab, Layer, Graded or Contact")
        if not isinstance(core, Core):
            raise TypeError(
                f"core must be a Material, Convective(h), Adiabatic() or Isothermal(), got {core!r}"
            )
        slicing = tightest([sliceable(element) for element in items])
        depth = math.fsum(element.thickness for element in items)
        if depth > radius * (1 + 1e-12 if isinstance(core, Material) else 1 - _AXIS):
            raise ValueError(f"the shells are {depth:g} m thick, too thick for radius = {radius:g}")
        vars(self).update(radius=radius, elements=items, core=core, _slicing=slicing)
        vars(self).update(h_front=checks.non_negative("h_front", h_front))
        vars(self).update(rtol=checks.within("rtol", rtol, 1e-8, 1e-2))

    def periodic(
        self,
        f: ArrayLike,
        beam: Beam = _BEAM,
        angle: ArrayLike = 0.0,
        *,
        at: str | ArrayLike = "front",
        normalise: str | None = None,
    ) -> Complexes:
        """The complex temperature in K per W/m² of the beam, at an angle from its axis.

        ``at`` is "front", "rear" (behind the last shell) or a depth below the surface; f, angle
        and at broadcast. ``normalise`` divides by the same for a bare "rod" of the core's
        material, or by the surface temperature of a "flat" half-space of it.
        """
        checks.instance("beam", beam, Beam, "a Beam")
        if normalise is not None:
            checks.one_of("normalise", normalise, ("rod", "flat"))
            if not isinstance(self.core, Material):
                raise ValueError("normalise needs the core's material, but this rod is hollow")

        def source(angles: Floats) -> modes.Smoothed:
            return modes.beam_source(beam, self.radius, angles)

        values = self.radius * self._field(f, angle, at, "front", source, line=False)[0]
        if normalise is None or not isinstance(self.core, Material):
            return values
        if normalise == "flat":
            admittance: Complexes = self.core.effusivity * np.sqrt(2j * math.pi * np.asarray(f))
            return values * admittance
        bare = replace(self, elements=())
        reference, mean = bare._field(f, angle, self._places("at", at), "front", source, line=False)
        if (faint := abs(reference) <= min(100 * self.rtol, 1e-2) * abs(mean)).any():
            raise ValueError(
                f"at f = {np.broadcast_to(f, faint.shape)[faint].min():g} Hz the bare rod is so "
                "cold there that the ratio would be noise; drop normalise, or tighten rtol"
            )
        return values / (self.radius * reference)

    def green(
        self,
        f: ArrayLike,
        angle: ArrayLike,
        *,
        at: str | ArrayLike = "front",
        source: str | float = "front",
    ) -> Complexes:
        """The Green function: K per W/m of a line source at angle 0 and at the depth ``source``."""
        return self._field(f, angle, at, source, modes.line_source, line=True)[0]

    def _places(self, name: str, given: str | ArrayLike) -> Floats:
        """Depths. The rear lies a hair behind the shells' depth, so it sorts before the core."""
        depths = fields.places(name, given, self.elements)
        if isinstance(given, str):
            return np.minimum(depths, self._rear)
        end = self.radius if isinstance(self.core, Material) else self._depth
        return np.minimum(checks.inside(name, depths, end, "the rod"), self.radius * (1 - _AXIS))

    @property
    def _depth(self) -> float:
        return math.fsum(element.thickness for element in self.elements)

    @property
    def _rear(self) -> float:
        return self._depth * (1 + 2e-12) + 1e-300

    def _field(
        self,
        f: ArrayLike,
        angle: ArrayLike,
        at: str | ArrayLike,
        source: str | float,
        smoothed: Callable[[Floats], modes.Smoothed],
        line: bool,
    ) -> tuple[Complexes, Complexes]:
        """The temperature, and its mean round the rod at the same depth."""
        frequencies, angles = checks.positive_array("f", f), checks.real_array("angle", angle)
        wanted, origin = self._places("at", at), self._places("source", source)
        if origin.ndim:
            raise TypeError(f"source must be one place, got {source!r}")
        shape = checks.broadcast(f=frequencies, angle=angles, at=wanted)
        if not math.prod(shape):
            return np.zeros(shape, complex), np.zeros(shape, complex)
        omega, columns = np.unique(2 * math.pi * frequencies, return_inverse=True)
        gaps = abs(wanted - origin) / self.radius
        if line and ((gaps < 1e-11) & (modes.separation(angles) == 0)).any():
            raise ValueError("the Green function is infinite at its source; move angle or at")
        distinct, turns = np.unique(angles, return_inverse=True)
        skin = self._skin(omega[-1])
        if self.radius > 1e9 * skin:
            raise ValueError(f"f = {frequencies.max():g} is too high: heat enters under 1e-9 radii")
        apart = np.maximum(gaps / self._anisotropy, modes.separation(angles)).min()
        finest = 1e3 / apart if line else math.inf
        orders, weights = modes.rule(smoothed(distinct), self.radius / skin, finest, self.rtol)
        # The mean is one more angle. It gives the shadow a scale for its tolerance.
        weights = np.column_stack([weights, (orders == 0) * weights[0, 0]])
        stops = np.unique(np.append(wanted, origin))
        start = int(np.searchsorted(stops, origin))

        def at_level(level: int) -> Complexes:
            by_mode = self._by_mode(stops.tolist(), start, omega, orders, level, skin)
            return np.moveaxis(by_mode @ weights, -1, 1).reshape(-1, len(omega))

        values = converged(at_level, vars(self)["_slicing"], faint=1e-2)
        values = values.reshape(len(stops), -1, len(omega))
        rows, columns = np.searchsorted(stops, wanted), columns.reshape(frequencies.shape)
        return values[rows, turns.reshape(angles.shape), columns], values[rows, -1, columns]

    @property
    def _diffusivities(self) -> Floats:
        solid = [Slab(self.radius, self.core)] if isinstance(self.core, Material) else []
        found = np.hstack([np.zeros((2, 0)), *map(diffusivities, (*self.elements, *solid))])
        if not found.size:
            raise ValueError("a hollow rod needs at least one shell")
        return found

    @property
    def _anisotropy(self) -> float:
        across, along = self._diffusivities
        return max(1.0, float(np.sqrt(across / along).max()))

    def _skin(self, omega: float) -> float:
        """The shortest length over which a thermal wave dies."""
        return math.sqrt(self._diffusivities.min() / omega)

    def _by_mode(
        self,
        stops: list[float],
        source: int,
        omega: Floats,
        orders: Floats,
        level: int,
        skin: float,
    ) -> Complexes:
        """θ for a unit jump of r λ ∂θ/∂r, by stop, frequency and order."""
        groups, inner = self._groups(stops, level, min(skin, self.radius / 8))
        p, squares = np.repeat(1j * omega, len(orders)), np.tile(orders**2, len(omega))

        def batch(part: slice) -> Complexes:
            if isinstance(self.core, Material):
                rear = Shell(self.core, inner, 0.0).solid(p[part], squares[part])
            else:
                theta, flux = self.core._sideways(p[part], squares[part])
                rear = theta, inner * flux
            h = self.h_front * self.radius
            return fields.fields(source, False, h, groups, rear, p[part], squares[part])

        values = in_batches(batch, len(p), 10 + sum(map(cost, groups)))
        return values.reshape(len(stops), len(omega), len(orders))

    def _groups(
        self, stops: list[float], level: int, skin: float
    ) -> tuple[list[tuple[Step, ...]], float]:
        """The steps between the stops, and the radius at which they end."""
        outer, least, depth = self.radius, _AXIS * self.radius, self._depth

        def parts(element: Element, depths: list[float]) -> list[tuple[Step, ...]]:
            nonlocal outer
            radii = [max(outer - z, least) for z in (0.0, *depths, element.thickness)]
            outer = radii[-1]
            if isinstance(element, Contact):
                return [(element.resistance / outer,)]
            if isinstance(element, Slab):
                return [(Shell(element.material, *r),) * (r[0] > r[1]) for r in pairwise(radii)]
            return sliced(sliceable(element), depths, level, skin, radii[0])  # type: ignore[arg-type]

        deep = [z for z in stops if z > self._rear]
        near = [math.inf if z == self._rear else min(z, depth) for z in stops if z <= self._rear]
        groups = fields.cut(self.elements, near, parts)
        if deep and isinstance(self.core, Material):
            inside = parts(Slab(deep[-1] - depth, self.core), [z - depth for z in deep[:-1]])
            groups[-1:] = [groups[-1] + inside[0], *inside[1:], ()]
        return groups, outer
