"""Deep stacks, large calls and threads."""

import multiprocessing
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from oracles import relative

import profidt as pf
from profidt._numerics.threads import in_batches

LAYER = {"b0": 1e3, "b1": 2e3, "xi": 0.1, "xi_c": 0.08, "tau": -0.5}
BACK = pf.HalfSpace(effusivity=2e3)
F = np.geomspace(1e-2, 1e5, 40_000)


@pytest.fixture
def threads():
    yield pf.set_threads
    pf.set_threads(None)


def test_ten_thousand_parts_equal_the_whole_layer():
    whole = pf.Layer("sech", **LAYER)
    at = np.linspace(0, whole.xi, 10_001)
    b, step = whole.effusivity(at), at[1]
    parts = [
        pf.Layer("sech", b0=b[k], b1=b[k + 1], xi=step, xi_c=0.08, tau=-0.5 + at[k] / 0.08)
        for k in range(10_000)
    ]
    f = np.geomspace(1e-18, 1e16, 35) / whole.xi**2
    assert relative(pf.Stack(parts, BACK).periodic(f), pf.Stack([whole], BACK).periodic(f)) < 1e-11


def test_ten_thousand_contrasting_layers_stay_in_range():
    pair = [pf.Slab(1e-3, effusivity=b, diffusivity=1e-6) for b in (5.0, 4e4)]
    deep, shallow = (pf.Stack(pair * count, BACK) for count in (5000, 50))
    f = np.geomspace(1, 1e16, 17)
    assert relative(deep.periodic(f), shallow.periodic(f)) < 1e-13
    assert not deep.periodic(f, at="rear").any()


def test_memory_does_not_grow_with_layers_times_frequencies():
    stack = pf.Stack([pf.Layer("sech", **LAYER)] * 200, BACK)
    stack.periodic(1.0)
    tracemalloc.start()
    stack.periodic(F)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 16 * len(F) * 12


def test_the_count_of_threads_is_obeyed(threads):
    meeting = threading.Barrier(3, timeout=60)

    def work(part):
        meeting.wait()
        return np.array([threading.get_ident()])

    threads(3)
    assert len(set(in_batches(work, 3000, cost=1000))) == 3
    threads(1)
    assert (
        in_batches(lambda _: np.array([threading.get_ident()]), 3000, 1000) == threading.get_ident()
    )


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_threads_and_forks_give_the_same_bits(threads):
    stack = pf.Stack([pf.Layer("sech", **LAYER)] * 10, BACK)
    threads(1)
    want = stack.periodic(F)
    threads(4)
    with ThreadPoolExecutor(3) as pool:
        results = list(pool.map(stack.periodic, [F] * 3))
    with multiprocessing.get_context("fork").Pool(2) as pool:
        results += pool.map(stack.periodic, [F] * 2)
    assert all(np.array_equal(result, want) for result in results)
