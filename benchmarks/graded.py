"""Time to a tolerance at 1,000 frequencies, beside staircases, a Magnus scheme and solve_ivp.

In the first table each method does the whole job, so the Magnus scheme doubles its slices until
two answers agree. In the second each rival is told the fewest slices, free of charge. In both it is
told the best grading of its mesh for the front temperature at these frequencies. Graded finds its
own layers, for both faces and every frequency.
"""

import sys
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

import numba
import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from scipy.integrate import solve_ivp
from timing import duration, error, fewest, race, table

import profidt as pf
from profidt._transfer import PLANE
from profidt.generated._shared.compiling import OPTIONS
from profidt.generated._shared.elementary import reciprocal, root, times, waves

L, BACK = 1e-3, 9000.0
F = np.geomspace(0.1, 1e5, 1000)
PROFILES = {
    "hardened": (
        pf.Hardening(surface=36.05, core=51.9, decay=4000, thickness=L),
        lambda z: 3.8246e6 + 0 * z,
    ),
    "barrier": (lambda z: 10.5 + 9.5 * np.tanh((z - 5e-4) / 1.2e-4), lambda z: 2.6e6 + 1.2e9 * z),
}


def slices(profile: tuple, count: int, power: float, magnus: bool = False) -> NDArray:
    """Each slice's resistance, capacity and commutator, from the rear."""
    edges = L * np.linspace(1, 0, count + 1) ** power
    middle, h = (edges[1:] + edges[:-1]) / 2, -np.diff(edges)
    if not magnus:
        return np.array([h / profile[0](middle), h * profile[1](middle), 0 * h])
    z = middle + np.array([[-1], [1]]) * h / 12**0.5
    (r1, r2), (c1, c2) = h / profile[0](z), h * profile[1](z)
    return np.array([(r1 + r2) / 2, (c1 + c2) / 2, (r1 * c2 - r2 * c1) * 3**0.5 / 12])


def numpy_staircase(mesh: NDArray, f: NDArray) -> NDArray:
    """The impedance recursion, with one root in all and one exponential a slice."""
    s = np.sqrt(2j * np.pi * f)
    impedance = np.full_like(s, 1 / BACK)
    for b, xi in zip(np.sqrt(mesh[1] / mesh[0]), np.sqrt(mesh[0] * mesh[1]), strict=True):
        echo = (impedance - 1 / b) / (impedance + 1 / b) * np.exp(-2 * xi * s)
        impedance = (1 + echo) / (b - b * echo)
    return impedance / s


def compiled(magnus: bool) -> Callable[[NDArray, NDArray], NDArray]:
    """A rival with profidt's own vectorised root and exponential."""

    @numba.njit(**OPTIONS)
    def solve(mesh: NDArray, f: NDArray) -> NDArray:
        omega, s = 2 * np.pi * f, np.sqrt(np.pi * f)
        real, inverse_s = 0.5 / (BACK * s), 0.5 / s
        imag = -real
        for k in range(mesh.shape[1]):
            R, C, skew = mesh[0, k], mesh[1, k], mesh[2, k]
            xi = np.sqrt(R * C)
            for n in range(len(f)):
                Z, turn = complex(real[n], imag[n]), complex(0.0, skew * omega[n])
                if magnus:
                    alpha, inverse = root(complex(-turn.imag * turn.imag, R * C * omega[n]))
                else:
                    alpha = complex(xi * s[n], xi * s[n])
                    inverse = times(1 / xi, complex(inverse_s[n], -inverse_s[n]))
                cosh, sinhc = waves(alpha, inverse)
                above, below = (
                    cosh * Z + times(R, sinhc),
                    cosh + complex(0, C * omega[n]) * sinhc * Z,
                )
                if magnus:
                    above, below = above + turn * sinhc * Z, below - turn * sinhc
                Z = above * reciprocal(below)
                real[n], imag[n] = Z.real, Z.imag
        return real + 1j * imag

    return solve


def riccati(profile: tuple, rtol: float, f: NDArray = F) -> NDArray:
    p = 2j * np.pi * f
    solved = solve_ivp(
        lambda z, Z: p * profile[1](z) * Z * Z - 1 / profile[0](z),
        (L, 0),
        1 / (BACK * np.sqrt(p)),
        method="DOP853",
        rtol=rtol,
        atol=0,
        first_step=1e-7,
    )
    return solved.y[:, -1]


def build(profile: tuple, rtol: float) -> pf.Stack:
    graded = pf.Graded(L, conductivity=profile[0], heat_capacity=profile[1], rtol=rtol)
    graded._steps_(PLANE)  # The spline would wait for its first use.
    return pf.Stack([graded], pf.HalfSpace(effusivity=BACK))


STAIRCASE, MAGNUS = compiled(False), compiled(True)


def best_mesh(profile: tuple, rtol: float, exact: NDArray, magnus: bool) -> tuple[int, float]:
    def meets(power: float, count: int) -> bool:
        got = (MAGNUS if magnus else STAIRCASE)(
            slices(profile, count, power, magnus), F[::9].copy()
        )
        return error(got, exact[::9]) <= rtol

    return min((fewest(partial(meets, x)) or 10**6, x) for x in (1, 1.5, 2, 2.5, 3, 4))


