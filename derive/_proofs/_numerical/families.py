"""Run every kernel of a family on random layers, against the reference.

Those are the three public kernels, and the contract by which the runtime uses a family. A kernel
treats p by its size x = |p| length² in each piece, so every layer is taken up a ladder of x.
"""

from __future__ import annotations

import cmath
import random
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import cycle
from types import ModuleType
from typing import Any

import mpmath

from ..._algebra.family import Family
from ..._algebra.names import as_python_reads
from .conditioning import doubt
from .drawing import WHOLE, Drawn, described, draw_layers, layout_of, table_of
from .reference import Exact, Reference
from .stepping import Number
from .tally import Tally, brought

_SEED = 1822
_SERIES = {"the shortest series": 0.02, "the middle series": 2.0}
"""Each serves below this x, and the longest serves the rest of the near zone."""
_LONGEST, _CLOSED, _MIXED = "the longest series", "the closed form", "a mixed block"
_UP, _DOWN, _ELSEWHERE = "rescaling up", "rescaling down", "a front that is not at 0"
_LADDER = (0.0, 0.0195, 1.95, 19.5, 20.5, 300.0, 1e7)
"""Values of x. A series is at its worst just below its limit, and the closed form just above."""
_VARIED = slice(2, 6)
"""The rungs at which derivatives are judged, besides a singularity. They have one series only."""
_POINTS = 36
"""In a call with many p: a whole block, and part of the next."""
_EXTREME_SIZES = (1e90, 1e-90)
"""Of states that kernels must rescale."""
_LARGEST = 1e250
"""Of an entry that is asked of the public kernels, which refuse to overflow."""
_STACKED = 6
"""Tables in a stack: more than lie between two rescalings."""

_Result = Callable[..., list[Exact]]


def examine_family(family: Family, kernels: ModuleType, tally: Tally) -> None:
    """Judge the kernels as those of the family."""
    declared = [
        (as_python_reads(x.name), "positive" if x.is_positive else "real")
        for x in family.parameters
    ]
    if list(kernels.SHAPE.items()) != declared:
        tally.fault(f"its shape parameters are {kernels.SHAPE}, not the declared {dict(declared)}")
        return
    draw = random.Random(_SEED)
    layers, kinds = draw_layers(family, kernels, draw, tally)
    examiner = _Examiner(kernels, draw, tally)
    for drawn in layers:
        if drawn.layer.changes_sign():
            tally.fault(f"it accepts {described(drawn.layer)}, which has a pole or a zero inside")
            return
        try:
            examiner.layer(drawn)
        except Exception as problem:
            tally.fault(f"at the layer {described(drawn.layer)}")
            raise problem
    examiner.stack([drawn for drawn in layers if WHOLE in drawn.kinds][:_STACKED])
    due = {*kinds, *_SERIES, _LONGEST, _CLOSED, _MIXED, _UP, _DOWN, _ELSEWHERE}
    if missed := sorted({_in_form(x, flux) for x in due for flux in (False, True)} - tally.reached):
        tally.fault(f"these branches were never reached: {'; '.join(missed)}")


def _in_form(branch: str, flux: bool) -> str:
    return f"{branch} in the {'flux' if flux else 'T'} form"


