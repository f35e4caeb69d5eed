"""Fit every pixel of an image stack."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor, as_completed
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from tqdm.auto import tqdm

from ..._numerics import checks
from ..._numerics.arrays import Floats
from .._measurements.curve import Scan, Trace
from .._measurements.setup import Data
from .fitting import Fit, fit, frees
from .problem import Free, Model

Outcome = tuple[dict[str, float], dict[str, float], str]
"""Values, errors and notes. A failed pixel has no values."""


@dataclass(frozen=True, eq=False)
class Maps:
    """An image of each parameter and of its error. They are NaN exactly where ``failed`` is true.

    ``notes`` holds, by pixel, why it failed or what limits its result.
    """

    values: dict[str, Floats]
    stderr: dict[str, Floats]
    failed: NDArray[np.bool_]
    notes: dict[tuple[int, ...], str] = field(repr=False)


def fit_pixels(
    model: Model,
    images: ArrayLike,
    parameters: Mapping[str, float | Free],
    *,
    f: ArrayLike | None = None,
    t: ArrayLike | None = None,
    executor: Executor | None = None,
    progress: bool = True,
) -> Maps:
    """``fit`` for each pixel. images[k] is the complex image at f[k], or the real one at t[k].

    The executor is any from concurrent.futures, or Dask's ``client.get_executor()``.
    """
    if (f is None) == (t is None):
        raise TypeError("give exactly one of f and t")
    axis = checks.real_array("t", np.asarray(t)) if f is None else checks.positive_array("f", f)
    stack = np.asarray(images)
    if stack.dtype.kind not in ("iuf" if f is None else "c"):
        raise TypeError(f"images must be complex against f and real against t, got {stack.dtype}")
    if stack.ndim < 2 or stack.shape[:1] != axis.shape:
        raise ValueError(
            f"images must hold an image for each of {axis.size} points, got {stack.shape}"
        )
    shape, curves = stack.shape[1:], stack.reshape(len(axis), -1).T
    work = partial(_fitted, model, frees(parameters), axis)
    names = dict.fromkeys(parameters)
    outcomes: list[Outcome] = [({}, {}, "")] * len(curves)
    with tqdm(total=len(curves), unit="pixel", disable=not progress) as bar:
        for start, part in _completed(work, curves, executor):
            outcomes[start : start + len(part)] = part
            names |= dict.fromkeys(name for outcome in part for name in outcome[0])
            bar.update(len(part))

    def images_of(found: list[dict[str, float]]) -> dict[str, Floats]:
        return {n: np.reshape([each.get(n, math.nan) for each in found], shape) for n in names}

    values, errors = images_of([o[0] for o in outcomes]), images_of([o[1] for o in outcomes])
    notes = {pixel: o[2] for pixel, o in zip(np.ndindex(shape), outcomes, strict=True) if o[2]}
    return Maps(values, errors, np.reshape([not o[0] for o in outcomes], shape), notes)


def _completed(
    work: Callable[[NDArray[Any]], list[Outcome]], curves: NDArray[Any], executor: Executor | None
) -> Iterator[tuple[int, list[Outcome]]]:
    size = min(64, 1 + len(curves) // 64)
    parts = {start: curves[start : start + size] for start in range(0, len(curves), size)}
    if executor is None:
        yield from ((start, work(part)) for start, part in parts.items())
        return
    futures = {executor.submit(work, part): start for start, part in parts.items()}
    try:
        for future in as_completed(futures):
            start, problem = futures[future], future.exception()
            yield start, [_failure(problem)] * len(parts[start]) if problem else future.result()
    finally:
        for future in futures:
            future.cancel()


def _fitted(
    model: Model, parameters: Mapping[str, Free], axis: Floats, curves: NDArray[Any]
) -> list[Outcome]:
    def outcome(curve: NDArray[Any]) -> Outcome:
        try:
            periodic = np.iscomplexobj(curve)
            data: Data = Scan(axis, abs(curve), np.angle(curve)) if periodic else Trace(axis, curve)
            result: Fit = fit(model, data, parameters)
        except Exception as problem:  # The model is the user's, and the other pixels go on.
            return _failure(problem)
        notes = "; ".join(result.notes)
        return (result.values, result.stderr, notes) if result.converged else ({}, {}, notes)

    return [outcome(curve) for curve in curves]


def _failure(problem: BaseException) -> Outcome:
    return {}, {}, f"{type(problem).__name__}: {problem}"
