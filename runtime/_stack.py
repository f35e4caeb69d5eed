"""A plane multilayer and its responses."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _fields as fields
from . import _jacobians as jacobians
from . import _laplace as laplace
from ._backs import Adiabatic, Back, Convective
from ._elements import Contact, Element, Medium
from ._heating import Dirac, Heating
from ._numerics import checks
from ._numerics.arrays import Complexes, Floats
from ._numerics.threads import in_batches
from ._spot import Spot, under_spot
from ._steps import advance, cost, merged

Place = str | ArrayLike
_Transform = Callable[[Complexes, Complexes], Complexes]
"""A row of values for each place, from p and √p."""
_INSULATED = (Adiabatic(), Convective(0.0))
_DIRAC, _HEATINGS = Dirac(), "Dirac(), Step(), Pulse or MeasuredPulse"


@dataclass(frozen=True, init=False, repr=False)
class Stack(Medium):
    """Elements listed from the heated side, with a boundary behind and losses h_front before."""

    elements: tuple[Element, ...]
    back: Back
    h_front: float

    def __init__(self, elements: Iterable[Element], back: Back, h_front: float = 0.0) -> None:
        items = checks.instances("elements", elements, Element, "a Slab, Layer, Graded or Contact")
        vars(self).update(
            elements=items,
            back=checks.instance(
                "back", back, Back, "a boundary, such as HalfSpace or Adiabatic()"
            ),
            h_front=checks.non_negative("h_front", h_front),
            _steps=merged([step for element in items for step in element._steps]),
        )

    @cached_property
    def thickness(self) -> Any:
        """In metres, or None if a layer is given in ξ alone."""
        each = [element.thickness for element in self.elements]
        return None if None in each else math.fsum(each)

    def periodic(
        self,
        f: ArrayLike,
        at: Place = "front",
        *,
        source: str | float = "front",
        quantity: str = "temperature",
        spot: Spot | None = None,
    ) -> Complexes:
        """The complex temperature, in K per W/m² absorbed, at frequencies f in Hz.

        ``at`` and ``source`` are "front", "rear" or a depth; depths in ``at`` broadcast with f.
        With ``quantity="flux"``, the result is the heat flux towards the rear. With a
        ``spot``, it is the mean under the probe, per W absorbed.
        """
        frequencies = checks.positive_array("f", f, or_zero=True)
        transform, rows, work = self._transform(at, source, quantity, spot)
        checks.broadcast(f=frequencies, at=rows)
        flat = frequencies.ravel()

        def batch(part: slice) -> Complexes:
            half = math.pi * flat[part]
            return transform(half * 2j, np.sqrt(half) * (1 + 1j))

        return _arranged(in_batches(batch, len(flat), work), rows, frequencies.shape)

    def transient(
        self,
        t: ArrayLike,
        heating: Heating = _DIRAC,
        at: Place = "front",
        *,
        source: str | float = "front",
        quantity: str = "temperature",
        spot: Spot | None = None,
        method: str = "contour",
    ) -> Floats:
        """The temperature rise at times t: K per J/m² for a pulse, and K per W/m² for ``Step()``.

        It is 0 until the heating begins. The method is "contour" or "dehoog". The other
        arguments are those of ``periodic``.
        """
        times = checks.real_array("t", t)
        checks.instance("heating", heating, Heating, _HEATINGS)
        checks.one_of("method", method, laplace.METHODS)
        transform, rows, _ = self._transform(at, source, quantity, spot)
        checks.broadcast(t=times, at=rows)
        count = int(rows.max(initial=-1)) + 1
        values = laplace.response(
            lambda p: transform(p, np.sqrt(p)), count, times.ravel(), heating, method
        )
        return _arranged(values, rows, times.shape)

    def apparent_effusivity(
        self, *, f: ArrayLike | None = None, t: ArrayLike | None = None
    ) -> Floats:
        """The effusivity of the half-space whose front has this amplitude at f, or this
        temperature at a time t after a Dirac pulse.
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
        # The inversion's error is a tiny share of the transform at p = 1/t, over t.
        lost = rise <= 1e-9 * abs(self.periodic(1 / (2 * math.pi * times))) / times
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
        at: str = "front",
    ) -> dict[str, NDArray[Any]]:
        """Exact derivatives of ``periodic(f, at)`` or ``transient(t, heating, at)``, at a face.

        The keys name the parameters as Python does: "elements[0].b0", "back.h", "h_front".
        A Graded, a GradedHalfSpace and a LimitingLayer add none.
        """
        if (f is None) == (t is None):
            raise TypeError("give exactly one of f and t")
        rear = bool(fields.places("at", checks.one_of("at", at, fields.FACES), self.elements))
        names = jacobians.parameters(self.elements, self.back, self.h_front)
        transform = partial(jacobians.derivatives, self.elements, self.back, self.h_front, rear)
        if f is not None:
            points = checks.positive_array("f", f, or_zero=True)
            rows: NDArray[Any] = transform(2j * math.pi * points.ravel())
        else:
            points = checks.real_array("t", np.asarray(t))
            checks.instance("heating", heating, Heating, _HEATINGS)
            rows = laplace.response(transform, len(names), points.ravel(), heating, "contour")
        _check_range(rows)
        return dict(zip(names, rows.reshape(len(names), *points.shape), strict=True))

    def sensitivity(
        self,
        *,
        f: ArrayLike | None = None,
        t: ArrayLike | None = None,
        heating: Heating = _DIRAC,
        at: str = "front",
    ) -> dict[str, NDArray[Any]]:
        """The ``jacobian`` per relative change of each parameter x.

        Against f it is ∂ln θ/∂ln x, whose real part is the amplitude's and whose imaginary part is
        the phase's, in radians. Against t it is ∂T/∂ln x, in the units of T.
        """
        slopes = self.jacobian(f=f, t=t, heating=heating, at=at)
        size = np.ones(()) if f is None else self.periodic(f, at)
        if not size.all():
            raise ValueError("the temperature there is zero, so it has no relative sensitivity")
        values = jacobians.parameters(self.elements, self.back, self.h_front)
        return {name: values[name] * slope / size for name, slope in slopes.items()}

    def _transform(
        self, at: Place, source: str | float, quantity: str, spot: Spot | None
    ) -> tuple[_Transform, NDArray[np.intp], int]:
        """The response in the Laplace domain, the row of each place in it, and a point's cost."""
        lossless = not self.h_front and self.back in _INSULATED
        if lossless and all(isinstance(element, Contact) for element in self.elements):
            raise ValueError("the stack neither stores nor loses heat, so it has no response")
        flux = checks.one_of("quantity", quantity, fields.QUANTITIES) == "flux"
        wanted = fields.places("at", at, self.elements)
        origin = fields.places("source", source, self.elements)
        if origin.ndim:
            raise TypeError(f"source must be one place, got {source!r}")
        if spot is None and not (flux or wanted.ndim or wanted or origin):
            return self._front, np.zeros((), np.intp), cost(self._steps)
        stops, rows = np.unique(np.append(wanted, origin), return_inverse=True)
        asked, order = np.unique(rows[:-1], return_inverse=True)
        solve = partial(fields.fields, int(rows[-1]), flux, self.h_front)
        if spot is not None:
            checks.instance("spot", spot, Spot, "a Spot")
            spread = partial(under_spot, spot, self.elements, self.back, stops.tolist(), solve)
            return lambda p, _: spread(p)[asked], order.reshape(wanted.shape), 0
        groups = fields.cut(self.elements, stops.tolist())

        def transform(p: Complexes, root: Complexes) -> Complexes:
            return solve(groups, self.back._state(p, root), p)[asked]

        return transform, order.reshape(wanted.shape), sum(cost(g) + 4 for g in groups)

    def _front(self, p: Complexes, root: Complexes) -> Complexes:
        """The commonest case of ``fields``, with no overhead."""
        theta, phi, _ = advance(self._steps, p, *self.back._state(p, root))
        if self.h_front:
            phi += self.h_front * theta
        return fields.over_wronskian(theta, phi)[None]

    def _properties(self, z: Floats) -> tuple[Floats, Floats]:
        """At an interface, those of the layer behind it."""
        layers = [element for element in self.elements if element.thickness]
        starts = np.cumsum([0.0, *(layer.thickness for layer in layers[:-1])])
        owner = np.searchsorted(starts, z, side="right") - 1
        k, c = np.empty_like(z), np.empty_like(z)
        for n in np.unique(owner):
            own = owner == n
            k[own], c[own] = layers[n]._properties(
                np.minimum(z[own] - starts[n], layers[n].thickness)
            )
        return k, c

    def __repr__(self) -> str:
        shown = [repr(element) for element in self.elements[:8]]
        if len(self.elements) > 8:
            shown.append(f"<{len(self.elements) - 8} more>")
        return f"Stack([{', '.join(shown)}], back={self.back!r}, h_front={self.h_front!r})"


def _check_range(values: NDArray[Any]) -> None:
    if not checks.all_finite(values):
        raise OverflowError("the response is out of floating-point range; check the units")


def _arranged(values: NDArray[Any], rows: NDArray[np.intp], shape: tuple[int, ...]) -> NDArray[Any]:
    """Values by place and point, in the shape to which places and points broadcast."""
    _check_range(values)
    if not rows.ndim:
        return values[0].reshape(shape)[()]  # type: ignore[no-any-return]
    return np.asarray(values[rows, np.arange(math.prod(shape)).reshape(shape)])
