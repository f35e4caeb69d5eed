"""A plane multilayer and its responses."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._excitation import Dirac, Excitation, Heating, Periodic, Transient
from .._geometry import UNIFORM, Lateral
from .._model import Back, Element, Medium
from .._numerics import checks
from .._numerics.arrays import Complexes, Floats
from .._numerics.batches import Batchable, common_shape
from .._numerics.sweeps import Sweep
from .._numerics.values import lazy
from .._transfer import PLANE, SIDEWAYS, Frame, Step
from . import jacobians
from .batch import batch_values
from .body import Body
from .calculation import Calculation
from .reading import Place, reading_of
from .response import Given, Response
from .sample import Sample

_DIRAC = Dirac()
_INVERSION_ERROR = 1e-9  # Of a transient, as a share of its transform at p = 1/t, over t.
_SHAPE = attrgetter("_shape_")
_SHOWN = 8  # Elements in a repr.


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Stack(Sample, Medium, Batchable):
    """A plane multilayer.

    Parameters
    ----------
    elements : list of Slab, Layer, Graded or Contact
        From the heated side. It may be empty.
    back : Adiabatic, Isothermal, Convective, HalfSpace, GradedHalfSpace or LimitingLayer
        What lies behind them.
    h_front : float
        The heat transfer coefficient of the front, in W/m²K.

    Examples
    --------
    >>> paint = pf.Slab(1e-4, conductivity=0.3, heat_capacity=2e6)
    >>> pf.Stack([paint, pf.Contact(1e-5)], back=pf.HalfSpace(effusivity=14000)).thickness
    0.0001
    """

    elements: tuple[Element, ...]
    back: Back
    h_front: Any

    def __init__(self, elements: Iterable[Element], back: Back, h_front: Any = 0.0) -> None:
        self._assign(
            elements=checked_elements(elements),
            back=checks.instance(
                "back", back, Back, "a boundary, such as HalfSpace or Adiabatic()"
            ),
            h_front=checks.each(checks.non_negative, "h_front", h_front),
        )
        if type(self.h_front) is not float or back._shape_ or any(map(_SHAPE, self.elements)):
            named = {f"elements[{k}]": element for k, element in enumerate(self.elements)}
            self._assign(_shape_=common_shape(named | {"back": back, "h_front": self.h_front}))

    @lazy
    def thickness(self) -> Any:
        """In metres, or None if a layer is given in ξ alone."""
        each = [element.thickness for element in self.elements]
        if any(thickness is None for thickness in each):
            return None
        return sum(each) if self._shape_ else math.fsum(each)

    def periodic(
        self,
        f: ArrayLike,
        at: Place = "front",
        *,
        source: str | float = "front",
        quantity: str = "temperature",
        spot: Lateral | None = None,
    ) -> Complexes:
        """The response to heating that is modulated as exp(2πift).

        Parameters
        ----------
        f : array_like
            Frequencies, in Hz. 0 gives the steady state.
        at : {"front", "rear"} or array_like
            Where it is read. Depths are in m, and broadcast with f.
        source : {"front", "rear"} or float
            Where the heat is absorbed.
        quantity : {"temperature", "flux"}
            What is read. The flux is that towards the rear.
        spot : Spot, optional
            Finite beams, in place of heating and reading the whole surface.

        Returns
        -------
        ndarray
            The complex amplitude: of the temperature in K per W/m² absorbed, or per W with a spot.

        Examples
        --------
        >>> paint = pf.Slab(1e-4, conductivity=0.3, heat_capacity=2e6)
        >>> coated = pf.Stack([paint], pf.HalfSpace(effusivity=14000))
        >>> np.angle(coated.periodic([0.1, 10, 1000]), deg=True).round(1)
        array([-10.2, -43.6, -45. ])
        """
        response = self._periodic_(f, at, source=source, quantity=quantity, spot=spot)
        return response.values

    def transient(
        self,
        t: ArrayLike,
        heating: Heating = _DIRAC,
        at: Place = "front",
        *,
        source: str | float = "front",
        quantity: str = "temperature",
        spot: Lateral | None = None,
        method: str = "contour",
    ) -> Floats:
        """The response to a pulse or a step of heating.

        Parameters
        ----------
        t : array_like
            Times, in s. The response is 0 until the heating begins.
        heating : Dirac, Step, Pulse or MeasuredPulse
            The source's course in time.
        at, source, quantity, spot
            As for ``periodic``.
        method : {"contour", "dehoog"}
            How the Laplace transform is inverted.

        Returns
        -------
        ndarray
            The temperature rise: in K per J/m² for a pulse, and per W/m² for a ``Step``.

        Examples
        --------
        >>> plate = pf.Stack([pf.Slab(1e-3, diffusivity=1e-6, heat_capacity=1e3)], pf.Adiabatic())
        >>> plate.transient([0.1388, 10], at="rear").round(3)  # Parker's half rise, and the whole.
        array([0.5, 1. ])
        """
        options: dict[str, Any] = {"source": source, "quantity": quantity, "spot": spot}
        return self._transient_(t, heating, at, method=method, **options).values

    def apparent_effusivity(
        self, *, f: ArrayLike | None = None, t: ArrayLike | None = None
    ) -> Floats:
        """The effusivity of the half-space whose front would respond alike.

        Parameters
        ----------
        f : array_like, optional
            Frequencies at which the amplitudes are compared, in Hz.
        t : array_like, optional
            Or else times after a Dirac pulse at which the temperatures are, in s.

        Returns
        -------
        ndarray
            In W s^½/m²K.

        Examples
        --------
        >>> skin = pf.Slab(1e-4, effusivity=800, diffusivity=1e-7)
        >>> coated = pf.Stack([skin], pf.HalfSpace(effusivity=2000))
        >>> coated.apparent_effusivity(t=[1e-3, 1e6]).round()
        array([ 800., 2000.])
        """
        if f is not None and t is None:
            frequencies = checks.positive_array("f", f)
            signal = abs(self.periodic(frequencies)) * np.sqrt(2 * math.pi * frequencies)
            if not signal.all():
                raise ValueError("the front is isothermal, so it has no apparent effusivity")
            return np.asarray(1 / signal)[()]
        if f is not None or t is None:
            raise TypeError("give exactly one of f and t")
        times = checks.positive_array("t", t)
        rise = self.transient(times)
        lost = rise <= _INVERSION_ERROR * abs(self.periodic(1 / (2 * math.pi * times))) / times
        if lost.any():
            raise ValueError(
                f"at t = {times[lost].min():g} the front has cooled to below the inversion's "
                "error, so it has no apparent effusivity"
            )
        return np.asarray(1 / (rise * np.sqrt(math.pi * times)))[()]

    def jacobian(
        self,
        *,
        f: ArrayLike | None = None,
        t: ArrayLike | None = None,
        heating: Heating = _DIRAC,
        at: Place = "front",
        source: str | float = "front",
        quantity: str = "temperature",
        spot: Lateral | None = None,
        method: str = "contour",
    ) -> dict[str, NDArray[Any]]:
        """Exact derivatives of ``periodic`` or ``transient`` along every parameter.

        Parameters
        ----------
        f, t : array_like, optional
            Exactly one of them: frequencies in Hz, or times in s.
        heating : Dirac, Step, Pulse or MeasuredPulse
            With t.
        at, source, quantity, spot, method
            As for ``periodic`` and ``transient``.

        Returns
        -------
        dict of ndarray
            The keys name the parameters as Python does: "elements[0].b0", "back.h", "h_front",
            "spot.pump_radius". A Graded's function or table has a factor as its parameter, which
            is 1. A depth on an interface stays on it as a thickness changes.

        Examples
        --------
        >>> wall = pf.Stack([pf.Slab(0.2, conductivity=2, heat_capacity=2e6)], pf.Isothermal())
        >>> float(wall.jacobian(f=0)["elements[0].thickness"].real)
        0.5
        """
        options = {"source": source, "quantity": quantity, "spot": spot, "method": method}
        return self._derivatives(f, t, heating, at, options, relative=False)

    def sensitivity(
        self,
        *,
        f: ArrayLike | None = None,
        t: ArrayLike | None = None,
        heating: Heating = _DIRAC,
        at: Place = "front",
        source: str | float = "front",
        quantity: str = "temperature",
        spot: Lateral | None = None,
        method: str = "contour",
    ) -> dict[str, NDArray[Any]]:
        """The ``jacobian`` per relative change of each parameter x.

        Parameters
        ----------
        f, t, heating, at, source, quantity, spot, method
            As for ``jacobian``.

        Returns
        -------
        dict of ndarray
            Against f it is ∂ln θ/∂ln x, whose real part is the amplitude's and whose imaginary part
            is the phase's, in radians. Against t it is ∂T/∂ln x, in the units of T.

        Examples
        --------
        >>> surface = pf.Stack([], pf.HalfSpace(effusivity=1000))
        >>> print(f"{surface.sensitivity(f=1.0)['back.effusivity'].real:.6f}")
        -1.000000
        """
        options = {"source": source, "quantity": quantity, "spot": spot, "method": method}
        return self._derivatives(f, t, heating, at, options, relative=True)

    def _derivatives(
        self, f: Any, t: Any, heating: Heating, at: Place, options: dict[str, Any], relative: bool
    ) -> jacobians.Derivatives:
        if (f is None) == (t is None):
            raise TypeError("give exactly one of f and t")
        excite: Callable[[Floats], Excitation] = Periodic
        method = options.pop("method")
        if f is None:
            excite = partial(Transient, heating=heating, method=method)
        axis = (
            checks.real_array("t", t) if f is None else checks.positive_array("f", f, or_zero=True)
        )
        whole = self._calculation(excite(axis), at, **options)

        def solve(own: Calculation) -> jacobians.Derivatives:
            found = jacobians.jacobian(own, "back", jacobians.of_lateral(own, "spot"))
            return found.relative(1.0 if f is None else own.values) if relative else found.slopes

        def of_member(
            stack: Stack, spot: Lateral, axis: Floats, at: Floats
        ) -> jacobians.Derivatives:
            body = Body(stack.elements, stack.back, stack.h_front, whole.body.frame)
            return solve(Calculation(body, whole.reading.moved_to(at), spot, excite(axis)))

        points = {"t" if f is None else "f": axis, "at": whole.reading.places}
        if not (members := common_shape({"the stack": self, "the spot": whole.lateral})):
            checks.broadcast(**points)
            return solve(whole)
        return jacobians.of_members(Sweep(members, **points), of_member, self, whole.lateral)

    def _periodic_(self, f: ArrayLike, at: Place = "front", **options: Any) -> Response:
        frequencies = checks.positive_array("f", f, or_zero=True)
        calculation = self._calculation(Periodic(frequencies), at, **options)
        return self._response(calculation, Periodic, f=frequencies)

    def _transient_(
        self,
        t: ArrayLike,
        heating: Heating = _DIRAC,
        at: Place = "front",
        method: str = "contour",
        **options: Any,
    ) -> Response:
        times = checks.real_array("t", t)
        calculation = self._calculation(Transient(times, heating, method), at, **options)
        return self._response(calculation, lambda t: Transient(t, heating, method), t=times)

    def _response(
        self, calculation: Calculation, excite: Callable[[Floats], Excitation], **axis: Floats
    ) -> Response:
        reading, lateral = calculation.reading, calculation.lateral
        if self._shape_ or lateral._shape_:
            members = common_shape({"the stack": self, "the spot": lateral})
            sweep = Sweep(members, **axis, at=reading.places)
            return Response([Given(batch_values(sweep, calculation, excite))])
        if reading.rows.ndim:
            checks.broadcast(**axis, at=reading.rows)
        return Response([calculation])

    def _calculation(
        self,
        excitation: Excitation,
        at: Place,
        source: str | float = "front",
        quantity: str = "temperature",
        spot: Lateral | None = None,
        **unknown: object,
    ) -> Calculation:
        for name in unknown:
            hint = checks.suggestion(name, ("at", "source", "quantity", "spot", "heating"))
            raise TypeError(f"a Stack's response takes no keyword {name!r}{hint}")
        read = reading_of(at, source, quantity, has_rear=bool(self.elements))
        if spot is None:
            return Calculation(self._plane, read, UNIFORM, excitation)
        checks.instance("spot", spot, Lateral, "a Spot")
        return Calculation(self._sideways, read, spot, excitation)

    @lazy
    def _plane(self) -> Body:
        return Body(self.elements, self.back, self.h_front, PLANE)

    @lazy
    def _sideways(self) -> Body:
        return Body(self.elements, self.back, self.h_front, SIDEWAYS)

    def _steps_(self, frame: Frame) -> tuple[Step, ...]:
        return tuple(step for element in self.elements for step in element._steps_(frame))

    def _properties_(self, z: Floats) -> tuple[Floats, Floats]:
        layers = [element for element in self.elements if element.thickness]
        starts = np.cumsum([0.0, *(layer.thickness for layer in layers[:-1])])
        owner = np.searchsorted(starts, z, side="right") - 1
        conductivity, capacity = np.empty_like(z), np.empty_like(z)
        for index in np.unique(owner):
            own, layer = owner == index, layers[index]
            inside = np.minimum(z[own] - starts[index], layer.thickness)
            conductivity[own], capacity[own] = layer._properties_(inside)
        return conductivity, capacity

    def __repr__(self) -> str:
        shown = [repr(element) for element in self.elements[:_SHOWN]]
        if len(self.elements) > _SHOWN:
            shown.append(f"<{len(self.elements) - _SHOWN} more>")
        return f"Stack([{', '.join(shown)}], back={self.back!r}, h_front={self.h_front!r})"


def checked_elements(elements: Iterable[Element]) -> tuple[Element, ...]:
    return checks.instances("elements", elements, Element, "a Slab, Layer, Graded or Contact")
