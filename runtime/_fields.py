"""Temperature and flux anywhere in a stack, from a plane source anywhere.

A place is a depth, or infinity for the rear. One solution meets the rear's condition and another
the front's. Each is carried in the direction in which it grows, and growth is summed outwards from
the source, so nothing cancels or overflows however deep the place.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ._elements import NO_DEPTH, Element
from ._numerics import checks
from ._numerics.arrays import Complexes, Floats
from ._steps import State, Step, advance, merged, scaled_matrix

QUANTITIES = ("temperature", "flux")
FACES = {"front": 0.0, "rear": math.inf}
_ROUNDING = 1e-13

Parts = Callable[[Element, list[float]], list[tuple[Step, ...]]]
"""An element's steps before, between and behind some depths inside it."""


def places(name: str, given: str | ArrayLike, elements: Sequence[Element]) -> Floats:
    if not isinstance(given, str):
        return checks.positive_array(name, given, or_zero=True)
    if given not in FACES:
        raise ValueError(f"{name} must be a depth or one of {checks.listing(given, FACES)}")
    if given == "rear" and not elements:
        raise ValueError(f"{name} is 'rear', but a stack with no layers has no rear")
    return np.array(FACES[given])


def exact_parts(element: Element, depths: list[float]) -> list[tuple[Step, ...]]:
    return element._parts(depths) if depths else [element._steps]


def cut(
    elements: Sequence[Element], stops: Sequence[float], parts: Parts = exact_parts
) -> list[tuple[Step, ...]]:
    """The steps before, between and behind sorted places. At a contact, a depth is before it."""
    groups: list[list[Step]] = [[]]
    pending, start = deque(stops), 0.0
    for number, element in enumerate(elements):
        while pending and pending[0] <= start * (1 + _ROUNDING):
            pending.popleft()
            groups.append([])
        inside = []
        if pending and pending[0] < math.inf:
            if element.thickness is None:
                raise ValueError(
                    f"the depth {pending[0]:g} needs element {number}, which {NO_DEPTH}"
                )
            while pending and pending[0] < (start + element.thickness) * (1 - _ROUNDING):
                inside.append(pending.popleft() - start)
            start += element.thickness
        first, *rest = parts(element, inside)
        groups[-1] += first
        groups += map(list, rest)
    for depth in pending:
        if start * (1 + 10 * _ROUNDING) < depth < math.inf:
            raise ValueError(
                f"the depth {depth:g} lies outside the stack, which spans 0 to {start:g}"
            )
        groups.append([])
    return [merged(group) for group in groups]


def fields(
    source: int,
    flux: bool,
    h_front: float,
    groups: Sequence[Sequence[Step]],
    rear: tuple[Complexes, Complexes],
    p: Complexes,
    squares: Floats | None = None,
) -> Complexes:
    """θ or φ at each place between the groups, for a unit source at one of them.

    At the source itself, the flux is that which flows towards the rear.
    """
    behind = []
    for steps in groups[:0:-1]:
        behind.append(advance(steps, p, *rear, squares))
        rear = behind[-1].theta.copy(), behind[-1].phi.copy()
    behind.reverse()
    before, front = [], State(np.ones_like(p), np.full_like(p, -h_front), np.zeros(len(p)))
    for steps in groups[: source + 1]:
        before.append(front := backwards(steps, p, squares, front))
    left, right = before[source], behind[source]
    wronskian = left.theta * right.phi - left.phi * right.theta
    out = np.empty((len(behind), len(p)), np.complex128)
    factor, growth = over_wronskian(left.theta, wronskian), np.zeros(len(p))
    for k in range(source, len(behind)):
        out[k] = behind[k][flux] * factor * np.exp(-growth)
        growth += behind[k].scale
    factor, growth = over_wronskian(right.theta, wronskian), np.zeros(len(p))
    for k in range(source - 1, -1, -1):
        growth += before[k + 1].scale
        out[k] = before[k][flux] * factor * np.exp(-growth)
    return out


def over_wronskian(theta: Complexes, wronskian: Complexes) -> Complexes:
    if np.count_nonzero(wronskian == 0):
        raise ValueError(
            "f = 0 has no answer: with no losses the temperature never settles. Give the stack "
            "an h_front, or a Convective or Isothermal back"
        )
    return theta / wronskian


def backwards(steps: Sequence[Step], p: Complexes, squares: Floats | None, front: State) -> State:
    """The state behind the steps. Their determinant is 1, so the adjugate is the inverse."""
    if not steps:
        return State(front.theta, front.phi, np.zeros(len(p)))
    ((A, B), (C, D)), scale = scaled_matrix(steps, p, squares)
    theta, phi = D * front.theta - B * front.phi, A * front.phi - C * front.theta
    size = abs(theta) + abs(phi)
    return State(theta / size, phi / size, scale + np.log(size))
