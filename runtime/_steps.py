"""Carry a state [θ, φ] from the rear of a multilayer to its front."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ._kernels import Kernels
from ._materials import Material
from ._numerics.arrays import Complexes, Floats
from ._numerics.threads import in_batches


class Run(NamedTuple):
    """Consecutive exact pieces of one family, which one kernel call crosses."""

    kernels: Kernels
    rows: Floats
    spread: float = 0.0
    """The in-plane diffusivity. Times the squared lateral wavenumber, it adds to p."""


class Shell(NamedTuple):
    """A uniform shell of a rod, between two radii. Its squared wavenumber is m²."""

    material: Material
    outer: float
    inner: float

    def _bessel(self, p: Complexes, squares: Floats | None) -> tuple[Floats, Complexes]:
        material = self.material
        order = np.sqrt(
            material.in_plane_conductivity / material.conductivity * np.asarray(squares)
        )
        return order, np.asarray(self.outer * np.sqrt(p / material.diffusivity))

    def solid(self, p: Complexes, squares: Floats) -> tuple[Complexes, Complexes]:
        """The state at the surface of a core."""
        from .generated import shell  # noqa: PLC0415 (numba is slow to import)

        return np.ones_like(p), self.material.conductivity * shell.core(*self._bessel(p, squares))

    def cross(self, p: Complexes, squares: Floats | None, state: State) -> None:
        from .generated import shell  # noqa: PLC0415

        share = self.inner / self.outer
        shell.advance(*self._bessel(p, squares), share, self.material.conductivity, *state)


Step = Run | Shell | float
"""A float is a contact resistance."""


class State(NamedTuple):
    """exp(scale) [theta, phi], with one entry for each p."""

    theta: Complexes
    phi: Complexes
    scale: Floats


def merged(steps: Iterable[Step]) -> tuple[Step, ...]:
    """The same steps in the fewest kernel calls."""
    result: list[Step] = []
    for key, group in groupby(
        steps, lambda s: (s.kernels, s.spread) if isinstance(s, Run) else None
    ):
        if key is None:
            result += group
        else:
            tables = [run.rows for run in group if isinstance(run, Run)]
            rows = np.concatenate(tables) if len(tables) > 1 else tables[0]
            result.append(Run(key[0], rows, key[1]))
    return tuple(result)


def cost(steps: Iterable[Step]) -> int:
    return sum(len(step.rows) if isinstance(step, Run) else 1 for step in steps)


def advance(
    steps: Sequence[Step],
    p: Complexes,
    theta: Complexes,
    phi: Complexes,
    squares: Floats | None = None,
) -> State:
    """The state before the steps, from that behind them. It overwrites theta and phi.

    squares holds the squared lateral wavenumber at each p, where heat spreads sideways.
    """
    state = State(theta, phi, np.zeros(len(p)))
    for step in reversed(steps):
        if isinstance(step, Shell):
            step.cross(p, squares, state)
        elif not isinstance(step, Run):
            theta += step * phi
        elif not step.kernels.module.advance(
            step.rows, p if squares is None else p + step.spread * squares, *state
        ):
            raise ValueError(
                f"|p| = 2πf = {np.abs(p).max():g} is too large: |p| ξ² may be at most 1e30"
            )
    return state


def scaled_matrix(
    steps: Sequence[Step], p: Complexes, squares: Floats | None = None
) -> tuple[Complexes, Floats]:
    """A, B, C and D in an array of shape (2, 2, len(p)), and the exponent taken out of them."""

    def columns(part: slice) -> Complexes:
        size = len(p[part])
        unit = np.repeat(np.eye(2, dtype=np.complex128), size, axis=1)
        twice = None if squares is None else np.tile(squares[part], 2)
        theta, phi, scale = advance(steps, np.tile(p[part], 2), unit[0], unit[1], twice)
        scale = scale.reshape(2, size)
        common = scale.max(axis=0)
        entries = np.reshape([theta, phi], (2, 2, size)) * np.exp(scale - common)
        return np.vstack([entries.reshape(4, size), common])

    result = in_batches(columns, len(p), 2 * cost(steps))
    return result[:4].reshape(2, 2, len(p)), result[4].real
