"""How far one rounding may move what a kernel gives.

For most results that is how far the true one moves with the inputs. Two kinds are differences of
terms that grow as 1/d when a face lies at a distance d from a pole. The true difference hardly
moves, as its terms move together. A kernel rounds each of them on its own, and is off by some
1e-16/d². So these results are held to the conditioning of their terms.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

from .reference import ROUNDING, Exact, Reference
from .stepping import Number

_ENTRIES = 4


def doubt(layer: Reference, result: Callable[..., list[Exact]], *at: Number) -> list[Number]:
    """For each number of one of the reference's results, at a value of p or ξ if it takes one."""
    moved = layer.movement(result, *at)
    if result not in _OF_TERMS:
        return moved
    return [max(pair) for pair in zip(moved, _OF_TERMS[result](layer, *at), strict=True)]


def _of_derivatives(layer: Reference, p: Number) -> list[Number]:
    """The derivative of each entry sums those of the same pieces, whichever entry they cancel in.

    So over its entry, it is as doubtful as the worst of the four along that parameter.
    """
    entries = layer.matrix(p)
    return [share * entry.size for share in _worst_shares(layer) for entry in entries]


@lru_cache(maxsize=8)
def _worst_shares(layer: Reference) -> list[Number]:
    """Along each parameter, the most by which a rounding moves a derivative, over its entry.

    They are taken at a positive p. No entry has a zero there, which would excuse any error.
    """
    p = 1 / layer.xi**2
    entries, moved = layer.matrix(p), layer.movement(Reference.derivatives, p)
    return [
        max(moved[first + k] / entry.size for k, entry in enumerate(entries))
        for first in range(0, len(moved), _ENTRIES)
    ]


def _of_impedance(layer: Reference, p: Number) -> list[Number]:
    """The flux at the surface is the difference of s'/s and ψ'/ψ."""
    (impedance,) = layer.impedance(p)
    return [ROUNDING * layer.surface_cancellation(p) * impedance.size]


_OF_TERMS: dict[Callable[..., list[Exact]], Callable[..., list[Number]]] = {
    Reference.derivatives: _of_derivatives,
    Reference.impedance: _of_impedance,
}
