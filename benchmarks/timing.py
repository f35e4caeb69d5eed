"""Time rivals in turns, so that a change in the machine's load falls on all alike."""

import time
from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import ArrayLike

import profidt as pf

pf.set_threads(1)


def race(*rivals: Callable[[], object], seconds: float = 1.5) -> list[float]:
    """The best time of each, after a call to warm it up."""
    best, rounds = [np.inf] * len(rivals), 0
    for rival in rivals:
        rival()
    deadline = time.perf_counter() + seconds
    while rounds < 2 or time.perf_counter() < deadline:
        rounds += 1
        for k, rival in enumerate(rivals):
            turn_ends = time.perf_counter() + 0.01
            while (start := time.perf_counter()) < turn_ends:
                rival()
                best[k] = min(best[k], time.perf_counter() - start)
    return best


def error(got: ArrayLike, want: ArrayLike) -> float:
    return float(np.max(np.abs(np.divide(got, want) - 1)))


def duration(seconds: float) -> str:
    rounded = float(f"{seconds:.3g}")
    return f"{rounded:g} s" if rounded >= 1 else f"{rounded * 1e3:g} ms"


def table(header: str, rows: Iterable[Iterable[object]]) -> None:
    print(f"\n| {header} |\n|{' --- |' * (header.count('|') + 1)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def fewest(meets: Callable[[int], bool], most: int = 10**6) -> int | None:
    """The smallest count that meets a tolerance, to within 3 %."""
    low, high = 0, 1
    while not meets(high):
        low, high = high, 2 * high
        if high > most:
            return None
    while high - low > max(1, 0.03 * high):
        middle = (low + high) // 2
        low, high = (low, middle) if meets(middle) else (middle, high)
    return high
