"""A five-parameter fit of a sech coating, beside least_squares with differences on a staircase."""

import numpy as np
from graded import numpy_staircase
from numpy.typing import NDArray
from scipy.optimize import least_squares
from timing import duration, error, fewest, race, table

import profidt as pf
from profidt import inverse

F, BACK = np.geomspace(0.1, 1e4, 100), pf.HalfSpace(effusivity=9000.0)
TRUTH = {"b0": 1500.0, "b1": 3000.0, "xi": 0.2, "xi_c": 0.1, "tau": -0.8}
START = {"b0": 1300.0, "b1": 3400.0, "xi": 0.23, "xi_c": 0.12, "tau": -0.6}
NOISE = 0.001


def model(**values: float) -> pf.Stack:
    return pf.Stack([pf.Layer("sech", **values)], BACK)


def staircase(values: NDArray, count: int, power: float) -> NDArray:
    b0, b1, xi, xi_c, tau = values
    edges = xi * np.linspace(1, 0, count + 1) ** power
    h = np.concatenate([[0, xi], (edges[1:] + edges[:-1]) / 2]) / xi_c + tau
    basis = np.array([1 / np.cosh(h), np.sinh(h) + h / np.cosh(h)]).T
    b = (basis[2:] @ np.linalg.solve(basis[:2], np.sqrt([b0, b1]))) ** 2
    return numpy_staircase(-np.diff(edges) * np.array([1 / b, b]), F)


EXACT = model(**TRUTH).periodic(F)
DATA = EXACT * np.exp(np.random.default_rng(0).normal(0, NOISE, (len(F), 2)) @ [1, 1j])


def ours() -> NDArray:
    scan = inverse.Scan(F, abs(DATA), np.angle(DATA), NOISE, NOISE)
    return np.array(list(inverse.fit(model, scan, START).values.values()))


def theirs(count: int, power: float) -> NDArray:
    start = np.array(list(START.values()))

    def residuals(x: NDArray) -> NDArray:
        return np.log(staircase(x * start, count, power) / DATA).view(float) / NOISE

    # The same stopping rule as fit's.
    return start * least_squares(residuals, np.ones(5), method="lm", ftol=1e-6).x


def row(label: str, powers: tuple[float, ...]) -> list[object]:
    truth = np.array(list(TRUTH.values()))
    mesh = min(
        (fewest(lambda n, x=x: error(staircase(truth, n, x), EXACT) <= 1e-4), x) for x in powers
    )
    fast, slow = race(ours, lambda: theirs(*mesh), seconds=5)
    return [
        label,
        mesh[0],
        duration(slow),
        duration(fast),
        f"{slow / fast:.0f}",
        f"{error(ours(), theirs(*mesh)):.0e}",
    ]


if __name__ == "__main__":
    rows = [row("equal slices", (1,)), row("the best graded mesh", (1.5, 2, 3))]
    table("Staircase | Slices | Its fit | profidt's | Ratio | Difference of the values", rows)
