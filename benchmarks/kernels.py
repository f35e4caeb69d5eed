"""Ten sech layers, beside the same closed form in NumPy, and beside the floor."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator

import numba
import numpy as np
from numpy.typing import NDArray
from timing import duration, error, race, table

import profidt as pf
from profidt.generated import sech
from profidt.generated._shared import blocks
from profidt.generated._shared.compiling import OPTIONS
from profidt.generated._shared.elementary import waves

XI = 0.01
ENDS = 1000.0 * (1.5 + np.sin(np.arange(11.0)))
LAYERS = [
    {"b0": float(ENDS[k]), "b1": float(ENDS[k + 1]), "xi": XI, "xi_c": 0.8 * XI, "tau": 0.3 * k - 2}
    for k in range(10)
]


def build() -> pf.Stack:
    return pf.Stack([pf.Layer("sech", **layer) for layer in LAYERS], pf.HalfSpace(effusivity=2e3))


def with_numpy(f: NDArray) -> NDArray:
    """Krapez's (22) and (24), with one root and one exponential a layer, and exp(αξ) taken out."""
    p = 2j * np.pi * f
    theta, phi = 1.0, 2e3 * np.sqrt(p)
    for b0, b1, xi, xi_c, tau in (layer.values() for layer in reversed(LAYERS)):
        h0, h1 = tau, tau + xi / xi_c
        s0, s1, g0, g1 = b0**0.5, b1**0.5, np.tanh(h0) / xi_c, np.tanh(h1) / xi_c
        c0, c1 = np.cosh(h0), np.cosh(h1)
        weight = (s1 * c1 - s0 * c0) / (np.sinh(h1) * c1 + h1 - np.sinh(h0) * c0 - h0)
        mu0, mu1 = 2 * weight * c0 / (s0 * xi_c) - g0, 2 * weight * c1 / (s1 * xi_c) - g1
        square = p + xi_c**-2
        alpha = np.sqrt(square)
        decay = np.exp(-2 * xi * alpha)
        cosh, sinhc, shared = 1 + decay, (1 - decay) / alpha, square - g0 * g1
        G = (g1 * (g1 - g0) + p) * cosh + (g0 * p - g1 * shared) * sinhc
        H = (g0 * (g1 - g0) - p) * cosh + (g1 * p - g0 * shared) * sinhc
        I = (g0 - g1) * cosh + shared * sinhc
        J = (g1 - g0) * (p - g0 * g1) * cosh + (
            square * (g0 * g1) - (g0**2 + p) * (g1**2 + p)
        ) * sinhc
        A, D = s1 / s0 * (G - mu1 * I), s0 / s1 * (mu0 * I - H)
        B, C = I / (s0 * s1), s0 * s1 * (mu0 * G + mu1 * H - mu0 * mu1 * I - J)
        theta, phi = A * theta + B * phi, C * theta + D * phi
    return theta / phi


@numba.njit(**OPTIONS)
def floor(p: NDArray, piece: NDArray, repeats: int) -> float:
    """The vectorised complex root and exponential alone, for one block of p."""
    work = blocks.new_work()
    for lane in range(blocks.BLOCK):
        blocks.put(work, blocks.LAPLACE + lane, p[lane])
        work[blocks.SCALE + lane] = 0.0
    for _ in range(repeats):
        blocks.find_roots(work, piece)
        for lane in range(blocks.BLOCK):
            alpha = blocks.get(work, blocks.ALPHA + lane)
            cosh, sinhc = waves(alpha, blocks.get(work, blocks.INVERSE + lane))
            blocks.put(work, blocks.SUM_A + lane, cosh)
            blocks.put(work, blocks.SUM_B + lane, sinhc)
            work[blocks.SCALE + lane] += alpha.real
    # All is used, or the compiler would leave it out.
    return float(work[blocks.SUM_A : blocks.SUM_C].sum() + work[blocks.SCALE])


def comparisons() -> Iterator[list[object]]:
    stack = build()
    for label, low, high, count, anew in (
        ("1,000 frequencies", 1e-2, 1e4, 1000, False),
        ("1,000 frequencies", 1e-6, 1e-2, 1000, False),
        ("1,000 frequencies", 1e1, 1e6, 1000, False),
        ("build, then 100 frequencies", 1e-2, 1e4, 100, True),
    ):
        f = np.geomspace(low, high, count) / XI**2
        ours, theirs = race(
            lambda f=f, anew=anew: (build() if anew else stack).periodic(f),
            lambda f=f: with_numpy(f),
        )
        difference = f"{error(with_numpy(f), stack.periodic(f)):.0e}"
        yield [
            label,
            f"{low:g} to {high:g}",
            duration(ours),
            duration(theirs),
            f"{theirs / ours:.1f}",
            difference,
        ]


def against_the_floor() -> Iterator[list[object]]:
    tables = [
        sech.pieces(0.0, layer["b0"], XI, layer["b1"], False, (layer["xi_c"], layer["tau"]))[0]
        for layer in LAYERS
    ]
    rows, p = np.concatenate(tables * 20), 2j * np.pi * np.geomspace(10, 1e6, 1024) / XI**2
    count = len(rows) * len(p)
    ours, least = race(
        lambda: sech.advance(rows, p, np.ones_like(p), np.zeros_like(p), np.zeros(len(p))),
        lambda: floor(p, rows[0], count // blocks.BLOCK),
    )
    yield [f"{ours / count * 1e9:.1f} ns", f"{least / count * 1e9:.1f} ns", f"{ours / least:.2f}"]


def threads() -> Iterator[list[object]]:
    stack, f = build(), np.geomspace(1e2, 1e8, 500_000)

    def run(count: int | None) -> None:
        pf.set_threads(count)
        stack.periodic(f)

    one, every = race(lambda: run(1), lambda: run(None))
    yield [duration(one), os.cpu_count(), duration(every), f"{one / every:.2f}"]


def first_answers() -> Iterator[list[object]]:
    layer = f"pf.Layer('sech', **{LAYERS[0]})"
    code = f"import profidt as pf; pf.Stack([{layer}], pf.Adiabatic()).periodic(1.0)"
    with tempfile.TemporaryDirectory() as cache:
        for state in ("cold", "warm"):
            start = time.perf_counter()
            environment = os.environ | {"NUMBA_CACHE_DIR": cache}
            subprocess.run([sys.executable, "-c", code], env=environment, check=True)
            yield [state, f"{time.perf_counter() - start:.1f} s"]


if __name__ == "__main__":
    table("Task | fξ² | profidt | NumPy | Ratio | Difference", comparisons())
    table("A layer and frequency | Root and exponential alone | Ratio", against_the_floor())
    table("500,000 frequencies, one thread | Cores | All cores | Ratio", threads())
    table("Cache | First answer", first_answers())
