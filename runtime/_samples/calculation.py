"""One response of one body: choose a discretisation, solve on it, and hand it on.

Two things may be approximate: the slices of graded elements, and the sum over wavenumbers. Both are
refined until the response settles. What was chosen is a ``Discretisation``, on which a nearby body
can be ``held``, so that the two differ by their parameters and not by their meshes.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from .._excitation import Excitation
from .._geometry import UNIFORM, Lateral, Rule
from .._numerics import checks
from .._numerics.arrays import Complexes, Floats, Indices
from .._numerics.threads import in_batches, is_small
from .._numerics.values import lazy
from .._profiles import Grading, TooCoarseError
from .._transfer import Changes, Network, Points, SlabChain, changes_of, slopes
from .body import EXACT, Body, Lowered, Slicing
from .reading import Reading

_DERIVATIVE_RTOL = 1e-5
"""Slices that serve derivatives alone need be no finer: no step or error of a fit feels it."""
_ONE_COLUMN = np.zeros((), np.intp)


class Discretisation(NamedTuple):
    """Meshes and wavenumbers, with the body and the lateral shape for which they were chosen."""

    slicing: Slicing
    rule: Rule
    body: Body
    lateral: Lateral


class _Solution(NamedTuple):
    discretisation: Discretisation
    lowered: Lowered
    spectrum: Complexes
    """By the network's place, the rule's column, and p."""


class Calculation:
    """``columns`` picks a column of the rule for each result, and broadcasts with the places."""

    def __init__(
        self,
        body: Body,
        reading: Reading,
        lateral: Lateral,
        excitation: Excitation,
        columns: Indices = _ONE_COLUMN,
    ) -> None:
        self.body, self.reading, self.lateral = body, reading, lateral
        self.excitation, self.columns = excitation, columns

    @lazy
    def values(self) -> NDArray[Any]:
        """In the shape to which the places and the frequencies or times broadcast."""
        return self.values_in(self.columns)

    def values_in(self, columns: Indices) -> NDArray[Any]:
        """The same, for other columns of the rule."""
        _, lowered, spectrum = self._solution
        return self.arranged(spectrum, lowered.places, columns)

    def discretisation(
        self, moving: frozenset[int], rtol: float = _DERIVATIVE_RTOL
    ) -> Discretisation:
        """One on which derivatives can be taken, along those of the splined elements too."""
        more = {index: self.body.splined[index] for index in moving & self.body.splined.keys()}
        if not more:
            if self.lateral is UNIFORM and not self.body.gradings:  # There is nothing to choose.
                return Discretisation(EXACT, UNIFORM._rule_(None), self.body, UNIFORM)
            return self._solution.discretisation
        return self._solved(self.body.gradings | more, rtol).discretisation

    def held(self, discretisation: Discretisation) -> Held | None:
        """On the discretisation of another calculation; or None if that does not fit this one."""
        (slicing, _, base, lateral), body = discretisation, self.body
        kept = base.splined.keys() - slicing.meshes.keys()
        gradings = {k: x for k, x in (body.gradings | body.splined).items() if k not in kept}
        alike = type(self.lateral) is type(lateral) and gradings.keys() == slicing.meshes.keys()
        if not alike or (kept and kept & base.moved_in(body)):
            return None
        lowered = body.with_elements_of(base, kept).lowered(self.reading, gradings, slicing)
        return Held(self, lowered, discretisation)

    @lazy
    def _solution(self) -> _Solution:
        return self._solved(self.body.gradings, 0.0)

    def _solved(self, gradings: dict[int, Grading], least_rtol: float) -> _Solution:
        """Halve the slices until the response settles to the tightest of their tolerances."""
        if not gradings:
            return self._summed(gradings, EXACT)
        rtol = max(least_rtol, min(grading.rtol for grading in gradings.values()))
        largest_p, wavenumber = abs(self.excitation.p).max(initial=0.0), self.lateral._wavenumber_()
        meshes = {
            index: grading.mesh(self.body.frames[index], largest_p, wavenumber)
            for index, grading in gradings.items()
        }
        previous = None
        for level in itertools.count():
            try:
                solution = self._summed(gradings, Slicing(meshes, level), previous)
            except TooCoarseError:
                continue
            if previous is not None:
                # Halving divides the error by 16, or by 4 where a slice is thicker than the skin.
                change = abs(solution.spectrum - previous.spectrum)
                if (change <= 2 * rtol * self._sizes(solution.spectrum)).all():
                    break
            previous = solution
        return solution

    def _summed(
        self, gradings: dict[int, Grading], slicing: Slicing, previous: _Solution | None = None
    ) -> _Solution:
        """With the first rule that stands. That of coarser slices is tried before any new one."""
        lowered, p = self.body.lowered(self.reading, gradings, slicing), self.excitation.p
        known = () if previous is None else (previous.discretisation.rule,)
        for rule in itertools.chain(known, self.lateral._rules_(p, self.body.diffusivities)):
            spectrum, stands = self.spectrum(lowered.network, rule)
            if stands:
                break
        return _Solution(Discretisation(slicing, rule, self.body, self.lateral), lowered, spectrum)

    def spectrum(self, network: Network, rule: Rule) -> tuple[Complexes, bool]:
        """By the network's place, the rule's column, and p; and whether the rule stands."""
        p, (squares, weights, doubts, _) = self.excitation.p, rule
        slabs = _as_slabs(network, p, rule)
        if slabs and (found := slabs.impedance(p, squares, weights, doubts, self.lateral._faint_)):
            return found[0][None, None], found[1]
        by_wavenumber = _at_wavenumbers(network.fields, network.cost, p, rule)
        spectrum = _weighted(by_wavenumber, weights)
        if doubts is None:
            return spectrum, True
        return spectrum, bool(
            (abs(_weighted(by_wavenumber, doubts)) <= self._sizes(spectrum)).all()
        )

    def _sizes(self, spectrum: Complexes) -> Floats:
        """Those to which errors are relative: the values, but for the faintest."""
        sizes = abs(spectrum)
        return np.asarray(np.maximum(sizes, self.lateral._faint_ * sizes.max(axis=(0, 1))))

    def arranged(self, spectrum: Complexes, places: list[int], columns: Indices) -> NDArray[Any]:
        """The signal as the caller expects it. Any axes before the spectrum's own three stay."""
        *leading, count, width, size = spectrum.shape
        if count > 1 or not places:
            spectrum = spectrum[..., places, :, :]
        rows = math.prod(leading) * len(places) * width
        signal = self.excitation.signal(spectrum.reshape(rows, size))
        checks.in_range(signal)
        shape = self.excitation.shape
        if width == 1 and not self.reading.rows.ndim:
            return signal.reshape((*leading, *shape))[()]
        signal = signal.reshape(*leading, len(places), width, signal.shape[-1])
        return signal[..., self.reading.rows, columns, np.arange(math.prod(shape)).reshape(shape)][
            ()
        ]


