"""A chain of media between two half-spaces, and what it reflects and transmits."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from .._numerics import checks
from .._numerics.arrays import Complexes, Floats
from .._numerics.values import Value
from ._media import Transfer

_MOST_COPIES = 10**9  # Each adds a rounding error to the phase, and these make it 1e-7.
_OPAQUE = 40  # An attenuation beyond which no wave returns, so that no phase matters.


class Spectrum(NamedTuple):
    """What a chain of media does to a wave.

    Attributes
    ----------
    r, t : ndarray
        The reflected and the transmitted complex amplitude, over the incident one.
    R, T, A : ndarray
        The shares of the power that are reflected, transmitted and absorbed. They add up to 1.

    Examples
    --------
    >>> from profidt import waves
    >>> glass = waves.spectrum([], 5e-7, substrate=1.5)
    >>> print(f"{glass.r.real:.2f} {glass.R:.2f} {glass.T:.2f}")
    -0.20 0.04 0.96
    """

    r: Complexes
    t: Complexes
    R: Floats
    T: Floats
    A: Floats


@dataclass(frozen=True, init=False)
class Repeat(Value):
    """A period of elements, many times over. It costs the logarithm of the count.

    Parameters
    ----------
    elements : list of Film, Duct, Line or Repeat
        One period.
    count : int
        Its copies.

    Examples
    --------
    >>> from profidt import waves
    >>> pair = [waves.Film(5e-7 / 4 / n, n) for n in (2.3, 1.45)]
    >>> print(f"{waves.spectrum([waves.Repeat(pair, 8)], 5e-7, substrate=1.5).R:.3f}")
    0.998
    """

    elements: tuple[Any, ...]
    count: int

    def __init__(self, elements: Iterable[Any], count: int) -> None:
        items = checks.instances("elements", elements, object, "a list")
        self._assign(elements=items, count=checks.count("count", count, 0))


def chained(
    elements: Iterable[Any], kind: type, single: Callable[[Any, int], Transfer], size: int
) -> Transfer:
    """The product of all. single(element, copies) may share a tolerance between the copies."""
    identity = Transfer(np.zeros((2, 2, size), complex), np.zeros(size))
    identity.entries[0, 0] = identity.entries[1, 1] = 1
    known: dict[tuple[int, int], Transfer] = {}

    def product(items: Iterable[Any], copies: int) -> Transfer:
        factors = [of(item, copies) for item in items]
        return reduce(Transfer.then, factors) if factors else identity

    def of(item: Any, copies: int) -> Transfer:
        if not isinstance(item, Repeat):
            checks.instance("each element", item, kind, f"a {kind.__name__} or a Repeat")
            if (key := (id(item), copies)) not in known:
                known[key] = single(item, copies)
            return known[key]
        period, result = product(item.elements, copies * max(item.count, 1)), identity
        for bit in f"{item.count:b}":  # The power by repeated squaring.
            result = result.then(result)
            result = result.then(period) if bit == "1" else result
        # Rounding adds up over the copies that the wave passes through.
        if item.count * copies > _MOST_COPIES and result.scale.min() < _OPAQUE:
            raise ValueError(
                f"count asks for {item.count * copies} periods in a pass band, where rounding "
                f"allows at most {_MOST_COPIES:g}"
            )
        return result

    if not size:
        return identity
    return product(checks.instances("elements", elements, object, "a list"), 1)


def scattered(
    whole: Transfer, rate: Complexes, ambient: Floats, rear: Complexes, shape: tuple[int, ...]
) -> Spectrum:
    """A forward wave has φ = rate b θ. ambient is the first b, and rear the last [θ, bθ]."""
    theta, phi = whole.entries[:, 0] * rear[0] + whole.entries[:, 1] * (rate * rear[1])
    difference = phi / (rate * ambient)  # Of the two waves in the ambient, whose sum is θ.
    forward, backward = (theta + difference) / 2, (theta - difference) / 2
    r, passed = backward / forward, np.exp(-whole.scale) / forward
    R, T = abs(r) ** 2, abs(passed) ** 2 * (rear[1] * rear[0].conj()).real / ambient
    if not checks.all_finite(R + T):
        raise OverflowError("the spectrum is out of floating-point range; check the units")
    return Spectrum(*(x.reshape(shape)[()] for x in (r, passed * rear[0], R, T, 1 - R - T)))
