"""Fit every pixel of an image stack."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Generator, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..._numerics.arrays import Floats
from ..._numerics.threads import available_threads
from ..._numerics.values import Value
from .._measurements import Images
from .chunks import Outcomes, Task
from .objective import Model
from .parameters import Free, frees

# Values in a chunk whose pixels step together: enough to outweigh the Python of each step. They
# shrink to share a small image between the workers, and to keep those of all threads, which take
# some 150 bytes a value, well within a gigabyte.
_MOST_VALUES, _LEAST_VALUES, _VALUES_IN_THREADS = 400_000, 20_000, 4_000_000
_MOST_ALONE = 64  # Pixels that are fitted one by one: enough to outweigh sending them elsewhere.
_WANTED_CHUNKS = 64  # For a user's executor, whose workers are not known. No more are in flight.

_Work = Callable[[NDArray[Any]], Outcomes]
_Chunks = Iterator[tuple[int, NDArray[Any]]]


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
    advice : str
        If the pixels had to be fitted one by one, why, and how to make it fast. Otherwise empty.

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
    advice: str = field(default="", repr=False)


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
    """Fit each pixel, as ``fit`` would. A pixel that fails is marked, and the others go on.

    Parameters
    ----------
    model : callable
        As for ``fit``. Each parameter is passed as a column, of the shape (pixels, 1), so that many
        pixels step together. A model that cannot take those is fitted pixel by pixel, far slower.
    images : array_like
        ``images[k]`` is the complex image at ``f[k]``, or the real one at ``t[k]``. A
        memory-mapped or Dask array is read a strip at a time.
    parameters : dict
        As for ``fit``. Every pixel starts from these.
    f, t : array_like
        Frequencies in Hz, or times in s. Give exactly one.
    executor : concurrent.futures.Executor, optional
        Shares out chunks of pixels. It may be Dask's ``client.get_executor()``. The default is as
        many threads as ``set_threads`` allows.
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
    frames = Images(images, f, t)
    task = Task(model, frees(parameters), frames.recording)
    outcomes, obstacle = Outcomes(frames.size, list(parameters)), task.obstacle()
    outcomes.obstacle = obstacle or ""
    threads = available_threads()
    workers = threads if executor is None else _WANTED_CHUNKS
    share = max(1, math.ceil(frames.size / workers))
    with ExitStack() as stack:
        if obstacle == "":
            points = len(frames.recording.axis)
            work = task.together
            values = max(min(share * points, _VALUES_IN_THREADS // threads), _LEAST_VALUES)
            size = math.ceil(min(values, _MOST_VALUES) / points)
            if executor is None and threads > 1 and size < frames.size:
                executor = stack.enter_context(ThreadPoolExecutor(threads))
        else:  # That is mostly Python, which threads would only slow.
            work, size = task.one_by_one, min(_MOST_ALONE, 1 + frames.size // _WANTED_CHUNKS)
        advance = _progress_bar(stack, frames.size) if progress else None
        chunks, in_flight = frames.chunks(size), min(2 * workers, max(_WANTED_CHUNKS, workers))
        for first, chunk in stack.enter_context(closing(_done(work, chunks, executor, in_flight))):
            outcomes.include(first, chunk)
            if advance:
                advance(len(chunk.failed))
    maps = _as_maps(outcomes, frames.shape)
    if progress and maps.advice:
        sys.stderr.write(f"note: {maps.advice}\n")
    return maps


def _progress_bar(stack: ExitStack, total: int) -> Callable[[int], object]:
    from tqdm.auto import tqdm  # noqa: PLC0415 (slow to import)

    advance: Callable[[int], object] = stack.enter_context(tqdm(total=total, unit="pixel")).update
    return advance


def _as_maps(outcomes: Outcomes, shape: tuple[int, ...]) -> Maps:
    noted = sorted(outcomes.notes)
    places = np.transpose(np.unravel_index(noted, shape)).tolist() if noted else []
    advice = outcomes.obstacle and (
        f"the pixels were fitted one by one: the model cannot take arrays ({outcomes.obstacle}). "
        "It is far quicker if each parameter may be a column: use NumPy's functions in place of "
        "math, float, if, min and max, and make a gain or an offset 'free'"
    )
    return Maps(
        values={name: pair[0].reshape(shape) for name, pair in outcomes.estimates.items()},
        stderr={name: pair[1].reshape(shape) for name, pair in outcomes.estimates.items()},
        failed=outcomes.failed.reshape(shape),
        notes={tuple(place): outcomes.notes[k] for place, k in zip(places, noted, strict=True)},
        advice=advice,
    )


def _done(
    work: _Work, chunks: _Chunks, executor: Executor | None, in_flight: int
) -> Generator[tuple[int, Outcomes], None, None]:
    """Each chunk's first pixel and its outcomes, as they finish. Few are read ahead of that."""
    if executor is None:
        yield from ((first, work(curves)) for first, curves in chunks)
        return
    running: dict[Future[Outcomes], tuple[int, int]] = {}
    try:
        while True:
            for first, curves in islice(chunks, in_flight - len(running)):
                running[executor.submit(work, curves)] = first, len(curves)
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                (first, count), problem = running.pop(future), future.exception()
                yield first, _lost(count, problem) if problem else future.result()
    finally:
        for future in running:
            future.cancel()


def _lost(count: int, problem: BaseException) -> Outcomes:
    outcomes = Outcomes(count)
    outcomes.fail(range(count), problem)
    return outcomes