class Held:
    """A calculation on a fixed discretisation, where it is a smooth function of its ``numbers``."""

    def __init__(
        self, calculation: Calculation, lowered: Lowered, discretisation: Discretisation
    ) -> None:
        self._calculation, self._discretisation = calculation, discretisation
        self._network, self._places = lowered
        self._steps = self._network.steps

    @classmethod
    def of(cls, calculation: Calculation, discretisation: Discretisation) -> Held:
        """On a discretisation of its own."""
        return cast("Held", calculation.held(discretisation))

    @lazy
    def numbers(self) -> Floats:
        return np.concatenate([step.numbers for step in self._steps])

    @lazy
    def layout(self) -> Hashable:
        """All that it depends on besides those."""
        own, network = self._calculation, self._network
        return (
            tuple([step.layout for step in self._steps]),
            (tuple(map(len, network.groups)), network.source, network.flux, tuple(self._places)),
            (own.reading.rows.tobytes(), own.columns.tobytes()),
            (own.lateral, own.excitation.settings),
        )

    @lazy
    def _rule(self) -> Rule:
        _, rule, _, lateral = self._discretisation
        own = self._calculation.lateral
        return rule if own == lateral else own._rule_(rule.choice)

    def values(self) -> NDArray[Any]:
        own = self._calculation
        return own.arranged(own.spectrum(self._network, self._rule)[0], self._places, own.columns)

    def slopes(self, directions: Floats) -> NDArray[Any]:
        """The derivative of the values along each row of changes of the numbers."""
        own, rule = self._calculation, self._rule
        if slabs := _as_slabs(self._network, own.excitation.p, rule):
            found = slabs.slopes(own.excitation.p, rule.squares, rule.weights, directions)
            if checks.all_finite(found):  # Or else the long way names the cause.
                return own.arranged(found[:, None, None], self._places, own.columns)
        return self.slopes_under(changes_of(self._steps, directions), len(directions))

    def slopes_under(self, changes: list[Changes], count: int) -> NDArray[Any]:
        """The same for a count of directions that are already split between the steps."""

        def solve(points: Points) -> Complexes:
            return slopes(self._network, self._places, changes, count, points)

        own, places = self._calculation, list(range(len(self._places)))
        by_wavenumber = _at_wavenumbers(solve, 2 * self._network.cost, own.excitation.p, self._rule)
        return own.arranged(_weighted(by_wavenumber, self._rule.weights), places, own.columns)


def _as_slabs(network: Network, p: Complexes, rule: Rule) -> SlabChain | None:
    """The network's quicker form, if it suits the rule and the call is too small for threads."""
    slabs, weights = network.slabs, rule.weights
    if slabs is None or not (weights is None or (weights.shape[1] == 1 and weights.dtype == float)):
        return None
    size = len(p) * (1 if weights is None else len(weights))
    return slabs if is_small(size, len(slabs.table)) else None


def _at_wavenumbers(
    solve: Callable[[Points], Complexes], cost: int, p: Complexes, rule: Rule
) -> Complexes:
    """What ``solve`` gives, with its last axis split into one for p and one for the wavenumber."""
    count = 1 if rule.squares is None else len(rule.squares)
    points = Points(p)
    if rule.squares is not None:
        points = Points(np.repeat(p, count), np.tile(rule.squares, len(p)))
    if is_small(len(points.p), cost):
        values = solve(points)
    else:
        values = in_batches(lambda chosen: solve(points.part(chosen)), len(points.p), cost)
    return values.reshape(*values.shape[:-1], len(p), count)


def _weighted(by_wavenumber: Complexes, weights: NDArray[Any] | None) -> Complexes:
    """The sums over wavenumbers, by column and then by p."""
    return (by_wavenumber if weights is None else by_wavenumber @ weights).swapaxes(-1, -2)
