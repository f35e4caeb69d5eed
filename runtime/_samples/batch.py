"""The response of a stack whose numbers are arrays.

A chunk of members is lowered once, to steps that hold a number for each, and crosses the network
in one pass. What needs a mesh of its own for each member is solved member by member.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._excitation import Excitation
from .._geometry import UNIFORM, Lateral
from .._model import Part
from .._numerics import checks
from .._numerics.arrays import Complexes, Floats
from .._numerics.batches import member_of
from .._numerics.sweeps import Sweep, Take, taken_shape
from .._transfer import Frame, Loss, Network, Points, SharedEnd, Step, impedances_of_members
from .body import EXACT, Body, Lowered
from .calculation import Calculation
from .reading import FRONT, Reading

_POINTS = 32_000  # Of a chunk: few enough for its arrays to stay in the cache.
_WAVENUMBERS = 32  # About so many are summed at each p under a spot.


def batch_values(
    sweep: Sweep, whole: Calculation, excite: Callable[[Floats], Excitation]
) -> NDArray[Any]:
    """The sweep's points are frequencies or times, which ``excite`` takes, and places."""
    body, lateral = whole.body, whole.lateral

    def chosen(take: Take) -> tuple[Body, Lateral]:
        elements, back, h_front = member_of((tuple(body.elements), body.back, body.h_front), take)
        return Body(elements, back, h_front, body.frame), member_of(lateral, take)

    def one(take: Take, axis: Floats, places: Floats) -> NDArray[Any]:
        own, shape = chosen(take)
        return Calculation(own, whole.reading.moved_to(places), shape, excite(axis)).values

    axis, places = sweep.points
    if places.ndim > 1 or not sweep.width or not _can_go_together(body, whole.reading):
        return sweep.solved(one)
    reading = whole.reading.moved_to(places)
    shared = excite(axis) if axis.ndim == 1 else None
    if shared is None and not whole.excitation.pointwise:
        return sweep.solved(one)

    def several(take: Take, axis: Floats, places: Floats) -> NDArray[Any]:
        (count,) = taken_shape(take)
        excitation = shared or excite(axis)
        p = excitation.p.reshape(1 if shared else count, -1)
        spectrum = _spectrum(*chosen(take), reading, p, count)
        rows = spectrum.reshape(len(spectrum) * (count if shared else 1), -1)
        signal = excitation.signal(rows).reshape(len(spectrum), count, sweep.width)
        checks.in_range(signal)
        return signal[reading.rows, :, range(sweep.width)].T if reading.rows.ndim else signal[0]

    size = len(shared.p) if shared else sweep.width
    if not size:
        return sweep.solved(one)
    size *= len(reading.stops) * (_WAVENUMBERS if body.frame.sideways else 1)
    return sweep.solved(one, several, math.ceil(_POINTS / size))


def _can_go_together(body: Body, reading: Reading) -> bool:
    """Whether all members have the same network, and no slices."""
    batches = [part for part in (*body.elements, body.back) if part._shape_]
    inside = any(0 < stop < math.inf for stop in reading.stops)
    if (inside or body.frame.sideways) and not all(part._takes_arrays_ for part in batches):
        return False
    if inside and any(np.ndim(element.thickness) for element in body.elements):
        return False
    single = (element for element in body.elements if not element._shape_)
    return not any(element._grading_(body.frame, varying=False) for element in single)


def _spectrum(
    body: Body, lateral: Lateral, reading: Reading, p: Complexes, count: int
) -> Complexes:
    """By place, member and p, with the first rule that stands for every member."""
    if reading is FRONT and len(p) == 1 and not lateral._shape_:
        network, places = _with_a_shared_end(body, count)
        if lateral is UNIFORM and (found := impedances_of_members(network.steps, p[0])) is not None:
            return found[None]
    else:
        network, places = body.lowered(reading, {}, EXACT)
    fastest = [(np.max(across), np.max(along)) for across, along in body.diffusivities]
    for rule in lateral._rules_(p.ravel(), fastest):
        if rule.squares is None or rule.weights is None:
            fields = network.fields(Points(np.broadcast_to(p, (count, p.shape[1])).ravel()))
            spectrum = fields.reshape(len(fields), count, -1)
            break
        grid = count, p.shape[1], rule.squares.shape[-1]
        squares = np.broadcast_to(rule.squares[..., None, :], grid).ravel()
        points = Points(np.broadcast_to(p[..., None], grid).ravel(), squares)
        fields = network.fields(points).reshape(-1, *grid)
        spectrum = (fields @ rule.weights)[..., 0]
        sizes = np.maximum(abs(spectrum), lateral._faint_ * abs(spectrum).max(axis=0))
        if rule.doubts is None or (abs(fields @ rule.doubts) <= sizes[..., None]).all():
            break
    return spectrum if len(spectrum) == len(places) == 1 else spectrum[places]


def _with_a_shared_end(body: Body, count: int) -> Lowered:
    """The network of the front's temperature. What lies behind all arrays is solved once."""
    parts = (*body.elements, body.back)
    end = max((k + 1 for k, part in enumerate(parts) if part._shape_), default=0)
    shared = SharedEnd(_steps(parts[end:], body.frame), count)
    steps = [Loss(body.h_front), *_steps(parts[:end], body.frame), shared]
    return Lowered(Network([(), steps], source=0, flux=False), [0])


def _steps(parts: tuple[Part, ...], frame: Frame) -> list[Step]:
    return [step for part in parts for step in part._steps_(frame)]
