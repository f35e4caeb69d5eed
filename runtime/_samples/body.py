"""A sample's elements and back in their frame, and the way from them to a network of steps."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import NamedTuple

from .._model import NO_DEPTH, Back, Element
from .._numerics.values import lazy
from .._profiles import Diffusivities, Grading, Mesh
from .._transfer import Frame, Loss, Network, Step
from .reading import FRONT, Reading

_AT_INTERFACE = 1e-13  # A depth so close to an interface, as a share of it, lies on it.
_AT_REAR = 1e-12  # The same for the rear, which a sum of many thicknesses knows less well.

_Groups = list[tuple[Step, ...]]
_Cutter = Callable[[int, list[float]], _Groups]
"""From an element's index and depths inside it: its steps before, between and behind those."""


class Slicing(NamedTuple):
    """Which elements are sliced, by index, and how finely."""

    meshes: dict[int, Mesh]
    level: int
    """How often each mesh is halved."""


EXACT = Slicing({}, 0)


class Lowered(NamedTuple):
    network: Network
    places: list[int]
    """Those of the network that are asked for."""


class Body:
    """Elements from the heated side, with the losses before them and the back behind."""

    def __init__(
        self, elements: Sequence[Element], back: Back, h_front: float, frame: Frame
    ) -> None:
        self.elements, self.back, self.h_front, self.frame = elements, back, h_front, frame

    @lazy
    def frames(self) -> list[Frame]:
        """That of each element, and last that of the back."""
        frames = [self.frame]
        if self.frame.flat:
            return frames * (len(self.elements) + 1)
        for element in self.elements:
            frames.append(frames[-1].behind(element.thickness or 0.0))
        return frames

    @lazy
    def diffusivities(self) -> Diffusivities:
        """Those of all the parts. A plane wave needs none, and a layer may then have none."""
        found: Diffusivities = []
        for part in (*self.elements, self.back) if self.frame.sideways else ():
            found += part._diffusivities_()
        return found

    @lazy
    def gradings(self) -> dict[int, Grading]:
        """The profiles of the elements that must be sliced, by index."""
        return self._gradings(varying=False)

    @lazy
    def splined(self) -> dict[int, Grading]:
        """Those of the elements that must be sliced only for a derivative along them."""
        found = self._gradings(varying=True)
        return {index: grading for index, grading in found.items() if index not in self.gradings}

    def moved_in(self, other: Body) -> set[int]:
        """Which of those differ in another body."""
        return {
            index
            for index, grading in self.splined.items()
            if index not in other.splined or not grading.equals(other.splined[index])
        }

    def with_elements_of(self, other: Body, indices: Collection[int]) -> Body:
        """With some of its elements replaced by equal ones, whose splines are made already."""
        if other is self or not indices:
            return self
        elements = [
            (other if k in indices else self).elements[k] for k in range(len(self.elements))
        ]
        return Body(elements, self.back, self.h_front, self.frame)

    def _gradings(self, varying: bool) -> dict[int, Grading]:
        found, frames = {}, self.frames
        for index, element in enumerate(self.elements):
            if grading := element._grading_(frames[index], varying):
                found[index] = grading
        return found

    def lowered(self, reading: Reading, gradings: dict[int, Grading], slicing: Slicing) -> Lowered:
        """The network for a reading, with those gradings sliced and all else exact."""
        if reading is FRONT and not gradings:
            return self._plain
        groups, positions = self._grouped(reading.stops, partial(self.cut, gradings, slicing))
        # The front's temperature is the same on either side of its losses. With them behind the
        # place, nothing lies before it, which the network solves in half the time.
        groups[1 if reading is FRONT else 0].insert(0, self._front_loss)
        network = Network(groups, positions[reading.source], reading.flux)
        return Lowered(network, [positions[stop] for stop in reading.asked])

    def cut(
        self, gradings: dict[int, Grading], slicing: Slicing, index: int, depths: list[float]
    ) -> _Groups:
        """An element's steps before, between and behind some depths inside it."""
        element, frame = self.elements[index], self.frames[index]
        if index in gradings:
            return gradings[index].sliced(slicing.meshes[index], slicing.level, frame, depths)
        return element._cut_(frame, depths) if depths else [element._steps_(frame)]

    def followed(self, reading: Reading, nudged: Body) -> Reading:
        """The reading in a nudged body, in which a depth on an interface has moved with that."""
        stops, old, new = list(reading.stops), 0.0, 0.0
        for own, other in zip(self.elements, nudged.elements, strict=True):
            if own.thickness is None:
                break
            old, new = old + own.thickness, new + other.thickness
            for k, stop in enumerate(reading.stops):
                if abs(stop - old) <= _AT_REAR * old:
                    stops[k] = stop + (new - old)
        return reading if stops == reading.stops else reading._replace(stops=stops)

    def depths_in_parts(self, reading: Reading) -> list[list[float]]:
        """Where a reading cuts each element and the back, below the part's own front."""
        found: list[list[float]] = [[] for _ in range(len(self.elements) + 1)]
        if not any(0 < stop < math.inf for stop in reading.stops):
            return found

        def note(index: int, depths: list[float]) -> _Groups:
            found[index] = depths
            return [()]

        self._grouped(reading.stops, note)
        if all(element.thickness is not None for element in self.elements):
            rear = sum(element.thickness for element in self.elements)
            found[-1] = [z - rear for z in reading.stops if rear * (1 + _AT_REAR) < z < math.inf]
        return found

    @lazy
    def _plain(self) -> Lowered:
        """The commonest network, which is made directly and kept."""
        steps: list[Step] = [self._front_loss]
        for part, frame in zip((*self.elements, self.back), self.frames, strict=True):
            steps += part._steps_(frame)
        return Lowered(Network([(), steps], source=0, flux=False), [0])

    @property
    def _front_loss(self) -> Loss:
        return Loss(self.h_front * self.frame.face)

    def _grouped(self, stops: list[float], cut: _Cutter) -> tuple[list[list[Step]], list[int]]:
        """The steps before, between and behind the stops, and the place that each stop becomes.

        A depth at a contact lies before it. The rear lies behind every element, and so before any
        depth inside the back, though it is the last of the stops.
        """
        groups: list[list[Step]] = [[]]
        pending, start = deque(stop for stop in stops if stop < math.inf), 0.0
        rears = len(stops) - len(pending)
        for index, element in enumerate(self.elements):
            while pending and pending[0] <= start * (1 + _AT_INTERFACE):
                pending.popleft()
                groups.append([])
            inside = []
            if pending:
                if element.thickness is None:
                    raise ValueError(
                        f"the depth {pending[0]:g} needs element {index}, which {NO_DEPTH}"
                    )
                while pending and pending[0] < (start + element.thickness) * (1 - _AT_INTERFACE):
                    inside.append(pending.popleft() - start)
                start += element.thickness
            _extend(groups, cut(index, inside))
        deep = [depth for depth in pending if depth > start * (1 + _AT_REAR)]
        groups += [[] for _ in range(len(pending) - len(deep) + rears)]
        _extend(groups, self._back_cut(deep, start))
        near = len(stops) - len(deep) - rears
        positions = [*range(near), *range(near + rears, len(stops)), *range(near, near + rears)]
        return groups, positions

    def _back_cut(self, depths: list[float], start: float) -> _Groups:
        if not depths:
            return [self.back._steps_(self.frames[-1])]
        groups = self.back._cut_(self.frames[-1], [depth - start for depth in depths])
        if groups is None:
            raise ValueError(
                f"the depth {depths[0]:g} lies outside the stack, which spans 0 to {start:g}"
            )
        return groups


def _extend(groups: list[list[Step]], more: _Groups) -> None:
    """The first of the new groups continues the last of the old."""
    groups[-1] += more[0]
    groups += map(list, more[1:])
