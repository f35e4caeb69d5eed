"""Carry a state [θ, φ] from the rear of a multilayer to its front."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ._checks import Complexes, Floats
from ._kernels import Kernels
from ._threads import in_batches


class Run(NamedTuple):
    """Consecutive exact pieces of one family, which one kernel call crosses."""

    kernels: Kernels
    rows: Floats


Step = Run | float
"""A float is a contact resistance."""


class State(NamedTuple):
    """exp(scale) [theta, phi], with one entry for each p."""

    theta: Complexes
    phi: Complexes
    scale: Floats


def merged(steps: Iterable[Step]) -> tuple[Step, ...]:
    """The same steps in the fewest kernel calls."""
    result: list[Step] = []
    for kernels, group in groupby(steps, lambda s: s.kernels if isinstance(s, Run) else None):
        if kernels is None:
            result += group
        else:
            tables = [run.rows for run in group if isinstance(run, Run)]
            result.append(Run(kernels, np.concatenate(tables) if len(tables) > 1 else tables[0]))
    return tuple(result)


def cost(steps: Iterable[Step]) -> int:
    return sum(len(step.rows) if isinstance(step, Run) else 1 for step in steps)


def advance(steps: Sequence[Step], p: Complexes, theta: Complexes, phi: Complexes) -> State:
    """The state before the steps, from that behind them. It overwrites theta and phi."""
    scale = np.zeros(len(p))
    for step in reversed(steps):
        if not isinstance(step, Run):
            theta += step * phi
        elif not step.kernels.module.advance(step.rows, p, theta, phi, scale):
            raise ValueError(
                f"|p| = 2πf = {np.abs(p).max():g} is too large: |p| ξ² may be at most 1e30"
            )
    return State(theta, phi, scale)


def scaled_matrix(steps: Sequence[Step], p: Complexes) -> tuple[Complexes, Floats]:
    """A, B, C and D in an array of shape (2, 2, len(p)), and the exponent taken out of them."""

    def columns(part: slice) -> Complexes:
        size = len(p[part])
        unit = np.repeat(np.eye(2, dtype=np.complex128), size, axis=1)
        theta, phi, scale = advance(steps, np.tile(p[part], 2), *unit)
        scale = scale.reshape(2, size)
        common = scale.max(axis=0)
        entries = np.reshape([theta, phi], (2, 2, size)) * np.exp(scale - common)
        return np.vstack([entries.reshape(4, size), common])

    result = in_batches(columns, len(p), 2 * cost(steps))
    return result[:4].reshape(2, 2, len(p)), result[4].real
