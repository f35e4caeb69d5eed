"""Any layer of any family, right to more digits than a float holds.

The closed form is 0/0 at a step's eigenvalue, and can be so where two rates are equal. It has a
limit there, so every input is first nudged by far less than a float can tell. The same nudge is the
step of the differences that give derivatives. What that cancels is unknown beforehand, so each
result is computed again with a smaller nudge and more digits, until two in a row agree.

Agreement alone can deceive. A nudge wakes the exp(aξ) that is absent from cosh(aξ) - sinh(aξ), and
so digs a well in a thick layer. A smaller nudge only moves that well, which the result may not
feel. The Wronskian at the layer's faces does feel it, so that has to agree too.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import mpmath

from ..._algebra.family import Family
from .stepping import Number, place, transfer

ROUNDING = 2.0**-53
"""The most by which rounding to a float changes a number, relative to that number."""

_LEVELS = (
    *((20, 130), (30, 240), (45, 480), (70, 1000), (110, 2200), (130, 2700)),
    *((200, 4300), (220, 4900), (320, 7400), (340, 8200), (480, 12000), (500, 13000)),
)
"""The nudge as a power of 1/10, and the digits. Their ratio grows, to outlast any multiple zero."""
_AGREEMENT = 1e-15
"""Of two levels in a row. The second is then better still, by ten digits or more."""
_UNDISTURBED = 1e-3
"""Of the Wronskian at two levels. Within it, a result still moves in proportion to the nudge."""
_PROBES = 48
_GENTLE = 0.5
"""Of |V| h², for probes h apart. A pole has V = 2/x² or more, and gives 8 at the nearest probe."""
_SURVIVING = 1e-3
"""The least share of the bounded profile that the steps must leave for it to count."""


class Exact(NamedTuple):
    """A true value, and the size against which an error in it counts."""

    value: Number
    size: Number


@dataclass(frozen=True)
class Reference:
    """The layer of a family from ξ = front to ξ = front + xi, with b0 and b1 there.

    ``shape`` follows ``family.parameters``. Matrices come as [A, B, C, D], in mpmath's numbers,
    which do not overflow. A result that has no limit raises ArithmeticError.
    """

    family: Family
    b0: Number
    b1: Number
    xi: Number
    shape: tuple[Number, ...]
    flux: bool = False
    front: Number = 0.0

    @property
    def parameters(self) -> tuple[Number, ...]:
        """b0, b1, xi and the shape, in the order of ``derivatives``."""
        return (self.b0, self.b1, self.xi, *self.shape)

    def matrix(self, p: Number) -> list[Exact]:
        """The quadrupole, which gives [θ, φ] at the front from that at the rear."""
        return self._settled(lambda layer: own_size(*layer.matrix(p)))

    def derivatives(self, p: Number) -> list[Exact]:
        """The matrix's four derivatives along each parameter in turn.

        An error counts against the derivative, plus the entry over the parameter's scale.
        """

        def differences(layer: _Nudged) -> list[Exact]:
            entries, found = layer.matrix(p), []
            for scale, moved in layer.moved:
                for old, new in zip(entries, moved.matrix(p), strict=True):
                    slope = (new - old) / (layer.nudge * scale)
                    found.append(Exact(slope, abs(slope) + abs(old) / scale))
            return found

        return self._settled(differences)

    def effusivity(self, at: Number) -> Exact:
        """b at ξ = at."""
        return self.profile(at)[0]

    def profile(self, at: Number) -> list[Exact]:
        """b and db/dξ at ξ = at, and ∫b dξ and ∫dξ/b from the front to there."""
        return self._settled(lambda layer: layer.profile(at))

    def summary(self) -> list[Exact]:
        """(ln b)' at both ends, V at both ends, ∫dξ/b, ∫b dξ, and the term in p of A - D."""
        return self._settled(_Nudged.summary)

    def impedance(self, p: Number) -> list[Exact]:
        """θ/φ of the half-space with the family's bounded profile, and b0 at its surface."""
        return self._settled(lambda layer: own_size(layer.impedance(p)))

    def surface_cancellation(self, p: Number) -> Number:
        """The size of s'/s and ψ'/ψ at the surface of that half-space, over their difference."""

        def quotient(layer: _Nudged) -> list[Exact]:
            steady, field = layer.surface_slopes(p)
            return own_size((abs(steady) + abs(field)) / abs(steady - field))

        return self._settled(quotient)[0].value

    def conditioning(self, p: Number) -> list[Number]:
        """How far each entry of the matrix moves, in all, as each input moves by a rounding."""
        return self.movement(Reference.matrix, p)

    def movement(self, result: Callable[..., list[Exact]], *arguments: Number) -> list[Number]:
        """As ``conditioning``, for any method above that gives a list, and its arguments."""
        with mpmath.workdps(_LEVELS[0][1]):
            factor = 1 + mpmath.mpf(ROUNDING)
            others = [result(layer, *arguments) for layer in self._each_times(factor)]
            if arguments:
                others.append(result(self, *(factor * x for x in arguments)))
            return [
                sum(abs(other[k].value - exact.value) for other in others)
                for k, exact in enumerate(result(self, *arguments))
            ]

    def is_plainly_regular(self) -> bool:
        """Whether evenly spaced probes resolve the layer, and find no pole and no zero of s."""
        area = (self.xi / _PROBES) ** 2
        return all(s > 0 and abs(V) * area < _GENTLE for s, V in self._probed())

    def changes_sign(self) -> bool:
        """Whether s is negative at one of those probes, and so has passed a zero or a pole."""
        return any(s < 0 for s, _ in self._probed())

    def has_half_space(self) -> bool:
        """Whether the starting equation has a bounded profile that the steps do not annihilate."""
        with mpmath.workdps(_LEVELS[0][1]):
            front = _nudged(self, _LEVELS[0][0]).front
            if front.start < 0:
                return False
            kappa = mpmath.sqrt(front.start)
            size = mpmath.fprod(abs(x) + kappa + abs(root) ** 0.5 for x, root in front.steps)
            return bool(abs(front.raised(0, 1, -kappa)[0]) > _SURVIVING * size)

    def _probed(self) -> Iterator[tuple[Number, Number]]:
        """s and V at each probe."""
        nudge, digits = _LEVELS[1]
        for k in range(_PROBES + 1):
            with mpmath.workdps(digits):
                layer = _nudged(self, nudge)
                s, _, V = layer.inside(layer.front.xi + k * layer.xi / _PROBES)
            yield s, V

    def _each_times(self, factor: Number) -> Iterator[Reference]:
        for k in range(len(self.parameters)):
            b0, b1, xi, *shape = (
                x * factor if j == k else x for j, x in enumerate(self.parameters)
            )
            yield replace(self, b0=b0, b1=b1, xi=xi, shape=tuple(shape))
        if self.front:
            yield replace(self, front=self.front * factor)

    def _settled(self, result: Callable[[_Nudged], list[Exact]]) -> list[Exact]:
        last: list[Exact] = []
        last_faces: list[Exact] = []
        for nudge, digits in _LEVELS:
            with mpmath.workdps(digits):
                try:
                    layer = _nudged(self, nudge)
                    found = result(layer)
                    faces = own_size(layer.front.wronskian, layer.rear.wronskian)
                except ZeroDivisionError:  # All the digits have cancelled.
                    found = faces = []
                if last and found and (nudge == _LEVELS[-1][0] or layer.is_shallow()):
                    # A Wronskian that still shrinks has a factor that is zero, as at equal steps.
                    shrinkage = faces[0].value / last_faces[0].value
                    last_faces = own_size(*(shrinkage * x.value for x in last_faces))
                if _agree(last, found, _AGREEMENT) and _agree(last_faces, faces, _UNDISTURBED):
                    return found
                last, last_faces = found, faces
        raise ArithmeticError(f"no number of digits settles the result of {self}")


