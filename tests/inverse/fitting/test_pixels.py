"""Pixels that step together get what ``fit`` gives each of them alone."""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import profidt as pf
from profidt import inverse
from profidt.inverse import Free, Scan, Setup, Trace
from profidt.inverse._fitting import chunks, pixels
from profidt.inverse._measurements import images as reading

F, T = np.geomspace(0.1, 1e4, 40), np.geomspace(1e-3, 1, 60)
START = {"k": Free(0.8, 0.01), "d": 1.5e-4}
THICKNESS = np.linspace(6e-5, 2e-4, 12)


def coating(k, d):
    return pf.Stack([pf.Slab(d, conductivity=k, heat_capacity=2e6)], pf.HalfSpace(effusivity=3e3))


def scans(thickness=THICKNESS):
    noise = np.random.default_rng(0).normal(0, [0.02, 0.003], (len(F), len(thickness), 2))
    return np.transpose([coating(0.5, d).periodic(F) for d in thickness]) * np.exp(noise @ [1, 1j])


def traces():
    noise = np.random.default_rng(0).normal(0, 2e-5, (len(T), len(THICKNESS)))
    return np.transpose([coating(0.5, d).transient(T) for d in THICKNESS]) + noise


@pytest.fixture
def alone(monkeypatch):
    """The measurements that were handed to ``fit``."""
    handed = []

    def fit(model, data, parameters):
        handed.append(data)
        return inverse.fit(model, data, parameters)

    monkeypatch.setattr(chunks, "fit", fit)
    return handed


def agreeing(model, images, start, **axis):
    maps = inverse.fit_pixels(model, images, start, progress=False, **axis)
    for pixel, curve in enumerate(images.T):
        f, t = axis.get("f"), axis.get("t")
        data = Scan(f, abs(curve), np.angle(curve)) if t is None else Trace(t, curve)
        want = inverse.fit(model, data, start)
        assert maps.failed[pixel] == (not want.converged)
        assert maps.notes.get((pixel,), "") == "; ".join(want.notes)
        assert list(maps.values) == list(want.values)
        for name, value in want.values.items() if want.converged else ():
            assert abs(maps.values[name][pixel] - value) <= 0.05 * want.stderr[name]
            assert maps.stderr[name][pixel] == pytest.approx(want.stderr[name], rel=0.01)
    return maps


def test_scans_with_a_free_gain_and_offset_and_two_unknown_errors(alone):
    def model(k, d):
        return Setup(coating(k, d), gain="free", phase_offset="free")

    instrument = np.geomspace(1e-3, 1e6, 12) * np.exp(1j * np.linspace(-3.1, 3.1, 12))
    maps = agreeing(model, scans() * instrument, START, f=F)
    assert maps.values["gain"] == pytest.approx(abs(instrument), rel=0.1)
    assert (alone, maps.advice) == ([], "")


def test_shuffled_traces_with_a_free_gain_and_baseline(alone):
    def model(k, d):
        return Setup(coating(k, d), gain="free", baseline="free")

    images = 20 + traces() * np.linspace(-900, 2000, 12)
    images[:, 7] += 0.1 * np.sin(np.arange(len(T)) / 3)
    order = np.random.default_rng(1).permutation(len(T))
    maps = agreeing(model, images[order], START, t=T[order])
    assert "gain is negative" in maps.notes[0,]
    assert "are correlated" in maps.notes[7,]
    assert not alone


def test_bounds(alone):
    maps = agreeing(coating, scans(), START | {"d": Free(1e-4, 8e-5, 1.5e-4)}, f=F)
    assert maps.values["d"][[0, -1]] == pytest.approx([8e-5, 1.5e-4])
    assert "d sits on a bound" in maps.notes[0,]
    assert not alone


def test_only_the_instrument_is_fitted(alone):
    agreeing(lambda: Setup(coating(0.5, 1e-4), gain="free"), 3 * scans([1e-4] * 3), {}, f=F)
    assert not alone


def test_a_pixel_meets_the_edge_of_the_model_alone(alone):
    def walled(k, d):
        return coating(k, np.where(d < 1.9e-4, d, -1.0))

    maps = agreeing(walled, scans(), START, f=F)
    assert maps.failed.tolist() == [False] * 11 + [True]
    assert len(alone) == 1


def test_what_cannot_be_separated_is_left_to_fit(alone):
    maps = agreeing(lambda a, b: coating(a * b, 1e-4), scans([1e-4] * 3), {"a": 1, "b": 0.7}, f=F)
    assert np.isinf(maps.stderr["a"]).all()
    assert len(alone) == 3


@pytest.mark.parametrize(
    ("model", "why"),
    [
        (lambda k, d: coating(math.fabs(k), d), "TypeError"),
        (lambda k, d: coating(np.mean(k), d), "other values"),
        (
            lambda k, d: coating(k + np.ndim(d) * np.maximum(0, 1e3 * (d - 1.8e-4)), d),
            "other values",
        ),
    ],
)
def test_a_model_that_cannot_take_arrays_is_fitted_with_advice(model, why, capsys):
    assert why in agreeing(model, scans(), START, f=F).advice
    inverse.fit_pixels(model, scans(), START, f=F)
    assert capsys.readouterr().err.count("one by one") == 1


@pytest.mark.parametrize("kind", ["threads", "memmap", "dask", "cluster"])
def test_strips_and_chunks_give_the_same_maps(kind, tmp_path, monkeypatch):
    images = np.tile(traces(), 5).reshape(len(T), 10, 6).astype(np.float32)
    images[3, 4, 5] = np.nan
    want = inverse.fit_pixels(coating, images, START, t=T, progress=False)
    monkeypatch.setattr(reading, "_STRIP", 20 * len(T))
    monkeypatch.setattr(pixels, "_MOST_VALUES", 7 * len(T))

    def model(k, d):  # A local function travels to a worker by value.
        slab = pf.Slab(d, conductivity=k, heat_capacity=2e6)
        return pf.Stack([slab], pf.HalfSpace(effusivity=3e3))

    def fitted(frames, executor=None):
        return inverse.fit_pixels(model, frames, START, t=T, executor=executor, progress=False)

    if kind == "threads":
        monkeypatch.setenv("PROFIDT_THREADS", "2")
        maps = fitted(images)
    elif kind == "memmap":
        np.save(tmp_path / "stack.npy", images)
        maps = fitted(np.load(tmp_path / "stack.npy", mmap_mode="r"))
    elif kind == "dask":
        array = pytest.importorskip("dask.array")
        monkeypatch.setattr(array.Array, "__array__", only_strips(array.Array.__array__))
        maps = fitted(array.from_array(images, chunks=(20, 4, 6)))
    else:
        distributed = pytest.importorskip("distributed")
        options = {"n_workers": 2, "dashboard_address": None, "host": "127.0.0.1"}
        with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
            maps = fitted(images, client.get_executor())
    assert (maps.notes, maps.advice) == (want.notes, "")
    assert np.argwhere(maps.failed).tolist() == [[4, 5]]
    assert maps.values["d"] == pytest.approx(want.values["d"], rel=1e-6, nan_ok=True)


def only_strips(compute):
    def checked(array, *arguments, **keywords):
        assert array.shape[1] <= 3
        return compute(array, *arguments, **keywords)

    return checked


def test_few_chunks_are_in_flight():
    read = []
    source = ((read.append(first) or first, [0]) for first in range(50))
    with ThreadPoolExecutor(2) as pool:
        for finished, _ in enumerate(pixels._done(len, source, pool, 4)):
            assert len(read) <= finished + 4
    assert finished == 49
