"""1,000 times over six decades through ten sech layers, beside mpmath's inversion."""

import mpmath
import numpy as np
from kernels import XI, build
from timing import duration, race, table

import profidt as pf

STACK = build()
T = np.geomspace(1e-4, 1e2, 1000) * (10 * XI) ** 2


def transform(p: complex) -> complex:
    """mpmath gets the same compiled kernels, so only the inversions differ."""
    ((A, B), (C, D)), _ = STACK.scaled_matrix(complex(p))
    admittance = 2e3 * np.sqrt(complex(p))
    return complex((A + B * admittance) / (C + D * admittance))


def with_mpmath(t: np.ndarray, degree: int) -> np.ndarray:
    return np.array(
        [float(mpmath.invertlaplace(transform, x, method="talbot", degree=degree)) for x in t]
    )


def miss(got: np.ndarray, want: np.ndarray) -> float:
    return float(abs(got - want).max() / want.max())


if __name__ == "__main__":
    reference, f = with_mpmath(T, 20), np.geomspace(1e-1, 1e7, 2000)
    degree = next(n for n in range(8, 20) if miss(with_mpmath(T[::20], n), reference[::20]) < 1e-9)
    tasks = {
        "2,000 frequencies": lambda: STACK.periodic(f),
        "Dirac, contour": lambda: STACK.transient(T),
        "Dirac, de Hoog": lambda: STACK.transient(T, method="dehoog"),
        "Square pulse, contour": lambda: STACK.transient(T, pf.Pulse(T[300])),
        f"Dirac, mpmath with {degree} terms": lambda: with_mpmath(T, degree),
    }
    rows = [
        [name, duration(time), f"{miss(task(), reference):.0e}" if "Dirac" in name else ""]
        for (name, task), time in zip(tasks.items(), race(*tasks.values()), strict=True)
    ]
    table("Task | Time | Difference from mpmath with 20 terms, over the peak", rows)