def _agree(old: list[Exact], new: list[Exact], tolerance: float) -> bool:
    pairs = list(zip(old, new, strict=False))
    return bool(pairs) and all(abs(a.value - b.value) <= tolerance * b.size for a, b in pairs)


def own_size(*values: Number) -> list[Exact]:
    """Values whose errors count against themselves."""
    return [Exact(value, abs(value)) for value in values]


@lru_cache(maxsize=64)
def _nudged(layer: Reference, decades: int) -> _Nudged:
    """Each number moves by another irrational share of the nudge, so that no coincidence stays."""
    nudge = mpmath.mpf(10) ** -decades
    values = [mpmath.mpf(x) for x in layer.parameters]
    values = [x + nudge * (abs(x) or 1) / math.log(k + 3) for k, x in enumerate(values)]
    return _Nudged(layer.family, layer.flux, layer.front + nudge * layer.xi, values, nudge)


class _Nudged:
    """A layer at one working precision, and off all its removable singularities."""

    def __init__(
        self, family: Family, flux: bool, front: Number, parameters: list[Number], nudge: Number
    ) -> None:
        self.family, self.flux, self.parameters, self.nudge = family, flux, parameters, nudge
        b0, b1, self.xi, *self.shape = parameters
        self.front, self.rear = (place(family, x, self.shape) for x in (front, front + self.xi))
        self.power = -2 if flux else 2
        self.zero = nudge / self.xi**2
        """What stands for p = 0. It counts as a part of V, so s is an exact solution."""
        s_0, s_1 = (mpmath.sqrt(1 / b if flux else b) for b in (b0, b1))
        a, b, c, d = transfer(self.front, self.rear, self.zero)
        slope_1 = (s_0 - a * s_1) / b
        self.at_front, self.at_rear = (s_0, c * s_1 + d * slope_1), (s_1, slope_1)

    @cached_property
    def moved(self) -> list[tuple[Number, _Nudged]]:
        """For each parameter its scale, and the layer in which it is a nudge of that greater."""
        positive = [True, True, True, *(x.is_positive for x in self.family.parameters)]
        layers = []
        for k, value in enumerate(self.parameters):
            scale, values = value if positive[k] else max(abs(value), 1), list(self.parameters)
            values[k] += self.nudge * scale
            layer = _Nudged(self.family, self.flux, self.front.xi, values, self.nudge)
            layers.append((scale, layer))
        return layers

    def is_shallow(self) -> bool:
        """Whether no rate or phase can make an exponential that lifts the nudge into view."""
        rates = sum(abs(root + self.rear.start) ** 0.5 for _, root in self.rear.steps)
        shape = zip(self.family.parameters, self.shape, strict=True)
        phases = sum(abs(value) for x, value in shape if not x.is_positive)
        return bool(4 * (rates * abs(self.rear.xi) + phases) < -mpmath.mag(self.nudge) / 2)

    def matrix(self, p: Number) -> tuple[Number, Number, Number, Number]:
        A, B, C_over_p, D = self._entries(p + self.zero, self.rear, self.at_rear)
        return A, B, p * C_over_p, D

    def _entries(self, p: Number, rear: Number, at_rear: tuple[Number, Number]) -> list[Number]:
        """A, B, C/p and D up to a place. The temperature form has ψ = sθ and φ = s'ψ - sψ'."""
        (s_0, slope_0), (s_1, slope_1) = self.at_front, at_rear
        a, b, c, d = transfer(self.front, rear, p + self.zero)
        psi, dpsi = a * s_1 + b * slope_1, c * s_1 + d * slope_1
        A, C_over_p = psi / s_0, (slope_0 * psi - s_0 * dpsi) / p
        B, D = -b / (s_0 * s_1), (s_0 * d - slope_0 * b) / s_1
        # In the flux form, [φ, pθ] obeys the same equations.
        return [D, C_over_p, B, A] if self.flux else [A, B, C_over_p, D]

    def inside(self, at: Number) -> tuple[Number, Number, Number]:
        """s, s' and V."""
        here = place(self.family, at, self.shape)
        a, b, c, d = transfer(here, self.rear, self.zero)
        s_1, slope_1 = self.at_rear
        return a * s_1 + b * slope_1, c * s_1 + d * slope_1, here.potential

    def profile(self, at: Number) -> list[Exact]:
        at += self.nudge * self.xi * mpmath.pi
        s, slope, _ = self.inside(at)
        b = s**self.power
        rise = self.power * b * slope / s
        _, resistance, capacity, _ = self._entries(
            self.zero, place(self.family, at, self.shape), (s, slope)
        )
        # At the front the integrals vanish. There they count against those of the whole layer.
        _, whole_resistance, whole_capacity, _ = self._steady
        return [
            Exact(b, b),
            Exact(rise, abs(rise) + b / self.xi),
            Exact(capacity, abs(whole_capacity)),
            Exact(resistance, abs(whole_resistance)),
        ]

    @cached_property
    def _steady(self) -> list[Number]:
        return self._entries(self.zero, self.rear, self.at_rear)

    def summary(self) -> list[Exact]:
        A, resistance, capacity, D = self._steady
        rates = [self.power * slope / s for s, slope in (self.at_front, self.at_rear)]
        return [
            *(Exact(rate, abs(rate) + 1 / self.xi) for rate in rates),
            *(
                Exact(end.potential, abs(end.potential) + abs(end.start) + 1 / self.xi**2)
                for end in (self.front, self.rear)
            ),
            *own_size(resistance, capacity),
            Exact((A - D) / self.zero, abs(resistance * capacity)),
        ]

    def surface_slopes(self, p: Number) -> tuple[Number, Number]:
        """s'/s and ψ'/ψ at the surface of the half-space."""

        def log_slope(q: Number) -> Number:
            """Of the field that the chain makes of the decaying exponential."""
            value, slope = self.front.raised(q, 1, -mpmath.sqrt(q + self.front.start))
            return slope / value

        # The nudge is squared, as its root enters where V₀ = 0.
        return log_slope(self.zero * self.nudge), log_slope(p)

    def impedance(self, p: Number) -> Number:
        steady, field = self.surface_slopes(p)
        ratio = self.at_front[0] ** 2 * (steady - field)
        return ratio / p if self.flux else 1 / ratio
