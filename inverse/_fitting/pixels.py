"""Fit every pixel of an image stack."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, as_completed
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from tqdm.auto import tqdm

from ..._numerics.arrays import Floats
from ..._numerics.values import Value
from .._measurements import Measurement, pixel_measurements
from .fitting import fit
from .objective import Model
from .parameters import Free, frees

_LARGEST_CHUNK = 64  # Pixels: enough work to outweigh sending it to another process.
_WANTED_CHUNKS = 64  # A small image is cut finer, so that every worker has some of it.


@dataclass(frozen=True, eq=False)
class Maps(Value):
    """What ``fit_pixels`` found: an image of each parameter and of its error.

    Attributes
    ----------
    values, stderr : dict of ndarray
        By parameter, in its own unit. They are NaN exactly where ``failed`` is true.
    failed : ndarray of bool
        The pixels whose data were bad, or whose fit did not converge.
    notes : dict
        By the index of a pixel, why it failed or what limits its result.

    Examples
    --------
    >>> from profidt import inverse
    >>> def model(b):
    ...     return pf.Stack([], pf.HalfSpace(effusivity=b))
    >>> f = [1.0, 10.0]
    >>> images = model(900).periodic(f)[:, None] * [1, np.nan]
    >>> maps = inverse.fit_pixels(model, images, {"b": 1000}, f=f, progress=False)
    >>> maps.failed, maps.notes[1,]
    (array([False,  True]), 'ValueError: amplitude must be finite, got nan')
    """

    values: dict[str, Floats]
    stderr: dict[str, Floats]
    failed: NDArray[np.bool_]
    notes: dict[tuple[int, ...], str] = field(repr=False)


class _Outcome(NamedTuple):
    """The result at one pixel. One that failed has no values."""

    values: dict[str, float]
    stderr: dict[str, float]
    notes: str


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
    """Run ``fit`` at each pixel. A pixel that fails is marked, and the others go on.

    Parameters
    ----------
    model : callable
        As for ``fit``.
    images : array_like
        ``images[k]`` is the complex image at ``f[k]``, or the real one at ``t[k]``.
    parameters : dict
        As for ``fit``. Every pixel starts from these.
    f, t : array_like
        Frequencies in Hz, or times in s. Give exactly one.
    executor : concurrent.futures.Executor, optional
        Shares out the pixels. It may be Dask's ``client.get_executor()``.
    progress : bool
        Whether to show a progress bar.

    Returns
    -------
    Maps
        Arrays in the shape of one image.

    Examples
    --------
    >>> from profidt import inverse
    >>> def model(b):
    ...     return pf.Stack([], pf.HalfSpace(effusivity=b))
    >>> f = [1.0, 10.0]
    >>> images = np.transpose([model(b).periodic(f) for b in (900, 1200)])
    >>> inverse.fit_pixels(model, images, {"b": 1000}, f=f, progress=False).values["b"].round()
    array([ 900., 1200.])
    """
    frames = np.asarray(images)
    measurement_of = pixel_measurements(frames, f, t)
    curves = frames.reshape(len(frames), -1).T
    work = partial(_fit_chunk, model, frees(parameters), measurement_of)
    outcomes = [_Outcome({}, {}, "")] * len(curves)
    with tqdm(total=len(curves), unit="pixel", disable=not progress) as bar:
        for start, chunk in _completed(work, curves, executor):
            outcomes[start : start + len(chunk)] = chunk
            bar.update(len(chunk))
    return _as_maps(outcomes, list(parameters), frames.shape[1:])


def _as_maps(outcomes: Sequence[_Outcome], own: Sequence[str], shape: tuple[int, ...]) -> Maps:
    # Free settings of the instrument are known only from the pixels that were fitted.
    names = dict.fromkeys([*own, *(name for outcome in outcomes for name in outcome.values)])

    def images(by_pixel: list[dict[str, float]]) -> dict[str, Floats]:
        return {
            name: np.reshape([found.get(name, math.nan) for found in by_pixel], shape)
            for name in names
        }

    located = zip(np.ndindex(shape), outcomes, strict=True)
    return Maps(
        values=images([outcome.values for outcome in outcomes]),
        stderr=images([outcome.stderr for outcome in outcomes]),
        failed=np.reshape([not outcome.values for outcome in outcomes], shape),
        notes={pixel: outcome.notes for pixel, outcome in located if outcome.notes},
    )


def _completed(
    work: Callable[[NDArray[Any]], list[_Outcome]], curves: NDArray[Any], executor: Executor | None
) -> Iterator[tuple[int, list[_Outcome]]]:
    """Each chunk's first pixel and its outcomes, in the order in which they finish."""
    size = min(_LARGEST_CHUNK, 1 + len(curves) // _WANTED_CHUNKS)
    chunks = {start: curves[start : start + size] for start in range(0, len(curves), size)}
    if executor is None:
        for start, chunk in chunks.items():
            yield start, work(chunk)
        return
    futures = {executor.submit(work, chunk): start for start, chunk in chunks.items()}
    try:
        for future in as_completed(futures):
            start, problem = futures[future], future.exception()
            yield start, [_failure(problem)] * len(chunks[start]) if problem else future.result()
    finally:
        for future in futures:
            future.cancel()


def _fit_chunk(
    model: Model,
    parameters: Mapping[str, Free],
    measurement_of: Callable[[NDArray[Any]], Measurement],
    curves: NDArray[Any],
) -> list[_Outcome]:
    def outcome(curve: NDArray[Any]) -> _Outcome:
        try:
            result = fit(model, measurement_of(curve), parameters)
        except Exception as problem:  # The model is the user's, and the other pixels go on.
            return _failure(problem)
        notes = "; ".join(result.notes)
        if not result.converged:
            return _Outcome({}, {}, notes)
        return _Outcome(result.values, result.stderr, notes)

    return [outcome(curve) for curve in curves]


def _failure(problem: BaseException) -> _Outcome:
    return _Outcome({}, {}, f"{type(problem).__name__}: {problem}")
