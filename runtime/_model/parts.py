"""The seam of elements and backs.

Its methods are named ``_like_this_``, as IPython's ``_repr_html_`` is: the project's code calls
them, and they are no part of what users are promised.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from .._numerics import checks
from .._numerics.arrays import Complexes, Floats
from .._numerics.batches import member_of
from .._numerics.sweeps import Shape, Sweep, Take, taken_shape, taking
from .._profiles import Diffusivities, Grading
from .._transfer import PLANE, Frame, OneByOne, Points, State, Step, carry, merged, scaled_matrix
from .materials import Properties, nudged

_CHUNK = 16_000  # Matrices of a batch that are solved at a time.
NO_DEPTH = (
    "is given in ξ alone, so it has no depth; give it a heat_capacity, a conductivity or a "
    "diffusivity"
)


class Part:
    """An element or a back."""

    _shape_: Shape = ()
    """That of its arrays, if it is a batch."""
    _takes_arrays_ = False
    """Whether ``_steps_`` and ``_cut_`` of a flat batch cross all its members in one pass."""
    _has_smooth_numbers_ = True
    """Whether the numbers of its steps follow its parameters gently enough to be differenced."""

    def _steps_(self, frame: Frame) -> tuple[Step, ...]:
        """How it carries a state: its steps, from the front to the rear."""
        raise NotImplementedError

    def _parameters_(self) -> dict[str, float]:
        """Its parameters, under the names that ``Stack.jacobian`` gives them."""
        return {}

    def _changes_(self) -> Floats | None:
        """The derivatives of its plane steps' numbers, with a row for each parameter.

        None leaves them to be found from ``_nudged_``.
        """
        return None

    def _parameters_in_metres_(self, frame: Frame) -> dict[str, float]:
        """Those that count once depths are read, or heat spreads sideways."""
        return self._parameters_()

    def _nudged_(self, name: str, share: float) -> tuple[float, Part]:
        """A parameter that has moved by about a small share, and the part that has that value."""
        value = nudged(getattr(self, name), share)
        return value, replace(cast("Any", self), **{name: value})

    def _diffusivities_(self) -> Diffusivities:
        """Those at a few places, among them its extremes."""
        return []


class Medium:
    """Anything with a transfer matrix: [θ, φ] at its front is M [θ, φ] at its rear."""

    thickness: Any
    """In metres, or None if it is given in ξ alone."""
    _shape_: Shape = ()

    def _steps_(self, frame: Frame) -> tuple[Step, ...]:
        raise NotImplementedError

    def _properties_(self, z: Floats) -> tuple[Floats, Floats]:
        """Conductivity and heat capacity at depths that lie inside it."""
        raise NotImplementedError

    def matrix(self, p: ArrayLike) -> Complexes:
        """The transfer matrix, or quadrupole.

        Parameters
        ----------
        p : array_like
            The Laplace variable, in 1/s. At a frequency f it is 2πif.

        Returns
        -------
        ndarray
            [[A, B], [C, D]], with the shape ``p.shape + (2, 2)``. B is in m²K/W, and C in W/m²K.

        Examples
        --------
        >>> pf.Slab(0.2, conductivity=2, heat_capacity=2e6).matrix(0).real
        array([[1. , 0.1],
               [0. , 1. ]])
        """
        scaled, exponent = self.scaled_matrix(p)
        with np.errstate(over="ignore", invalid="ignore"):
            half = np.exp(exponent / 2)[..., None, None]  # exp(exponent) alone may overflow.
            matrix: Complexes = scaled * half * half
        if not np.isfinite(matrix).all():
            raise OverflowError(
                f"the matrix grows as exp({exponent.max():.4g}) at this p, which overflows; use "
                "scaled_matrix(p). Temperatures are not affected"
            )
        return matrix

    def scaled_matrix(self, p: ArrayLike) -> tuple[Complexes, Floats]:
        """The transfer matrix with its growth taken out, so that it never overflows.

        Parameters
        ----------
        p : array_like
            The Laplace variable, in 1/s.

        Returns
        -------
        scaled : ndarray
            Of the shape ``p.shape + (2, 2)``.
        exponent : ndarray
            Real, and of the shape of p. The matrix is scaled × exp(exponent).

        Examples
        --------
        >>> scaled, exponent = pf.Slab(1, conductivity=1, heat_capacity=1).scaled_matrix(1e8)
        >>> print(f"A = {scaled[0, 0].real:.1f} exp({exponent:.0f})")
        A = 0.5 exp(10000)
        """
        points = checks.complex_array("p", p)
        if self._shape_:
            return self._scaled_matrices(points)
        entries, exponent = scaled_matrix(merged(self._steps_(PLANE)), Points(points.ravel()))
        matrix = np.moveaxis(entries, -1, 0).reshape(*points.shape, 2, 2)
        return matrix, exponent.reshape(points.shape)[()]

    def _scaled_matrices(self, p: Complexes) -> tuple[Complexes, Floats]:
        """Those of a batch. Each is solved as its four entries, and then its exponent."""
        sweep = Sweep(self._shape_, p=p)

        def solve(take: Take, own: Complexes) -> Complexes:
            shape = (*taken_shape(take), sweep.width)
            steps = merged(member_of(self, take)._steps_(PLANE))
            points = Points(np.broadcast_to(own, shape).ravel())
            columns = [_column(steps, points, unit) for unit in np.eye(2)]
            common = np.maximum(columns[0].scale, columns[1].scale)
            A, C, B, D = (x * np.exp(each.scale - common) for each in columns for x in each[:2])
            return np.stack([A, B, C, D, common], axis=-1).reshape(*shape, 5)

        solved = sweep.solved(solve, solve, 1 + _CHUNK // (1 + sweep.width))
        return solved[..., :4].reshape(*sweep.shape, 2, 2), solved[..., 4].real

    def properties(self, z: ArrayLike) -> Properties:
        """The thermal properties inside.

        Parameters
        ----------
        z : array_like
            Depths below the front, in m. At an interface, the layer behind it counts.

        Returns
        -------
        tuple of ndarray
            With the names conductivity (W/mK), heat_capacity (J/m³K), diffusivity (m²/s) and
            effusivity (W s^½/m²K).

        Examples
        --------
        >>> ramp = pf.Graded(1e-3, conductivity=lambda z: 10 + 2e4 * z, heat_capacity=3e6)
        >>> ramp.properties([0, 5e-4]).conductivity.round(6)
        array([10., 20.])
        """
        if self._shape_:
            sweep = Sweep(self._shape_, z=checks.real_array("z", z))
            each = sweep.solved(lambda take, z: np.transpose(member_of(self, take).properties(z)))
            return Properties(*np.moveaxis(each, -1, 0))
        kind = type(self).__name__
        if self.thickness is None:
            raise ValueError(f"this {kind}, or a layer of it, {NO_DEPTH}")
        if self.thickness == 0:
            raise ValueError(f"this {kind} has no thickness, so no properties")
        depths = checks.inside("z", z, self.thickness, f"the {kind}")
        k, c = (values.reshape(depths.shape) for values in self._properties_(depths.ravel()))
        return Properties(k[()], c[()], k / c, np.sqrt(k * c))


def _column(steps: list[Step], points: Points, unit: Floats) -> State:
    theta, phi = (np.full(len(points.p), value, np.complex128) for value in unit)
    return carry(steps, points, State(theta, phi, np.zeros(len(points.p))))


def steps_of_members(part: Part, frame: Frame) -> tuple[Step, ...]:
    """``_steps_`` of a flat batch whose members are made one by one."""
    members = (member_of(part, taking(part._shape_, k)) for k in range(part._shape_[0]))
    return (OneByOne([member._steps_(frame) for member in members]),)


class Element(Part, Medium):
    """A layer of a sample, or an interface between two."""

    def _cut_(self, frame: Frame, depths: list[float]) -> list[tuple[Step, ...]]:
        """The steps before, between and behind some sorted depths inside it."""
        raise ValueError(f"a {type(self).__name__} cannot be read or heated at a depth inside it")

    def _grading_(self, frame: Frame, varying: bool) -> Grading | None:
        """Its profile if it must be sliced in this frame, in place of ``_steps_`` and ``_cut_``.

        ``varying`` asks for steps whose numbers follow its arguments smoothly, as derivatives need.
        """
        return None


class Back(Part):
    """What lies behind the last element. Its steps end on an insulated face."""

    _fits_a_bore_ = False
    """Whether its steps hold in a curved frame, so that it can stand inside a tube."""

    def _cut_(self, frame: Frame, depths: list[float]) -> list[tuple[Step, ...]] | None:
        """As for an element; or None if it has no inside."""
        return None
