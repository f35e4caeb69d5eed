"""Draw seeded random layers of a family, until there are enough of every kind."""

from __future__ import annotations

import contextlib
import math
import random
import sys
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from types import ModuleType
from typing import Any, NamedTuple

import mpmath

from ..._algebra.family import Family
from .reference import Reference
from .stepping import Place, place
from .tally import Tally

WHOLE, CUT, FLAT = "a layer of one piece", "a layer with cuts", "a flat piece"

_DRAWS = 3000
_DECADES = 9
"""How far from 1 the search has gone by its last draw, if it finds too little near 1."""
_QUOTAS = {WHOLE: 3, CUT: 3, FLAT: 1}
"""Layers from ξ = 0, in each form. One more of each kind starts elsewhere, or as many if none
from 0 is found, as when a family has a pole there."""
_FEWEST = 6
"""With fewer layers than this in all, a family is not judged."""
_REFUSALS = 40
"""How many refused layers are examined."""
_THINNEST, _THICKEST = 0.03, 400.0
"""Of a layer, over the family's shortest length. The thickest reach where tanh has levelled off."""
_CONTRAST = 40.0
"""The largest ξ √V₀. The profile s changes by up to the exponential of that."""
_FAR, _LEVEL = 1e3, 1e-30
"""A potential has levelled off if, this many lengths away, it is V₀ to this share of λ."""
_DIGITS = 100


class Drawn(NamedTuple):
    """A layer that the kernels accept, and their table of it."""

    layer: Reference
    table: Any
    kinds: frozenset[str]
    lengths: list[float]
    """Of its pieces."""
    singular: list[float]
    """The values of p at which the closed form is 0/0."""


def described(layer: Reference) -> str:
    """A layer's numbers, in full."""
    names = ["b0", "b1", "xi", *(x.name for x in layer.family.parameters), "flux"]
    given = dict(zip(names, (*layer.parameters, layer.flux), strict=True))
    start = f", from xi={layer.front!r} on" if layer.front else ""
    return ", ".join(f"{name}={value!r}" for name, value in given.items()) + start


def table_of(kernels: ModuleType, layer: Reference) -> tuple[Any, int]:
    """The kernels' table, and their index of what is wrong with the layer."""
    rear = layer.front + layer.xi
    table, problem = kernels.pieces(layer.front, layer.b0, rear, layer.b1, layer.flux, layer.shape)
    return table, problem


def layout_of(kernels: ModuleType) -> ModuleType:
    """The names of a table's columns, from the kernels' own copy of the shared code."""
    own = f"{kernels.__package__}."
    (name,) = (x for x in list(sys.modules) if x.startswith(own) and x.endswith(".layout"))
    return sys.modules[name]


def draw_layers(
    family: Family, kernels: ModuleType, draw: random.Random, tally: Tally
) -> tuple[list[Drawn], set[str]]:
    """Layers to judge, and the kinds of layer that the declaration says the family has.

    Shapes are near 1 at first. While a kind is lacking altogether after a tenth of the draws, every
    other draw searches ever more widely. The latest shape found so is then tried again.
    """
    layout, due = layout_of(kernels), {WHOLE}
    found: list[Drawn] = []
    counts: Counter[tuple[str, bool, bool]] = Counter()
    refused, promising = 0, None
    for attempt in range(_DRAWS):
        # The kinds that need not exist get a tenth of the draws.
        wanted = (counts[k, flux, False] < _QUOTAS[k] for k in due for flux in (False, True))
        late = attempt > _DRAWS // 10
        if late and not any(wanted):
            break
        lacking = {k for k in due for flux in (False, True) if late and not counts[k, flux, False]}
        decades = _DECADES * attempt / _DRAWS if lacking - {FLAT} and attempt % 2 else 0.0
        try:
            with mpmath.workdps(_DIGITS):
                if promising and draw.random() < 0.5:
                    shape: Sequence[float] = promising
                else:
                    shape = _widened(family, _shape(family, draw), decades, draw)
                layer, chain = _candidate(family, shape, decades, draw)
                sure = _kinds_due(layer, chain)
                due |= set() if decades else sure
                if FLAT in sure & lacking and draw.random() < 0.5:
                    layer = _levelling(layer, chain, beyond=not counts[FLAT, layer.flux, True])
        except (TypeError, ZeroDivisionError):  # At this shape the declaration is complex, or 0/0.
            continue
        table, problem = table_of(kernels, layer)
        if problem:
            refused += 1
            if refused <= _REFUSALS and layer.is_plainly_regular():
                why = kernels.MESSAGES[problem]
                tally.fault(f"it refuses the regular layer {described(layer)}: {why}")
                refused = _REFUSALS  # One is enough to say so.
            continue
        kinds = [
            CUT if len(table) > 1 else WHOLE,
            *([FLAT] if table[:, layout.PLAIN].any() else []),
        ]
        elsewhere = bool(layer.front)
        extra = elsewhere and not (late and all(drawn.layer.front for drawn in found))
        short = [
            k for k in kinds if counts[k, layer.flux, elsewhere] < (1 if extra else _QUOTAS[k])
        ]
        if short:
            promising = layer.shape if decades else promising
            counts[short[-1], layer.flux, elsewhere] += 1
            singular = {float(-chain.start), *(float(root) for _, root in chain.steps)}
            lengths = table[:, layout.LENGTH].tolist()
            found.append(Drawn(layer, table, frozenset(kinds), lengths, sorted(singular)))
    if len(found) < _FEWEST:
        tally.fault(f"too few layers to judge: it accepts {len(found)} of {_DRAWS} random ones")
    return found, due


