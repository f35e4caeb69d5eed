"""Share a large call between threads. No thread outlives its call, so forking is safe."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import checks

_WORTH_A_THREAD = 50_000  # Evaluations of a piece: about ten times the cost of starting one.
_OVERHEAD = 2  # What a point costs apart from its pieces, in evaluations of a piece.
_BATCH = 16_384  # Points whose temporary arrays stay in the cache.
_BLOCK = 32  # Batches keep the kernels' blocks whole, so the count of threads changes no bit.
_PARTS_A_THREAD = 2  # A part takes about as long as starting a thread.
_chosen: int | None = None


def set_threads(count: int | None) -> None:
    """Set how many threads a large call may use.

    Parameters
    ----------
    count : int or None
        The most threads. None restores the default: the environment's PROFIDT_THREADS, or else
        every available core.

    Examples
    --------
    >>> pf.set_threads(1)
    >>> pf.set_threads(None)
    """
    global _chosen  # noqa: PLW0603
    _chosen = None if count is None else checks.count("count", count)


def available_threads() -> int:
    """The most threads that a large call may use."""
    if _chosen is not None:
        return _chosen
    if text := os.environ.get("PROFIDT_THREADS"):
        return checks.count("PROFIDT_THREADS", int(text) if text.isdecimal() else text)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def is_small(size: int, cost: int) -> bool:
    """Whether ``in_batches`` would do all the work in one call, so that it can be skipped."""
    return size <= _BATCH and size * (cost + _OVERHEAD) < 2 * _WORTH_A_THREAD


def in_threads(work: Callable[[int], None], parts: Sequence[int], worthwhile: bool) -> None:
    """Do the work for each part. It is worthwhile if the work is mostly compiled."""
    threads = min(len(parts) // _PARTS_A_THREAD, available_threads()) if worthwhile else 1
    if threads <= 1:
        for part in parts:
            work(part)
        return
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(work, parts))


def in_batches(work: Callable[[slice], NDArray[Any]], size: int, cost: int) -> NDArray[Any]:
    """work(slice(0, size)), joined along the last axis. A point costs that many pieces."""
    worthwhile = min(size * (cost + _OVERHEAD) // _WORTH_A_THREAD, size // _BLOCK)
    threads = min(worthwhile, available_threads()) if worthwhile > 1 else 1
    if threads == 1 and size <= _BATCH:
        return work(slice(None))
    # Every thread gets the same number of batches, and every batch a whole number of blocks.
    batches = threads * math.ceil(size / (threads * _BATCH))
    length = _BLOCK * math.ceil(size / (_BLOCK * batches))
    parts = [slice(start, start + length) for start in range(0, size, length)]
    if threads == 1:
        return np.concatenate([work(part) for part in parts], axis=-1)
    with ThreadPoolExecutor(threads) as pool:
        return np.concatenate(list(pool.map(work, parts)), axis=-1)
