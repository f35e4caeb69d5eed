"""A response as a fit sees it: values, and derivatives along any change of the sample.

A fit's model is any Python function, so the fit cannot know what a parameter does. It builds the
model again at a nudged parameter, and ``numbers_of`` shows which raw numbers have moved. That
solves nothing. ``slopes`` then gives the response's exact derivative along all such moves.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from .._numerics.arrays import Floats
from .._numerics.values import lazy
from .._profiles import TooCoarseError
from .body import Body
from .calculation import Discretisation, Held


class Solvable(Protocol):
    """What a response is made of: a ``Calculation``, or values that are merely ``Given``."""

    @property
    def values(self) -> NDArray[Any]: ...

    @property
    def body(self) -> Body | None: ...

    def discretisation(self, moving: frozenset[int]) -> Discretisation | None: ...

    def held(self, discretisation: Discretisation) -> Held | None: ...


class Given(NamedTuple):
    """Values that came from elsewhere, and so have no derivatives but by differences."""

    values: NDArray[Any]
    body: None = None

    def discretisation(self, moving: frozenset[int]) -> None:
        return None

    def held(self, discretisation: Discretisation) -> None:
        return None


class Response:
    """A product of calculations, each to the power 1 or -1: one alone, or one over a reference."""

    def __init__(self, factors: Sequence[Solvable], powers: Sequence[int] = (1,)) -> None:
        self.factors, self.powers = tuple(factors), tuple(powers)

    @lazy
    def values(self) -> NDArray[Any]:
        if len(self.factors) == 1:
            return self.factors[0].values
        return _product([factor.values for factor in self.factors], self.powers)

    def linearised(self, like: Linearised | None = None) -> Linearised:
        """Ready for the same moves as any earlier linearisation of the same model."""
        alike = like is not None and len(like.moving) == len(self.factors)
        return Linearised(
            self, like.moving if like and alike else [frozenset()] * len(self.factors)
        )


def ratio(response: Response, reference: Response) -> Response:
    """The first over the second."""
    inverted = (-power for power in reference.powers)
    return Response((*response.factors, *reference.factors), (*response.powers, *inverted))


class Linearised:
    """A response on its own discretisation, beside which nearby responses can be put."""

    def __init__(self, response: Response, moving: Sequence[frozenset[int]]) -> None:
        self._response, self.moving = response, moving
        """For each factor, the splined elements that are sliced so that they can move."""
        pairs = zip(response.factors, moving, strict=True)
        self._discretisations = [factor.discretisation(indices) for factor, indices in pairs]
        self._held = self._holding(response) or []
        self.numbers: Floats = _numbers(self._held)
        """All on which the response depends smoothly, such as each slab's resistance."""
        self.layout: Hashable = tuple([held.layout for held in self._held])
        """Where two layouts are equal, the numbers mean the same."""

    def admitting(self, neighbours: Iterable[Response]) -> Linearised:
        """One in which every splined element that differs in the neighbours can move."""
        moving = list(self.moving)
        for neighbour in neighbours:
            pairs = zip(self._response.factors, neighbour.factors, strict=False)
            for k, (own, other) in enumerate(pairs):
                if own.body and other.body and own.body.splined.keys() - moving[k]:
                    moving[k] |= own.body.moved_in(other.body)
        return self if moving == list(self.moving) else Linearised(self._response, moving)

    def _holding(self, response: Response) -> list[Held] | None:
        """Each factor on our discretisation for it, or None if one does not fit."""
        if response.powers != self._response.powers:
            return None
        found = []
        for factor, discretisation in zip(response.factors, self._discretisations, strict=True):
            try:
                held = factor.held(discretisation) if discretisation else None
            except TooCoarseError:
                return None
            if held is None:
                return None
            found.append(held)
        return found

    def numbers_of(self, other: Response) -> Floats | None:
        """Those of another response, or None if it differs from this one in more than numbers."""
        held = self._holding(other)
        if held is None or tuple([each.layout for each in held]) != self.layout:
            return None
        return _numbers(held)

    def values_of(self, other: Response) -> NDArray[Any]:
        """Those of another response, on this discretisation wherever that fits it."""
        held = self._holding(other)
        if held is None:
            return other.values
        return _product([each.values() for each in held], other.powers)

    def slopes(self, directions: Floats) -> NDArray[Any]:
        """The derivative of the values along each row of changes of the numbers."""
        response = self._response
        if len(self._held) == 1:
            return self._held[0].slopes(directions)
        values = [factor.values for factor in response.factors]
        total, start = np.zeros((len(directions), *response.values.shape), response.values.dtype), 0
        for k, held in enumerate(self._held):  # The product rule.
            own = held.slopes(directions[:, start : start + len(held.numbers)])
            start += len(held.numbers)
            if response.powers[k] < 0:
                total -= own * (response.values / values[k])
            else:
                total += own * _product([*values[:k], 1.0, *values[k + 1 :]], response.powers)
        return total


def _numbers(held: Sequence[Held]) -> Floats:
    return np.concatenate([np.zeros(0), *(each.numbers for each in held)])


def _product(values: Sequence[Any], powers: Sequence[int]) -> NDArray[Any]:
    """The first power is always 1."""
    product: NDArray[Any] = values[0]
    for each, power in zip(values[1:], powers[1:], strict=True):
        if power < 0 and not np.all(each):
            raise ValueError("the response is zero at some frequency, so it has no phase")
        product = product * each if power > 0 else product / each
    return product