class _Examiner:
    """Calls the kernels, and hands what they give to the tally."""

    def __init__(self, kernels: ModuleType, draw: random.Random, tally: Tally) -> None:
        self.kernels, self.draw, self.tally = kernels, draw, tally
        self.np, self.near = brought("numpy"), layout_of(kernels).NEAR
        self.sizes = cycle((1.0, *_EXTREME_SIZES))
        # Several kernels give the same results, which are worked out once.
        self.exact = cache(lambda layer, result, *arguments: result(layer, *arguments))
        self.doubt = cache(doubt)

    def layer(self, drawn: Drawn) -> None:
        layer, area = drawn.layer, max(drawn.lengths) ** 2
        ladder = [cmath.rect(x / area, self.draw.uniform(-cmath.pi, cmath.pi)) for x in _LADDER]
        singular = [complex(p) for p in drawn.singular if p]
        points = [*ladder, *singular, complex(-self.draw.uniform(25, 99) / area)]
        self._advance(drawn, points)
        self._profile(drawn)
        if layer.front:  # The other kernels start at 0.
            self._backwards(layer, ladder[_VARIED])
        else:
            varied = [*ladder[_VARIED], self.draw.choice([0j, *singular])]
            self._vary(drawn, varied)
            self._public(layer, points, varied)
            self._half_space(layer, [cmath.sqrt(p * abs(p)) for p in ladder if p])
        self._reach(layer, *drawn.kinds, *([_ELSEWHERE] if layer.front else []))

    def stack(self, layers: list[Drawn]) -> None:
        """``advance`` across several tables at once, of both forms."""
        if not layers:
            return
        table = self.np.concatenate([drawn.table for drawn in layers])
        points = [x * 1j / max(drawn.layer.xi for drawn in layers) ** 2 for x in _LADDER[1:]]
        names = " and ".join(described(drawn.layer) for drawn in layers)
        for p, got in zip(points, self._carried(table, points, 1.0)[0], strict=True):
            product = bound = mpmath.eye(2)
            for drawn in layers:
                A, B, C, D = (exact.value for exact in drawn.layer.matrix(p))
                matrix = mpmath.matrix([[A, B], [C, D]])
                product, bound = product * matrix, bound * matrix.apply(abs)
            want = [Exact(*pair) for pair in zip(product, bound, strict=True)]
            self.tally.compare(f"advance at p={p!r} across {names}", got, want)

    def _judge(
        self, kernel: str, got: Sequence[Number], layer: Reference, result: _Result, *at: Number
    ) -> None:
        """Compare with one of the reference's results, at a value of p or of ξ if it takes one."""
        name = "xi" if result in (Reference.profile, _effusivity) else "p"
        place = "".join(f" at {name}={x!r}" for x in at)
        where, want = f"{kernel}{place} with {described(layer)}", self.exact(layer, result, *at)
        self.tally.compare(where, got, want, partial(self.doubt, layer, result, *at))

    def _reach(self, layer: Reference, *branches: str) -> None:
        self.tally.reached |= {_in_form(branch, layer.flux) for branch in branches}

    def _advance(self, drawn: Drawn, points: list[complex]) -> None:
        """Each p alone, as its block then takes the shortest series that serves, and all mixed."""
        layer, area = drawn.layer, max(drawn.lengths) ** 2
        series = _SERIES | {_LONGEST: self.near}
        for p in points:
            (got,), _ = self._carried(drawn.table, [p], 1.0)
            self._judge("advance", got, layer, Reference.matrix, p)
            self._reach(layer, next((x for x in series if abs(p) * area < series[x]), _CLOSED))

        many = self.draw.choices(points, k=_POINTS)
        for p, got in zip(many, self._carried(drawn.table, many, 1.0)[0], strict=True):
            self._judge("advance, among other p,", got, layer, Reference.matrix, p)
        if len({abs(p) * area < self.near for p in many}) > 1:
            self._reach(layer, _MIXED)

        for size in _EXTREME_SIZES:
            pair = [0j, points[-1]]
            matrices, growths = self._carried(drawn.table, pair, size)
            for p, got in zip(pair, matrices, strict=True):
                self._judge(f"advance of a state of {size:g}", got, layer, Reference.matrix, p)
            if growths[0]:  # At p = 0 nothing but a rescaling changes the scale.
                self._reach(layer, _DOWN if growths[0] > 0 else _UP)

    def _carried(
        self, table: Any, points: list[complex], size: float
    ) -> tuple[list[list[Number]], list[float]]:
        """The matrix that ``advance`` applies at each p, and what it adds to the scale."""
        columns = []
        for column in range(2):
            start, state, scale = self._states(1, len(points), column, size)
            before = scale.copy()
            theta, phi = state[:, 0]
            if not self.kernels.advance(table, self.np.array(points), theta, phi, scale):
                raise ValueError(f"advance refuses p = {points}")
            columns.append(_unscaled(state, start, scale, before))
        matrices = [_entries(columns, 0, n) for n in range(len(points))]
        return matrices, (scale - before).tolist()

    def _states(self, rows: int, count: int, column: int, size: float) -> tuple[Any, Any, Any]:
        """A random number for each p, states that hold it as θ or as φ in every row, and scales."""
        start = self.np.array([cmath.rect(size, self.draw.uniform(-3, 3)) for _ in range(count)])
        state = self.np.zeros((2, rows, count), complex)
        state[column] = start
        return start, state, self.np.array([self.draw.uniform(-1, 1) for _ in range(count)])

    def _vary(self, drawn: Drawn, points: list[complex]) -> None:
        """``changes`` and ``vary``, from rear states that vary too."""
        layer, size = drawn.layer, next(self.sizes)
        changes = self.kernels.changes(layer.b0, layer.b1, layer.xi, layer.flux, layer.shape)
        # Along each parameter, the rear state changes by this share of itself.
        shares = [1 / (1 + abs(x)) for x in layer.parameters]
        columns = []
        for column in range(2):
            start, state, scale = self._states(1 + len(shares), len(points), column, size)
            state[:, 1:] *= self.np.array(shares)[:, None]
            before = scale.copy()
            self.kernels.vary(drawn.table, changes, self.np.array(points), *state, scale)
            columns.append(_unscaled(state, start, scale, before))
        for n, p in enumerate(points):
            matrix = _entries(columns, 0, n)
            self._judge("vary", matrix, layer, Reference.matrix, p)
            slopes = [
                change - share * entry
                for row, share in enumerate(shares, start=1)
                for change, entry in zip(_entries(columns, row, n), matrix, strict=True)
            ]
            self._judge("the derivatives of vary", slopes, layer, Reference.derivatives, p)

    def _backwards(self, layer: Reference, points: list[complex]) -> None:
        """A layer against ξ, which gives the inverse matrix."""
        back = replace(layer, front=layer.front + layer.xi, xi=-layer.xi, b0=layer.b1, b1=layer.b0)
        table, problem = table_of(self.kernels, back)
        if not problem:
            for p, got in zip(points, self._carried(table, points, 1.0)[0], strict=True):
                self._judge("advance", got, back, Reference.matrix, p)
        elif layer.is_plainly_regular():
            self.tally.fault(f"it refuses the regular layer {described(back)}")

    def _public(self, layer: Reference, points: list[complex], varied: list[complex]) -> None:
        def in_range(candidates: list[complex], result: _Result) -> list[complex]:
            sizes = ((p, max(x.size for x in self.exact(layer, result, p))) for p in candidates)
            return [p for p, size in sizes if size < _LARGEST]

        given = (*layer.parameters, layer.flux)
        points = in_range(points, Reference.matrix)
        matrices = self.kernels.matrix(self.np.array(points, complex), *given)
        for p, got in zip(points, matrices, strict=True):
            self._judge("matrix", got.ravel().tolist(), layer, Reference.matrix, p)
        varied = in_range(varied, Reference.derivatives)
        slopes = self.kernels.derivatives(self.np.array(varied, complex), *given)
        for p, got in zip(varied, slopes.swapaxes(0, 1), strict=True):
            self._judge("derivatives", got.ravel().tolist(), layer, Reference.derivatives, p)

    def _profile(self, drawn: Drawn) -> None:
        """At both faces, at random, and at the first cut or else in the middle."""
        layer = drawn.layer
        inside = [self.draw.uniform(0, layer.xi) for _ in range(3)]
        depths = [0.0, layer.xi, *inside, min(drawn.lengths[0], layer.xi / 2)]
        positions = self.np.array([layer.front + depth for depth in depths])
        samples = self.kernels.sample(drawn.table, layer.shape, positions)
        for at, got in zip(positions.tolist(), samples.T.tolist(), strict=True):
            self._judge("sample", got, layer, Reference.profile, at)
        if layer.front:
            return
        values = self.kernels.effusivity(positions, *layer.parameters, layer.flux)
        for at, b in zip(positions.tolist(), values.tolist(), strict=True):
            self._judge("effusivity", [b], layer, _effusivity, at)
        for got in self.kernels.summaries(self.np.array([layer.parameters] * 2), layer.flux):
            self._judge("summaries", got.tolist(), layer, Reference.summary)

    def _half_space(self, layer: Reference, points: list[complex]) -> None:
        if layer.has_half_space():
            theta, phi = self.np.zeros((2, len(points)), complex)
            given = (layer.b0, layer.flux, layer.shape)
            self.kernels.half_space(self.np.array(points), *given, theta, phi)
            for p, got in zip(points, (theta / phi).tolist(), strict=True):
                self._judge("half_space", [got], layer, Reference.impedance, p)


def _effusivity(layer: Reference, at: Number) -> list[Exact]:
    return [layer.effusivity(at)]


def _unscaled(state: Any, start: Any, scale: Any, before: Any) -> list[list[list[Number]]]:
    """By p, row and then θ or φ: what has become of a unit state."""
    factors = (
        mpmath.exp(mpmath.mpf(new) - old) / value
        for new, old, value in zip(scale.tolist(), before.tolist(), start.tolist(), strict=True)
    )
    return [
        [[factor * x for x in row] for row in rows]
        for factor, rows in zip(factors, state.T.tolist(), strict=True)
    ]


def _entries(columns: list[list[list[list[Number]]]], row: int, n: int) -> list[Number]:
    """A, B, C and D at the nth p, from what has become of both unit states."""
    (A, C), (B, D) = (column[n][row] for column in columns)
    return [A, B, C, D]