def _between(low: float, high: float, draw: random.Random) -> float:
    return math.exp(draw.uniform(math.log(low), math.log(high)))


def _chain_of(family: Family, shape: Sequence[float]) -> Place:
    return place(family, 1 / mpmath.pi, [mpmath.mpf(x) for x in shape])


def _shape(family: Family, draw: random.Random) -> list[float]:
    """Positive parameters near 1, and the others around 0."""
    shape = [
        _between(0.4, 2.5, draw) if x.is_positive else draw.uniform(-2, 2)
        for x in family.parameters
    ]
    # A real parameter may be a phase or a position, and may be zero.
    unit = 1.0
    with contextlib.suppress(TypeError):  # It is complex here, but may be real once it is widened.
        unit = _unit(_chain_of(family, shape))
    spread = draw.choice([1.0, 1.0, 3.0, unit])
    real = [k for k, x in enumerate(family.parameters) if not x.is_positive]
    for k in real:
        shape[k] *= spread
    if real and draw.random() < 0.1:
        shape[draw.choice(real)] = 0.0
    return shape


def _widened(
    family: Family, shape: list[float], decades: float, draw: random.Random
) -> Sequence[float]:
    """Most parameters moved by up to so many decades, and often the positive ones put in order."""
    if not decades:
        return shape
    shape = [x * 10 ** (draw.choice([0, 1, 1]) * draw.uniform(-decades, decades)) for x in shape]
    if draw.random() < 0.5:
        positive = [k for k, x in enumerate(family.parameters) if x.is_positive]
        ordered = sorted((shape[k] for k in positive), reverse=draw.random() < 0.5)
        for k, value in zip(positive, ordered, strict=True):
            shape[k] = value
    return shape


def _candidate(
    family: Family, shape: Sequence[float], decades: float, draw: random.Random
) -> tuple[Reference, Place]:
    """A layer, which may well hold a pole, and the chain at some point of that shape."""
    chain = _chain_of(family, shape)
    unit = _unit(chain)
    # The derivative along a coefficient that is zero can grow exponentially with the thickness.
    xi = unit * _between(_THINNEST / 10**decades, _THICKEST if all(shape) else _CONTRAST, draw)
    if chain.start * xi**2 > _CONTRAST**2:
        xi = draw.uniform(0.5, 1) * _CONTRAST / math.sqrt(chain.start)
    front = unit * draw.uniform(-3, 3) if draw.random() < 0.25 else 0.0
    b0 = _between(1e-2, 1e4, draw)
    b1, flux = b0 * _between(0.03, 30, draw), draw.random() < 0.5
    return Reference(family, b0, b1, (front + xi) - front, tuple(shape), flux, front), chain


def _levelling(layer: Reference, chain: Place, beyond: bool) -> Reference:
    """The layer made to reach where V has levelled off, or to start there, beyond any pole."""
    xi = _THICKEST * _unit(chain)
    front = xi if beyond else 0.0
    if chain.start > 0:
        xi = min(xi, _CONTRAST / math.sqrt(chain.start))
    if not all(layer.shape):
        xi = min(xi, _CONTRAST * _unit(chain))
    return replace(layer, front=front, xi=(front + xi) - front)


def _unit(chain: Place) -> float:
    """The shortest length over which the family's solutions vary."""
    largest = max(abs(x) for x in (chain.start, *(root for _, root in chain.steps)))
    square = largest if largest > _LEVEL else abs(chain.potential)
    return 1 / math.sqrt(square) if square > _LEVEL else 1.0


def _kinds_due(layer: Reference, chain: Place) -> set[str]:
    """The kinds of layer that are sure to exist at this shape.

    Where V₀ < 0 every long layer holds a zero, so there may be none that needs a cut. A flat piece
    is one that V₀ allows, and that the eigenvalues would forbid if V varied in it.
    """
    if chain.start < 0:
        return set()
    largest = max((abs(root) for _, root in chain.steps), default=0)
    varies = abs(chain.potential - chain.start) > _LEVEL * (largest + abs(chain.potential))
    due = {CUT} if chain.start > 0 or varies else set()
    rates = [chain.start + root for _, root in chain.steps]
    # Halving finds a length between two bounds a factor 2 apart. Slow rates level off too late.
    if largest > max(4 * chain.start, _LEVEL) and min(rates) > largest / 9:
        far = place(layer.family, _FAR * _unit(chain) / mpmath.e, [*map(mpmath.mpf, layer.shape)])
        due |= {FLAT} if abs(far.potential - far.start) < _LEVEL * largest else set()
    return due