def doubling_magnus(profile: tuple, rtol: float, power: float) -> NDArray:
    """Doubling divides its error by 16, so the finer answer is wrong by a 15th of the change."""
    count, last = 4, MAGNUS(slices(profile, 4, power, True), F)
    while True:
        count *= 2
        answer = MAGNUS(slices(profile, count, power, True), F)
        if error(last, answer) <= 15 * rtol:
            return answer
        last = answer


def whole_jobs() -> Iterator[list[object]]:
    def ours(profile: tuple, rtol: float) -> NDArray:
        return build(profile, rtol).periodic(F)

    for name, profile in PROFILES.items():
        exact = riccati(profile, 3e-14)
        for rtol in (1e-3, 1e-6, 1e-9):
            power = best_mesh(profile, rtol, exact, magnus=True)[1]
            jobs = partial(ours, profile, rtol), partial(doubling_magnus, profile, rtol, power)
            row: list[object] = [name, f"{rtol:.0e}"]
            times = race(*jobs)
            for job, took in zip(jobs, times, strict=True):
                row += duration(took), f"{error(job(), exact):.0e}"
            yield [*row, f"{times[1] / times[0]:.1f}"]


def contest(profile: tuple, rtol: float) -> dict[str, tuple]:
    """Each method's pieces, error, build time and evaluation time."""
    exact, stack = riccati(profile, 3e-14), build(profile, rtol)
    steps, turns = (best_mesh(profile, rtol, exact, magnus) for magnus in (False, True))
    flat, bent = partial(slices, profile, *steps), partial(slices, profile, *turns, True)
    tight = next(
        x for x in rtol * 0.3 ** np.arange(12) if error(riccati(profile, x), exact) <= rtol
    )
    methods = {
        "profidt": (
            stack.elements[0]._steps_(PLANE)[0].cost,
            partial(build, profile, rtol),
            partial(stack.periodic, F),
        ),
        "NumPy staircase": (steps[0], flat, partial(numpy_staircase, flat(), F)),
        "compiled staircase": (steps[0], flat, partial(STAIRCASE, flat(), F)),
        "compiled Magnus": (turns[0], bent, partial(MAGNUS, bent(), F)),
        "solve_ivp": ("", lambda: None, partial(riccati, profile, tight)),
    }
    timed = race(*(task for method in methods.values() for task in method[1:]), seconds=3)
    return {
        name: (pieces, error(evaluate(), exact), timed[2 * k], timed[2 * k + 1])
        for k, (name, (pieces, _, evaluate)) in enumerate(methods.items())
    }


def growth() -> Iterator[list[object]]:
    layers = build(PROFILES["barrier"], 1e-6).elements[0].layers[:10]

    def evaluation(copies: int, count: int) -> Callable[[], object]:
        f = np.geomspace(0.1, 1e5, count)
        return lambda: pf.Stack(layers * copies, pf.Adiabatic()).periodic(f)

    def from_table(rows: int) -> Callable[[], object]:
        z = np.linspace(0, L, rows)
        k = PROFILES["barrier"][0](z) * np.random.default_rng(0).normal(1, 0.01, rows)
        return partial(build, ((z, k), 3e6), 1e-6)

    for label, tasks in {
        "100 to 1,000 layers": (evaluation(10, 1000), evaluation(100, 1000)),
        "10,000 to 100,000 frequencies": (evaluation(10, 10_000), evaluation(10, 100_000)),
        "1,000 to 10,000 noisy rows": (from_table(1000), from_table(10_000)),
    }.items():
        (small, large), peaks = race(*tasks), []
        for task in tasks:
            tracemalloc.start()
            task()
            peaks.append(tracemalloc.get_traced_memory()[1] / 1e6)
            tracemalloc.stop()
        yield [
            label,
            f"{duration(small)} to {duration(large)}",
            "{:.2f} to {:.2f} MB".format(*peaks),
        ]


def plot(results: dict[tuple[str, float], dict], path: str) -> None:
    figure = Figure(figsize=(9, 3.8), layout="constrained")
    for axes, name in zip(figure.subplots(1, 2, sharey=True), PROFILES, strict=True):
        runs = [run for (profile, _), run in results.items() if profile == name]
        for method in runs[0]:
            errors, builds, evaluations = np.transpose([run[method][1:] for run in runs])
            axes.loglog(1e3 * evaluations, errors, "o-", label=method)
            if method == "profidt":
                axes.loglog(1e3 * (builds + evaluations), errors, "C0o:", label="with its build")
        axes.set(title=name, xlabel="time for 1,000 frequencies (ms)", ylabel="relative error")
        axes.label_outer()
    figure.legend(*axes.get_legend_handles_labels(), loc="outside right center", frameon=False)
    figure.savefig(path, dpi=100)


if __name__ == "__main__":
    table(
        "Profile | Tolerance | profidt | Its error | Compiled Magnus | Its error | Ratio",
        whole_jobs(),
    )
    found = {(name, x): contest(PROFILES[name], x) for name in PROFILES for x in (1e-3, 1e-6, 1e-9)}
    table(
        "Profile | Tolerance | Method | Pieces | Error | Build | Evaluation | Ratio to profidt's",
        (
            [
                name,
                f"{rtol:.0e}",
                method,
                n,
                f"{miss:.0e}",
                duration(made),
                duration(took),
                f"{took / run['profidt'][3]:.1f}",
            ]
            for (name, rtol), run in found.items()
            for method, (n, miss, made, took) in run.items()
        ),
    )
    table("Ten times the size | Time | Peak memory", growth())
    if sys.argv[1:]:
        plot(found, sys.argv[1])
