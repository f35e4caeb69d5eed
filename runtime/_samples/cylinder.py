"""A rod of concentric shells under a beam."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._excitation import DistinctFrequencies
from .._geometry import AXIS, Beam, Core, Lateral, LineSource, Lit, Radial, separation
from .._model import Back, Element, HalfSpace, Material
from .._numerics import checks
from .._numerics.arrays import Complexes, Floats
from .._numerics.batches import Batchable
from .._numerics.sweeps import Sweep
from .._numerics.values import lazy
from .body import Body
from .calculation import Calculation
from .jacobians import Derivatives, of_members
from .reading import Place, places, reading
from .response import Given, Response, ratio
from .rod_jacobians import rod_jacobian
from .sample import Sample, periodic_response
from .stack import Stack, checked_elements

_RTOL_RANGE = 1e-8, 1e-2  # Below, the weights of the orders lose too many digits.
_BEAM = Beam()
_AT_SOURCE = 1e-11  # In radii: depths that differ by rounding alone.
# A reference below this many rtol of its mean round the rod, or below this share, is too noisy.
_NOISY_REFERENCE, _FAINT_REFERENCE = 100, 1e-2

_Source = Callable[[tuple[float, ...]], Lateral]
"""The lateral shape of a source that is read at some distinct angles."""


@dataclass(frozen=True, init=False, eq=False)
class Cylinder(Sample, Batchable):
    """A long rod of concentric shells.

    Each element's z is the depth below its outer face, and its in-plane conductivity acts round
    the rod.

    Parameters
    ----------
    radius : float
        The outer one, in m.
    elements : list of Slab, Layer, Graded or Contact
        From the outside in. It may be empty.
    core : Material, Convective, Adiabatic or Isothermal
        What fills the rest, or the condition in the bore of a tube.
    h_front : float
        The heat transfer coefficient of the surface, in W/m²K.
    rtol : float
        To which the angular series is summed, from 1e-8 to 1e-2. Graded shells have their own.

    Examples
    --------
    >>> steel = pf.Material(conductivity=52, heat_capacity=3.8e6)
    >>> pf.Cylinder(5e-3, [pf.Slab(1e-3, steel)], core=pf.Convective(500)).core
    Convective(h=500.0)
    """

    radius: float
    elements: tuple[Element, ...]
    core: Material | Back
    h_front: float
    rtol: float
    if TYPE_CHECKING:
        _solid: Material | None  # The core, unless the rod is hollow.

    def __init__(
        self,
        radius: float,
        elements: Iterable[Element],
        core: Material | Back,
        h_front: float = 0.0,
        rtol: float = 1e-6,
    ) -> None:
        shells = checked_elements(elements)
        if self._became_a_batch(
            radius=radius, elements=shells, core=core, h_front=h_front, rtol=rtol
        ):
            self._assign(**self._arguments())
            return
        radius = checks.positive("radius", radius)
        solid = core if isinstance(core, Material) else None
        if not (solid or (isinstance(core, Back) and core._fits_a_bore_)):
            raise TypeError(
                f"core must be a Material, Convective(h), Adiabatic() or Isothermal(), got {core!r}"
            )
        self._assign(radius=radius, elements=shells, core=core, _solid=solid)
        self._assign(h_front=checks.non_negative("h_front", h_front))
        self._assign(rtol=checks.within("rtol", rtol, *_RTOL_RANGE))
        _ = self._body.gradings  # It refuses a layer that has no depth.
        if self._depth > radius * (1 + checks.END_ROUNDING if self._solid else 1 - AXIS):
            raise ValueError(
                f"the shells are {self._depth:g} m thick, too thick for radius = {radius:g}"
            )

    def periodic(
        self,
        f: ArrayLike,
        beam: Beam = _BEAM,
        angle: ArrayLike = 0.0,
        *,
        at: str | ArrayLike = "front",
        normalise: str | None = None,
    ) -> Complexes:
        """The response to a beam that is modulated as exp(2πift).

        Parameters
        ----------
        f : array_like
            Frequencies above zero, in Hz.
        beam : Beam
            The light on the rod.
        angle : array_like
            Of the reading from the beam's axis, in radians.
        at : {"front", "rear"} or array_like
            The surface, the inside of the last shell, or depths below the surface in m. It
            broadcasts with f and angle.
        normalise : {"rod", "flat"}, optional
            Divides by the same for a bare rod of the core's material, or by the surface
            temperature of a half-space of it.

        Returns
        -------
        ndarray
            The complex temperature, in K per W/m² of the beam; or a ratio.

        Examples
        --------
        >>> steel = pf.Material(conductivity=52, heat_capacity=3.8e6)
        >>> rod = pf.Cylinder(5e-3, [pf.Slab(1e-3, conductivity=13, heat_capacity=3.8e6)], steel)
        >>> abs(rod.periodic(1e6, normalise="rod")).round(2).item()
        2.0
        """
        return self._periodic_(f, beam, angle, at=at, normalise=normalise).values

    def green(
        self,
        f: ArrayLike,
        angle: ArrayLike,
        *,
        at: str | ArrayLike = "front",
        source: str | float = "front",
    ) -> Complexes:
        """The Green function: the response to a line source at angle 0.

        Parameters
        ----------
        f, angle, at
            As for ``periodic``.
        source : {"front", "rear"} or float
            The depth of the line, in m.

        Returns
        -------
        ndarray
            The complex temperature, in K per W/m.

        Examples
        --------
        >>> rod = pf.Cylinder(5e-3, [], pf.Material(conductivity=52, heat_capacity=3.8e6))
        >>> there, back = rod.green(1, 0.5, at=1e-3), rod.green(1, -0.5, source=1e-3)
        >>> bool(np.isclose(there, back, rtol=1e-5, atol=0))
        True
        """
        if self._shape_:
            return self._of_each_rod(partial(Cylinder.green, source=source), f, angle, at)

        def line(distinct: tuple[float, ...]) -> Lateral:
            return LineSource(self.radius, distinct, self.rtol, self._nearest(angle, at, source))

        return Response([self._calculation(f, angle, at, source, line)]).values

    def jacobian(
        self,
        f: ArrayLike,
        beam: Beam = _BEAM,
        angle: ArrayLike = 0.0,
        *,
        at: str | ArrayLike = "front",
        normalise: str | None = None,
    ) -> dict[str, Complexes]:
        """Derivatives of ``periodic`` along every parameter.

        Parameters
        ----------
        f, beam, angle, at, normalise
            As for ``periodic``.

        Returns
        -------
        dict of ndarray
            With keys as in ``Stack.jacobian``, and "radius". The back is named "core".

        Examples
        --------
        >>> rod = pf.Cylinder(5e-3, [], pf.Material(conductivity=52, heat_capacity=3.8e6))
        >>> list(rod.jacobian(1.0))
        ['core.conductivity', 'core.heat_capacity', 'h_front', 'radius']
        """
        return self._derivatives(f, angle, at, beam, normalise, relative=False)

    def sensitivity(
        self,
        f: ArrayLike,
        beam: Beam = _BEAM,
        angle: ArrayLike = 0.0,
        *,
        at: str | ArrayLike = "front",
        normalise: str | None = None,
    ) -> dict[str, Complexes]:
        """The ``jacobian`` per relative change of each parameter x.

        Parameters
        ----------
        f, beam, angle, at, normalise
            As for ``periodic``.

        Returns
        -------
        dict of ndarray
            ∂ln θ/∂ln x, whose real part is the amplitude's and whose imaginary part is the phase's.

        Examples
        --------
        >>> rod = pf.Cylinder(5e-3, [], pf.Material(conductivity=52, heat_capacity=3.8e6))
        >>> print(f"{rod.sensitivity(1e6)['core.conductivity'].real:.2f}")
        -0.50
        """
        return self._derivatives(f, angle, at, beam, normalise, relative=True)

    def _derivatives(
        self, f: Any, angle: Any, at: Place, beam: Beam, normalise: str | None, relative: bool
    ) -> Derivatives:
        def solve(rod: Cylinder, f: Floats, angle: Floats, at: Place = at) -> Derivatives:
            def respond(radius: float) -> Response:
                own = replace(rod, radius=radius)
                return own._periodic_(f, beam, angle, at=at, normalise=normalise)

            found, values = rod_jacobian(respond, rod.radius)
            return found.relative(values) if relative else found.slopes

        if not self._shape_:
            return solve(self, f, angle)
        points = {"f": f, "angle": angle} | ({} if isinstance(at, str) else {"at": at})
        arrays = {name: checks.real_array(name, values) for name, values in points.items()}
        return of_members(Sweep(self._shape_, **arrays), solve, self)

    def _periodic_(
        self,
        f: ArrayLike,
        beam: Beam = _BEAM,
        angle: ArrayLike = 0.0,
        *,
        at: Place = "front",
        normalise: str | None = None,
    ) -> Response:
        checks.instance("beam", beam, Beam, "a Beam")
        if self._shape_:
            solve = partial(Cylinder.periodic, beam=beam, normalise=normalise)
            return Response([Given(self._of_each_rod(solve, f, angle, at))])
        if normalise is not None:
            checks.one_of("normalise", normalise, ("rod", "flat"))
            if self._solid is None:
                raise ValueError("normalise needs the core's material, but this rod is hollow")

        def lit(distinct: tuple[float, ...]) -> Lateral:
            return Lit(self.radius, distinct, self.rtol, beam)

        response = Response([self._calculation(f, angle, at, "front", lit)])
        if normalise is None:
            return response
        depths = self._depths("at", at)
        everywhere = np.broadcast_arrays(np.asarray(f), np.asarray(angle), depths)[0]
        if normalise == "flat" or not everywhere.size:
            return ratio(response, periodic_response(Stack([], HalfSpace(self._solid)), everywhere))
        return ratio(
            response, Response([self._calculation(f, angle, depths, "front", lit, bare=True)])
        )

    def _of_each_rod(
        self, method: Callable[..., Complexes], f: ArrayLike, angle: ArrayLike, at: Place
    ) -> Complexes:
        """The rods of a batch are solved one by one, as each needs orders of its own."""
        points = {"f": checks.real_array("f", f), "angle": checks.real_array("angle", angle)}
        if isinstance(at, str):
            return self._of_each(lambda rod, f, angle: method(rod, f, angle=angle, at=at), **points)
        points["at"] = checks.real_array("at", at)
        return self._of_each(lambda rod, f, angle, z: method(rod, f, angle=angle, at=z), **points)

    def _calculation(
        self,
        f: ArrayLike,
        angle: ArrayLike,
        at: Place,
        source: str | float,
        lateral: _Source,
        bare: bool = False,
    ) -> Calculation | Given:
        frequencies, angles = checks.positive_array("f", f), checks.real_array("angle", angle)
        read = reading(self._places("at", at), self._places("source", source))
        shape = checks.broadcast(f=frequencies, angle=angles, at=read.rows)
        if not math.prod(shape):
            return Given(np.zeros(shape, complex))
        if not self._body.diffusivities:
            raise ValueError("a hollow rod needs at least one shell")
        distinct, columns = np.unique(angles, return_inverse=True)
        shape_of_source, excitation = lateral(tuple(distinct)), DistinctFrequencies(frequencies)
        body, kind = self._body, Calculation
        if bare:
            body, kind = Body((), body.back, body.h_front, body.frame), _Reference
        return kind(body, read, shape_of_source, excitation, columns.reshape(angles.shape))

    def _nearest(self, angle: ArrayLike, at: Place, source: str | float) -> float:
        """The least distance from a line source to a reading, in radii."""
        gaps = abs(self._depths("at", at) - self._depths("source", source)) / self.radius
        turns = separation(np.asarray(angle, float))
        if ((gaps < _AT_SOURCE) & (turns == 0)).any():
            raise ValueError("the Green function is infinite at its source; move angle or at")
        # High orders reach deeper where heat flows less well round the rod than across it.
        across, along = np.transpose(self._body.diffusivities)
        return float(np.maximum(gaps / max(1.0, np.sqrt(across / along).max()), turns).min())

    def _places(self, name: str, given: Place) -> Floats:
        found = places(name, given, has_rear=bool(self.elements))
        if isinstance(given, str):
            return found
        inside = checks.inside(name, found, self.radius if self._solid else self._depth, "the rod")
        return np.asarray(np.minimum(inside, self.radius * (1 - AXIS)))

    def _depths(self, name: str, given: Place) -> Floats:
        """The places, with the rear as the depth at which it lies."""
        found = self._places(name, given)
        return np.where(found < math.inf, found, self._depth)

    @property
    def _depth(self) -> float:
        return math.fsum(element.thickness for element in self.elements)

    @lazy
    def _body(self) -> Body:
        back = Core(self._solid) if self._solid else cast("Back", self.core)
        return Body(self.elements, back, self.h_front, Radial(self.radius, AXIS * self.radius))


class _Reference(Calculation):
    """Of the bare rod. Its error is a share of its mean, so its shadow is mostly noise."""

    lateral: Lit

    @lazy
    def values(self) -> NDArray[Any]:
        values, mean = self.values_in(self.columns), self.values_in(np.full_like(self.columns, -1))
        share = min(_NOISY_REFERENCE * self.lateral.rtol, _FAINT_REFERENCE)
        if (faint := abs(values) <= share * abs(mean)).any():
            f = self.excitation.signal(self.excitation.p[None]).imag / math.tau
            lowest = np.broadcast_to(f.reshape(self.excitation.shape), faint.shape)[faint].min()
            raise ValueError(
                f"at f = {lowest:g} Hz the bare rod is so cold there that the ratio would be "
                "noise; drop normalise, or tighten rtol"
            )
        return values
